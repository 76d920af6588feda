package heat

import (
	"math"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// Idle is a room in which no job runs. It never changes.
type Idle struct {
	matrix   *Matrix
	chiller  kernel.Chiller
	risesC   []float64 // padded with -Inf, which is never the peak
	peakC    float64
	heatW    float64
	coolingW float64
	banded   bool // whether it pays to pass over the zeros of each column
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
	reached := 0
	for _, reach := range matrix.reach {
		reached += reach.to - reach.from
	}
	idle.banded = matrix.size > kernel.Block && 3*reached < 2*matrix.size*matrix.size
	return idle
}

// With returns the same room, in which server j draws powerW[j].
func (i *Idle) With(powerW []float64) *Idle { return NewIdle(i.matrix, i.chiller, powerW) }

// Chiller returns the room's cooling unit.
func (i *Idle) Chiller() *kernel.Chiller { return &i.chiller }

// CoP returns the cooling unit's coefficient of performance in this state.
func (i *Idle) CoP() float64 { return i.chiller.CoP(i.peakC) }

// HeatW returns the servers' power.
func (i *Idle) HeatW() float64 { return i.heatW }

// CoolingW returns the power that cools the idle room.
func (i *Idle) CoolingW() float64 { return i.coolingW }
