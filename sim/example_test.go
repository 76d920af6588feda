package sim_test

import (
	"context"
	"fmt"
	"log"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sim/thermal"
	"github.com/heatsweep/heatsweep/sim/workload"
)

// A cost function of one's own, chained with a built-in one.
func Example() {
	couplings := [2][2]float64{{0.002, 0.004}, {0.001, 0.002}}
	matrix, err := thermal.NewMatrix(2, func(inlet, source int) float64 { return couplings[inlet][source] })
	if err != nil {
		log.Fatal(err)
	}
	dc, err := sim.NewDatacenter(sim.Room{
		Matrix: matrix, Cooling: thermal.PaperCooling(),
		Types: sim.PaperServerTypes(), TypeBySlot: []int{3, 4}, Applications: sim.PaperApplications(),
	})
	if err != nil {
		log.Fatal(err)
	}
	bestFit := policy.Objective{Name: "best-fit", Cost: func(c policy.Candidate) float64 { return float64(c.FreeProcessors()) }}
	heuristic, err := policy.Parse("best-fit/energy-aware", bestFit)
	if err != nil {
		log.Fatal(err)
	}
	jobs := []workload.Job{{ReleaseS: 0, Application: 0, Processors: 8}, {ReleaseS: 60, Application: 1, Processors: 4}}

	var simulator sim.Simulator
	result, err := simulator.Run(context.Background(), dc, jobs, sim.Scheduler{Heuristic: heuristic, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f s, %.3f kWh\n", result.MeanResponseS, result.ComputingEnergyKWh)
	// Output: 3225 s, 0.279 kWh
}
