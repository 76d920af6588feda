package placement

import (
	"math"
	"slices"
)

// exactWork is the most additions that trying every arrangement may take: about a tenth of a second.
const exactWork = 4e7

// contents returns what the open slots must hold, Empty included, with alike ones together.
func (t *task) contents() []int {
	return append(sortedBy(t.servers, t.PowerW, descending), slices.Repeat([]int{Empty}, len(t.slots)-len(t.servers))...)
}

// isSmall reports whether every arrangement can be tried.
func (t *task) isSmall() bool {
	contents, arrangements, alikeSoFar := t.contents(), 1.0, 0
	for i := range contents {
		alikeSoFar++
		if i > 0 && !t.alike(contents[i-1], contents[i]) {
			alikeSoFar = 1
		}
		arrangements = arrangements * float64(i+1) / float64(alikeSoFar)
	}
	// The tree of choices is this much larger than its leaves where most servers are alike.
	depth := max(1, float64(len(contents))/10)
	return arrangements*depth*float64(len(t.pinned)) <= exactWork
}

// exact returns an optimal assignment, by trying all that differ.
func (t *task) exact() Assignment {
	contents, a := t.contents(), slices.Clone(t.pinned)
	if len(contents) == 0 || t.alike(contents[0], contents[len(contents)-1]) {
		return t.fill(t.slots, contents) // all alike, in a room of any size
	}
	used := make([]bool, len(contents))
	risesC := make([][]float64, len(contents)+1) // by depth
	risesC[0] = t.Rises(t.pinned)
	best, bestC := t.fill(t.slots, contents), math.Inf(1)

	var place func(depth int)
	place = func(depth int) {
		if depth == len(contents) {
			if peakC := peakOf(a, risesC[depth]); peakC < bestC {
				bestC = peakC
				copy(best, a)
			}
			return
		}
		for i, server := range contents {
			if used[i] || (i > 0 && !used[i-1] && t.alike(contents[i-1], server)) {
				continue
			}
			risesC[depth+1] = append(risesC[depth+1][:0], risesC[depth]...)
			t.addHeat(risesC[depth+1], t.slots[depth], t.powerW(server))
			a[t.slots[depth]], used[i] = server, true
			place(depth + 1)
			used[i] = false
		}
	}
	place(0)
	return best
}
