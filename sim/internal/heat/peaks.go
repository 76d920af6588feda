package heat

import (
	"math"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// stripServers is how many servers' peaks are found together, from the inlets
// that any of them reaches. It is a multiple of what the kernel takes at a time.
const stripServers = 112

// Draw is the power of one kind of job on each server, with bounds on what one
// of its processors can do to the inlets.
type Draw struct {
	BusyW  []float64 // by server, padded
	gainsC []float64 // by inlet, padded: the most that it can add there
	dropC  float64   // the least that it can add anywhere; not positive
	strips []span    // for each strip of servers, the blocks of inlets that matter
}

// Peaks sets peaksC[j] to the room's peak rise if server j ran a job of a width.
//
// Most inlets cannot become the peak wherever the job goes, and are passed
// over. Rounding is monotonic, so that changes no bit of the result.
func (r *Room) Peaks(peaksC []float64, draw *Draw, width float64) {
	m := r.idle.matrix
	floorC := r.PeakC() + float64(draw.dropC*width) // no peak can end up below this
	if len(r.hotInlets) == 1 {
		r.hotInlets[0] = kernel.Reaching(r.risesC, draw.gainsC, width, floorC)
		kernel.HighestRises(peaksC, draw.BusyW, width, floorC, m.rows, m.stride, r.risesC, r.hotInlets)
		return
	}
	for block := range r.hotInlets {
		r.hotInlets[block] = kernel.Reaching(kernel.Part(r.risesC, block), kernel.Part(draw.gainsC, block), width, floorC)
	}
	for strip, blocks := range draw.strips {
		server, inlet := strip*stripServers, blocks.from*kernel.Block
		kernel.HighestRises(peaksC[server:min(server+stripServers, m.stride)], draw.BusyW[server:], width, floorC,
			m.rows[inlet*m.stride+server:], m.stride, r.risesC[inlet:], r.hotInlets[blocks.from:blocks.to])
	}
}

// Couplings holds the extremes of a matrix for each type of server.
type Couplings struct {
	typeOf []int32
	most   [][]float64 // by type and inlet; not negative
	least  []float64   // by type; not positive
	strips []span
}

// CouplingsByType reads the matrix once, so that each kind of job need not.
func (i *Idle) CouplingsByType(typeOf []int32, types int) *Couplings {
	c := &Couplings{typeOf: typeOf, most: make([][]float64, types), least: make([]float64, types)}
	anyNegative := false
	for server, reach := range i.matrix.reach {
		t := typeOf[server]
		if c.most[t] == nil {
			c.most[t] = make([]float64, i.matrix.stride)
		}
		most := c.most[t][reach.from:]
		for inlet, coupling := range i.matrix.columns[server*i.matrix.stride:][reach.from:reach.to] {
			if coupling > most[inlet] {
				most[inlet] = coupling
			} else if coupling < c.least[t] {
				c.least[t], anyNegative = coupling, true
			}
		}
	}
	for first := 0; first < i.matrix.size; first += stripServers {
		// An inlet out of reach stays at or below the present peak, so it
		// matters only if a negative entry can lower that peak.
		from, to := 0, i.matrix.stride
		if !anyNegative {
			from, to = math.MaxInt, 0
			for _, reach := range i.matrix.reach[first:min(first+stripServers, i.matrix.size)] {
				from, to = min(from, reach.from), max(to, reach.to)
			}
		}
		c.strips = append(c.strips, span{from / kernel.Block, kernel.Blocks(to)})
	}
	return c
}

// Draw describes a kind of job whose processors draw busyW on each type of server.
func (c *Couplings) Draw(busyW []float64) Draw {
	// The bounds multiply in another order than the rises do, and so round otherwise.
	const margin = 1 + 0x1p-40
	padded := kernel.Padded(len(c.typeOf))
	draw := Draw{BusyW: make([]float64, padded), gainsC: make([]float64, padded), strips: c.strips}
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
