package sweep_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/sweep"
)

// A search for policies names thousands. The time for each should not grow with their number.
func BenchmarkPlanOfManyObjectives(b *testing.B) {
	for _, count := range []int{3000, 30_000} {
		text, names := []byte("objectives:\n"), make([]string, count)
		for i := range names {
			names[i] = fmt.Sprint("o", i)
			text = fmt.Appendf(text, "  o%[1]d: power_w + %[1]d * duration_s\n", i)
		}
		text = fmt.Appendf(text, "grid: {seeds: 1, heuristic: [%s]}", strings.Join(names, ", "))
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			for b.Loop() {
				plan, err := sweep.Load(sweep.Source{Specs: []sweep.SpecFile{{Path: "spec.yaml", Text: text}}})
				if err != nil {
					b.Fatal(err)
				}
				if len(plan.Notes()) > 0 || plan.Outline().Runs != int64(count) {
					b.Fatal(plan.Notes(), plan.Outline().Runs)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*count), "µs/objective")
		})
	}
}
