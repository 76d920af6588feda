package main

import (
	"context"
	"slices"

	"github.com/heatsweep/heatsweep/placement"
	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sim/thermal"
	"github.com/heatsweep/heatsweep/sim/workload"
)

var placements = [...]struct {
	name  string
	place func(placement.Problem) (placement.Assignment, error)
}{{"loc", placement.LOC}, {"gsp1", placement.GSP1}, {"gsp2", placement.GSP2}, {"gsp3", placement.GSP3}}

var (
	heuristics = []string{"uniform", "min-hr", "coolest-inlet", "perf-aware", "energy-aware", "thermal-aware"}
	loads      = []float64{0.2, 0.5, 0.8}

	serverTypes  = sim.PaperServerTypes()
	applications = sim.PaperApplications()
)

const (
	simulatedPlacements = 2 // loc and gsp1
	jobsPerHourAtLoad1  = 200
)

// room is a heat matrix with the paper's servers in it, in each of the placements.
type room struct {
	peaksC      [len(placements)]float64
	datacenters [simulatedPlacements]*sim.Datacenter
}

func newRoom(matrix *thermal.Matrix) (*room, error) {
	typeOf := func(server int) int { return server * len(serverTypes) / matrix.Slots() }
	problem := placement.Problem{Matrix: matrix}
	for server := range matrix.Slots() {
		problem.PowerW = append(problem.PowerW, serverTypes[typeOf(server)].ReferencePowerW(applications))
	}
	var r room
	for i, p := range placements {
		assignment, err := p.place(problem)
		if err != nil {
			return nil, err
		}
		r.peaksC[i] = slices.Max(problem.Rises(assignment))
		if i >= simulatedPlacements {
			continue
		}
		placed := sim.Room{
			Matrix: matrix, Cooling: thermal.PaperCooling(), Types: serverTypes, Applications: applications,
		}
		for _, server := range assignment {
			placed.TypeBySlot = append(placed.TypeBySlot, typeOf(server))
		}
		if r.datacenters[i], err = sim.NewDatacenter(placed); err != nil {
			return nil, err
		}
	}
	return &r, nil
}

// point is one of the settings at which two rooms are compared.
type point struct {
	load      float64
	placement int // an index into placements
	heuristic policy.Heuristic
	jobs      [][]workload.Job // by seed
	seeds     []int64
}

func newPoints(seeds []int64) ([]point, error) {
	var points []point
	for _, load := range loads {
		arrivals := workload.Poisson{
			JobsPerHour: jobsPerHourAtLoad1 * load, Hours: 8,
			Applications: len(applications), MinProcessors: 1, MaxProcessors: 8,
		}
		jobs := make([][]workload.Job, len(seeds))
		for i, seed := range seeds {
			var err error
			if jobs[i], err = arrivals.Append(nil, seed); err != nil {
				return nil, err
			}
		}
		for _, name := range heuristics {
			heuristic, err := policy.Parse(name)
			if err != nil {
				return nil, err
			}
			for placement := range simulatedPlacements {
				points = append(points, point{load, placement, heuristic, jobs, seeds})
			}
		}
	}
	return points, nil
}

// outcome holds the means over a point's seeds.
type outcome struct{ energyKWh, responseS float64 }

func (r *room) simulate(ctx context.Context, simulator *sim.Simulator, p point) (outcome, error) {
	var mean outcome
	for i, seed := range p.seeds {
		scheduler := sim.Scheduler{Heuristic: p.heuristic, Seed: seed}
		result, err := simulator.Run(ctx, r.datacenters[p.placement], p.jobs[i], scheduler)
		if err != nil {
			return outcome{}, err
		}
		mean.energyKWh += result.TotalEnergyKWh / float64(len(p.seeds))
		mean.responseS += result.MeanResponseS / float64(len(p.seeds))
	}
	return mean, nil
}
