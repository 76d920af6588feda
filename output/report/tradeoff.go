package report

import (
	"cmp"
	"math"
	"slices"
)

// mostTradeOffs is the length of the table of settings that nothing beats, the baseline aside.
const mostTradeOffs = 6

// counterweightOf returns what a gain in the goal is weighed against: the users'
// time, or the energy if the goal is about their time.
func (g *grid) counterweightOf(aim goal) string {
	return either(g.unit(aim.metric) == "s" || slices.Contains(perJobColumns, aim.metric), g.energy(), responseTime)
}

// costs are a grid point's goal, counterweight and boots. In single precision, rounding errors are ties.
type costs struct{ goal, other, boots float32 }

func (f *findings) costs(s standing) costs {
	known := func(metric string) float32 {
		level := f.level(s.pair, metric)
		return float32(either(math.IsNaN(level), 0, level))
	}
	return costs{float32(s.level), known(f.counterweight), known(boots)}
}

// markUnbeaten marks the standings that no other beats in one cost without
// losing in another. It takes them by rising goal, and keeps the Pareto front of
// those so far in the other two costs: along it the counterweight rises and the boots fall.
func (f *findings) markUnbeaten(standings []standing) {
	type candidate struct {
		costs
		index int32
	}
	candidates := make([]candidate, 0, len(standings))
	for i, s := range standings {
		if s.competes() {
			candidates = append(candidates, candidate{f.costs(s), int32(i)})
		}
	}
	slices.SortFunc(candidates, func(p, q candidate) int {
		return cmp.Or(cmp.Compare(p.goal, q.goal), cmp.Compare(p.other, q.other), cmp.Compare(p.boots, q.boots))
	})
	byOther := func(p, q costs) int { return cmp.Compare(p.other, q.other) }
	var front []costs
	for _, c := range candidates {
		at, tied := slices.BinarySearchFunc(front, c.costs, byOther)
		if below := either(tied, at, at-1); below >= 0 && front[below].boots <= c.boots && front[below] != c.costs {
			continue
		}
		standings[c.index].unbeaten = true
		end := at
		for end < len(front) && front[end].boots >= c.boots {
			end++
		}
		front = slices.Replace(front, at, end, c.costs)
	}
}

// findTradeOffs picks a few unbeaten standings, from the greatest saving to the least, with the free one among them.
func (f *findings) findTradeOffs(w *finding) {
	var unequal []*standing
	base := f.costs(w.base)
	last := base
	for i, s := range w.standings {
		if !s.unbeaten || s.isBaseline() {
			continue
		}
		w.unbeatenCount++
		c := f.costs(s)
		if c != base && c != last {
			unequal, last = append(unequal, &w.standings[i]), c
		}
		if w.free == nil && c.goal < base.goal && c.other <= base.other {
			w.free = new(s)
		}
	}
	isFree := func(s *standing) bool { return w.free != nil && s.point == w.free.point }
	few := spread(unequal, mostTradeOffs)
	if w.free != nil && !slices.ContainsFunc(few, isFree) {
		few = spread(unequal, mostTradeOffs-1)
	}
	for _, s := range unequal {
		if isFree(s) || slices.Contains(few, s) {
			w.tradeOffs = append(w.tradeOffs, *s)
		}
	}
}

// withBaseline returns the trade-offs, and then the baseline.
func (w *finding) withBaseline() []standing { return append(slices.Clone(w.tradeOffs), w.base) }
