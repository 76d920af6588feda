package local

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/folder"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/store"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

// batchSeconds is the expected work that a worker takes at a time: enough to
// make the taking free, and little enough that all workers end together.
const batchSeconds = 0.002

// pool runs the missing simulations on a bounded number of workers.
type pool struct {
	world     *world.World
	folder    *folder.Folder
	inventory *folder.Inventory
	saver     *folder.Saver

	mutex   sync.Mutex
	next    func() (plan.Group, bool)
	claimed map[string]bool // placements that a worker will store
}

func (p *pool) run(ctx context.Context, share []plan.Range, workers int) error {
	var stop func()
	p.next, stop = iter.Pull(p.batches(share))
	defer stop()
	p.claimed = map[string]bool{}

	group, ctx := errgroup.WithContext(ctx)
	stopSaving := p.saver.Start()
	for range workers {
		group.Go(func() error { return p.work(ctx) })
	}
	err := group.Wait()
	if saveErr := stopSaving(); !errors.Is(err, saveErr) {
		err = errors.Join(err, saveErr)
	}
	return err
}

// batches yields the missing work in pieces of about batchSeconds.
func (p *pool) batches(share []plan.Range) iter.Seq[plan.Group] {
	return func(yield func(plan.Group) bool) {
		for g := range p.folder.Plan.Pending(p.inventory.Done, share...) {
			size := 1 + int64(batchSeconds/p.world.RunS(&g))
			for end := g.To; g.From < end; g.From = g.To {
				if g.To = min(g.From+size, end); !yield(g) {
					return
				}
			}
		}
	}
}

// take returns the next batch, and whether its placement is the caller's to store.
func (p *pool) take() (batch plan.Group, ownsPlacement, ok bool) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if batch, ok = p.next(); !ok {
		return batch, false, false
	}
	key := batch.PlacementName()
	if ownsPlacement = !p.inventory.Placements.Has(key) && !p.claimed[key]; ownsPlacement {
		p.claimed[key] = true
	}
	return batch, ownsPlacement, true
}

func (p *pool) work(ctx context.Context) (err error) {
	defer func() {
		// Only this goroutine can keep a fault in it from losing the unsaved runs.
		if fault := recover(); fault != nil {
			err = fmt.Errorf("internal error in a simulation: %v", fault)
		}
	}()
	recorder := p.folder.NewRecorder(p.saver, p.world)
	runner := p.world.NewRunner(recorder.Observer())
	var runs []store.Run
	for ctx.Err() == nil {
		batch, ownsPlacement, ok := p.take()
		if !ok {
			return nil
		}
		var placed *world.Placement
		if ownsPlacement || p.folder.WantsDetails() {
			if placed, err = p.world.Placement(ctx, &batch); err != nil {
				return err
			}
		}
		if ownsPlacement {
			p.saver.AddPlacement(storable(&batch, placed))
		}
		runs = runs[:0]
		err := runner.Run(ctx, &batch, func(simulation int64, jobs []workload.Job, result *sim.Result) error {
			finished := folder.Finished{Group: &batch, Simulation: simulation, Jobs: jobs, Placed: placed, Result: result}
			run, err := recorder.Finish(finished)
			if err != nil {
				return err
			}
			runs = append(runs, run)
			if run.Periods == "" {
				return nil
			}
			// A batch of quick runs could have millions of periods, which the saver alone keeps within bounds.
			err = p.saver.AddRuns(runs)
			runs = runs[:0]
			return err
		})
		if saveErr := p.saver.AddRuns(runs); !errors.Is(err, saveErr) {
			err = errors.Join(err, saveErr)
		}
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

func storable(g *plan.Group, placed *world.Placement) store.Placement {
	slots := make([]store.Slot, len(placed.TypeBySlot))
	for slot, typeIndex := range placed.TypeBySlot {
		slots[slot] = store.Slot{PowerW: placed.PowerW[slot], RiseC: placed.RiseC[slot]}
		if typeIndex != sim.EmptySlot {
			slots[slot].ServerType = g.Scenario.Settings.Hardware.Types[typeIndex].Name
		}
	}
	return store.Placement{Key: g.PlacementName(), Slots: slots}
}
