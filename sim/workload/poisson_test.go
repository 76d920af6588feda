package workload_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/heatsweep/heatsweep/sim/workload"
)

var arrivals = workload.Poisson{JobsPerHour: 360, Hours: 200, Applications: 3, MinProcessors: 2, MaxProcessors: 5}

func draw(tb testing.TB, p workload.Poisson, seed int64) []workload.Job {
	jobs, err := p.Append(nil, seed)
	if err != nil {
		tb.Fatal(err)
	}
	return jobs
}

func TestPoissonHasExponentialGapsAndAUniformMix(t *testing.T) {
	const tolerance = 0.06 // over four standard errors of the least certain figure
	jobs := draw(t, arrivals, 1)
	var gapsS []float64
	mix, lastS := map[[2]int32]float64{}, 0.0
	for _, job := range jobs {
		gapsS, lastS = append(gapsS, job.ReleaseS-lastS), job.ReleaseS
		mix[[2]int32{job.Application, job.Processors}]++
	}
	meanS, deviationS := stat.MeanStdDev(gapsS, nil)
	if math.Abs(meanS/10-1) > tolerance || math.Abs(deviationS/10-1) > tolerance || lastS >= 200*3600 || lastS < 199*3600 {
		t.Errorf("gaps are %v ± %v s until %v s; want 10 ± 10 for 200 h", meanS, deviationS, lastS)
	}
	for application := range int32(3) {
		for width := int32(2); width <= 5; width++ {
			if share := mix[[2]int32{application, width}] / float64(len(jobs)); math.Abs(12*share-1) > tolerance {
				t.Errorf("application %d at width %d has a share of %v", application, width, share)
			}
		}
	}
}

func TestJobsDependOnlyOnTheSeed(t *testing.T) {
	if jobs := draw(t, arrivals, 7); !slices.Equal(jobs, draw(t, arrivals, 7)) || jobs[0] == draw(t, arrivals, 8)[0] {
		t.Error("one seed must give the same jobs, and another seed others")
	}
}

func TestPoissonRefusesWhatItCannotDraw(t *testing.T) {
	for i, spoil := range []func(*workload.Poisson){
		func(p *workload.Poisson) { p.JobsPerHour = math.Inf(1) },
		func(p *workload.Poisson) { p.Hours = -1 },
		func(p *workload.Poisson) { p.Applications = 0 },
		func(p *workload.Poisson) { p.MinProcessors = 6 },
	} {
		p := arrivals
		spoil(&p)
		if _, err := p.Append(nil, 1); err == nil {
			t.Errorf("case %d: %+v was accepted", i, p)
		}
	}
}

func BenchmarkPoisson(b *testing.B) {
	jobs := draw(b, arrivals, 1)
	for b.Loop() {
		jobs, _ = arrivals.Append(jobs[:0], 1)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(jobs)), "ns/job")
}
