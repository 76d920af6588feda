package trace

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/suggest"
)

const (
	csvRelease = iota
	csvProcessors
	csvApplication
	csvRuntime
	csvRequested
)

var csvColumns = []sheet.Column{
	csvRelease:     {Name: "release_s", Aliases: []string{"release_seconds", "release_time_s", "submit_s", "arrival_s"}, Required: true, Numeric: true},
	csvProcessors:  {Name: "processors", Required: true, Numeric: true},
	csvApplication: {Name: "application"},
	csvRuntime:     {Name: "runtime_s", Aliases: []string{"runtime_seconds"}, Numeric: true},
	csvRequested:   {Name: "requested_s", Aliases: []string{"requested_seconds", "requested_time_s"}, Numeric: true},
}

func isReleaseColumn(name string) bool {
	return sheet.GivenHeader(nil, []string{name}, csvColumns[:csvRelease+1]).Known > 0
}

func (c *collector) readCSV(header sheet.Header, applications []string) error {
	c.Format, c.keepsZero = CSV, true
	rows, err := sheet.NewReader(c.lines, header, csvColumns)
	if err != nil {
		return err
	}
	if err := rows.CheckColumns(); err != nil {
		return err
	}
	if !rows.Has(csvApplication) && !rows.Has(csvRuntime) {
		return rows.Errorf(`the header needs a column "application" or "runtime_s"`)
	}
	names := applicationNames{known: applications, bySpelling: map[string]int32{}}
	for rows.Next() {
		r := csvRecord(rows, names)
		if rows.Err() != nil {
			break
		}
		if _, err := c.add(r); err != nil {
			return err
		}
	}
	c.Warnings = append(c.lines.Warnings(), rows.Warnings()...)
	return rows.Err()
}

func csvRecord(rows *sheet.Reader, names applicationNames) record {
	r := record{application: workload.NoApplication}
	var given bool
	if r.submitS, given = rows.Number(csvRelease); !given || r.submitS < 0 {
		rows.Refuse(csvRelease, "is not a time of 0 s or more")
	}
	r.allocated, _ = rows.Number(csvProcessors)
	r.requestedS, _ = rows.Number(csvRequested)
	if r.runtimeS, given = rows.Number(csvRuntime); given || len(rows.Cell(csvApplication)) == 0 {
		return r
	}
	name := rows.Cell(csvApplication)
	if r.application = names.find(name); r.application == workload.NoApplication {
		rows.Refuse(csvApplication, names.unknown(string(name)))
	}
	return r
}

type applicationNames struct {
	known      []string
	bySpelling map[string]int32
}

func (n applicationNames) find(name []byte) int32 {
	const maxSpellings = 1 << 16
	index, seen := n.bySpelling[string(name)]
	if seen {
		return index
	}
	folded := norm.NFKC.String(string(name))
	index = int32(slices.IndexFunc(n.known, func(known string) bool { return strings.EqualFold(norm.NFKC.String(known), folded) }))
	if len(n.bySpelling) < maxSpellings {
		n.bySpelling[string(name)] = index
	}
	return index
}

func (n applicationNames) unknown(name string) string {
	const remedy = "list it under applications in the spec, or give the job a runtime_s"
	if len(n.known) == 0 {
		return "is unknown; " + remedy
	}
	return fmt.Sprintf("is unknown; did you mean %q? If not, %s", suggest.Nearest(name, n.known), remedy)
}
