package report

import (
	"cmp"
	"math"
	"slices"
)

// standing is how a grid point did in its case.
type standing struct {
	entry
	breaks   bool // a limit
	obstacle obstacle
	unbeaten bool    // see [findings.markUnbeaten]
	level    float64 // of the goal's metric, with the sign that makes less better
	// Corrected p-values of its differences from the baseline and from the leader; NaN without a test.
	pBaseline, pLeader float64
}

// outcome is what can be said of a case. Those up to untested have a leader.
type outcome int

const (
	winner outcome = iota
	baselineLeads
	withinLimits
	unclear
	untested
	noneAllowed
	notComparable
	nothingToJudge
)

var outcomes = [...]struct {
	badge Cell
	words string
}{
	winner:         {Cell{"significant", Good}, "the leader is significantly lower than the baseline"},
	baselineLeads:  {Cell{"baseline leads", Caution}, "nothing beats the baseline"},
	withinLimits:   {Cell{"within limits", Caution}, "the limits rule out the baseline"},
	unclear:        {Cell{"not significant", Caution}, "the leader is not significantly different from the baseline"},
	untested:       {Cell{"untested", Caution}, "no test is possible"},
	noneAllowed:    {Cell{"breaks a limit", Bad}, "every grid point breaks a limit"},
	notComparable:  {Cell{"not comparable", Bad}, "nothing is comparable with the baseline"},
	nothingToJudge: {Cell{"no rival", Caution}, "there is nothing to compare"},
}

// ranking orders the grid points of one case.
type ranking struct {
	standings    []standing // best first; then those that break a limit, and those that are not comparable
	leader, base standing   // the first of them, and the baseline's
	bounds       []float64  // of the goal's limits
	incomparable int
	outcome      outcome
}

// rank holds a case's grid points against its baseline, and against the best of them.
func (f *findings) rank(rivals group, base point) ranking {
	r := ranking{standings: make([]standing, len(rivals))}
	r.bounds = mapped(f.aim.limits, func(l limit) float64 { return l.bound(f.limited(pair{base, base}, l.metric)) })
	baseLevel := f.mean(base, f.aim.metric)
	for i, e := range rivals {
		e.baseline = base
		s := standing{entry: e, obstacle: f.obstacle(e.pair, f.aim.metrics...), level: math.NaN()}
		if s.obstacle == noObstacle {
			level := f.level(s.pair, f.aim.metric)
			s.level = f.aim.sign() * either(alike(level, baseLevel), baseLevel, level) // rounding makes no leader
			s.breaks = len(f.brokenLimits(s.pair, r.bounds)) > 0
		} else {
			r.incomparable++
		}
		r.standings[i] = s
	}
	slices.SortFunc(r.standings, func(p, q standing) int {
		return cmp.Or(falseFirst(p.obstacle != noObstacle, q.obstacle != noObstacle), falseFirst(p.breaks, q.breaks),
			falseFirst(math.IsNaN(p.level), math.IsNaN(q.level)), cmp.Compare(p.level, q.level),
			falseFirst(!p.isBaseline(), !q.isBaseline()), int(p.point-q.point))
	})
	f.test(r.standings, f.aim.metric)
	f.markUnbeaten(r.standings)
	r.leader, r.base = r.standings[0], r.standings[slices.IndexFunc(r.standings, standing.isBaseline)]
	r.outcome = r.judge()
	return r
}

func falseFirst(p, q bool) int { return either(p, 1, 0) - either(q, 1, 0) }

func (f *findings) brokenLimits(p pair, bounds []float64) (texts []string) {
	for i, l := range f.aim.limits {
		if !l.allows(f.limited(p, l.metric), bounds[i]) {
			texts = append(texts, l.text)
		}
	}
	return texts
}

func (r *ranking) judge() outcome {
	switch {
	case r.incomparable > 0 && r.incomparable == len(r.standings)-1:
		return notComparable
	case r.leader.breaks:
		return noneAllowed
	case len(r.standings) == 1 || math.IsNaN(r.leader.level) || math.IsNaN(r.base.level):
		return nothingToJudge
	case r.leader.isBaseline():
		return baselineLeads
	case math.IsNaN(r.leader.pBaseline):
		return untested
	case r.beatsBaseline(r.leader):
		return winner
	case r.base.breaks:
		return withinLimits
	}
	return unclear
}

func (r *ranking) beatsBaseline(s standing) bool {
	return !s.breaks && s.pBaseline <= significance && s.level < r.base.level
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
