package heat

import "github.com/heatsweep/heatsweep/sim/internal/kernel"

// Meter sums up what a room goes through.
type Meter interface {
	// Integrate takes the room's next states. Each lasts until the time of the
	// one after it, and the last will come again as the first of the next call.
	Integrate(steps []kernel.Step)
}

// Room follows the inlets of a room as its servers' powers change, at the cost
// of one matrix column for each change.
//
// Changes are only noted at first. They are applied when somebody asks for a
// temperature, and handed to the meter when the notes are full. Long runs of the same
// arithmetic, free of the scheduler's branches, take fewer instructions.
type Room struct {
	idle   *Idle
	heatW  float64
	meter  Meter
	isNone bool

	// watched has the inlets that can be the warmest, as of the steps that are applied.
	// all has every inlet, but only if some policy reads them and watched lacks some.
	watched, all inlets

	// Each step's state lasts until the time of the next. There is always a last one.
	steps         [256]kernel.Step
	last, applied uint8 // of the steps

	bounds bounds
}

// Reset starts over with the idle room at time 0, keeping r's memory where it
// can. [Room.RisesC] may be called only if allInlets is set.
func (r *Room) Reset(idle *Idle, meter Meter, allInlets bool) {
	r.idle, r.meter, r.isNone = idle, meter, idle.watched.isNone
	m := idle.watched.Matrix
	r.watched = inlets{m, kernel.Unshared(r.watched.risesC, m.columns.stride)}
	r.all.Matrix = nil
	if allInlets && m.Inlets() < m.rows.length {
		r.all = inlets{idle.all().Matrix, kernel.Unshared(r.all.risesC, m.rows.stride)}
	}
	r.bounds.reset(&r.watched)
	r.last, r.applied = 0, 0
	r.steps[0].TimeS = 0
	if m.isNone {
		clear(r.steps[:])
		copy(r.watched.risesC, idle.watched.risesC)
	}
	r.Rest(idle)
}

// Rest drops the rounding that additions and subtractions have left. The last
// change must have brought every server to its power in the given state.
func (r *Room) Rest(state *Idle) {
	r.settle()
	if !r.watched.isNone {
		copy(r.watched.risesC, state.watched.risesC)
	}
	if r.all.Matrix != nil {
		copy(r.all.risesC, state.all().risesC)
	}
	r.bounds.isValid = false
	r.heatW = state.heatW
	r.steps[r.last].PeakC, r.steps[r.last].HeatW = state.peakC, r.heatW
}

// Mark ends the present state at a time, and begins an equal one.
func (r *Room) Mark(timeS float64) { r.Add(0, 0, timeS) }

// Add changes one server's power by watts, at a time no earlier than the last.
func (r *Room) Add(server int, watts, timeS float64) {
	r.heatW += watts
	if r.isNone && r.steps[r.last].TimeS == timeS { // only an instant's last state matters
		r.steps[r.last].HeatW = r.heatW
		return
	}
	r.last++
	// Field by field: a literal would be built on the stack, and copying it stalls.
	step := &r.steps[r.last]
	step.Server, step.Watts, step.TimeS, step.HeatW = server, watts, timeS, r.heatW
	if int(r.last) == len(r.steps)-1 {
		r.Flush()
	}
}

// settle applies the changes that are only noted.
func (r *Room) settle() {
	if r.applied < r.last {
		r.apply()
	}
}

func (r *Room) apply() {
	steps := r.steps[int(r.applied)+1 : int(r.last)+1]
	r.applied = r.last
	if r.isNone {
		return
	}
	if r.all.Matrix != nil {
		r.all.apply(steps)
	}
	for i := 0; r.bounds.isValid && i < len(steps); i++ {
		r.bounds.note(&steps[i])
	}
	if !r.watched.banded {
		kernel.Apply(r.watched.risesC, r.watched.columns.values, steps)
		return
	}
	// Only the last state of an instant lasts, and needs its peak.
	first := 0
	for i := range steps {
		step := &steps[i]
		step.PeakC = 0
		if i == len(steps)-1 || steps[i+1].TimeS > step.TimeS {
			r.watched.apply(steps[first : i+1])
			step.PeakC, first = kernel.Max(r.watched.risesC), i+1
		}
	}
}

// apply leaves the steps' peaks as they are in a banded room.
func (i *inlets) apply(steps []kernel.Step) {
	if i.banded {
		kernel.ApplyBands(i.risesC, i.columns.values, i.columns.reach, steps)
	} else {
		kernel.Apply(i.risesC, i.columns.values, steps)
	}
}

// Flush gives the meter all states up to the last change.
func (r *Room) Flush() {
	r.settle()
	r.meter.Integrate(r.steps[:int(r.last)+1])
	r.steps[0], r.last, r.applied = r.steps[r.last], 0, 0
}

// RisesC returns the rise at each server's inlet above the supply air, padded.
func (r *Room) RisesC() []float64 {
	r.settle()
	if r.all.Matrix != nil {
		return r.all.risesC
	}
	return r.watched.risesC[:r.watched.rows.stride]
}

// PeakC returns the greatest rise.
func (r *Room) PeakC() float64 {
	r.settle()
	return r.steps[r.last].PeakC
}

// HasTemperatures reports whether the room has a heat model.
func (r *Room) HasTemperatures() bool { return !r.isNone }

// HeatW returns the power of all servers.
func (r *Room) HeatW() float64 { return r.heatW }

// Chiller returns the room's cooling unit.
func (r *Room) Chiller() *kernel.Chiller { return &r.idle.chiller }

// SupplyC returns the temperature of the supply air.
func (r *Room) SupplyC() float64 { return r.idle.chiller.RedlineC - r.PeakC() }

// CoolingW returns the power of the cooling unit.
func (r *Room) CoolingW() float64 { return r.heatW / r.idle.chiller.CoP(r.PeakC()) }
