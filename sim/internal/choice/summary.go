package choice

import (
	"math"
	"math/bits"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// summary has the extremes of some costs in each block of servers, and must be
// cleared when the costs change. A block is looked at again only if its
// candidates have changed, or the limit of a filter cuts through it.
type summary []extremes

type extremes struct {
	mask   uint64 // of the candidates among which they were found
	lo, hi float64
}

// extremes returns the least and the greatest cost of the candidates.
func (s summary) extremes(candidates kernel.Set, costs []float64) (lo, hi float64) {
	lo, hi = math.Inf(1), math.Inf(-1)
	for block, mask := range candidates {
		if mask == 0 {
			continue
		}
		e := &s[block]
		if e.mask != mask {
			e.mask = mask
			e.lo, e.hi = kernel.Extremes(kernel.Part(costs, block), mask)
		}
		if e.lo < lo {
			lo = e.lo
		}
		if e.hi > hi {
			hi = e.hi
		}
	}
	return lo, hi
}

// keepWithin drops the candidates whose cost exceeds lo by more than slack, and
// returns how many are left. It must follow extremes.
func (s summary) keepWithin(candidates kernel.Set, costs []float64, lo, slack float64) (count int) {
	for block, mask := range candidates {
		e := &s[block]
		if e.lo-lo > slack || mask == 0 {
			candidates[block] = 0
			continue
		}
		if e.hi-lo > slack {
			mask = kernel.Within(kernel.Part(costs, block), mask, lo, slack)
			candidates[block] = mask
		}
		count += bits.OnesCount64(mask)
	}
	return count
}

// keep drops the candidates beyond a share of the range of their costs, and returns how many are left.
func (s summary) keep(candidates kernel.Set, costs []float64, share float64) int {
	lo, hi := s.extremes(candidates, costs)
	return s.keepWithin(candidates, costs, lo, kernel.Slack(lo, hi, share))
}
