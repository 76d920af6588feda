// Package relax solves the linear relaxation of placement, in which a slot may
// hold a mixture of servers.
//
// Give each inlet a weight, with a sum of 1. The peak is at least the weighted
// mean of the rises, and that mean is least when the most powerful server has
// the slot whose heat weighs least, and so on. Any weights thus prove a bound,
// however they were found. The best weights prove the relaxation's optimum; a
// primal-dual hybrid gradient method with restarts looks for them.
package relax

import (
	"cmp"
	"math"
	"slices"
)

// Problem is to order PowerW so that the greatest of BaseC + Rows × order is least.
type Problem struct {
	Rows   [][]float64 // for each inlet, an entry for each slot
	BaseC  []float64   // for each inlet
	PowerW []float64   // one for each slot, descending
}

// Solution is how far a relaxation got.
type Solution struct {
	BoundC float64   // no order has a lower peak, but for rounding
	PowerW []float64 // by slot, in the best mixture found
}

// Solve takes at most the given number of steps, each of two matrix products.
func Solve(p Problem, steps int, advance func(done, steps int)) Solution {
	const restartEvery = 40
	slots, inlets := len(p.PowerW), len(p.Rows)
	s := solver{Problem: p, pricesKPerW: make([]float64, slots), risesC: make([]float64, inlets)}
	s.order, s.weightOrder = indices(slots), indices(inlets)
	s.oneInlet = append([]float64{1}, make([]float64, inlets-1)...)
	powerW := slices.Repeat([]float64{sum(p.PowerW) / float64(slots)}, slots)
	weights := slices.Repeat([]float64{1 / float64(inlets)}, inlets)
	best, bestPeakC := Solution{s.bound(weights), slices.Clone(powerW)}, slices.Max(s.rises(powerW))

	// The steps are as long as is stable, and in the ratio of the sizes of the two sets.
	norm, ratio := s.centredNorm(), distance(p.PowerW, powerW)*math.Sqrt(float64(inlets))
	if !(norm > 0 && ratio > 0) {
		return s.byRow(best)
	}
	for done := 0; done < steps && bestPeakC-best.BoundC > 1e-9*math.Abs(bestPeakC); done += restartEvery {
		advance(done, steps)
		nextW, nextWeights := s.average(powerW, weights, 0.9*ratio/norm, 0.9/ratio/norm, restartEvery)
		if moved, reweighed := distance(nextW, powerW), distance(nextWeights, weights); moved > 0 && reweighed > 0 {
			ratio = math.Sqrt(ratio * math.Sqrt(ratio*moved/reweighed))
		}
		powerW, weights = nextW, nextWeights
		if boundC := s.bound(weights); boundC > best.BoundC {
			best.BoundC = boundC
		}
		if peakC := slices.Max(s.rises(powerW)); peakC < bestPeakC {
			best.PowerW, bestPeakC = powerW, peakC
		}
	}
	return s.byRow(best)
}

type solver struct {
	Problem
	oneInlet            []float64 // all weight on one inlet; any weights are a mixture of the orders of this
	pricesKPerW, risesC []float64
	order, weightOrder  []int // kept between sorts, which then have little to do
}

// average takes some steps from a point, and returns the mean of the points on the way.
func (s *solver) average(
	fromW, fromWeights []float64, powerStep, weightStep float64, steps int,
) (meanW, meanWeights []float64) {
	powerW, weights, aheadW := slices.Clone(fromW), slices.Clone(fromWeights), make([]float64, len(fromW))
	meanW, meanWeights = make([]float64, len(powerW)), make([]float64, len(weights))
	for range steps {
		copy(aheadW, powerW)
		addScaled(powerW, s.prices(weights), -powerStep)
		project(powerW, s.PowerW, s.order)
		for slot, beforeW := range aheadW {
			aheadW[slot] = powerW[slot] + (powerW[slot] - beforeW)
		}
		addScaled(weights, s.rises(aheadW), weightStep)
		project(weights, s.oneInlet, s.weightOrder)
		addScaled(meanW, powerW, 1/float64(steps))
		addScaled(meanWeights, weights, 1/float64(steps))
	}
	return meanW, meanWeights
}

func (s *solver) rises(powerW []float64) []float64 {
	for inlet, row := range s.Rows {
		s.risesC[inlet] = s.BaseC[inlet] + dot(row, powerW)
	}
	return s.risesC
}

// prices returns what a watt in each slot adds to the weighted sum of the rises.
func (s *solver) prices(weights []float64) []float64 {
	clear(s.pricesKPerW)
	for inlet, weight := range weights {
		if weight != 0 {
			addScaled(s.pricesKPerW, s.Rows[inlet], weight)
		}
	}
	return s.pricesKPerW
}

// bound returns what some weights prove. They may be negative, and need not sum to 1.
func (s *solver) bound(proposed []float64) float64 {
	weights := make([]float64, len(proposed))
	for inlet, weight := range proposed {
		weights[inlet] = max(weight, 0)
	}
	return (dot(weights, s.BaseC) + LeastSum(s.prices(weights), s.PowerW)) / sum(weights)
}

// byRow raises the bound to what any one inlet proves alone, which few steps may not reach.
func (s *solver) byRow(best Solution) Solution {
	for inlet, row := range s.Rows {
		best.BoundC = max(best.BoundC, s.BaseC[inlet]+LeastSum(row, s.PowerW))
	}
	return best
}

// LeastSum returns the least sum of prices times powers, over all orders of the powers, which descend.
func LeastSum(pricesKPerW, powerW []float64) float64 {
	return dot(slices.Sorted(slices.Values(pricesKPerW)), powerW)
}

// centredNorm estimates by how much the matrix stretches a change of powers
// into a change of the rises' differences. Their sums are fixed, and so do not count.
func (s *solver) centredNorm() (norm float64) {
	const rounds = 20
	changeW := make([]float64, len(s.PowerW))
	for slot := range changeW {
		changeW[slot] = float64(slot * 7919 % 101) // anything with no pattern
	}
	for range rounds {
		centre(changeW)
		length := math.Sqrt(dot(changeW, changeW))
		if length == 0 {
			return 0
		}
		for inlet, row := range s.Rows {
			s.risesC[inlet] = dot(row, changeW) / length
		}
		centre(s.risesC)
		norm = math.Sqrt(dot(s.risesC, s.risesC))
		copy(changeW, s.prices(s.risesC))
	}
	return norm
}

// project moves x to the nearest mixture of the orders of vertex, which descends.
func project(x, vertex []float64, order []int) {
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(x[b], x[a]) })
	// What is taken off is the nearest descending sequence to x - vertex, found by pooling neighbours.
	type pool struct {
		total float64
		size  int
	}
	hasLowerMean := func(a, b pool) bool { return a.total*float64(b.size) < b.total*float64(a.size) }
	pools := make([]pool, 0, len(x))
	for rank, index := range order {
		next := pool{x[index] - vertex[rank], 1}
		for last := len(pools) - 1; last >= 0 && hasLowerMean(pools[last], next); last-- {
			next, pools = pool{next.total + pools[last].total, next.size + pools[last].size}, pools[:last]
		}
		pools = append(pools, next)
	}
	for _, p := range pools {
		for _, index := range order[:p.size] {
			x[index] -= p.total / float64(p.size)
		}
		order = order[p.size:]
	}
}
