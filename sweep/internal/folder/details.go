package folder

import (
	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/table"
	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

// The optional tables.
const (
	jobsTable     = "jobs"
	timelineTable = "timeline"
)

// DetailTables returns the optional tables that the spec asks for.
func (f *Folder) DetailTables() (names []string) {
	wanted := f.Plan.Spec().Settings.Output
	if wanted.Jobs {
		names = append(names, jobsTable)
	}
	if wanted.Timeline {
		names = append(names, timelineTable)
	}
	return names
}

// WantsDetails reports whether the spec asks for an optional table.
func (f *Folder) WantsDetails() bool { return len(f.DetailTables()) > 0 }

// Recorder keeps the details of one worker's present simulation, and writes them.
type Recorder struct {
	folder      *Folder
	allocations []sim.Allocation
	samples     []sim.Sample
}

// NewRecorder returns a recorder for one worker.
func (f *Folder) NewRecorder() *Recorder { return &Recorder{folder: f} }

// Observer returns what the worker's simulator must be given.
func (r *Recorder) Observer() (observer sim.Observer) {
	wanted := r.folder.Plan.Spec().Settings.Output
	if wanted.Jobs {
		observer.Allocated = func(a sim.Allocation) { r.allocations = append(r.allocations, a) }
	}
	if wanted.Timeline {
		observer.Sampled = func(s sim.Sample) { r.samples = append(r.samples, s) }
	}
	return observer
}

// Write stores the details for every row that a simulation serves, and forgets them.
func (r *Recorder) Write(g *plan.Group, simulation int64, jobs []workload.Job, placed *world.Placement) error {
	wanted, parts := r.folder.Plan.Spec().Settings.Output, r.folder.Store
	for _, runID := range g.RunIDs(simulation) {
		if wanted.Jobs {
			rows := func(w *table.Writer) error { return r.writeJobs(w, table.Text(runID), jobs, placed) }
			if err := parts.Details(jobsTable).Write(runID, output.JobColumns(), rows); err != nil {
				return err
			}
		}
		if wanted.Timeline {
			rows := func(w *table.Writer) error { return r.writeTimeline(w, table.Text(runID)) }
			if err := parts.Details(timelineTable).Write(runID, output.TimelineColumns(), rows); err != nil {
				return err
			}
		}
	}
	r.allocations, r.samples = r.allocations[:0], r.samples[:0]
	return nil
}

func count(n int) table.Value { return table.Int(int64(n)) }

func (r *Recorder) writeJobs(w *table.Writer, runID table.Value, jobs []workload.Job, placed *world.Placement) error {
	hardware := placed.Hardware
	var row []table.Value
	for _, a := range r.allocations {
		job := &jobs[a.Job]
		var application table.Value
		if job.Application != workload.NoApplication {
			application = table.Text(hardware.Applications[job.Application].Name)
		}
		row = append(row[:0],
			runID, count(a.Job), application, count(a.Processors), count(a.Slot), table.Text(hardware.Types[placed.TypeBySlot[a.Slot]].Name),
			table.Float(job.ReleaseS), table.Float(a.StartS), table.Float(a.EndS), table.Float(a.PowerW))
		if err := w.Append(row); err != nil {
			return err
		}
	}
	return nil
}

func (r *Recorder) writeTimeline(w *table.Writer, runID table.Value) error {
	var row []table.Value
	for _, s := range r.samples {
		row = append(row[:0],
			runID, table.Float(s.TimeS), count(s.RunningJobs), count(s.QueuedJobs), count(s.BusyProcessors),
			table.Float(s.ComputingW), table.Float(s.CoolingW), table.Float(s.PeakRiseC), table.Float(s.SupplyTempC))
		if err := w.Append(row); err != nil {
			return err
		}
	}
	return nil
}
