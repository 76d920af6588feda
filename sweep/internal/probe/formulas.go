package probe

import (
	"context"
	"encoding/json"
	"hash"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

// ownPolicyProbes lists the probes of what a spec's formulas and functions can reach.
func ownPolicyProbes(s *spec.Spec) (probes []probe) {
	if s.HasOwnPolicy() {
		probes = append(probes, formulaLanguage(), probe{"the names of formulas", `"grid.heuristic": "uniform"`, hashNames})
	}
	if len(s.Functions()) > 0 { // which may ask for any built-in cost
		for _, name := range policy.Names() {
			probes = append(probes, objective(name))
		}
	}
	return probes
}

// Each operation decides some choices here, on values that hold for a run, a job, a type of server and a moment.
var compiledFormulas = map[string]string{
	"a": "duration_s * (power_w + (heat_w + power_w) / cop(redline_c - peak_c) - cooling_w)",
	"b": "abs(log(1 + server_w) - 5.1) + exp(-speed) * sqrt(slot) / 9 + (duration_s / 3000) ** 0.7 - (server_free / 9) ** 2",
	"c": "where(2 < server_free <= 5 or not slot, min(rise_c, 0.4), max(recirculation * 90, speed)) * (1 + slot) ** -0.1",
	"d": "(server_free == processors) - (slot != 3 and speed >= 1) + (rise_c > 0.5) / 2",
}

func formulaLanguage() probe {
	objectives, _ := json.Marshal(compiledFormulas) // strings always encode
	keys := `"grid.heuristic": ["a", "b", "c", "d"], "objectives": ` + string(objectives)
	return probe{"the formula language", keys, hashArithmetic}
}

// hashArithmetic takes the last bits of each operation, which seldom decide a choice.
func hashArithmetic(sum hash.Hash, _ *world.World, g *plan.Group) error {
	for _, text := range []string{
		"log(x) + log(x * 1e-310)", "exp(x) - exp(-99 * x)", "x ** 1.4 + (-x) ** -3 + x ** 70 / 1e40 + x ** .5",
		"-x ** 2 / 3 - sqrt(x) * abs(1 - x)", "min(x, 2, 9) + max(x, 1) + where(not 1 < x <= 3 and x != 1 or x == 2, 8, 16)",
	} {
		f, err := policy.ParseFormula(text, policy.JobScope, map[string]float64{"x": 0.3 + float64(1.1*float64(g.From))})
		if err != nil {
			return err
		}
		value, _ := f.Constant()
		add(sum, value)
	}
	return nil
}

// hashNames takes every name's value at each decision of a run in which servers sleep.
func hashNames(sum hash.Hash, w *world.World, g *plan.Group) error {
	const every = 8
	seen := 0
	watched, err := policy.Parse("watched", policy.Objective{Name: "watched", Cost: func(c policy.Candidate) float64 {
		if seen++; seen%every == 0 {
			for _, name := range policy.ServerScope.Names() {
				add(sum, c.Value(name))
			}
		}
		return c.Value("peak_c")
	}})
	if err != nil {
		return err
	}
	dc, err := w.Datacenter(context.Background(), g)
	if err != nil {
		return err
	}
	jobs, err := w.Jobs(g, 1)
	if err != nil {
		return err
	}
	var simulator sim.Simulator
	_, err = simulator.Run(context.Background(), dc, jobs, sim.Scheduler{
		Heuristic: watched, Queue: sim.EASY, Sleep: sim.Sleep{Enabled: true, AfterS: 10, WakeAny: true},
		Meter: sim.Meter{Carbon: sim.ConstantSignal(300), Price: sim.ConstantSignal(0.2)},
	})
	return err
}
