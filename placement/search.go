package placement

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
)

const (
	// aimBelow is how far below its best peak a search aims, as a share of the spread of the rises.
	aimBelow = 0.005
	// weightMemory is the share of its added weight that an inlet keeps each time the search is stuck.
	weightMemory = 0.99
)

// searcher looks for a lower peak by random swaps.
//
// Few swaps lower a maximum, so it minimises a penalty instead: the weighted
// excess of all inlets over a target just below the best peak so far. Whenever
// it is stuck, the inlets that stand in the way gain weight, until cooling them
// is worth warming others. No temperature schedule has to fit the room.
type searcher struct {
	*task
	now     Assignment
	risesC  []float64
	weights []float64
	counted []float64 // the weights, with 0 for empty slots
	targetC float64
	penalty float64
}

// search returns the best assignment that it sees in some steps from a start.
func (t *task) search(ctx context.Context, start Assignment, steps int) Assignment {
	s := searcher{
		task: t, now: slices.Clone(start), risesC: t.Rises(start),
		weights: slices.Repeat([]float64{1}, len(start)), counted: make([]float64, len(start)),
	}
	best, bestC := slices.Clone(start), peakOf(start, s.risesC)
	marginC := float64(aimBelow * (slices.Max(s.risesC) - slices.Min(s.risesC)))
	s.aim(bestC - marginC)

	source, failures := rand.NewPCG(1, 2), 0
	draw := func() int {
		index, _ := bits.Mul64(source.Uint64(), uint64(len(t.slots)))
		return t.slots[index]
	}
	for step := range steps {
		if step%4096 == 0 {
			t.advance(step, steps)
			if ctx.Err() != nil {
				break
			}
		}
		switch first, second := draw(), draw(); {
		case t.alike(s.now[first], s.now[second]):
		case s.penaltyAfter(first, second) < s.penalty:
			t.swap(s.now, s.risesC, first, second)
			if peakC := peakOf(s.now, s.risesC); peakC < bestC {
				bestC = peakC
				copy(best, s.now)
			}
			s.aim(bestC - marginC)
			failures = 0
		default:
			failures++
			if failures == len(t.slots) {
				s.weighWarmest(bestC - float64(marginC/1024)) // a little less, as the running sums drift
				failures = 0
			}
		}
	}
	return best
}

// weighWarmest adds weight to the inlets that are at least so warm.
func (s *searcher) weighWarmest(leastC float64) {
	for inlet, riseC := range s.risesC {
		s.weights[inlet] = 1 + float64((s.weights[inlet]-1)*weightMemory)
		if s.now[inlet] != Empty && riseC >= leastC {
			s.weights[inlet]++
		}
	}
	s.aim(s.targetC)
}

// aim sets the target, and works out the present penalty.
func (s *searcher) aim(targetC float64) {
	s.targetC, s.penalty = targetC, 0
	for inlet, riseC := range s.risesC {
		s.counted[inlet] = 0
		if s.now[inlet] != Empty {
			s.counted[inlet] = s.weights[inlet]
		}
		s.penalty += float64(s.counted[inlet] * twiceExcess(riseC-targetC))
	}
}

// twiceExcess is 2 × max(x, 0), without a branch.
func twiceExcess(x float64) float64 { return x + math.Abs(x) }

// penaltyAfter returns the penalty that a swap would leave.
func (s *searcher) penaltyAfter(first, second int) (penalty float64) {
	n, gainW := len(s.risesC), s.powerW(s.now[second])-s.powerW(s.now[first])
	gaining, losing, counted := s.Matrix.Column(first)[:n], s.Matrix.Column(second)[:n], s.counted[:n]
	wasFirst, wasSecond := counted[first], counted[second]
	if s.now[first] == Empty {
		counted[first], counted[second] = s.weights[first], 0
	} else if s.now[second] == Empty {
		counted[first], counted[second] = 0, s.weights[second]
	}
	for inlet, riseC := range s.risesC {
		penalty += float64(counted[inlet] * twiceExcess(riseC+float64((gaining[inlet]-losing[inlet])*gainW)-s.targetC))
	}
	counted[first], counted[second] = wasFirst, wasSecond
	return penalty
}
