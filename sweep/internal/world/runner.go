package world

import (
	"context"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/gauge"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// Datacenter returns the datacenter on which a group runs.
func (w *World) Datacenter(ctx context.Context, g *plan.Group) (*sim.Datacenter, error) {
	return w.datacenters.get(g.DatacenterKey(), func() (*sim.Datacenter, error) {
		room, err := w.Room(ctx, g)
		if err != nil {
			return nil, err
		}
		return sim.NewDatacenter(room)
	})
}

// Room returns the room of a group, with its servers in place.
func (w *World) Room(ctx context.Context, g *plan.Group) (sim.Room, error) {
	placed, err := w.Placement(ctx, g)
	if err != nil {
		return sim.Room{}, err
	}
	return w.roomWith(&g.Scenario.Settings, placed.TypeBySlot)
}

func (w *World) roomWith(s *spec.Settings, typeBySlot []int) (sim.Room, error) {
	m, err := w.Matrix(s)
	return sim.Room{
		Matrix: m, Cooling: s.Room.Cooling, TypeBySlot: typeBySlot,
		Types: s.Hardware.Types, Applications: s.Hardware.Applications,
	}, err
}

// Runner simulates on one goroutine, reusing its memory.
type Runner struct {
	world     *World
	simulator sim.Simulator
	ownJobs   []workload.Job

	task              *gauge.Task
	doneRuns, allRuns float64 // of that task
}

// NewRunner returns a runner for one goroutine.
func (w *World) NewRunner(observer sim.Observer) *Runner {
	r := &Runner{world: w}
	observer.Advanced = func(share float64) { r.task.Reach((r.doneRuns + share) / r.allRuns) }
	r.simulator.Observer = observer
	return r
}

// Run simulates a group, and hands each result to done with the jobs that gave it.
func (r *Runner) Run(
	ctx context.Context, g *plan.Group, done func(simulation int64, jobs []workload.Job, result *sim.Result) error,
) error {
	dc, err := r.world.Datacenter(ctx, g)
	if err != nil {
		return err
	}
	var result sim.Result
	scheduler := r.world.scheduler(g)
	r.task, r.allRuns = gauge.From(ctx).Task(r.world.RunS(g)*float64(g.Len())), float64(g.Len())
	for simulation := g.From; simulation < g.To; simulation++ {
		scheduler.Seed, r.doneRuns = g.Seed(simulation), float64(simulation-g.From)
		jobs, err := r.jobs(g, scheduler.Seed)
		if err != nil {
			return err
		}
		if result, err = r.simulator.Run(ctx, dc, jobs, scheduler); err != nil {
			return r.world.explainFailure(ctx, g, scheduler.Seed, err)
		}
		if err := done(simulation, jobs, &result); err != nil {
			return err
		}
	}
	r.task.Reach(1)
	return nil
}

// jobs takes a workload from the cache only if it will be asked for again
// before it is forgotten. Otherwise drawing it into the same memory is faster.
func (r *Runner) jobs(g *plan.Group, seed int64) (jobs []workload.Job, err error) {
	const leastBytes = 1024 // with what the cache spends on an entry
	w, s := r.world, &g.Scenario.Settings
	allSeedsBytes := (leastBytes + float64(jobBytes*w.ExpectedJobs(s, g.Load))) * float64(g.Seeds())
	if s.HasTrace() || (g.SharesWorkload() && allSeedsBytes < cacheBytes/2) {
		return w.Jobs(g, seed)
	}
	r.ownJobs, err = w.draw(r.ownJobs, s, g.Load, seed)
	return r.ownJobs, err
}
