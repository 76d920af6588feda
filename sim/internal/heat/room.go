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
	sources  []source
}

// source is the part of a server's column that is not zero.
type source struct {
	first  int
	column []float64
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
	for server, reach := range matrix.reach {
		idle.sources = append(idle.sources, source{reach.from, matrix.columns[server*matrix.stride:][reach.from:reach.to]})
	}
	return idle
}

// HeatW returns the servers' base power.
func (i *Idle) HeatW() float64 { return i.heatW }

// CoolingW returns the power that cools the idle room.
func (i *Idle) CoolingW() float64 { return i.coolingW }

// Room follows the inlets of a room as its servers' powers change.
type Room struct {
	idle *Idle

	RisesC []float64 // by server, above the supply air; padded
	PeakC  float64   // the greatest rise
	HeatW  float64   // the power of all servers

	hotInlets kernel.Set
}

// Reset makes r the idle room, keeping its memory where it can.
func (r *Room) Reset(idle *Idle) {
	r.idle = idle
	r.RisesC = append(r.RisesC[:0], idle.risesC...)
	r.PeakC, r.HeatW = idle.peakC, idle.heatW
	if len(r.hotInlets) != kernel.Blocks(idle.matrix.size) {
		r.hotInlets = kernel.NewSet(idle.matrix.size)
	}
}

// Add changes one server's power by watts, at the cost of one matrix column.
func (r *Room) Add(server int, watts float64) {
	r.HeatW += watts
	source := &r.idle.sources[server]
	if len(source.column) == len(r.RisesC) {
		r.PeakC = kernel.AddScaledMax(r.RisesC, source.column, watts)
		return
	}
	kernel.AddScaledMax(r.RisesC[source.first:][:len(source.column)], source.column, watts)
	r.PeakC = kernel.Max(r.RisesC)
}

// Chiller returns the room's cooling unit.
func (r *Room) Chiller() *kernel.Chiller { return &r.idle.chiller }

// SupplyC returns the temperature of the supply air.
func (r *Room) SupplyC() float64 { return r.idle.chiller.RedlineC - r.PeakC }

// CoolingW returns the power of the cooling unit.
func (r *Room) CoolingW() float64 { return r.HeatW / r.idle.chiller.CoP(r.PeakC) }
