package report

import (
	"cmp"
	"math"
	"slices"
)

// mostTradeOffs is the length of the table of settings that nothing beats, the baseline aside.
const mostTradeOffs = 6

// counterweight returns what a gain in the goal is weighed against: the users'
// time, or the energy if the goal is about their time.
func (g *grid) counterweight(aim goal) string {
	if g.metric(aim.metric).Unit == "s" || slices.Contains(perJobColumns, aim.metric) {
		return g.energy()
	}
	return responseTime
}

// costs are a grid point's goal, counterweight and boots. In single precision, rounding errors are ties.
type costs struct{ goal, other, boots float32 }

func (g *grid) costs(s *standing, base point, aim goal) costs {
	known := func(metric string) float32 {
		level := g.level(s.point, base, metric)
		return float32(either(math.IsNaN(level), 0, level))
	}
	return costs{float32(s.level), known(g.counterweight(aim)), known(boots)}
}

// markUnbeaten marks the standings that no other beats in one cost without
// losing in another. It takes them by rising goal, and keeps the Pareto front of
// those so far in the other two costs: along it the counterweight rises and the boots fall.
func (g *grid) markUnbeaten(r *ranking, aim goal) {
	type candidate struct {
		costs
		index int32
	}
	candidates := make([]candidate, 0, len(r.standings))
	for i := range r.standings {
		if s := &r.standings[i]; s.competes() {
			candidates = append(candidates, candidate{g.costs(s, r.baseline.point, aim), int32(i)})
		}
	}
	slices.SortFunc(candidates, func(p, q candidate) int {
		return cmp.Or(cmp.Compare(p.goal, q.goal), cmp.Compare(p.other, q.other), cmp.Compare(p.boots, q.boots))
	})
	var front []costs
	for _, c := range candidates {
		at, tied := slices.BinarySearchFunc(front, c.costs, func(p, q costs) int { return cmp.Compare(p.other, q.other) })
		if below := either(tied, at, at-1); below >= 0 && front[below].boots <= c.boots && front[below] != c.costs {
			continue
		}
		r.standings[c.index].unbeaten = true
		end := at
		for end < len(front) && front[end].boots >= c.boots {
			end++
		}
		front = slices.Replace(front, at, end, c.costs)
	}
}

// freeSaving returns the standing that saves most with no more of the counterweight than the baseline, if any saves.
func (f *findings) freeSaving(r *ranking) *standing {
	base := f.costs(r.base(), r.baseline.point, f.aim)
	for i := range r.standings {
		if s := r.standings[i]; s.unbeaten {
			if c := f.costs(&s, r.baseline.point, f.aim); c.goal < base.goal && c.other <= base.other {
				return &s
			}
		}
	}
	return nil
}

// tradeOffs picks a few unbeaten standings, from the greatest saving to the
// least, with the free one among them. It also counts all, the baseline aside.
func (f *findings) tradeOffs(r *ranking, free *standing) (picked []standing, all int) {
	var distinct []*standing
	base := f.costs(r.base(), r.baseline.point, f.aim)
	last := base
	for i := range r.standings {
		if s := &r.standings[i]; s.unbeaten && s.point != r.baseline.point {
			c := f.costs(s, r.baseline.point, f.aim)
			all++
			if c != base && c != last {
				distinct, last = append(distinct, s), c
			}
		}
	}
	isFree := func(s *standing) bool { return free != nil && s.point == free.point }
	few, _ := spread(distinct, mostTradeOffs, "")
	if free != nil && !slices.ContainsFunc(few, isFree) {
		few, _ = spread(distinct, mostTradeOffs-1, "")
	}
	for _, s := range distinct {
		if isFree(s) || slices.Contains(few, s) {
			picked = append(picked, *s)
		}
	}
	return picked, all
}
