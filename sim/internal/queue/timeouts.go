package queue

import (
	"math"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// Timeouts holds at most one timer for each server. They are set in the order of
// their times, so a linked list of groups sets and cancels each in constant time.
type Timeouts struct {
	links  []link  // the first is the list's two ends, and is never due
	unused int32   // a list of links, or 0
	linkOf []int32 // by server, the link that it was last put in
	nextS  float64
}

type link struct {
	kernel.Group   // empty if the link is unused
	timeS          float64
	previous, next int32
}

// Reset leaves the given number of servers with no timer.
func (t *Timeouts) Reset(servers int) {
	t.links, t.unused, t.nextS = append(t.links[:0], link{timeS: math.Inf(1)}), 0, math.Inf(1)
	t.linkOf = kernel.Unshared(t.linkOf, servers)
	clear(t.linkOf)
}

// NextS returns the earliest time, which is infinite if there is none.
func (t *Timeouts) NextS() float64 { return t.nextS }

// Set gives servers that have none a timer, no earlier than any other.
func (t *Timeouts) Set(g kernel.Group, timeS float64) {
	if t.unused == 0 {
		t.links, t.unused = append(t.links, link{}), int32(len(t.links))
	}
	i, last := t.unused, t.links[0].previous
	l := &t.links[i]
	t.unused, l.Group, l.timeS, l.previous, l.next = l.next, g, timeS, last, 0
	t.links[last].next, t.links[0].previous = i, i
	t.nextS = t.links[t.links[0].next].timeS
	g.Fill(t.linkOf, i)
}

// Pop removes the earliest timer, and returns its servers. There must be one.
func (t *Timeouts) Pop() kernel.Group {
	first := t.links[0].next
	g := t.links[first].Group
	t.unlink(first)
	return g
}

// Cancel removes the timers of those servers that have one.
func (t *Timeouts) Cancel(g kernel.Group) {
	for g.Mask != 0 {
		i := t.linkOf[g.First()]
		l := &t.links[i]
		if !l.Has(g.First()) {
			g.Mask &= g.Mask - 1
			continue
		}
		if l.Mask, g.Mask = l.Mask&^g.Mask, g.Mask&^l.Mask; l.Mask == 0 {
			t.unlink(i)
		}
	}
}

func (t *Timeouts) unlink(i int32) {
	l := &t.links[i]
	t.links[l.previous].next, t.links[l.next].previous = l.next, l.previous
	l.Mask, l.next, t.unused = 0, t.unused, i
	t.nextS = t.links[t.links[0].next].timeS
}
