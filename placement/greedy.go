package placement

import (
	"cmp"
	"math"
	"slices"
	"sort"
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
	byValue := func(a, b int) int { return int(d) * cmp.Compare(values[a], values[b]) }
	return slices.SortedStableFunc(slices.Values(indices), byValue)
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
	// By slot: the most that it gives any inlet, and its witness, the inlet that was the warmest when it was last tried.
	strongest, witness := make([]coupling, len(a)), make([]coupling, len(a))
	for _, slot := range free {
		strongest[slot] = t.strongest(slot)
	}
	copy(witness, strongest)
	inlets := newWarmestFirst(risesC)
	for _, server := range sortedBy(t.servers, t.PowerW, byPower) {
		watts, best, bestC := t.PowerW[server], 0, math.Inf(int(byPeak))
		for i, slot := range free {
			// Trying the witness and then the warmest inlets soon shows that the others cannot matter.
			mostC := float64(strongest[slot].kPerW * watts)
			peakC := risesC[witness[slot].inlet] + float64(witness[slot].kPerW*watts)
			for _, inlet := range inlets.order {
				if (byPeak == ascending && peakC >= bestC) || risesC[inlet]+mostC <= peakC {
					break
				}
				kPerW := t.Matrix.Row(inlet)[slot]
				if riseC := risesC[inlet] + float64(kPerW*watts); riseC > peakC {
					peakC, witness[slot] = riseC, coupling{inlet, kPerW}
				}
			}
			if float64(byPeak)*peakC < float64(byPeak)*bestC {
				best, bestC = i, peakC
			}
		}
		a[free[best]] = server
		t.addHeat(risesC, free[best], watts)
		inlets.resort(t.Matrix.Reach(free[best]))
		free = slices.Delete(free, best, best+1)
		t.advance(len(t.slots)-len(free), len(t.servers))
	}
	return a, nil
}

// coupling is one entry of a slot's column.
type coupling struct {
	inlet int
	kPerW float64
}

// strongest returns the inlet that a slot warms most.
func (p Problem) strongest(slot int) coupling {
	column := p.Matrix.Column(slot)
	from, to := p.Matrix.Reach(slot)
	if slices.Max(column[from:to]) < 0 {
		from, to = 0, len(column)
	}
	most := slices.Max(column[from:to])
	return coupling{from + slices.Index(column[from:to], most), most}
}

// warmestFirst keeps inlets in the order of their rises.
type warmestFirst struct {
	risesC                []float64
	order, changed, other []int
}

func newWarmestFirst(risesC []float64) *warmestFirst {
	w := &warmestFirst{risesC: risesC, order: upTo(len(risesC))}
	w.resort(0, len(risesC))
	return w
}

// resort follows a change in a range of inlets: it sorts those, and merges them with the others.
func (w *warmestFirst) resort(from, to int) {
	changed, other := w.changed[:0], w.other[:0]
	for _, inlet := range w.order {
		if uint(inlet-from) < uint(to-from) {
			changed = append(changed, inlet)
		} else {
			other = append(other, inlet)
		}
	}
	slices.SortFunc(changed, func(a, b int) int { return cmp.Compare(w.risesC[b], w.risesC[a]) })
	w.order, w.changed, w.other = w.order[:0], changed, other
	for _, inlet := range changed {
		warmer := sort.Search(len(other), func(i int) bool { return w.risesC[other[i]] <= w.risesC[inlet] })
		w.order, other = append(append(w.order, other[:warmer]...), inlet), other[warmer:]
	}
	w.order = append(w.order, other...)
}
