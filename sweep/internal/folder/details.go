package folder

import (
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/table"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// detailTable declares an optional table, which has a file for each run.
type detailTable struct {
	name    string
	columns []table.Column
	wanted  func(*spec.Spec) bool
	write   func(r *Recorder, w *table.Writer, runID table.Value) error
}

var detailTables = []detailTable{
	{"jobs", output.JobColumns(), func(s *spec.Spec) bool { return s.Settings.Output.Jobs }, (*Recorder).writeJobs},
	{"states", output.StateColumns(), func(s *spec.Spec) bool { return s.Settings.Output.Jobs && s.MaySleep() }, (*Recorder).writeStates},
	{"timeline", output.TimelineColumns(), func(s *spec.Spec) bool { return s.Settings.Output.Timeline }, (*Recorder).writeTimeline},
}

// isDetail reports whether a name in the manifest is that of a file of an optional table.
func isDetail(name string) bool {
	return slices.ContainsFunc(detailTables, func(t detailTable) bool { return strings.HasPrefix(name, t.name+"/") })
}

// DetailTables returns the optional tables that the spec asks for.
func (f *Folder) DetailTables() (names []string) {
	for _, t := range detailTables {
		if t.wanted(f.Plan.Spec()) {
			names = append(names, t.name)
		}
	}
	return names
}

// WantsDetails reports whether the spec asks for an optional table.
func (f *Folder) WantsDetails() bool { return len(f.DetailTables()) > 0 }
