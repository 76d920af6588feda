package choice

import (
	"math"
	"math/bits"
	"slices"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// Ranking is the servers of each cost, least first, for costs whose order never
// changes. Its sets lie one after another. Nil means that costs must be compared.
type Ranking []uint64

// mostLevels is about where comparing all costs becomes quicker than trying each level.
const mostLevels = 64

// NewRanking ranks servers by their costs, or by any positive multiple of them.
// It returns nil if some differ by so little that they might count as tied.
func NewRanking(costs []float64) Ranking {
	levels := slices.Compact(slices.Sorted(slices.Values(costs)))
	if len(levels) > mostLevels {
		return nil
	}
	size := max(math.Abs(levels[0]), math.Abs(levels[len(levels)-1]))
	for i := range len(levels) - 1 {
		if !(levels[i+1]-levels[i] > 2*kernel.TieTolerance*size) {
			return nil
		}
	}
	blocks := kernel.Blocks(len(costs))
	ranking := make(Ranking, len(levels)*blocks)
	for server, cost := range costs {
		level, _ := slices.BinarySearch(levels, cost)
		kernel.Set(ranking[level*blocks:]).Add(server)
	}
	return ranking
}

// keepBest drops all candidates but those of the least cost, and returns their number.
func (r Ranking) keepBest(candidates kernel.Set) (count int) {
	if len(candidates) == 1 {
		level := 0
		for r[level]&candidates[0] == 0 {
			level++
		}
		candidates[0] &= r[level]
		return bits.OnesCount64(candidates[0])
	}
	for ; ; r = r[len(candidates):] {
		for block, mask := range candidates {
			count += bits.OnesCount64(r[block] & mask)
		}
		if count > 0 {
			break
		}
	}
	for block := range candidates {
		candidates[block] &= r[block]
	}
	return count
}
