// Package heat holds a room's heat matrix in the form that the kernels read,
// and follows inlet temperatures as server powers change.
package heat

import (
	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// Matrix is a square heat matrix in kelvin per watt, stored by row and by
// column: an event reads one column, a decision reads a few rows.
type Matrix struct {
	size, stride int
	rows         []float64
	columns      []float64
	reach        []span // by column, the padded range of its non-zero entries
}

type span struct{ from, to int }

// NewMatrix builds the matrix of the given size from its entries.
func NewMatrix(size int, entry func(inlet, source int) float64) *Matrix {
	stride := kernel.Padded(size)
	m := &Matrix{
		size:    size,
		stride:  stride,
		rows:    make([]float64, size*stride),
		columns: make([]float64, size*stride),
		reach:   make([]span, size),
	}
	for inlet := range size {
		row := m.Row(inlet)
		for source := range row {
			// A large room is mostly zeros, and pages that are never written take no memory.
			if coupling := entry(inlet, source); coupling != 0 {
				row[source], m.columns[source*stride+inlet] = coupling, coupling
			}
		}
	}
	for source := range size {
		m.reach[source] = nonZeroSpan(m.Column(source))
	}
	return m
}

func nonZeroSpan(column []float64) span {
	from, to := 0, len(column)
	for from < to-1 && column[from] == 0 {
		from++
	}
	for to > from+1 && column[to-1] == 0 {
		to--
	}
	return span{from / kernel.Lanes * kernel.Lanes, kernel.Padded(to)}
}

// Size returns the number of rows, which is also the number of columns.
func (m *Matrix) Size() int { return m.size }

// Row returns what one inlet takes in from each source.
func (m *Matrix) Row(inlet int) []float64 { return m.rows[inlet*m.stride:][:m.size:m.size] }

// Column returns what one source gives to each inlet.
func (m *Matrix) Column(source int) []float64 { return m.columns[source*m.stride:][:m.size:m.size] }

// Select returns the matrix of the given slots, which must be ascending.
func (m *Matrix) Select(slots []int) *Matrix {
	if len(slots) == m.size {
		return m
	}
	return NewMatrix(len(slots), func(inlet, source int) float64 { return m.Row(slots[inlet])[slots[source]] })
}

// Rises returns the full product of the matrix and the powers.
func (m *Matrix) Rises(powerW []float64) []float64 {
	risesC := make([]float64, m.size)
	for inlet := range risesC {
		for source, coupling := range m.Row(inlet) {
			risesC[inlet] += float64(coupling * powerW[source])
		}
	}
	return risesC
}
