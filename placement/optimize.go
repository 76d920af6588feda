package placement

import (
	"context"
	"errors"
	"slices"
)

// DefaultSteps returns the swaps that [Optimize] tries unless it is told:
// each pair of slots many times, up to a bound on the work.
func DefaultSteps(slots int) int {
	const stepsPerPair, mostAdditions = 3200, 8e9
	n := float64(max(slots, 1))
	return int(min(stepsPerPair*n*n/2, mostAdditions/n))
}

// Optimize looks for the assignment with the lowest peak, and never does worse
// than [GSP1]. It solves a small problem exactly. Otherwise it tries the given
// number of swaps; 0 chooses a number that suits the size of the room.
func Optimize(ctx context.Context, p Problem, steps int) (Assignment, error) {
	t, err := p.check()
	if err != nil {
		return nil, err
	}
	if steps < 0 {
		return nil, errors.New("the number of steps must not be negative")
	} else if steps == 0 {
		steps = DefaultSteps(len(t.pinned))
	}
	best, err := GSP1(t.part(0, 0.02).Problem)
	if err != nil {
		return nil, err
	}
	// Judged afresh, since a search's running sums drift.
	consider := func(a Assignment) {
		if t.Peak(a) < t.Peak(best) {
			best = a
		}
	}
	if t.isSmall() {
		consider(t.exact())
		return best, nil
	}
	work := float64(steps) * float64(len(t.pinned)) / 4
	consider(t.part(0.02, 0.15).rounded(t.slots, work))
	starts := []Assignment{best}
	if len(t.servers) < len(t.slots) {
		// The relaxation cannot see that an inlet stops counting. So also try with only the coolest ones in use.
		coolest := sortedBy(t.slots, t.leastRises(), ascending)[:len(t.servers)]
		starts = append(starts, t.part(0.15, 0.2).rounded(slices.Sorted(slices.Values(coolest)), work))
	}
	for i, start := range starts {
		searching := t.part(0.2, 1).part(float64(i)/float64(len(starts)), float64(i+1)/float64(len(starts)))
		consider(searching.search(ctx, start, steps/len(starts)))
	}
	return best, ctx.Err()
}

// rounded puts the open servers in some slots, in the order of the power that the relaxation puts there.
func (t *task) rounded(slots []int, work float64) Assignment {
	mixtureW := make([]float64, len(t.pinned))
	for i, watts := range t.relax(slices.Concat(slots, t.pinnedSlots()), slots, work).PowerW {
		mixtureW[slots[i]] = watts
	}
	return t.fill(sortedBy(slots, mixtureW, descending), t.contents()[:len(t.servers)])
}
