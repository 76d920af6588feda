package folder

import (
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/table"
	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
	"github.com/heatsweep/heatsweep/sweep/internal/store"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

// Recorder keeps the details of one worker's present simulation, and writes them.
type Recorder struct {
	folder *Folder
	saver  *Saver
	world  *world.World

	group       *plan.Group
	jobs        []workload.Job
	placed      *world.Placement
	result      *sim.Result
	allocations pages[sim.Allocation]
	downtimes   pages[sim.Downtime]
	samples     pages[sim.Sample]
	periods     []sim.Period
}

// NewRecorder returns a recorder for one worker.
func (f *Folder) NewRecorder(saver *Saver, w *world.World) *Recorder {
	return &Recorder{folder: f, saver: saver, world: w}
}

// Observer returns what the worker's simulator must be given.
func (r *Recorder) Observer() (observer sim.Observer) {
	observer.Metered = func(period sim.Period) { r.periods = append(r.periods, period) }
	wanted := r.folder.Plan.Spec().Settings.Output
	if wanted.Jobs {
		observer.Allocated, observer.WasDown = r.allocations.add, r.downtimes.add
	}
	if wanted.Timeline {
		observer.Sampled = r.samples.add
	}
	return observer
}

// TakePeriods returns the periods of the simulation that has just ended, and forgets them.
func (r *Recorder) TakePeriods() store.PackedPeriods {
	packed := store.PackPeriods(r.periods)
	r.periods = r.periods[:0]
	return packed
}

// Write stores the details for every row that a simulation serves, and forgets them.
func (r *Recorder) Write(g *plan.Group, simulation int64, jobs []workload.Job, placed *world.Placement, result *sim.Result) error {
	r.group, r.jobs, r.placed, r.result = g, jobs, placed, result
	for _, t := range detailTables {
		if !t.wanted(r.folder.Plan.Spec()) {
			continue
		}
		for _, runID := range g.RunIDs(simulation) {
			rows := func(w *table.Writer) error { return t.write(r, w, table.Text(runID)) }
			file, err := r.folder.Store.WriteDetail(t.name, runID, t.columns, rows)
			if err != nil {
				return err
			}
			r.saver.addDetail(file)
		}
	}
	r.allocations.rows, r.downtimes.rows, r.samples.rows = 0, 0, 0
	return nil
}

func count(n int) table.Value { return table.Int(int64(n)) }

func (r *Recorder) writeJobs(w *table.Writer, runID table.Value) error {
	hardware, read := r.placed.Hardware, r.world.Trace(&r.group.Scenario.Settings)
	var row []table.Value
	for a := range r.allocations.all {
		job := &r.jobs[a.Job]
		var application, id table.Value
		if read != nil && read.IDs.Of(a.Job) != "" {
			id = table.Text(read.IDs.Of(a.Job))
		}
		if job.Application != workload.NoApplication {
			application = table.Text(hardware.Applications[job.Application].Name)
		}
		row = append(row[:0],
			runID, count(a.Job), application, count(a.Processors), count(a.Slot),
			table.Text(hardware.Types[r.placed.TypeBySlot[a.Slot]].Name),
			table.Float(job.ReleaseS), table.Float(a.StartS), table.Float(a.EndS), table.Float(a.PowerW), id,
			table.Float(a.Frequency), table.Float(a.BootWaitS))
		if err := w.Append(row); err != nil {
			return err
		}
	}
	return nil
}

func (r *Recorder) writeTimeline(w *table.Writer, runID table.Value) error {
	var row []table.Value
	hasCap := r.group.Scenario.Settings.HasCap()
	for s := range r.samples.all {
		row = append(row[:0],
			runID, table.Float(s.TimeS), count(s.RunningJobs), count(s.QueuedJobs), count(s.BusyProcessors),
			table.Float(s.ComputingW), table.Float(s.CoolingW), table.Float(s.PeakRiseC), table.Float(s.SupplyTempC),
			count(s.AsleepServers), count(s.BootingServers), floatIf(r.result.HasCarbon, s.Carbon), floatIf(r.result.HasPrice, s.Price),
			floatIf(hasCap, s.CapW))
		if err := w.Append(row); err != nil {
			return err
		}
	}
	return nil
}

func (r *Recorder) writeStates(w *table.Writer, runID table.Value) error {
	var row []table.Value
	for d := range r.downtimes.all {
		row = append(row[:0], runID, count(d.Slot), table.Text(d.State.String()), table.Float(d.StartS), table.Float(d.EndS))
		if err := w.Append(row); err != nil {
			return err
		}
	}
	return nil
}

func floatIf(given bool, value float64) table.Value {
	if !given {
		return table.Value{}
	}
	return table.Float(value)
}

// pages is a list that grows without copying, which for millions of rows would take several times their memory.
type pages[T any] struct {
	pages []*[pageRows]T
	rows  int
}

const pageRows = 1 << 10

func (p *pages[T]) add(row T) {
	if p.rows == len(p.pages)*pageRows {
		p.pages = append(p.pages, new([pageRows]T))
	}
	p.pages[p.rows/pageRows][p.rows%pageRows] = row
	p.rows++
}

func (p *pages[T]) all(yield func(*T) bool) {
	for i := range p.rows {
		if !yield(&p.pages[i/pageRows][i%pageRows]) {
			return
		}
	}
}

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
