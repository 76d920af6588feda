package queue

import "math"

// Timers holds identifiers by the time at which each is due, which is not negative.
type Timers struct {
	due   heap
	nextS float64
}

// Reset removes all timers.
func (t *Timers) Reset() { t.due, t.nextS = t.due[:0], math.Inf(1) }

// Len returns the number of timers.
func (t *Timers) Len() int { return len(t.due) }

// NextS returns the earliest time, which is infinite if there is none.
func (t *Timers) NextS() float64 { return t.nextS }

// All yields the identifiers, in no particular order.
func (t *Timers) All(yield func(id int32) bool) {
	for _, e := range t.due {
		if !yield(e.id()) {
			return
		}
	}
}

// Push adds a timer.
func (t *Timers) Push(timeS float64, id int32) {
	t.due.push(entry{math.Float64bits(timeS), tagOf(0, id)})
	t.nextS = t.due[0].timeS()
}

// Pop removes the earliest timer. There must be one.
func (t *Timers) Pop() (id int32) {
	id, t.nextS = t.due.pop().id(), math.Inf(1)
	if len(t.due) > 0 {
		t.nextS = t.due[0].timeS()
	}
	return id
}
