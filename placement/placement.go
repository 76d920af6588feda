// Package placement decides which server stands in which rack slot.
package placement

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/sim/thermal"
)

// Empty marks a slot with no server.
const Empty = -1

// Problem is a room and the servers to place in it.
type Problem struct {
	Matrix *thermal.Matrix
	PowerW []float64 // reference power by server
	Pins   []Pin
}

// Pin holds a server in a slot.
type Pin struct{ Server, Slot int }

// Assignment gives, by slot, a server's index or Empty.
type Assignment []int

func (p Problem) unassigned() (Assignment, error) {
	if len(p.PowerW) != p.Matrix.Slots() || len(p.Pins) > 0 {
		return nil, errors.New("placement needs one slot for each server, and no pins")
	}
	return slices.Repeat(Assignment{Empty}, p.Matrix.Slots()), nil
}

// LOC fills the slots in the order of the servers.
func LOC(p Problem) (Assignment, error) {
	a, err := p.unassigned()
	for slot := range a {
		a[slot] = slot
	}
	return a, err
}

// GSP1 gives each server, most powerful first, the slot that raises the peak least.
func GSP1(p Problem) (Assignment, error) { return p.greedy(-1, 1) }

// GSP2 is GSP1 with the least powerful first.
func GSP2(p Problem) (Assignment, error) { return p.greedy(1, 1) }

// GSP3 is GSP1 with the slot that raises the peak most.
func GSP3(p Problem) (Assignment, error) { return p.greedy(-1, -1) }

func (p Problem) greedy(powerSign, peakSign float64) (Assignment, error) {
	order, err := LOC(p)
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(powerSign*p.PowerW[a], powerSign*p.PowerW[b]) })
	a, risesC := slices.Repeat(Assignment{Empty}, len(order)), make([]float64, len(order))
	for _, server := range order {
		best, bestC := Empty, 0.0
		for slot := range a {
			peakC := math.Inf(-1)
			for inlet, coupling := range p.Matrix.Column(slot) {
				peakC = max(peakC, risesC[inlet]+float64(coupling*p.PowerW[server]))
			}
			if a[slot] == Empty && (best == Empty || peakSign*peakC < peakSign*bestC) {
				best, bestC = slot, peakC
			}
		}
		a[best] = server
		for inlet, coupling := range p.Matrix.Column(best) {
			risesC[inlet] += float64(coupling * p.PowerW[server])
		}
	}
	return a, nil
}

// Rises returns the rise at each inlet.
func (p Problem) Rises(a Assignment) []float64 {
	powerW := make([]float64, len(a))
	for slot, server := range a {
		if server != Empty {
			powerW[slot] = p.PowerW[server]
		}
	}
	return p.Matrix.Rises(powerW)
}
