package heat

import (
	"math"
	"slices"
	"sync"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// Draw is the power of one kind of job on each server, with bounds on what one
// of its processors can do to the inlets.
type Draw struct {
	BusyW  []float64 // by server, padded
	gainsC []float64 // by watched inlet, padded: the most that it can add there
	gainC  float64   // the greatest of those
	dropC  float64   // the least that it can add anywhere; not positive
	// strips cuts each row of a large room's matrix into parts for [kernel.Raise], which skips those
	// that cannot matter. The nth part of row k is at [n][k].
	strips func() [][]kernel.Strip
}

// Couplings holds the extremes of a matrix for each type of server.
type Couplings struct {
	matrix *Matrix
	oneOf  []int       // by type, one of its servers, if it has any
	most   [][]float64 // by type and watched inlet; not negative
	least  []float64   // by type; not positive
}

// CouplingsByType reads the matrix once, so that each kind of job need not.
func (i *Idle) CouplingsByType(typeOf []int32, types int) *Couplings {
	columns := &i.watched.columns
	c := &Couplings{i.watched.Matrix, make([]int, types), make([][]float64, types), make([]float64, types)}
	if c.matrix.isNone {
		return c
	}
	for server, t := range typeOf {
		if c.most[t] == nil {
			c.oneOf[t], c.most[t] = server, make([]float64, columns.stride)
		}
		column, reach := columns.band(server)
		most := c.most[t][reach.From:]
		for inlet, coupling := range column {
			if coupling > most[inlet] {
				most[inlet] = coupling
			} else if coupling < c.least[t] {
				c.least[t] = coupling
			}
		}
	}
	return c
}

// boundMargin allows for bounds that multiply in another order than the rises do, and so round otherwise.
const boundMargin = 1 + 0x1p-40

// Draw describes a kind of job whose processors draw busyW, by server and padded.
func (c *Couplings) Draw(busyW []float64) Draw {
	draw := Draw{BusyW: busyW, gainsC: make([]float64, c.matrix.columns.stride)}
	for t, most := range c.most {
		watts := busyW[c.oneOf[t]]
		for inlet, coupling := range most {
			draw.gainsC[inlet] = max(draw.gainsC[inlet], coupling*watts*boundMargin)
		}
		draw.dropC = min(draw.dropC, c.least[t]*watts*boundMargin)
	}
	draw.gainC = kernel.Max(draw.gainsC)
	draw.strips = sync.OnceValue(func() [][]kernel.Strip { return stripsOf(c.matrix, draw.BusyW) })
	return draw
}

// stripsOf works out [Draw.strips]. A row with fewer parts than others is filled up with empty ones.
func stripsOf(m *Matrix, busyW []float64) (layers [][]kernel.Strip) {
	const length = kernel.StripTiles * kernel.Tile
	var noTiles kernel.Strip
	kernel.Fill(noTiles.GainsC[:], math.Inf(-1))
	rows := &m.rows
	for inlet := range rows.reach {
		row, reach := m.relevant(rows, inlet)
		for i, coupling := range row {
			if i/length == len(layers) {
				layers = append(layers, slices.Repeat([]kernel.Strip{noTiles}, len(rows.reach)))
			}
			strip := &layers[i/length][inlet]
			strip.First, strip.Row = reach.From+i/length*length, inlet*rows.stride
			gainC := &strip.GainsC[i%length/kernel.Tile]
			*gainC = max(*gainC, 0, coupling*busyW[reach.From+i]*boundMargin)
		}
	}
	return layers
}
