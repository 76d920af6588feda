package probe

import (
	"context"
	"fmt"
	"hash"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

const everyQueue = `"grid.heuristic": "perf-aware", "grid.scheduler.queue": ["sjf", "fcfs", "easy"], `

// powerProbes has a probe for each part of the scheduler that only some settings use.
var powerProbes = []struct {
	used func(*spec.Settings) bool
	probe
}{
	{(*spec.Settings).Sleeps, probe{
		name: "sleep", more: hashDowntimes,
		keys: everyQueue + `"power.sleep_after_s": 20, "grid.power.wake": ["last", "any"], "workload.horizon_s": 30000`,
	}},
	{func(s *spec.Settings) bool { return s.Power.Frequency.IsSet() }, probe{
		name: "the frequency",
		keys: everyQueue + `"power": {"frequency": "where(queued_jobs > processors, 0.9, 0.7)", "alpha": 2.5, "beta": 0.6}`,
	}},
	{func(s *spec.Settings) bool { return s.Order.IsSet() }, probe{
		name: "the order of the queue", keys: everyQueue + `"scheduler.order": "-processors"`,
	}},
	{func(s *spec.Settings) bool { return s.Electricity.Carbon.IsSet() || s.Electricity.Price.IsSet() }, probe{
		name: "carbon and price", more: hashDeferring,
		keys: `"grid.heuristic": "perf-aware", "electricity": {"carbon": 300, "price": 0.2}`,
	}},
}

func powerProbesFor(p *plan.Plan) (probes []probe) {
	found := make([]bool, len(powerProbes))
	for s := range p.Scenarios() {
		for i, each := range powerProbes {
			if !found[i] && each.used(&s.Settings) {
				found[i], probes = true, append(probes, each.probe)
			}
		}
	}
	return probes
}

func hashDowntimes(sum hash.Hash, w *world.World, g *plan.Group) error {
	runner := w.NewRunner(sim.Observer{WasDown: func(d sim.Downtime) { fmt.Fprintln(sum, d) }})
	return runner.Run(context.Background(), g, func(int64, []workload.Job, *sim.Result) error { return nil })
}

// hashDeferring makes its own signal, since a probe has no files.
func hashDeferring(sum hash.Hash, w *world.World, g *plan.Group) error {
	signal, err := sim.NewSignal([]float64{0, 700, 1900, 2400}, []float64{300, 120, 410, 90}, 3300, true)
	if err != nil {
		return err
	}
	deferS, err := policy.ParseFormula("400 * processors", policy.JobScope, nil)
	if err != nil {
		return err
	}
	scheduler := sim.Scheduler{Heuristic: g.Variant.Heuristic, DeferS: deferS, Meter: sim.Meter{Carbon: signal}}
	result, err := simulateWith(w, g, scheduler, sim.Observer{})
	add(sum, result.MeanWaitS, result.CarbonKg)
	return err
}
