package output

import (
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/output/table"
	"github.com/heatsweep/heatsweep/sim"
)

// Point is one point of the grid, with a run for each seed. NaN stands for null.
type Point struct {
	Load, Fuzzy          float64
	Heuristic, Placement string
	Axes                 []table.Value // as Folder.Axes
	Runs                 []Run
}

// Values returns a metric of each run. They are NaN if no metric has that name.
func (p Point) Values(metric string) []float64 {
	index := slices.IndexFunc(metrics, func(m sim.Metric) bool { return m.Name == metric })
	values := make([]float64, len(p.Runs))
	for i := range p.Runs {
		if values[i] = math.NaN(); index >= 0 {
			values[i] = p.Runs[i].Metrics[index]
		}
	}
	return values
}

// Mean estimates a metric over the seeds, with the same bits as the summary table.
func (p Point) Mean(metric string) Estimate { return Mean(p.Values(metric)) }

// Minus estimates by how much a metric is greater here than at the baseline,
// over the seeds that both have. Runs with one seed share their jobs, so this
// interval is usually far narrower than those of the two means.
func (p Point) Minus(baseline Point, metric string) Estimate {
	bySeed := make(map[int64]float64, len(baseline.Runs))
	for i, value := range baseline.Values(metric) {
		bySeed[baseline.Runs[i].Seed] = value
	}
	var differences moments
	for i, value := range p.Values(metric) {
		if base, ok := bySeed[p.Runs[i].Seed]; ok {
			differences.add(value - base)
		}
	}
	return differences.estimate()
}

func (p Point) holds(run *Run) bool {
	return p.Heuristic == run.Heuristic && p.Placement == run.Placement && slices.Equal(p.Axes, run.Axes) &&
		table.Float(p.Load) == table.Float(run.Load) && table.Float(p.Fuzzy) == table.Float(run.Fuzzy)
}
