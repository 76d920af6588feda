package folder

import (
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/table"
	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// detailTable declares an optional table, which has a file for each run.
type detailTable struct {
	name    string
	columns []table.Column
	wanted  func(*spec.Spec) bool
	rows    func(r *Recorder, f Finished, runID table.Value, add func([]table.Value))
}

var detailTables = []detailTable{
	{"jobs", output.JobColumns(), wantsJobs, (*Recorder).jobRows},
	{"states", output.StateColumns(), wantsStates, (*Recorder).stateRows},
	{"timeline", output.TimelineColumns(), wantsTimeline, (*Recorder).timelineRows},
}

func wantsJobs(s *spec.Spec) bool     { return s.Settings.Output.Jobs }
func wantsStates(s *spec.Spec) bool   { return s.Settings.Output.Jobs && s.MaySleep() }
func wantsTimeline(s *spec.Spec) bool { return s.Settings.Output.Timeline }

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

func (r *Recorder) jobRows(f Finished, runID table.Value, add func([]table.Value)) {
	hardware, trace := f.Placed.Hardware, r.world.Trace(&f.Group.Scenario.Settings)
	var row []table.Value
	for a := range r.allocations.all {
		job := &f.Jobs[a.Job]
		var application, id table.Value
		if trace != nil && trace.IDs.Of(a.Job) != "" {
			id = table.Text(trace.IDs.Of(a.Job))
		}
		if job.Application != workload.NoApplication {
			application = table.Text(hardware.Applications[job.Application].Name)
		}
		row = append(row[:0],
			runID, count(a.Job), application, count(a.Processors), count(a.Slot),
			table.Text(hardware.Types[f.Placed.TypeBySlot[a.Slot]].Name),
			table.Float(job.ReleaseS), table.Float(a.StartS), table.Float(a.EndS), table.Float(a.PowerW), id,
			table.Float(a.Frequency), table.Float(a.BootWaitS))
		add(row)
	}
}

func (r *Recorder) stateRows(_ Finished, runID table.Value, add func([]table.Value)) {
	var row []table.Value
	for d := range r.downtimes.all {
		row = append(row[:0],
			runID, count(d.Slot), table.Text(d.State.String()), table.Float(d.StartS), table.Float(d.EndS))
		add(row)
	}
}

func (r *Recorder) timelineRows(f Finished, runID table.Value, add func([]table.Value)) {
	var row []table.Value
	hasCap := f.Group.Scenario.Settings.HasCap()
	for s := range r.samples.all {
		row = append(row[:0],
			runID, table.Float(s.TimeS), count(s.RunningJobs), count(s.QueuedJobs), count(s.BusyProcessors),
			table.Float(s.ComputingW), table.Float(s.CoolingW), table.Float(s.PeakRiseC), table.Float(s.SupplyTempC),
			count(s.AsleepServers), count(s.BootingServers),
			floatIf(f.Result.HasCarbon, s.Carbon), floatIf(f.Result.HasPrice, s.Price), floatIf(hasCap, s.CapW))
		add(row)
	}
}

func count(n int) table.Value { return table.Int(int64(n)) }

func floatIf(given bool, value float64) table.Value {
	if !given {
		return table.Value{}
	}
	return table.Float(value)
}
