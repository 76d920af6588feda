package heat

import (
	"math"
	"sync"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// Idle is a room in which no job runs. It never changes.
type Idle struct {
	// The peak needs only the inlets that can be the warmest. Few policies ask about all of them.
	watched  inlets
	all      func() inlets
	chiller  kernel.Chiller
	peakC    float64
	heatW    float64
	coolingW float64
}

// inlets is some rows of the matrix, with a column for each server, and their rises.
type inlets struct {
	*Matrix
	risesC []float64 // padded with -Inf, which is never the peak
}

func inletsAt(m *Matrix, powerW []float64) inlets {
	risesC := m.Rises(powerW)
	for len(risesC) < m.columns.stride {
		risesC = append(risesC, math.Inf(-1))
	}
	return inlets{m, risesC}
}

// NewIdle returns the room in which server j stands in slots[j] of a matrix, and draws baseW[j].
func NewIdle(m *Matrix, slots []int, chiller kernel.Chiller, baseW []float64) *Idle {
	if m.isNone {
		none := None(len(slots))
		return newIdle(none, chiller, baseW, func() *Matrix { return none })
	}
	watched := m.Select(m.contenders(slots), slots)
	return newIdle(watched, chiller, baseW, func() *Matrix {
		if watched.Inlets() == len(slots) {
			return watched
		}
		return m.Select(slots, slots)
	})
}

func newIdle(watched *Matrix, chiller kernel.Chiller, powerW []float64, all func() *Matrix) *Idle {
	idle := &Idle{watched: inletsAt(watched, powerW), chiller: chiller}
	idle.all = sync.OnceValue(func() inlets { return inletsAt(all(), powerW) })
	for _, watts := range powerW {
		idle.heatW += watts
	}
	idle.peakC = kernel.Max(idle.watched.risesC)
	idle.coolingW = idle.heatW / chiller.CoP(idle.peakC)
	return idle
}

// With returns the same room, in which server j draws powerW[j].
func (i *Idle) With(powerW []float64) *Idle {
	return newIdle(i.watched.Matrix, i.chiller, powerW, func() *Matrix { return i.all().Matrix })
}

// Between returns the same room for runs in which server j draws from leastW[j], as it does here, to mostW[j].
// Fewer inlets can then be the warmest: in a measured room about half. It returns nil if that saves nothing.
func (i *Idle) Between(leastW, mostW []float64) *Idle {
	m := i.watched.Matrix
	if m.rows.length > kernel.Block || m.isNone { // a large room has too many pairs to compare
		return nil
	}
	var kept []int
	for inlet, riseC := range i.watched.risesC[:m.Inlets()] {
		mayBeWarmest := true
		for other := 0; mayBeWarmest && other < m.Inlets(); other++ {
			mayBeWarmest = i.watched.risesC[other] <= riseC || !m.staysCooler(inlet, other, leastW, mostW)
		}
		if mayBeWarmest {
			kept = append(kept, inlet)
		}
	}
	if kernel.Padded(len(kept)) == m.columns.stride {
		return nil
	}
	servers := make([]int, m.rows.length)
	for server := range servers {
		servers[server] = server
	}
	return newIdle(m.Select(kept, servers), i.chiller, leastW, func() *Matrix { return i.all().Matrix })
}

// HasTemperatures reports whether the room has a heat model. Without one, every rise is 0.
func (i *Idle) HasTemperatures() bool { return !i.watched.isNone }

// Chiller returns the room's cooling unit.
func (i *Idle) Chiller() *kernel.Chiller { return &i.chiller }

// CoP returns the cooling unit's coefficient of performance in this state.
func (i *Idle) CoP() float64 { return i.chiller.CoP(i.peakC) }

// HeatW returns the servers' power.
func (i *Idle) HeatW() float64 { return i.heatW }

// CoolingW returns the power that cools the idle room.
func (i *Idle) CoolingW() float64 { return i.coolingW }
