package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/internal/student"
)

// significance is the greatest chance of finding, in a family of comparisons, a difference that is not there.
const significance = 0.05

const (
	leastPeriods   = 3 // for an interval or a test
	furtherPeriods = 4 // that the likely range is for
)

// test fills in the p-values, in two families. The baseline was chosen in
// advance, so its family is the k-1 others. The leader was picked by the data,
// and could have been any, so its family is all k(k-1)/2 pairs.
func (g *grid) test(standings []standing, metric string) {
	against := func(other point, family int) []float64 {
		size := g.mean(other, metric)
		return holm(family, mapped(standings, func(s standing) float64 {
			if s.point == other || s.obstacle != noObstacle {
				return math.NaN()
			}
			return pValue(g.minus(pair{s.point, other}, metric), size)
		}))
	}
	k, leader := len(standings), standings[0]
	fromBaseline := against(leader.baseline, k-1)
	fromLeader := fromBaseline
	if !leader.isBaseline() {
		fromLeader = against(leader.point, k*(k-1)/2)
		fromLeader[slices.IndexFunc(standings, standing.isBaseline)] = fromBaseline[0] // that pair has had its test
	}
	for i := range standings {
		standings[i].pBaseline, standings[i].pLeader = fromBaseline[i], fromLeader[i]
	}
}

// pValue is that of the two-sided paired t-test, for differences between values of some size.
func pValue(difference output.Estimate, size float64) float64 {
	switch {
	case !hasInterval(difference):
		return math.NaN()
	case math.Abs(difference.Mean) <= rounding*math.Abs(size):
		return 1
	}
	return student.Tails(difference.Mean/difference.SD*math.Sqrt(float64(difference.N)), difference.N-1)
}

// holm corrects p-values in place by Holm's step-down method: the ith least, from 0, is
// multiplied by family-i, and none ends below an earlier one. A NaN is no test, and stays.
// If the family has more tests than are given, the results are upper bounds.
func holm(family int, ps []float64) []float64 {
	order := make([]*float64, 0, len(ps))
	for i, p := range ps {
		if !math.IsNaN(p) {
			order = append(order, &ps[i])
		}
	}
	slices.SortFunc(order, func(p, q *float64) int { return cmp.Compare(*p, *q) })
	floor := 0.0
	for i, p := range order {
		floor = max(floor, min(*p*float64(family-i), 1))
		*p = floor
	}
	return ps
}

// likelyRange returns the range for the mean of four further periods, given the estimate from n:
// mean ± t(0.975, n-1) sd sqrt(1/n + 1/4). Periods are correlated, so it holds less often than 95%.
func likelyRange(e output.Estimate) (low, high float64) {
	if !hasInterval(e) {
		return math.NaN(), math.NaN()
	}
	halfWidth := float64(student.T95(e.N-1) * e.SD * math.Sqrt(1/float64(e.N)+1.0/furtherPeriods))
	return e.Mean - halfWidth, e.Mean + halfWidth
}

func withoutInterval(e output.Estimate) output.Estimate {
	e.Low, e.High = math.NaN(), math.NaN()
	return e
}

func hasInterval(e output.Estimate) bool { return !math.IsNaN(e.Low) }
