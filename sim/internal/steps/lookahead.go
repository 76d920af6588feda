package steps

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"sync"
)

// lookahead indexes the highs and lows of a function, so that no question about the future takes a step for each row.
// Its rows are those of the table. One that repeats is laid out three times: from any row of the
// first pass, the next plateau of a kind begins within one pass, and ends within another.
type lookahead struct {
	// lower has, for each row, the next that is lower, or len(lower). far has a later row on the same
	// chain, so that a search takes O(log rows) jumps (Myers, "An applicative random-access stack", 1983).
	lower, far []int32
	values     []float64
	plateaus   *plateauTree
}

// plateau is a longest run of rows that are all at least as high as one of them.
type plateau struct {
	firstRow        int
	height, lengthS float64
}

// plateauTree halves a list of plateaus, which is in the order of their first rows.
type plateauTree struct {
	lastRow        int
	best           []plateau // those that no other equals in both height and length, highest first
	earlier, later *plateauTree
}

// shareLookahead lets f and its copies share one lookahead. f must not have been moved in time.
func (f *Function) shareLookahead() {
	unmoved := *f
	f.lookahead = sync.OnceValue(unmoved.newLookahead)
}

func (f *Function) newLookahead() *lookahead {
	rows := len(f.values)
	if f.repeats {
		rows *= 3
	}
	l := &lookahead{lower: make([]int32, rows), far: make([]int32, rows+1)}
	l.values = slices.Repeat(f.values, rows/len(f.values))
	depth := make([]int32, rows+1)
	l.far[rows] = int32(rows)
	for row := rows - 1; row >= 0; row-- {
		next := int32(row + 1)
		for int(next) < rows && l.values[next] >= l.values[row] {
			next = l.lower[next]
		}
		l.lower[row], l.far[row], depth[row] = next, next, depth[next]+1
		if far := l.far[next]; depth[next]-depth[far] == depth[far]-depth[l.far[far]] {
			l.far[row] = l.far[far]
		}
	}
	// Each rise begins plateaus: at its own height, and at each lower one that follows, down to the row before it.
	var plateaus []plateau
	for first := 1; first < rows; first++ {
		for row := first; row < rows && l.values[row] > l.values[first-1]; row = int(l.lower[row]) {
			plateaus = append(plateaus, plateau{first, l.values[row], f.TimeS(int(l.lower[row])) - f.TimeS(first)})
		}
	}
	l.plateaus = newPlateauTree(plateaus)
	return l
}

func newPlateauTree(plateaus []plateau) *plateauTree {
	count := len(plateaus)
	if count == 0 {
		return nil
	}
	t := &plateauTree{lastRow: plateaus[count-1].firstRow, best: plateaus}
	if count == 1 {
		return t
	}
	t.earlier, t.later = newPlateauTree(plateaus[:count/2]), newPlateauTree(plateaus[count/2:])
	both := slices.Concat(t.earlier.best, t.later.best)
	slices.SortFunc(both, func(a, b plateau) int {
		return cmp.Or(cmp.Compare(b.height, a.height), cmp.Compare(b.lengthS, a.lengthS))
	})
	t.best = both[:1]
	for _, p := range both[1:] {
		if p.lengthS > t.best[len(t.best)-1].lengthS {
			t.best = append(t.best, p)
		}
	}
	return t
}

// first returns the first row of the earliest plateau that is at least as high and as long as least, and begins after it.
func (t *plateauTree) first(least plateau) (row int, found bool) {
	if t == nil || t.lastRow <= least.firstRow {
		return 0, false
	}
	high := sort.Search(len(t.best), func(i int) bool { return t.best[i].height < least.height })
	switch {
	case high == 0 || t.best[high-1].lengthS < least.lengthS:
		return 0, false
	case t.earlier == nil:
		return t.lastRow, true
	}
	if row, found = t.earlier.first(least); found {
		return row, true
	}
	return t.later.first(least)
}

// descend follows ever lower rows from the cursor's, while they begin before untilS and are at least floor.
// It returns the last, as a row of the lookahead, and the shift that makes that a row of the function.
func (c *Cursor) descend(untilS, floor float64) (l *lookahead, at int32, shift int) {
	f := c.function
	l = f.lookahead()
	_, index := f.split(c.row)
	shift, at, none := c.row-index, int32(index), int32(len(l.lower))
	reaches := func(row int32) bool {
		return row != none && l.values[row] >= floor && f.TimeS(int(row)+shift) < untilS
	}
	for reaches(l.lower[at]) {
		if far := l.far[at]; far != l.lower[at] && reaches(far) {
			at = far
		} else {
			at = l.lower[at]
		}
	}
	return l, at, shift
}

// Least returns the least value from the cursor until a later time.
func (c *Cursor) Least(untilS float64) float64 {
	if untilS <= c.untilS {
		return c.value
	}
	l, at, _ := c.descend(untilS, math.Inf(-1))
	return l.values[at]
}

// FallsS returns when the function first falls below a value that it has reached at the cursor. That may be never.
func (c *Cursor) FallsS(value float64) float64 {
	if l, at, shift := c.descend(math.Inf(1), value); int(l.lower[at]) < len(l.lower) {
		return c.function.TimeS(int(l.lower[at]) + shift)
	}
	return math.Inf(1)
}

// HoldsFromS returns the first time from which the function is at least value for lengthS. That is
// nowS, where the cursor is, or the time of a later row, or never. It takes O(log² rows) steps.
func (c *Cursor) HoldsFromS(nowS, value, lengthS float64) float64 {
	if c.value >= value && c.Least(nowS+lengthS) >= value {
		return nowS
	}
	f := c.function
	_, index := f.split(c.row)
	if row, found := f.lookahead().plateaus.first(plateau{index, value, lengthS}); found {
		return f.TimeS(row + c.row - index)
	}
	return math.Inf(1)
}
