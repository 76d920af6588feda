package sweep

import (
	"fmt"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/heatsweep/heatsweep/experiments"
	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/workload"
)

func loadPaper(b *testing.B) *Plan {
	specs, err := experiments.PaperSpecs()
	if err != nil {
		b.Fatal(err)
	}
	var source Source
	for _, spec := range specs {
		source.Specs = append(source.Specs, SpecFile{Path: spec.Name, Text: spec.Text})
	}
	p, err := Load(source)
	if err != nil {
		b.Fatal(err)
	}
	return p
}

// timeBareSimulations runs a ready list of work and throws the results away.
func timeBareSimulations(b *testing.B, p *Plan, workers int) time.Duration {
	groups, start := slices.Collect(p.sweep.Plan.Groups(p.sweep.Plan.All())), time.Now()
	var taken atomic.Int64
	var all errgroup.Group
	for range workers {
		all.Go(func() (err error) {
			runner := p.sweep.World.NewRunner(sim.Observer{})
			for i := taken.Add(1); i <= int64(len(groups)) && err == nil; i = taken.Add(1) {
				err = runner.Run(b.Context(), &groups[i-1], func(int64, []workload.Job, *sim.Result) error { return nil })
			}
			return err
		})
	}
	if err := all.Wait(); err != nil {
		b.Fatal(err)
	}
	return time.Since(start)
}

// BenchmarkPaperSweep is the paper's runs and tables. Its overhead is the median
// share of that time which planning, the pool and Parquet add to the bare simulations.
func BenchmarkPaperSweep(b *testing.B) {
	for _, workers := range []int{1, 2} {
		b.Run(fmt.Sprint("workers=", workers), func(b *testing.B) {
			var shares []float64
			for b.Loop() {
				start := time.Now()
				if _, err := loadPaper(b).Run(b.Context(), b.TempDir(), Options{Workers: workers}); err != nil {
					b.Fatal(err)
				}
				whole := time.Since(start)
				b.StopTimer()
				shares = append(shares, 1-timeBareSimulations(b, loadPaper(b), workers).Seconds()/whole.Seconds())
				b.StartTimer()
			}
			slices.Sort(shares)
			b.ReportMetric(100*shares[len(shares)/2], "%-overhead")
		})
	}
}
