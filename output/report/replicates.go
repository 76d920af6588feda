package report

import (
	"math"
	"slices"
)

// replicates holds some rows of metrics for each grid point. Rows of two points
// are paired by their number, which is a seed or a period.
type replicates struct {
	spill  *spill
	starts []int // the first row of each grid point, and then their count
	column map[string]int
	buffer []float64

	derivedColumn int // after the stored ones, if derive is set
	derive        func(row int) float64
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
	r.derivedColumn = len(r.column)
	r.column[name] = r.derivedColumn
	r.derive = func(row int) float64 {
		for i, column := range columns {
			values[places[i]] = r.spill.value(row, column)
		}
		value := d.value(values)
		return either(math.IsInf(value, 0), math.NaN(), value)
	}
}

func (r *replicates) value(row, column int) float64 {
	if r.derive != nil && column == r.derivedColumn {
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

func (r *replicates) sameNumbers(p, q point) bool {
	if r.count(p) != r.count(q) {
		return false
	}
	for i := range r.count(p) {
		if r.spill.number(r.starts[p]+i) != r.spill.number(r.starts[q]+i) {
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
			byNumber[r.spill.number(row)] = row
		}
		partner = func(row int) (int, bool) {
			other, found := byNumber[r.spill.number(row)]
			return other, found
		}
	}
	for row := r.starts[p]; row < r.starts[p+1]; row++ {
		if other, found := partner(row); found {
			differences = append(differences, r.value(row, column)-r.value(other, column))
		}
	}
	r.buffer = differences
	return differences
}
