// Package placement decides which server stands in which rack slot, so that
// the warmest inlet is as cool as can be.
//
// [LOC] and [GSP1] to [GSP3] are the paper's methods. [Optimize] does better,
// [LowerBound] says how much better anything could do, and [BestMoves] improves
// a room that is already built. All give the same result on every CPU.
package placement

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/sim/thermal"
)

// Empty marks a slot with no server. It gives off no heat, and its inlet does not count toward the peak.
const Empty = -1

// Problem is a room and the servers to place in it.
type Problem struct {
	Matrix *thermal.Matrix
	PowerW []float64 // the reference power of each server; there may be fewer than slots
	Pins   []Pin
	// Advanced, if set, is told now and then what share of a long call is done.
	Advanced func(share float64)
}

func (p Problem) advance(done, all int) {
	if p.Advanced != nil {
		p.Advanced(float64(done) / float64(all))
	}
}

// Pin holds a server in a slot.
type Pin struct{ Server, Slot int }

// Assignment gives, for each slot, a server's index or Empty.
type Assignment []int

// Rises returns each inlet's rise above the supply air, in kelvin.
func (p Problem) Rises(a Assignment) []float64 { return p.Matrix.Rises(p.powers(a)) }

// Peak returns the greatest rise at the inlet of a server.
func (p Problem) Peak(a Assignment) float64 { return peakOf(a, p.Rises(a)) }

func peakOf(a Assignment, risesC []float64) float64 {
	peakC := math.Inf(-1)
	for slot, riseC := range risesC {
		if a[slot] != Empty && riseC > peakC {
			peakC = riseC
		}
	}
	return peakC
}

func (p Problem) powerW(server int) float64 {
	if server == Empty {
		return 0
	}
	return p.PowerW[server]
}

// powers returns the power in each slot.
func (p Problem) powers(a Assignment) []float64 {
	powerW := make([]float64, len(a))
	for slot, server := range a {
		powerW[slot] = p.powerW(server)
	}
	return powerW
}

// alike reports whether swapping two servers, either of which may be Empty, would change nothing.
func (p Problem) alike(a, b int) bool {
	return (a == Empty) == (b == Empty) && p.powerW(a) == p.powerW(b)
}

// addHeat adds the rises that watts in a slot cause.
func (p Problem) addHeat(risesC []float64, slot int, watts float64) {
	from, to := p.Matrix.Reach(slot)
	for i, coupling := range p.Matrix.Column(slot)[from:to] {
		risesC[from+i] += float64(coupling * watts)
	}
}

// swap exchanges what two slots hold, and updates the rises.
func (p Problem) swap(a Assignment, risesC []float64, first, second int) {
	gainW := p.powerW(a[second]) - p.powerW(a[first])
	p.addHeat(risesC, first, gainW)
	p.addHeat(risesC, second, -gainW)
	a[first], a[second] = a[second], a[first]
}

// task is a problem that has been checked, with what its pins leave open.
type task struct {
	Problem
	pinned  Assignment // only the pinned servers
	slots   []int      // that have no pin, ascending
	servers []int      // likewise
}

// part returns a copy of the task that reports its progress as running from one share of the whole to another.
func (t task) part(from, to float64) *task {
	if whole := t.Advanced; whole != nil {
		t.Advanced = func(share float64) { whole(from + float64(share*(to-from))) }
	}
	return &t
}

func (p Problem) check() (*task, error) {
	switch {
	case p.Matrix == nil || len(p.PowerW) == 0:
		return nil, errors.New("a placement needs a heat matrix and at least one server")
	case len(p.PowerW) > p.Matrix.Slots():
		return nil, fmt.Errorf("%d slots are too few for %d servers", p.Matrix.Slots(), len(p.PowerW))
	case slices.ContainsFunc(p.PowerW, func(watts float64) bool { return !(watts >= 0 && watts <= math.MaxFloat64) }):
		return nil, errors.New("reference powers must be finite, and not negative")
	}
	t := &task{Problem: p, pinned: slices.Repeat(Assignment{Empty}, p.Matrix.Slots())}
	isPinned := make([]bool, len(p.PowerW))
	for _, pin := range p.Pins {
		bothExist := pin.Server >= 0 && pin.Server < len(p.PowerW) && pin.Slot >= 0 && pin.Slot < len(t.pinned)
		if !bothExist || isPinned[pin.Server] || t.pinned[pin.Slot] != Empty {
			return nil, fmt.Errorf(
				"server %d cannot be pinned to slot %d: one of them does not exist, or is pinned already", pin.Server, pin.Slot)
		}
		t.pinned[pin.Slot], isPinned[pin.Server] = pin.Server, true
	}
	for slot, server := range t.pinned {
		if server == Empty {
			t.slots = append(t.slots, slot)
		}
	}
	for server, pinned := range isPinned {
		if !pinned {
			t.servers = append(t.servers, server)
		}
	}
	return t, nil
}

// fill returns the assignment that has each of the servers in the slot of the same index.
func (t *task) fill(slots, servers []int) Assignment {
	a := slices.Clone(t.pinned)
	for i, server := range servers {
		a[slots[i]] = server
	}
	return a
}
