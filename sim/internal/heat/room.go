package heat

import (
	"math"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// Idle is a room with every server at its base power. It never changes.
type Idle struct {
	matrix   *Matrix
	chiller  kernel.Chiller
	risesC   []float64 // padded with -Inf, which is never the peak
	peakC    float64
	heatW    float64
	coolingW float64
	// blockReach gives, for each block of sources, the blocks of inlets that they can warm.
	blockReach []span
}

// NewIdle returns the room in which server j draws baseW[j].
func NewIdle(matrix *Matrix, chiller kernel.Chiller, baseW []float64) *Idle {
	idle := &Idle{matrix: matrix, chiller: chiller, risesC: matrix.Rises(baseW)}
	for len(idle.risesC) < matrix.stride {
		idle.risesC = append(idle.risesC, math.Inf(-1))
	}
	for _, watts := range baseW {
		idle.heatW += watts
	}
	idle.peakC = kernel.Max(idle.risesC)
	idle.coolingW = idle.heatW / chiller.CoP(idle.peakC)
	idle.blockReach = matrix.blockReach()
	return idle
}

// HeatW returns the servers' base power.
func (i *Idle) HeatW() float64 { return i.heatW }

// CoolingW returns the power that cools the idle room.
func (i *Idle) CoolingW() float64 { return i.coolingW }

// Room follows the inlets of a room as its servers' powers change.
type Room struct {
	idle   *Idle
	matrix *Matrix

	RisesC []float64 // by server, above the supply air; padded
	PeakC  float64   // the greatest rise
	HeatW  float64   // the power of all servers

	hotInlets kernel.Set
}

// Reset makes r the idle room, keeping its memory where it can.
func (r *Room) Reset(idle *Idle) {
	r.idle, r.matrix = idle, idle.matrix
	r.RisesC = append(r.RisesC[:0], idle.risesC...)
	r.PeakC, r.HeatW = idle.peakC, idle.heatW
	if len(r.hotInlets) != len(idle.blockReach) {
		r.hotInlets = kernel.NewSet(idle.matrix.size)
	}
}

// Add changes one server's power by watts, at the cost of one matrix column.
func (r *Room) Add(server int, watts float64) {
	m := r.matrix
	reach := m.reach[server]
	column := m.columns[server*m.stride:]
	peakC := kernel.AddScaledMax(r.RisesC[reach.from:reach.to], column[reach.from:reach.to], watts)
	if reach.from > 0 {
		peakC = max(peakC, kernel.Max(r.RisesC[:reach.from]))
	}
	if reach.to < m.stride {
		peakC = max(peakC, kernel.Max(r.RisesC[reach.to:]))
	}
	r.PeakC = peakC
	r.HeatW += watts
}

// Chiller returns the room's cooling unit.
func (r *Room) Chiller() *kernel.Chiller { return &r.idle.chiller }

// SupplyC returns the temperature of the supply air.
func (r *Room) SupplyC() float64 { return r.idle.chiller.RedlineC - r.PeakC }

// CoolingW returns the power of the cooling unit.
func (r *Room) CoolingW() float64 { return r.HeatW / r.idle.chiller.CoP(r.PeakC) }
