package trace

import (
	"cmp"
	"slices"

	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

const (
	csvRelease = iota
	csvProcessors
	csvApplication
	csvRuntime
	csvRequested
	csvID // not among csvColumns: a table may have several such columns, or one that is merely spelled alike
)

var csvColumns = []sheet.Column{
	csvRelease:     {Name: "release_s", Aliases: []string{"release_seconds", "release_time_s", "submit_s", "arrival_s"}, Required: true, Numeric: true},
	csvProcessors:  {Name: "processors", Required: true, Numeric: true},
	csvApplication: {Name: "application"},
	csvRuntime:     {Name: "runtime_s", Aliases: []string{"runtime_seconds"}, Numeric: true},
	csvRequested:   {Name: "requested_s", Aliases: []string{"requested_seconds", "requested_time_s"}, Numeric: true},
}

// The names by which two further columns are known, the likeliest first.
var (
	idNames  = []string{"job_id", "id", "job"}
	gpuNames = []string{"gpus", "gpu_count", "num_gpus", "gpus_alloc", "num_gpus_alloc", "gpus_req"}
)

func isReleaseColumn(name string) bool {
	return sheet.GivenHeader(nil, []string{name}, csvColumns[:csvRelease+1]).Known > 0
}

// tableReader reads jobs from the rows of CSV, Parquet or a workbook.
type tableReader struct {
	*collector
	rows         *sheet.Reader
	names        []string        // the header's
	named        [csvID + 1]bool // by workload.fields
	units        [csvID + 1]timeUnit
	releases     releaseTimes
	applications applicationNames
}

func (c *collector) readTable(header sheet.Header, given Fields) error {
	c.Format, c.keepsZero = cmp.Or(string(c.lines.Format()), CSV), true
	r := &tableReader{collector: c, names: header.Names}
	r.applications = applicationNames{known: c.options.Applications, bySpelling: map[string]int32{}}
	if err := r.findColumns(header, given); err != nil {
		return err
	}
	for r.rows.Next() {
		if !c.filter.keeps(r.rows.CellAt) {
			continue
		}
		job := r.record()
		if r.rows.Err() != nil {
			break
		}
		if _, err := c.add(job); err != nil {
			return err
		}
	}
	c.Warnings = c.lines.Warnings()
	if given == (Fields{}) {
		c.Warnings = append(c.Warnings, r.rows.Warnings()...)
	}
	return cmp.Or(r.rows.Err(), r.refuseSerialDates())
}

func (r *tableReader) findColumns(header sheet.Header, given Fields) error {
	refuse := func(format string, args ...any) error {
		return text.Errorf(r.lines.Path(), header.Line, format, args...)
	}
	positions, err := header.Locate(csvColumns)
	if err != nil {
		return refuse("%w", err)
	}
	columns := append(slices.Clone(csvColumns), sheet.Column{Name: "id"})
	positions = append(positions, r.firstNamed(idNames))
	r.units[csvRelease], r.units[csvRuntime], r.units[csvRequested] = inSeconds, inSeconds, inSeconds
	for i, name := range given.names() {
		if column := fields[i].column; name != "" {
			if positions[column], r.units[column] = findColumn(r.names, name); positions[column] < 0 {
				return refuse("workload.fields.%s is %s, but %s", fields[i].key, text.Quote(name), fieldsRemedy(r.names))
			}
			columns[column].Name, r.named[column] = r.names[positions[column]], true
		}
	}
	processors := positions[csvProcessors]
	if gpus := r.firstNamed(gpuNames); r.options.ByGPU && gpus >= 0 {
		positions[csvProcessors], columns[csvProcessors].Name, r.hasGPUs = gpus, r.names[gpus], true
	}
	if err := r.startFilter(r.names); err != nil {
		return err
	}
	if r.releases.order = r.options.DateOrder; r.releases.order == "" {
		r.releases.order = orderShown(r.lines.Head()[header.Line:], header.Separator, positions[csvRelease])
	}
	if positions[csvID] < 0 {
		columns = columns[:csvID] // so that no column is taken for a slip for it
	}
	r.rows = sheet.NewReaderAt(r.lines, header, columns, positions)
	r.rows.Uses(append([]int{processors}, r.filter.positions...))
	return r.checkColumns(given == Fields{} && header.Known >= 2)
}

func (r *tableReader) firstNamed(wanted []string) int {
	for _, name := range wanted {
		if position, _ := findColumn(r.names, name); position >= 0 {
			return position
		}
	}
	return -1
}

// checkColumns looks for slips only in a table that was written with our own names.
func (r *tableReader) checkColumns(ownNames bool) error {
	lacking := ""
	switch {
	case !r.rows.Has(csvRelease):
		lacking = `"release_s"`
	case !r.rows.Has(csvProcessors):
		lacking = `"processors"`
	case !r.rows.Has(csvRuntime) && !r.rows.Has(csvApplication):
		lacking = `"application" or "runtime_s"`
	}
	switch slip := r.rows.CheckSpelling(); {
	case slip != nil && ownNames:
		return slip
	case lacking != "":
		return r.rows.Errorf("the header has no column %s; %s", lacking, fieldsRemedy(r.names))
	}
	return nil
}

func (r *tableReader) record() record {
	job := record{application: workload.NoApplication, id: r.rows.Cell(csvID), submitS: r.releaseS()}
	if !r.isBlank(csvProcessors) {
		job.allocated, _ = r.rows.Number(csvProcessors)
	}
	job.requestedS, _ = r.lengthS(csvRequested)
	var given bool
	name := r.rows.Cell(csvApplication)
	// In other people's tables, a column of that name is only a label.
	if job.runtimeS, given = r.lengthS(csvRuntime); given || len(name) == 0 || r.named[csvRuntime] {
		return job
	}
	if job.application = r.applications.find(name); job.application == workload.NoApplication {
		r.rows.Refuse(csvApplication, r.applications.unknown(string(name)))
	}
	return job
}

// isBlank allows, in a column of another program's, the words that such programs have for no value.
func (r *tableReader) isBlank(column int) bool {
	cell := r.rows.Cell(column)
	return len(cell) == 0 || r.named[column] && (sheet.MeansNoValue(cell) || isPlaceholder(cell))
}
