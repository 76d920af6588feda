package trace

import "slices"

// extras holds further numbers of each job, which follow it as jobs are dropped, sorted and cut. Most traces have none.
type extras struct {
	next    []float64 // those of the job that is added next, which a reader sets
	columns [][]float64
}

func newExtras(count int) extras { return extras{make([]float64, count), make([][]float64, count)} }

func (e *extras) add() {
	for i, column := range e.columns {
		e.columns[i] = append(withRoom(column, 1), e.next[i])
	}
}

func (e *extras) move(to, from int) {
	for _, column := range e.columns {
		column[to] = column[from]
	}
}

func (e *extras) keepPart(from, to int) {
	for i, column := range e.columns {
		e.columns[i] = slices.Clone(column[from:to])
	}
}

// inOrder returns the values at some indices, or nil for no values.
func inOrder[T any](values []T, order []int32) []T {
	if values == nil {
		return nil
	}
	ordered := make([]T, len(order))
	for to, from := range order {
		ordered[to] = values[from]
	}
	return ordered
}
