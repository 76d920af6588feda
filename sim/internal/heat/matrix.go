// Package heat holds a room's heat matrix in the form that the kernels read,
// and follows inlet temperatures as server powers change.
package heat

import (
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// Matrix is a heat matrix in kelvin per watt, stored by row and by column: an
// event reads one column, a decision reads a few rows.
//
// That of a large room is mostly zeros. They are never written or read, so
// they take no time, and pages that are full of them no memory.
type Matrix struct {
	rows, columns lines
	banded        bool // whether it pays to pass over the zeros
	anyNegative   bool
	isNone        bool // whether there is no heat model; see [None]
}

// lines is the rows or the columns of a matrix.
type lines struct {
	length, stride int           // of one line, without and with its padding
	apart          int           // from one line to the next in values: the stride, or 0 if all share one line
	values         []float64     // with a [kernel.Tile] to spare at the end
	reach          []kernel.Span // by line, the padded range of its non-zero entries
}

func newLines(count, length int) lines {
	stride := kernel.Padded(length)
	values, reach := make([]float64, count*stride+kernel.Tile), slices.Repeat([]kernel.Span{kernel.Nowhere}, count)
	return lines{length, stride, stride, values, reach}
}

func (l *lines) set(line, index int, value float64) {
	l.values[line*l.stride+index] = value
	l.reach[line].Widen(kernel.Span{From: index, To: index + 1})
}

// pad makes each reach one or more whole vectors, and returns their summed length.
func (l *lines) pad() (reached int) {
	for line, reach := range l.reach {
		if reach == kernel.Nowhere {
			reach = kernel.Span{To: 1}
		}
		l.reach[line] = kernel.Span{From: reach.From / kernel.Lanes * kernel.Lanes, To: kernel.Padded(reach.To)}
		reached += reach.To - reach.From
	}
	return reached
}

// equalize makes all reaches equally long if that adds little.
// A loop whose length varies costs more than a few zeros.
func (l *lines) equalize(reached int) {
	longest := 0
	for _, reach := range l.reach {
		longest = max(longest, reach.To-reach.From)
	}
	if 4*longest*len(l.reach) > 5*reached {
		return
	}
	for line, reach := range l.reach {
		from := min(reach.From, l.stride-longest)
		l.reach[line] = kernel.Span{From: from, To: from + longest}
	}
}

func (l *lines) whole(line int) []float64 { return l.values[line*l.apart:][:l.length:l.length] }

// band returns the part of a line that is within its reach.
func (l *lines) band(line int) ([]float64, kernel.Span) {
	reach := l.reach[line]
	return l.values[line*l.apart:][reach.From:reach.To], reach
}

// NewMatrix builds a matrix row by row. It asks for the entries of an inlet
// only within the span that reach gives, and takes the others for zeros.
func NewMatrix(inlets, sources int, reach func(inlet int) kernel.Span, entry func(inlet, source int) float64) *Matrix {
	m := &Matrix{rows: newLines(inlets, sources), columns: newLines(sources, inlets)}
	for inlet := range inlets {
		span := reach(inlet)
		for source := span.From; source < span.To; source++ {
			if coupling := entry(inlet, source); coupling != 0 {
				m.rows.set(inlet, source, coupling)
				m.columns.set(source, inlet, coupling)
				m.anyNegative = m.anyNegative || coupling < 0
			}
		}
	}
	m.columns.equalize(m.columns.pad())
	reached := m.rows.pad()
	m.banded = sources > kernel.Block && 3*reached < 2*inlets*sources
	return m
}

// None stands for no heat model: a matrix of zeros, with memory in proportion to its slots.
func None(slots int) *Matrix {
	zeros := newLines(1, slots)
	zeros.apart, zeros.reach = 0, slices.Repeat([]kernel.Span{{To: kernel.Lanes}}, slots)
	return &Matrix{rows: zeros, columns: zeros, banded: true, isNone: true}
}

// relevant returns the part of a row or column that a search for the peak must read. Where the matrix
// is zero an inlet keeps its rise, which can be the new peak only if a negative entry lowers the old one.
func (m *Matrix) relevant(l *lines, line int) ([]float64, kernel.Span) {
	if m.anyNegative {
		return l.values[line*l.stride:][:l.stride], kernel.Span{To: l.stride}
	}
	return l.band(line)
}

// Inlets returns the number of rows.
func (m *Matrix) Inlets() int { return m.columns.length }

// Row returns what one inlet takes in from each source.
func (m *Matrix) Row(inlet int) []float64 { return m.rows.whole(inlet) }

// Column returns what one source gives to each inlet.
func (m *Matrix) Column(source int) []float64 { return m.columns.whole(source) }

// Reach returns a span of inlets outside which a source's column is zero.
func (m *Matrix) Reach(source int) kernel.Span {
	reach := m.columns.reach[source]
	return kernel.Span{From: reach.From, To: min(reach.To, m.Inlets())}
}

// Select returns the matrix of some inlets and sources, which must be ascending.
func (m *Matrix) Select(inlets, sources []int) *Matrix {
	if len(inlets) == m.Inlets() && len(sources) == m.rows.length {
		return m
	}
	reach := func(inlet int) (span kernel.Span) {
		span.From, _ = slices.BinarySearch(sources, m.rows.reach[inlets[inlet]].From)
		span.To, _ = slices.BinarySearch(sources, m.rows.reach[inlets[inlet]].To)
		return span
	}
	return NewMatrix(len(inlets), len(sources), reach, func(inlet, source int) float64 {
		return m.Row(inlets[inlet])[sources[source]]
	})
}

// Rises returns the full product of the matrix and the powers.
func (m *Matrix) Rises(powerW []float64) []float64 {
	risesC := make([]float64, m.Inlets())
	for inlet, reach := range m.rows.reach {
		row, sumC := m.Row(inlet), 0.0
		for source := reach.From; source < min(reach.To, len(row)); source++ {
			sumC += float64(row[source] * powerW[source])
		}
		risesC[inlet] = sumC
	}
	return risesC
}

// contenders returns those of some inlets that can be the warmest among them.
//
// No power is negative, so an inlet that takes in less than its neighbour from
// every source is never the warmer. In the built-in room that leaves one for each rack.
func (m *Matrix) contenders(inlets []int) []int {
	kept := []int{inlets[0]}
	for _, inlet := range inlets[1:] {
		switch last := &kept[len(kept)-1]; {
		case m.isCooler(inlet, *last):
		case m.isCooler(*last, inlet):
			*last = inlet
		default:
			kept = append(kept, inlet)
		}
	}
	return kept
}

// coolerMargin is a share of a rise that is far more than rounding can make up.
const coolerMargin = 1e-6

// staysCooler reports whether an inlet is cooler than another for all powers within bounds.
func (m *Matrix) staysCooler(inlet, other int, leastW, mostW []float64) bool {
	excessC, sizeC, others := 0.0, 0.0, m.Row(other)
	for source, coupling := range m.Row(inlet) {
		excess := coupling - others[source]
		excessC += max(float64(excess*leastW[source]), float64(excess*mostW[source]))
		sizeC += float64((math.Abs(coupling) + math.Abs(others[source])) * mostW[source])
	}
	return excessC < -coolerMargin*sizeC
}

// isCooler reports whether an inlet takes in less than another from every source that either feels.
func (m *Matrix) isCooler(inlet, other int) bool {
	span, less, more := m.rows.reach[inlet], m.Row(inlet), m.Row(other)
	span.Widen(m.rows.reach[other])
	for source := span.From; source < min(span.To, len(less)); source++ {
		if less[source] > more[source]-float64(coolerMargin*math.Abs(more[source])) {
			return false
		}
	}
	return true
}
