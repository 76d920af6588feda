package heat

import (
	"math/bits"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// Draw is the power of one kind of job on each server, with bounds on what one
// of its processors can do to the inlets.
type Draw struct {
	BusyW  []float64 // by server, padded
	gainsC []float64 // by watched inlet, padded: the most that it can add there
	dropC  float64   // the least that it can add anywhere; not positive
}

// peaks is the room's peak rise with a job on each server, as it was last asked for.
type peaks struct {
	valuesC   []float64 // by server, padded
	hotInlets kernel.Set

	// In a banded room they are brought up to date, as long as the job is the same and nothing has cooled.
	draw          *Draw // or nil
	width, floorC float64
	powerW        []float64 // of the job, by server
	warmed        Span      // the inlets that have changed since
}

func (p *peaks) reset(m *Matrix) {
	p.valuesC, p.powerW = kernel.Unshared(p.valuesC, m.rows.stride), kernel.Unshared(p.powerW, m.rows.stride)
	p.hotInlets = kernel.Unshared(p.hotInlets, kernel.Blocks(m.Inlets()))
}

func (p *peaks) forget() { p.draw = nil }

// note takes account of a change of power that reaches some inlets.
func (p *peaks) note(inlets Span, watts float64) {
	if p.warmed.widen(inlets); watts < 0 {
		p.forget()
	}
}

// Peaks returns, for each server, the room's peak rise if that server ran a job
// of a width. The vector is padded, read-only, and valid until the next call.
//
// Most inlets cannot become the peak wherever the job goes, and are passed
// over. Rounding is monotonic, so that changes no bit of the result.
func (r *Room) Peaks(draw *Draw, width float64) []float64 {
	p, watched := &r.peaks, &r.watched
	floorC := r.PeakC() + float64(draw.dropC*width) // no peak can end up below this
	switch {
	case len(p.hotInlets) == 1 && !watched.banded:
		p.hotInlets[0] = kernel.Reaching(watched.risesC, draw.gainsC, width, floorC)
	case watched.banded && !watched.anyNegative:
		p.update(watched, draw, width, floorC)
		return p.valuesC
	default:
		for block := range p.hotInlets {
			p.hotInlets[block] = watched.hot(block, draw, width, floorC)
		}
	}
	kernel.HighestRises(p.valuesC, draw.BusyW, width, floorC, watched.rows.values, watched.rows.stride, watched.risesC, p.hotInlets)
	return p.valuesC
}

// hot returns the mask of a block's inlets that a job could warm to floorC.
func (i *inlets) hot(block int, draw *Draw, width, floorC float64) uint64 {
	return kernel.Reaching(kernel.Part(i.risesC, block), kernel.Part(draw.gainsC, block), width, floorC)
}

// update lets each hot inlet raise the peaks of the servers that reach it. No
// entry is negative, so between the picks of one job only those that warmed need do so.
func (p *peaks) update(watched *inlets, draw *Draw, width, floorC float64) {
	if draw != p.draw || width != p.width {
		p.draw, p.width, p.floorC, p.warmed = draw, width, floorC, Span{0, watched.Inlets()}
		kernel.Fill(p.valuesC, floorC)
		kernel.Combine(p.powerW, draw.BusyW, []float64{width}, kernel.Multiply)
	}
	if floorC > p.floorC {
		p.floorC = floorC
		kernel.Combine(p.valuesC, p.valuesC, []float64{floorC}, kernel.Greatest)
	}
	for block := p.warmed.From / kernel.Block; block < kernel.Blocks(p.warmed.To); block++ {
		for hot := watched.hot(block, draw, width, floorC); hot != 0; hot &= hot - 1 {
			if inlet := block*kernel.Block + bits.TrailingZeros64(hot); inlet >= p.warmed.From && inlet < p.warmed.To {
				row, reach := watched.rows.band(inlet)
				kernel.Raise(p.valuesC[reach.From:reach.To], row, p.powerW[reach.From:], watched.risesC[inlet])
			}
		}
	}
	p.warmed = nowhere
}

// Couplings holds the extremes of a matrix for each type of server.
type Couplings struct {
	typeOf []int32
	inlets int         // padded
	most   [][]float64 // by type and watched inlet; not negative
	least  []float64   // by type; not positive
}

// CouplingsByType reads the matrix once, so that each kind of job need not.
func (i *Idle) CouplingsByType(typeOf []int32, types int) *Couplings {
	columns := &i.watched.columns
	c := &Couplings{typeOf: typeOf, inlets: columns.stride, most: make([][]float64, types), least: make([]float64, types)}
	for server, t := range typeOf {
		if c.most[t] == nil {
			c.most[t] = make([]float64, c.inlets)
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

// Draw describes a kind of job whose processors draw busyW on each type of server.
func (c *Couplings) Draw(busyW []float64) Draw {
	// The bounds multiply in another order than the rises do, and so round otherwise.
	const margin = 1 + 0x1p-40
	draw := Draw{BusyW: make([]float64, kernel.Padded(len(c.typeOf))), gainsC: make([]float64, c.inlets)}
	for server, t := range c.typeOf {
		draw.BusyW[server] = busyW[t]
	}
	for t, most := range c.most {
		for inlet, coupling := range most {
			draw.gainsC[inlet] = max(draw.gainsC[inlet], coupling*busyW[t]*margin)
		}
		draw.dropC = min(draw.dropC, c.least[t]*busyW[t]*margin)
	}
	return draw
}
