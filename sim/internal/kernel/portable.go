// Package kernel holds the vector loops of the simulator, each in portable Go
// and in AVX2 assembly, chosen at run time.
//
// Both forms give the same bits: they do the same operations on each element,
// round every product on its own, and reduce only with min and max, for which
// order does not matter.
//
// The assembly checks no bounds. Vectors are not empty, and their length is a
// multiple of [Lanes]. Those of one call are equally long, unless it says
// otherwise, and have at most [Block] elements where a mask goes in or out.
package kernel

import (
	"math"
	"math/bits"
)

const (
	// Lanes is the number of float64 in a vector register.
	Lanes = 4
	// Block is the number of elements that one mask covers.
	Block = 64
)

// Padded rounds n up to a multiple of Lanes.
func Padded(n int) int { return (n + Lanes - 1) / Lanes * Lanes }

// Chiller is a redline and a CoP curve, A·T² + B·T + C, held flat below FloorC.
type Chiller struct{ RedlineC, FloorC, A, B, C float64 }

// CoP returns the coefficient of performance while the warmest inlet is
// peakRiseC above the supply air.
func (c *Chiller) CoP(peakRiseC float64) float64 {
	t := c.RedlineC - peakRiseC
	if t < c.FloorC {
		t = c.FloorC
	}
	return float64((float64(c.A*t)+c.B)*t) + c.C
}

// Step is one change of a server's power.
type Step struct {
	Server int
	Watts  float64 // the change
	PeakC  float64 // the peak rise after it

	TimeS, HeatW float64 // the caller's
}

// apply adds each step's column × watts to rises, and notes their new maximum
// in the step. The columns lie one after another.
func apply(rises, columns []float64, steps []Step) {
	for i := range steps {
		step, peak := &steps[i], math.Inf(-1)
		for k, coupling := range columns[step.Server*len(rises):][:len(rises)] {
			rise := rises[k] + float64(coupling*step.Watts)
			rises[k] = rise
			if rise > peak {
				peak = rise
			}
		}
		step.PeakC = peak
	}
}

// applyBands is [apply] for columns that are zero outside their reach, which is whole vectors. It takes no maximum.
func applyBands(rises, columns []float64, reach []Span, steps []Step) {
	for _, step := range steps {
		column := columns[step.Server*len(rises):]
		for k := reach[step.Server].From; k < reach[step.Server].To; k++ {
			rises[k] += float64(column[k] * step.Watts)
		}
	}
}

// maxAfter returns the greatest of floor and of rises + column × watts. The rises may be longer.
func maxAfter(rises, column []float64, watts, floor float64) float64 {
	greatest := floor
	for k, coupling := range column {
		if rise := rises[k] + float64(coupling*watts); rise > greatest {
			greatest = rise
		}
	}
	return greatest
}

// Fill sets all of a vector to one value, and returns it.
func Fill(vector []float64, value float64) []float64 {
	vector[0] = value
	for done := 1; done < len(vector); {
		done += copy(vector[done:], vector[:done])
	}
	return vector
}

// maxOf returns the greatest of values.
func maxOf(values []float64) float64 {
	greatest := math.Inf(-1)
	for _, value := range values {
		if value > greatest {
			greatest = value
		}
	}
	return greatest
}

// atLeast returns the mask of the counts that reach least.
func atLeast(counts []int32, least int32) uint64 {
	var mask uint64
	for j, count := range counts {
		mask |= bit(count >= least) << j
	}
	return mask
}

// extremes returns the least and the greatest of the costs in a set.
func extremes(costs []float64, set Set) (lo, hi float64) {
	lo, hi = math.Inf(1), math.Inf(-1)
	for server := range set.All {
		cost := costs[server]
		if cost < lo {
			lo = cost
		}
		if cost > hi {
			hi = cost
		}
	}
	return lo, hi
}

// within returns the part of mask whose costs do not exceed lo by more than
// slack. A NaN stays, so that an overflow cannot leave a decision with no server.
func within(costs []float64, mask uint64, lo, slack float64) uint64 {
	for rest := mask; rest != 0; rest &= rest - 1 {
		j := bits.TrailingZeros64(rest)
		mask &^= bit(costs[j]-lo > slack) << j
	}
	return mask
}

// keepWithin does the same to a set.
func keepWithin(costs []float64, set Set, lo, slack float64) {
	for block, mask := range set {
		set[block] = within(Part(costs, block), mask, lo, slack)
	}
}

// keepAtMost drops the members of a set whose values exceed limit. It returns the least value above
// limit in the blocks that had members. The values may exceed a Block, and the set may be longer.
func keepAtMost(values []float64, set Set, limit float64) (next float64) {
	next = math.Inf(1)
	for block, mask := range set[:Blocks(len(values))] {
		if mask == 0 {
			continue
		}
		for j, value := range Part(values, block) {
			if value > limit {
				mask, next = mask&^(1<<j), min(next, value)
			}
		}
		set[block] = mask
	}
	return next
}

// TieTolerance is the share of the costs' size within which they count as
// equal, so that rounding never decides a tie.
const TieTolerance = 1e-9

// Slack returns by how much a cost may exceed lo and still lie within a share of the range from lo to hi.
func Slack(lo, hi, share float64) float64 {
	size := hi // as lo <= hi, the greater magnitude is that of hi or of -lo
	if -lo > hi {
		size = -lo
	}
	return float64(share*(hi-lo)) + float64(TieTolerance*size)
}

// keep returns the part of mask whose costs lie within a share of their range.
func keep(costs []float64, mask uint64, share float64) uint64 {
	lo, hi := extremes(costs, Set{mask})
	return within(costs, mask, lo, Slack(lo, hi, share))
}

// nth returns the member of a set that has n others before it. There must be one.
func nth(set Set, n int) int {
	block := 0
	for ; n >= bits.OnesCount64(set[block]); block++ {
		n -= bits.OnesCount64(set[block])
	}
	mask := set[block]
	for range n {
		mask &= mask - 1
	}
	return block*Block + bits.TrailingZeros64(mask)
}

// reaching returns the mask of the inlets where rise + gain × scale reaches least. The gains may be longer.
func reaching(rises, gains []float64, scale, least float64) uint64 {
	var mask uint64
	for k, rise := range rises {
		mask |= bit(rise+float64(gains[k]*scale) >= least) << k
	}
	return mask
}

// highestRises sets each peaks[j] to the greatest of floor and of rises[k] +
// rows[k×stride+j] × busyW[j] × width, over the inlets k of the set. Only busyW
// need be as long as peaks, and they may exceed a Block.
func highestRises(peaks, busyW []float64, width, floor float64, rows []float64, stride int, rises []float64, inlets Set) {
	for j := range peaks {
		peaks[j] = floor
	}
	for k := range inlets.All {
		for j, coupling := range rows[k*stride:][:len(peaks)] {
			if rise := rises[k] + float64(coupling*float64(busyW[j]*width)); rise > peaks[j] {
				peaks[j] = rise
			}
		}
	}
}

// cooledEnergy sets each joules[j] to the energy of drawing busyW[j] × width
// for durationS[j] and of removing that heat at a peak rise of peaks[j].
func cooledEnergy(joules, durationS, busyW, peaks []float64, width float64, chiller *Chiller) {
	for j := range joules {
		joules[j] = durationS[j] * (busyW[j] * width) * (1 + 1/chiller.CoP(peaks[j]))
	}
}

// divide sets each quotients[j] to dividend / divisors[j].
func divide(quotients, divisors []float64, dividend float64) {
	for j := range quotients {
		quotients[j] = dividend / divisors[j]
	}
}

func bit(set bool) uint64 {
	if set {
		return 1
	}
	return 0
}
