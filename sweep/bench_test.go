package sweep_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/heatsweep/heatsweep/experiments"
	"github.com/heatsweep/heatsweep/sweep"
)

func timePaperSweep(b *testing.B, workers int, overrides ...string) time.Duration {
	specs, err := experiments.PaperSpecs()
	if err != nil {
		b.Fatal(err)
	}
	source := sweep.Source{Overrides: overrides}
	for _, spec := range specs {
		source.Specs = append(source.Specs, sweep.SpecFile{Path: spec.Name, Text: spec.Text})
	}
	dir, start := b.TempDir(), time.Now()
	plan, err := sweep.Load(source)
	if err == nil {
		_, err = plan.Run(b.Context(), dir, sweep.Options{Workers: workers})
	}
	if err != nil {
		b.Fatal(err)
	}
	return time.Since(start)
}

// BenchmarkPaperSweep is the paper's runs and tables. The same sweep with about
// five jobs a run bounds from above what planning, the pool and Parquet take.
func BenchmarkPaperSweep(b *testing.B) {
	for _, workers := range []int{1, 2} {
		b.Run(fmt.Sprint("workers=", workers), func(b *testing.B) {
			var whole, nearlyEmpty time.Duration
			for b.Loop() {
				whole += timePaperSweep(b, workers)
				b.StopTimer()
				nearlyEmpty += timePaperSweep(b, workers, "workload.hours=0.04")
				b.StartTimer()
			}
			b.ReportMetric(100*nearlyEmpty.Seconds()/whole.Seconds(), "%-overhead")
		})
	}
}
