package report

import (
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/output"
)

// replicates holds some rows of metrics for each grid point. Rows of two points
// are paired by their number, which is a seed or a period.
type replicates struct {
	spill  *spill
	starts []int // the first row of each grid point, and then their count
	column map[string]int
	derive func(row int) float64 // the column after the stored ones, if there is one
	buffer []float64
}

func newReplicates(columns []string) *replicates {
	r := &replicates{spill: newSpill(len(columns)), starts: []int{0}, column: map[string]int{}}
	for i, name := range columns {
		r.column[name] = i
	}
	return r
}

// derived is a metric that is a formula of others.
type derived struct {
	value       func(values []float64) float64
	names, used []string // of those values, and the ones that it reads
}

// define adds a column that is worked out from each row, if the rows have what it needs.
func (r *replicates) define(name string, d derived) {
	var places, columns []int
	for _, metric := range d.used {
		if !r.has(metric) {
			return
		}
		places, columns = append(places, slices.Index(d.names, metric)), append(columns, r.column[metric])
	}
	values := make([]float64, len(d.names))
	r.column[name] = r.spill.metrics()
	r.derive = func(row int) float64 {
		for i, column := range columns {
			values[places[i]] = r.spill.value(row, column)
		}
		value := d.value(values)
		return either(math.IsInf(value, 0), math.NaN(), value)
	}
}

func (r *replicates) value(row, column int) float64 {
	if column == r.spill.metrics() {
		return r.derive(row)
	}
	return r.spill.value(row, column)
}

func (r *replicates) startPoint() point {
	r.starts = append(r.starts, r.spill.rows)
	return point(len(r.starts) - 2)
}

// add gives the last grid point another row.
func (r *replicates) add(number int64, values []float64) {
	r.spill.add(number, values)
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
		values = append(values, r.value(row, column))
	}
	r.buffer = values
	return values
}

func (r *replicates) mean(p point, metric string) float64 {
	return output.Mean(r.values(p, metric)).Mean
}

func (r *replicates) sameNumbers(p pair) bool {
	if r.count(p.point) != r.count(p.baseline) {
		return false
	}
	for i := range r.count(p.point) {
		if r.spill.number(r.starts[p.point]+i) != r.spill.number(r.starts[p.baseline]+i) {
			return false
		}
	}
	return true
}

// differences returns by how much a metric is greater than at the baseline, in the
// rows that both have. The next call overwrites them.
func (r *replicates) differences(p pair, metric string) []float64 {
	column, differences := r.column[metric], r.buffer[:0]
	var byNumber map[int64]int // the baseline's rows; the usual case does without
	if !r.sameNumbers(p) {
		byNumber = make(map[int64]int, r.count(p.baseline))
		for row := r.starts[p.baseline]; row < r.starts[p.baseline+1]; row++ {
			byNumber[r.spill.number(row)] = row
		}
	}
	for i := range r.count(p.point) {
		row, other, found := r.starts[p.point]+i, r.starts[p.baseline]+i, true
		if byNumber != nil {
			other, found = byNumber[r.spill.number(row)]
		}
		if found {
			differences = append(differences, r.value(row, column)-r.value(other, column))
		}
	}
	r.buffer = differences
	return differences
}

// differ reports whether any pair of rows does, by more than the rounding of a mean over seeds.
func (r *replicates) differ(p pair, metric string) bool {
	return slices.ContainsFunc(r.differences(p, metric), func(d float64) bool { return math.Abs(d) > 1e-6 })
}
