package sweep_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/heatsweep/heatsweep/sweep"
)

const marginalSpec = `
objectives.formula: duration_s * (power_w + (heat_w + power_w) / cop(redline_c - peak_c) - cooling_w)
servers: [{type: i7-4770R, count: %[1]d}, {type: i7-4960HQ, count: %[1]d}, {type: i7-4600U, count: %[1]d},
  {type: e5-2697v2, count: %[1]d}, {type: e3-1230Lv3, count: %[1]d}]
grid: {load: {from: 0.1, to: 1, step: 0.1}, heuristic: %s, seeds: %d}`

// BenchmarkFormulaSweep times whole sweeps, from the spec to the tables, of energy-marginal
// as a formula and built in, by turns. Its ratio is the median of the first over the second.
func BenchmarkFormulaSweep(b *testing.B) {
	for _, size := range []struct{ servers, seeds int }{{50, 100}, {500, 2}} {
		b.Run(fmt.Sprint("servers=", size.servers), func(b *testing.B) {
			seconds := func(heuristic string) float64 {
				text, start := fmt.Appendf(nil, marginalSpec, size.servers/5, heuristic, size.seeds), time.Now()
				plan, err := sweep.Load(sweep.Source{Specs: []sweep.SpecFile{{Path: "a.yaml", Text: text}}})
				if err == nil {
					_, err = plan.Run(b.Context(), b.TempDir(), sweep.Options{Workers: 1})
				}
				if err != nil {
					b.Fatal(err)
				}
				return time.Since(start).Seconds()
			}
			var ratios []float64
			for b.Loop() {
				ratios = append(ratios, seconds("formula")/seconds("energy-marginal"))
			}
			slices.Sort(ratios)
			b.ReportMetric(ratios[len(ratios)/2], "formula/built-in")
		})
	}
}
