package choice

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// Ranking orders the servers by costs whose order never changes.
type Ranking struct {
	order []int32 // the servers, least cost first
	// levels has for each cost the set of the servers that cost no more, one after another, least first.
	// It is nil if they are many, or if some differ by so little that they might count as tied.
	levels levels
}

type levels []uint64

// mostLevels is about where comparing all costs becomes quicker than trying each level.
const mostLevels = 64

// NewRanking ranks servers by their costs, or by any positive multiple of them.
func NewRanking(costs []float64) *Ranking {
	r := &Ranking{order: make([]int32, len(costs))}
	for server := range r.order {
		r.order[server] = int32(server)
	}
	slices.SortFunc(r.order, func(a, b int32) int { return cmp.Compare(costs[a], costs[b]) })
	r.levels = newLevels(costs)
	return r
}

func newLevels(costs []float64) levels {
	values := slices.Compact(slices.Sorted(slices.Values(costs)))
	if len(values) > mostLevels {
		return nil
	}
	size := max(math.Abs(values[0]), math.Abs(values[len(values)-1]))
	for i := range len(values) - 1 {
		if !(values[i+1]-values[i] > 2*kernel.TieTolerance*size) {
			return nil
		}
	}
	blocks := kernel.Blocks(len(costs))
	sets := make(levels, (len(values)+7)/8*8*blocks) // the last level fills up an eight
	for server, cost := range costs {
		level, _ := slices.BinarySearch(values, cost)
		kernel.Set(sets[level*blocks:]).Add(server)
	}
	for i := blocks; i < len(sets); i++ {
		sets[i] |= sets[i-blocks]
	}
	return sets
}

// best returns the candidates of the least cost, in a room of one mask. It finds
// the eight levels that have it and then the one, without a branch, which would be mispredicted.
func (r levels) best(candidates uint64) uint64 {
	first := uint64(0)
	for last := 7; last < len(r)-1; last += 8 {
		_, isEmpty := bits.Sub64(r[last]&candidates, 1, 0)
		first += 8 * isEmpty
	}
	eight := (*[8]uint64)(r[first:])
	earlier := func(a, b uint64) uint64 {
		if a != 0 {
			b = a
		}
		return b
	}
	pair := func(i int) uint64 { return earlier(eight[i]&candidates, eight[i+1]&candidates) }
	return earlier(earlier(pair(0), pair(2)), earlier(pair(4), pair(6)))
}

// keepBest drops all candidates but those of the least cost, and returns their number.
func (r levels) keepBest(candidates kernel.Set) (count int) {
	for !candidates.Meets(kernel.Set(r)) {
		r = r[len(candidates):]
	}
	return candidates.Intersect(kernel.Set(r))
}

// walk follows the cheapest and the most costly candidate in a ranking. The picks of a spanning
// job only ever remove candidates, so each search goes on from where the last one ended.
type walk struct {
	ranking     *Ranking
	among       kernel.Set // the last candidates, all of which lie from first to last in the ranking
	first, last int
}

// keepBest drops all candidates but those tied for the least cost, and returns their number.
func (w *walk) keepBest(r *Ranking, costs []float64, candidates kernel.Set) (count int) {
	order := r.order
	if r != w.ranking || !candidates.Within(w.among) {
		w.ranking, w.first, w.last = r, 0, len(order)-1
	}
	copy(w.among, candidates)
	for !candidates.Has(int(order[w.first])) {
		w.first++
	}
	for !candidates.Has(int(order[w.last])) {
		w.last--
	}
	lo := costs[order[w.first]]
	slack := kernel.Slack(lo, costs[order[w.last]], 0)
	clear(candidates)
	for _, server := range order[w.first : w.last+1] {
		if costs[server]-lo > slack {
			break
		}
		if w.among.Has(int(server)) {
			candidates.Add(int(server))
			count++
		}
	}
	return count
}
