package folder

import (
	"github.com/heatsweep/heatsweep/output/table"
	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/store"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

// Recorder keeps the periods and details of one worker's present simulation, and writes the details.
type Recorder struct {
	folder *Folder
	saver  *Saver
	world  *world.World

	allocations pages[sim.Allocation]
	downtimes   pages[sim.Downtime]
	samples     pages[sim.Sample]
	periods     []sim.Period
}

// Finished is a simulation that has just ended.
type Finished struct {
	Group      *plan.Group
	Simulation int64
	Jobs       []workload.Job
	Placed     *world.Placement // needed only for an optional table
	Result     *sim.Result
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

// Finish stores the details for every row that a simulation serves, and returns its run, which is yet to be saved.
// The recorder is then ready for the next.
func (r *Recorder) Finish(f Finished) (store.Run, error) {
	for _, t := range detailTables {
		if !t.wanted(r.folder.Plan.Spec()) {
			continue
		}
		for _, runID := range f.Group.RunIDs(f.Simulation) {
			rows := func(add func([]table.Value)) { t.rows(r, f, table.Text(runID), add) }
			file, err := r.folder.Store.WriteDetail(t.name, runID, t.columns, rows)
			if err != nil {
				return store.Run{}, err
			}
			r.saver.addDetail(file)
		}
	}
	periods := store.PackPeriods(r.periods)
	r.allocations.rows, r.downtimes.rows, r.samples.rows, r.periods = 0, 0, 0, r.periods[:0]
	return store.Run{Number: f.Simulation, Key: f.Group.Key(f.Simulation), Result: *f.Result, Periods: periods}, nil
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
