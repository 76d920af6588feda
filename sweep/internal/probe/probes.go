package probe

import (
	"context"
	"fmt"
	"hash"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
	"github.com/heatsweep/heatsweep/sweep/internal/store"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

// probesFor lists the probes of all that a plan uses. A run depends only on those that every plan with that run has.
func probesFor(p *plan.Plan) []probe {
	probes := []probe{
		{name: "the simulation", keys: `"grid.heuristic": ["uniform", "perf-aware/coolest-inlet", "perf-aware+coolest-inlet", "perf-aware~coolest-inlet"],
			"grid.fuzzy": 0.4, "grid.scheduler.queue": ["sjf", "fcfs", "easy"]`},
		{name: store.DetailsFingerprint, keys: `"grid.heuristic": "uniform"`, more: hashDetails},
	}
	probes = append(probes, ownPolicyProbes(p.Spec())...)
	for _, s := range p.Specs {
		for _, heuristic := range s.Grid.Heuristics {
			for _, name := range strings.FieldsFunc(heuristic, func(r rune) bool { return strings.ContainsRune("/+~@", r) }) {
				if slices.Contains(policy.Names(), name) {
					probes = append(probes, objective(name))
				}
			}
		}
		for _, name := range s.Grid.Placements {
			if _, isFile := spec.PlacementFile(name); !isFile {
				probes = append(probes, placement(name))
			}
		}
	}
	return append(probes, powerProbesFor(p)...)
}

// objective hashes costs as well as results, since an edit may change no choice here and yet one elsewhere.
func objective(name string) probe {
	hashCosts := func(sum hash.Hash, w *world.World, g *plan.Group) error {
		watched, err := policy.Parse("watched", policy.Objective{Name: "watched", Cost: func(c policy.Candidate) float64 {
			cost := c.Cost(name)
			add(sum, cost)
			return cost
		}})
		if err != nil {
			return err
		}
		return simulate(w, g, watched, sim.Observer{})
	}
	return probe{"the objective " + name, fmt.Sprintf(`"grid.heuristic": %q`, name), hashCosts}
}

func placement(name string) probe {
	hashRises := func(sum hash.Hash, w *world.World, g *plan.Group) error {
		placed, err := w.Placement(context.Background(), g)
		if err == nil {
			add(sum, placed.RiseC...)
		}
		return err
	}
	return probe{"the placement " + name, fmt.Sprintf(`"grid.heuristic": "perf-aware", "grid.placement": %q`, name), hashRises}
}

// hashDetails takes every field of a few allocations and samples.
func hashDetails(sum hash.Hash, w *world.World, g *plan.Group) error {
	const every = 16
	seen := 0
	take := func(detail any) {
		if seen++; seen%every == 0 {
			fmt.Fprintln(sum, detail)
		}
	}
	return simulate(w, g, g.Variant.Heuristic, sim.Observer{
		Allocated: func(a sim.Allocation) { take(a) },
		Sampled:   func(s sim.Sample) { take(s) },
	})
}

func simulate(w *world.World, g *plan.Group, heuristic policy.Heuristic, observer sim.Observer) error {
	_, err := simulateWith(w, g, sim.Scheduler{Heuristic: heuristic}, observer)
	return err
}

func simulateWith(w *world.World, g *plan.Group, scheduler sim.Scheduler, observer sim.Observer) (sim.Result, error) {
	dc, err := w.Datacenter(context.Background(), g)
	if err != nil {
		return sim.Result{}, err
	}
	jobs, err := w.Jobs(g, 1)
	if err != nil {
		return sim.Result{}, err
	}
	simulator := sim.Simulator{Observer: observer}
	return simulator.Run(context.Background(), dc, jobs, scheduler)
}
