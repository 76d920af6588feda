package report

import (
	"cmp"
	"math"
	"slices"
)

// standing is how a grid point did in its case.
type standing struct {
	key      key
	point    point
	level    float64 // of the goal's metric, with the sign that makes less better
	breaks   bool    // a limit
	obstacle obstacle
	unbeaten bool // see [grid.markUnbeaten]
	// Corrected p-values of its differences from the baseline and from the leader; NaN without a test.
	pBaseline, pLeader float64
}

// outcome is what can be said of a case.
type outcome int

const (
	winner         outcome = iota // the leader beats the baseline
	baselineLeads                 // nothing is lower within the limits
	withinLimits                  // the baseline breaks a limit, and the leader is not shown to be lower
	unclear                       // the leader is not significantly different from the baseline
	untested                      // there are too few replicates to test with
	noneAllowed                   // all break a limit
	notComparable                 // nothing is comparable with the baseline
	nothingToJudge                // one grid point, or no value for the baseline or any other
)

// ranking orders the grid points of one case.
type ranking struct {
	standings    []standing // best first; then those that break a limit, and those that are not comparable
	baseline     entry
	bounds       []float64 // of the goal's limits
	incomparable int
	outcome      outcome
}

// rank holds a case's grid points against its baseline, and against the best of them.
func (g *grid) rank(rivals group, baseline entry, aim goal) ranking {
	r := ranking{baseline: baseline, standings: make([]standing, len(rivals))}
	for _, l := range aim.limits {
		r.bounds = append(r.bounds, l.bound(g.limited(baseline.point, baseline.point, l.metric)))
	}
	for i, e := range rivals {
		s := &r.standings[i]
		*s = standing{key: e.key, point: e.point, level: math.NaN(), pBaseline: math.NaN(), pLeader: math.NaN()}
		if s.obstacle = g.obstacle(e.point, baseline.point, aim); s.obstacle != noObstacle {
			r.incomparable++
			continue
		}
		s.level, s.breaks = aim.sign()*g.level(s.point, baseline.point, aim.metric), len(g.brokenLimits(&r, s.point, aim)) > 0
	}
	slices.SortFunc(r.standings, func(p, q standing) int {
		return cmp.Or(falseFirst(p.obstacle != noObstacle, q.obstacle != noObstacle), falseFirst(p.breaks, q.breaks),
			falseFirst(math.IsNaN(p.level), math.IsNaN(q.level)), cmp.Compare(p.level, q.level),
			falseFirst(p.point != baseline.point, q.point != baseline.point), int(p.point-q.point))
	})
	g.test(&r, aim.metric)
	g.markUnbeaten(&r, aim)
	r.outcome = r.judge()
	return r
}

func falseFirst(p, q bool) int {
	switch {
	case p == q:
		return 0
	case q:
		return -1
	}
	return 1
}

func (g *grid) brokenLimits(r *ranking, p point, aim goal) (texts []string) {
	for i, l := range aim.limits {
		if !l.allows(g.limited(p, r.baseline.point, l.metric), r.bounds[i]) {
			texts = append(texts, l.text)
		}
	}
	return texts
}

func (r *ranking) base() *standing {
	return &r.standings[slices.IndexFunc(r.standings, func(s standing) bool { return s.point == r.baseline.point })]
}

func (r *ranking) judge() outcome {
	leader, base := r.standings[0], r.base()
	switch {
	case r.incomparable > 0 && r.incomparable == len(r.standings)-1:
		return notComparable
	case leader.breaks:
		return noneAllowed
	case len(r.standings) == 1 || math.IsNaN(leader.level) || math.IsNaN(base.level):
		return nothingToJudge
	case leader.point == base.point:
		return baselineLeads
	case math.IsNaN(leader.pBaseline):
		return untested
	case leader.pBaseline <= significance && leader.level < base.level:
		return winner
	case base.breaks:
		return withinLimits
	}
	return unclear
}

// hasLeader reports whether the first standing is there on merit.
func (r *ranking) hasLeader() bool { return r.outcome <= untested }

// competes reports whether a grid point is comparable, has a value and keeps the limits.
func (s standing) competes() bool { return !s.breaks && !math.IsNaN(s.level) }

// rivalsLeader reports whether a grid point keeps the limits and is not shown to be worse than the leader.
func (s standing) rivalsLeader() bool {
	return s.competes() && (math.IsNaN(s.pLeader) || s.pLeader > significance)
}

// verdict sums up the ith standing for ranking.csv.
func (r *ranking) verdict(i int) string {
	switch s := r.standings[i]; {
	case s.obstacle != noObstacle:
		return "not comparable"
	case s.breaks:
		return "breaks a limit"
	case i == 0 && r.outcome == winner:
		return "best"
	case i == 0 && len(r.standings) > 1 && r.hasLeader():
		return r.verdictOfLeader()
	case math.IsNaN(s.pLeader):
		return "untested"
	case s.rivalsLeader():
		return "tied"
	}
	return "worse"
}

// verdictOfLeader is for a leader that does not beat the baseline, or is it.
func (r *ranking) verdictOfLeader() string {
	others := r.standings[1:]
	switch {
	case !slices.ContainsFunc(others, standing.rivalsLeader):
		return "best"
	case slices.ContainsFunc(others, func(s standing) bool { return s.rivalsLeader() && !math.IsNaN(s.pLeader) }):
		return "tied"
	}
	return "untested"
}
