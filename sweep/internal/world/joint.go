package world

import (
	"context"
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/placement"
	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
)

const (
	// pilotSeeds are -1, -2 and so on. No run of a sweep has a negative seed.
	pilotSeeds  = 8
	jointRounds = 8
	// jointStepsPerSlot is small, since the pilots' powers are too noisy to be worth more.
	jointStepsPerSlot = 1000
	// jointPilots counts the placements that are simulated.
	jointPilots = 3 + jointRounds
)

// pilot is what a placement did under a group's scheduler and load.
type pilot struct {
	assignment placement.Assignment
	energyKWh  float64
	powerW     []float64 // the mean of each server
}

// joint places servers by the power that the scheduler really gives them. As
// that depends on where they stand, it goes round: simulate, measure, place. It
// starts from the best of opt, gsp1 and loc, and returns the best that it has simulated.
func (w *World) joint(ctx context.Context, g *plan.Group, problem placement.Problem) (placement.Assignment, error) {
	var simulator sim.Simulator
	best := pilot{energyKWh: math.Inf(1)}
	advanced, pilots := problem.Advanced, 0.0
	problem.Advanced = nil
	simulator.Observer.Advanced = func(share float64) { advanced((pilots + share) / (jointPilots * pilotSeeds)) }
	try := func(assignment placement.Assignment, err error) (tried pilot, _ error) {
		if err == nil {
			tried, err = w.pilot(ctx, &simulator, g, assignment, func() { pilots++; simulator.Observer.Advanced(0) })
		}
		if err == nil && (best.assignment == nil || tried.energyKWh < best.energyKWh) {
			best = tried
		}
		return tried, err
	}
	optimized := func(p placement.Problem) (placement.Assignment, error) { return w.optimized(ctx, g, p) }
	starts := []func(placement.Problem) (placement.Assignment, error){optimized, placement.GSP1, placement.LOC}
	for _, start := range starts {
		if _, err := try(start(problem)); err != nil {
			return nil, err
		}
	}
	problem.PowerW = slices.Clone(best.powerW)
	for range jointRounds {
		tried, err := try(placement.Optimize(ctx, problem, jointStepsPerSlot*problem.Matrix.Slots()))
		if err != nil {
			return nil, err
		}
		// Half-way, or a scheduler that follows the heat would chase the placement for ever.
		for server, powerW := range tried.powerW {
			problem.PowerW[server] = (problem.PowerW[server] + powerW) / 2
		}
	}
	return best.assignment, nil
}

// pilot calls afterRun for each of its seeds.
func (w *World) pilot(
	ctx context.Context, simulator *sim.Simulator, g *plan.Group, assignment placement.Assignment, afterRun func(),
) (pilot, error) {
	s := &g.Scenario.Settings
	room, err := w.roomWith(s, typesBySlot(s.Hardware, assignment))
	if err != nil {
		return pilot{}, err
	}
	dc, err := sim.NewDatacenter(room)
	if err != nil {
		return pilot{}, err
	}
	p, allS := pilot{assignment: assignment, powerW: make([]float64, len(s.Hardware.Servers))}, 0.0
	joules := make([]float64, len(p.powerW)) // beyond the base power
	simulator.Observer.Allocated = func(a sim.Allocation) {
		joules[assignment[a.Slot]] += float64(a.PowerW * (a.EndS - a.StartS))
	}
	simulator.Observer.WasDown = func(d sim.Downtime) {
		t := room.Types[room.TypeBySlot[d.Slot]]
		joules[assignment[d.Slot]] += float64((t.PowerW(d.State) - t.BaseW) * (d.EndS - d.StartS))
	}
	scheduler := w.scheduler(g)
	for scheduler.Seed = -1; scheduler.Seed >= -pilotSeeds; scheduler.Seed-- {
		jobs, err := w.Jobs(g, scheduler.Seed)
		if err != nil {
			return pilot{}, err
		}
		result, err := simulator.Run(ctx, dc, jobs, scheduler)
		if err != nil {
			return pilot{}, w.explainFailure(ctx, g, scheduler.Seed, err)
		}
		afterRun()
		// Where servers sleep, placement bears on their own power too.
		if s.Sleeps() {
			p.energyKWh, allS = p.energyKWh+result.FacilityEnergyKWh, allS+result.MeteredS
		} else {
			p.energyKWh, allS = p.energyKWh+result.TotalEnergyKWh, allS+result.MakespanS
		}
	}
	for server, t := range s.Hardware.Servers {
		p.powerW[server] = s.Hardware.Types[t].BaseW
		if allS > 0 {
			// Rounding must not take a server that sleeps at no power below zero.
			p.powerW[server] = max(0, p.powerW[server]+joules[server]/allS)
		}
	}
	return p, nil
}
