package trace

import (
	"cmp"
	"slices"

	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

const (
	csvRelease = iota
	csvProcessors
	csvApplication
	csvRuntime
	csvRequested
	csvID // from here on, not among csvColumns: a table may have several such columns, or one that is merely spelled alike
	csvStart
	csvEnd
	csvNodes
	csvColumnCount
)

var csvColumns = []sheet.Column{
	csvRelease: {
		Name: "release_s", Aliases: []string{"release_seconds", "release_time_s", "submit_s", "arrival_s"},
		Required: true, Numeric: true,
	},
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

// tableReader reads jobs from the rows of CSV, Parquet or a workbook.
type tableReader struct {
	*collector
	rows         *sheet.Reader
	names        []string // the header's
	columns      []tableColumn
	applications applicationNames
	overruled    int // rows whose application gives way to their runtime_s

	zonePosition  int
	rowZone       writtenZone
	comparedZones bool // the file's and the spec's
}

func (c *collector) readTable(header sheet.Header) error {
	r, err := c.openTable(header, c.options.Fields)
	if err != nil {
		return err
	}
	return r.readRows(nil)
}

func (c *collector) openTable(header sheet.Header, given Fields) (*tableReader, error) {
	c.Format, c.keepsZero = cmp.Or(string(c.lines.Format()), CSV), true
	r := &tableReader{collector: c, names: header.Names}
	r.applications = applicationNames{known: c.options.Applications, bySpelling: map[string]int32{}}
	return r, r.findColumns(header, given)
}

// readRows calls each, unless it is nil, at every row that gives a job.
func (r *tableReader) readRows(each func()) error {
	for r.rows.Next() {
		if !r.meetsWhere(r.rows.CellAt) {
			continue
		}
		job, startS := r.record()
		r.readValues(job.submitS)
		if r.rows.Err() != nil {
			break
		}
		if r.options.Recorded {
			if err := r.recordRun(waitS(job.submitS, startS), r.rows.Cell(csvNodes)); err != nil {
				return err
			}
		}
		if kept, err := r.add(job); err != nil {
			return err
		} else if kept && each != nil {
			each()
		}
	}
	r.Warnings = append(r.Warnings, r.lines.Warnings()...)
	if r.options.Fields.ofJobs() == (Fields{}) && r.Format != openDC {
		r.Warnings = append(r.Warnings, r.rows.Warnings()...)
	}
	if r.overruled > 0 {
		r.warn("%d rows give both an application and a runtime_s. The runtime_s counts, with the server's "+
			"speed and busy_w; leave it blank for the application's own times and watts", r.overruled)
	}
	if err := r.rows.Err(); err != nil {
		return err
	}
	return r.noteTimes()
}

func (r *tableReader) findColumns(header sheet.Header, given Fields) error {
	refuse := func(format string, args ...any) error { return r.lines.ErrorAt(header.Line, format, args...) }
	positions, err := header.Locate(csvColumns)
	switch {
	case err != nil:
		return refuse("%w", err)
	case given.End != "" && (given.Start == "" || given.Runtime != ""):
		return refuse("workload.fields.end goes with workload.fields.start, in place of workload.fields.runtime")
	case !r.options.Recorded:
		given = given.ofJobs()
	}
	positions = append(positions, r.firstNamed(idNames), -1, -1, -1)
	// The further columns have no name, so that none is taken for a typo.
	columns := slices.Concat(csvColumns, make([]sheet.Column, csvColumnCount-csvID))
	r.columns = make([]tableColumn, csvColumnCount)
	for i, name := range given.names() {
		column := fields[i].column
		c := &r.columns[column]
		c.key, c.unit = "workload.fields."+fields[i].key, inSeconds
		if name != "" {
			if positions[column] = findColumn(r.names, name); positions[column] < 0 {
				return refuse("%s is %s, but %s", c.key, text.Quote(name), fieldsRemedy(r.names))
			}
			columns[column].Name = r.names[positions[column]]
			r.describe(c, name, columns[column].Name)
		} else if positions[column] >= 0 {
			c.name = r.names[positions[column]]
			columns[column].Name = cmp.Or(columns[column].Name, c.name)
		}
	}
	processors := positions[csvProcessors]
	if gpus := r.firstNamed(gpuNames); r.options.ByGPU && gpus >= 0 {
		positions[csvProcessors], columns[csvProcessors].Name, r.hasGPUs = gpus, r.names[gpus], true
	}
	if err := cmp.Or(r.startFilter(r.names), r.findValues(r.names)); err != nil {
		return err
	}
	columns, positions = r.addValueColumns(columns, positions)
	split := func(line []byte) [][]byte { cells, _ := sheet.Split(nil, line, header.Separator); return cells }
	r.dates.learnOrder(r.lines.Head()[header.Line:], split, positions[csvRelease])
	r.zonePosition = r.firstNamed(stamp.ZoneColumns)
	r.rows = sheet.NewReaderAt(r.lines, header, columns, positions)
	r.rows.Uses(append([]int{processors, r.zonePosition}, r.filter.Positions...))
	return r.checkColumns(given.ofJobs() == Fields{} && header.Known >= 2)
}

// describe notes the unit and the zone of a column that a key names. A unit in the key goes before one in the header.
func (r *tableReader) describe(c *tableColumn, inKey, inHeader string) {
	c.name, c.named, c.zone.text = inHeader, true, inHeader
	c.zone.zone, c.zone.err = stamp.ZoneIn(inHeader)
	c.unit, c.unclear = unitIn(inHeader)
	if _, stated := cutUnit(inKey); stated.isKnown() {
		if c.unit.isKnown() && c.unit != stated {
			r.warn("the column %s seems to be in %s, but is read in %s, as %s says",
				text.Quote(inHeader), c.unit.name, stated.name, c.key)
		}
		c.unit, c.unitStated = stated, true
	}
}

func (r *tableReader) firstNamed(wanted []string) int {
	for _, name := range wanted {
		if position := findColumn(r.names, name); position >= 0 {
			return position
		}
	}
	return -1
}

// checkColumns looks for typos only in a table that was written with our own names.
func (r *tableReader) checkColumns(ownNames bool) error {
	lacking := ""
	switch {
	case !r.rows.Has(csvRelease):
		lacking = `"release_s"`
	case !r.rows.Has(csvProcessors):
		lacking = `"processors"`
	case !r.rows.Has(csvRuntime) && !r.rows.Has(csvApplication) && !r.rows.Has(csvEnd):
		lacking = `"application" or "runtime_s"`
	}
	switch typo := r.rows.CheckSpelling(); {
	case typo != nil && ownNames:
		return typo
	case lacking != "":
		return r.rows.Errorf("the header has no column %s; %s", lacking, fieldsRemedy(r.names))
	}
	return nil
}

// record returns the row's job, and its start or unknownTime.
func (r *tableReader) record() (job record, startS float64) {
	job = record{application: workload.NoApplication, id: r.rows.Cell(csvID), submitS: r.instantS(csvRelease, anyTime)}
	if !r.isBlank(csvProcessors) {
		job.allocated, _ = r.rows.Number(csvProcessors)
	}
	job.requestedS, _ = r.lengthS(csvRequested)
	startS = unknownTime
	if r.rows.Has(csvStart) && job.submitS != unknownTime {
		startS = r.instantS(csvStart, job.submitS)
	}
	if r.rows.Has(csvEnd) {
		if startS != unknownTime {
			job.runtimeS = r.instantS(csvEnd, startS) - startS
		}
		return job, startS
	}
	var given bool
	name := r.rows.Cell(csvApplication)
	job.runtimeS, given = r.lengthS(csvRuntime)
	switch {
	case len(name) == 0 || r.columns[csvRuntime].named: // in other people's tables, a column of that name is only a label
	case given:
		r.overruled++
	default:
		if job.application = r.applications.find(name); job.application == workload.NoApplication {
			r.rows.Refuse(csvApplication, r.applications.unknown(string(name)))
		}
	}
	return job, startS
}

// isBlank allows, in a column of another program's, the words that such programs have for no value.
func (r *tableReader) isBlank(column int) bool {
	cell := r.rows.Cell(column)
	return len(cell) == 0 || r.columns[column].named && (sheet.MeansNoValue(cell) || isPlaceholder(cell))
}
