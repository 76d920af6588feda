package report

import (
	"math"

	"github.com/heatsweep/heatsweep/output"
)

// replicates holds some rows of metrics for each grid point. Rows of two points
// are paired by their number, which is a seed or a period.
type replicates struct {
	samples *samples
	starts  []int // the first row of each grid point, and then their count
	column  map[string]int
	buffer  []float64
}

func newReplicates(columns []string) *replicates {
	r := &replicates{samples: newSamples(len(columns)), starts: []int{0}, column: map[string]int{}}
	for i, name := range columns {
		r.column[name] = i
	}
	return r
}

func (r *replicates) startPoint() point {
	r.starts = append(r.starts, r.samples.runs)
	return point(len(r.starts) - 2)
}

// add gives the last grid point another row.
func (r *replicates) add(number int64, values []float64) {
	r.samples.add(number, values)
	r.starts[len(r.starts)-1]++
}

func (r *replicates) has(metric string) bool {
	_, known := r.column[metric]
	return known
}

func (r *replicates) count(p point) int { return r.starts[p+1] - r.starts[p] }

// values returns a slice that the next call overwrites.
func (r *replicates) values(p point, metric string) []float64 {
	column, values := r.column[metric], r.buffer[:0]
	for row := r.starts[p]; row < r.starts[p+1]; row++ {
		values = append(values, r.samples.value(row, column))
	}
	r.buffer = values
	return values
}

func (r *replicates) sameNumbers(p, q point) bool {
	if r.count(p) != r.count(q) {
		return false
	}
	for i := range r.count(p) {
		if r.samples.seed(r.starts[p]+i) != r.samples.seed(r.starts[q]+i) {
			return false
		}
	}
	return true
}

// differences returns by how much a metric is greater at p than at base, in the
// rows that both have. The next call overwrites them.
func (r *replicates) differences(p, base point, metric string) []float64 {
	column, differences := r.column[metric], r.buffer[:0]
	partner := func(row int) (int, bool) { return row - r.starts[p] + r.starts[base], true }
	if !r.sameNumbers(p, base) {
		byNumber := make(map[int64]int, r.count(base))
		for row := r.starts[base]; row < r.starts[base+1]; row++ {
			byNumber[r.samples.seed(row)] = row
		}
		partner = func(row int) (int, bool) {
			other, found := byNumber[r.samples.seed(row)]
			return other, found
		}
	}
	for row := r.starts[p]; row < r.starts[p+1]; row++ {
		if other, found := partner(row); found {
			differences = append(differences, r.samples.value(row, column)-r.samples.value(other, column))
		}
	}
	r.buffer = differences
	return differences
}

func withoutInterval(e output.Estimate) output.Estimate {
	e.Low, e.High = math.NaN(), math.NaN()
	return e
}

func hasInterval(e output.Estimate) bool { return !math.IsNaN(e.Low) }
