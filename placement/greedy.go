package placement

import (
	"cmp"
	"math"
	"slices"
)

// LOC fills the slots in the order of the servers.
func LOC(p Problem) (Assignment, error) {
	t, err := p.check()
	if err != nil {
		return nil, err
	}
	return t.fill(t.slots, t.servers), nil
}

// GSP1 is the paper's Algorithm 1. Each server, the most powerful first, takes
// the slot that raises the peak least, and of equals the lowest. It looks at
// every inlet, as it cannot know which slots will stay empty.
func GSP1(p Problem) (Assignment, error) { return greedy(p, descending, ascending) }

// GSP2 is [GSP1] with the least powerful server first. It is meant to be bad.
func GSP2(p Problem) (Assignment, error) { return greedy(p, ascending, ascending) }

// GSP3 is [GSP1] with the slot that raises the peak most. It is meant to be bad.
func GSP3(p Problem) (Assignment, error) { return greedy(p, descending, descending) }

type direction float64

const ascending, descending direction = 1, -1

// sortedBy returns indices in the order of their values, with equals in the order given.
func sortedBy(indices []int, values []float64, d direction) []int {
	return slices.SortedStableFunc(slices.Values(indices), func(a, b int) int { return int(d) * cmp.Compare(values[a], values[b]) })
}

func upTo(n int) []int {
	indices := make([]int, n)
	for i := range indices {
		indices[i] = i
	}
	return indices
}

func greedy(p Problem, byPower, byPeak direction) (Assignment, error) {
	t, err := p.check()
	if err != nil {
		return nil, err
	}
	a, risesC, free := slices.Clone(t.pinned), t.Rises(t.pinned), slices.Clone(t.slots)
	nearest := make([]int, len(a)) // by slot, the inlet that it warms most
	for _, slot := range free {
		column := t.Matrix.Column(slot)
		nearest[slot] = slices.Index(column, slices.Max(column))
	}
	inlets := upTo(len(a))
	for _, server := range sortedBy(t.servers, t.PowerW, byPower) {
		slices.SortFunc(inlets, func(a, b int) int { return cmp.Compare(risesC[b], risesC[a]) })
		watts, best, bestC := t.PowerW[server], 0, math.Inf(int(byPeak))
		for i, slot := range free {
			// With the nearest and then the warmest inlets first, few need be seen before the rest cannot matter.
			column := t.Matrix.Column(slot)
			mostC := float64(column[nearest[slot]] * watts)
			peakC := risesC[nearest[slot]] + mostC
			for _, inlet := range inlets {
				if risesC[inlet]+mostC <= peakC || (byPeak == ascending && peakC >= bestC) {
					break
				}
				if riseC := risesC[inlet] + float64(column[inlet]*watts); riseC > peakC {
					peakC = riseC
				}
			}
			if float64(byPeak)*peakC < float64(byPeak)*bestC {
				best, bestC = i, peakC
			}
		}
		a[free[best]] = server
		t.addHeat(risesC, free[best], watts)
		free = slices.Delete(free, best, best+1)
	}
	return a, nil
}
