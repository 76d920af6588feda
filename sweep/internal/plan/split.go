package plan

import (
	"iter"
	"math"
)

// Cost gives the expected time of each simulation of a group. It is positive,
// and the same on every machine, so that all shards agree on their bounds.
type Cost func(*Group) (seconds float64)

// Pending yields the groups of some ranges that are not in done.
func (p *Plan) Pending(done *Set, ranges ...Range) iter.Seq[Group] {
	return func(yield func(Group) bool) {
		for _, r := range ranges {
			for gap := range done.Gaps(r) {
				for g := range p.Groups(gap) {
					if !yield(g) {
						return
					}
				}
			}
		}
	}
}

// Split cuts the plan into n consecutive ranges, whose simulations that are
// not in done cost about the same. Ranges are empty where too few are left.
// Consecutive work shares its workloads, rooms and placements.
func (p *Plan) Split(n int, done *Set, cost Cost) []Range {
	totalS := 0.0
	for g := range p.Pending(done, p.All()) {
		totalS += float64(cost(&g) * float64(g.Len()))
	}
	ranges := make([]Range, 0, n)
	from, beforeS := int64(0), 0.0
	for g := range p.Pending(done, p.All()) {
		eachS := cost(&g)
		afterS := beforeS + float64(eachS*float64(g.Len()))
		for len(ranges) < n-1 {
			boundS := totalS * float64(len(ranges)+1) / float64(n)
			if boundS > afterS {
				break
			}
			to := min(g.From+int64(math.Round((boundS-beforeS)/eachS)), g.To)
			ranges, from = append(ranges, Range{from, to}), to
		}
		beforeS = afterS
	}
	for len(ranges) < n {
		ranges, from = append(ranges, Range{from, p.Simulations}), p.Simulations
	}
	return ranges
}
