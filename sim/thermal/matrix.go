// Package thermal models heat recirculation and the cost of cooling.
//
// A [Matrix] says how much each watt drawn in one rack slot warms the inlet of
// every slot. The cooling unit supplies air just cold enough to hold the
// warmest inlet at the redline, and [Cooling] gives the power that this takes.
package thermal

import (
	"errors"
	"fmt"
	"math"

	"github.com/heatsweep/heatsweep/sim/internal/heat"
	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// Matrix is a room's heat distribution matrix D, in kelvin per watt. A row is
// an inlet and a column is a source. It never changes, so goroutines may share it.
type Matrix heat.Matrix

// NewMatrix builds a matrix for the given number of slots, calling entry once
// for each element, row by row. Entries must be finite; they may be negative.
func NewMatrix(slots int, entry func(inlet, source int) float64) (*Matrix, error) {
	if slots < 1 {
		return nil, errors.New("a heat matrix needs at least one slot")
	}
	return newBanded(slots, func(int) kernel.Span { return kernel.Span{To: slots} }, entry)
}

// NoHeatModel returns the matrix of a room whose temperatures are not simulated.
// Every rise is 0, results and samples have NaN for temperatures, and memory is
// in proportion to the slots, of which there must be at least one.
func NoHeatModel(slots int) *Matrix { return (*Matrix)(heat.None(max(slots, 1))) }

// newBanded builds a matrix whose rows are zero outside their reach.
func newBanded(slots int, reach func(inlet int) kernel.Span, entry func(inlet, source int) float64) (*Matrix, error) {
	var err error
	m := heat.NewMatrix(slots, slots, reach, func(inlet, source int) float64 {
		value := entry(inlet, source)
		if err == nil && (math.IsNaN(value) || math.IsInf(value, 0)) {
			err = fmt.Errorf("the heat matrix is not finite in row %d, column %d", inlet+1, source+1)
		}
		return value
	})
	if err != nil {
		return nil, err
	}
	return (*Matrix)(m), nil
}

// Slots returns the number of rack slots.
func (m *Matrix) Slots() int { return (*heat.Matrix)(m).Inlets() }

// Row returns what one inlet takes in from each source. The caller must not change it.
func (m *Matrix) Row(inlet int) []float64 { return (*heat.Matrix)(m).Row(inlet) }

// Column returns what one source gives to each inlet. The caller must not change it.
func (m *Matrix) Column(source int) []float64 { return (*heat.Matrix)(m).Column(source) }

// Reach returns a range of inlets, from one up to another, outside which a source's column is zero.
func (m *Matrix) Reach(source int) (from, to int) {
	reach := (*heat.Matrix)(m).Reach(source)
	return reach.From, reach.To
}

// Rises returns each inlet's rise above the supply air, in kelvin, when the
// slots draw powerW, which must have one element for each slot.
func (m *Matrix) Rises(powerW []float64) []float64 { return (*heat.Matrix)(m).Rises(powerW) }
