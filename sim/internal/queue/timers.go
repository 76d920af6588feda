package queue

import (
	"math"
	"slices"
)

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

// Timeouts holds at most one timer for each server. They are set in the order
// of their times, so a linked list sets and cancels each in constant time.
type Timeouts struct {
	// links has one for each server, after that of the list's two ends, which is never due.
	links []link
	nextS float64
}

type link struct {
	timeS          float64
	previous, next int32 // the link itself, if it is not in the list
}

// Reset leaves the given number of servers with no timer.
func (t *Timeouts) Reset(servers int) {
	t.links, t.nextS = slices.Grow(t.links[:0], servers+1), math.Inf(1)
	for i := range int32(servers + 1) {
		t.links = append(t.links, link{math.Inf(1), i, i})
	}
}

// NextS returns the earliest time, which is infinite if there is none.
func (t *Timeouts) NextS() float64 { return t.nextS }

// First returns the server whose timer is the earliest. There must be one.
func (t *Timeouts) First() int { return int(t.links[0].next) - 1 }

// Set gives a server that has none a timer, no earlier than any other.
func (t *Timeouts) Set(server int, timeS float64) {
	i, last := int32(server+1), t.links[0].previous
	t.links[i] = link{timeS, last, 0}
	t.links[last].next, t.links[0].previous = i, i
	t.nextS = t.links[t.links[0].next].timeS
}

// Cancel removes a server's timer, if it has one.
func (t *Timeouts) Cancel(server int) {
	i := int32(server + 1)
	l := &t.links[i]
	t.links[l.previous].next, t.links[l.next].previous = l.next, l.previous
	l.previous, l.next = i, i
	t.nextS = t.links[t.links[0].next].timeS
}
