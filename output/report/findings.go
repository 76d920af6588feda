package report

import (
	"io"
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/output"
)

const mostBars = 12 // standings that are kept of a case

// finding is what is kept of a case's ranking: its first standings, and some counts.
type finding struct {
	ranking
	conditions string // their label
	points     int
	rivals     []key // the first few that are not significantly different from the leader
	// rivalCount counts all of those, and better the grid points that are shown to beat the baseline.
	rivalCount, better int
	unmeasured         bool // some grid point that could compete has no value of the goal

	free          *standing  // saves most with no more of the counterweight than the baseline, if any does
	tradeOffs     []standing // a few of those that are unbeaten
	unbeatenCount int        // the baseline aside
}

// example is the first grid point that has some obstacle, and how many have.
type example struct {
	standing
	count int
}

// findings is what a sweep shows, case by case. A case is the grid points with equal conditions.
type findings struct {
	*grid
	aim           goal
	counterweight string // the metric that a gain is weighed against
	baseline      settings
	figures       []string // the metrics that are given

	shown []finding // an even sample of the cases

	// Over all cases:
	caseCount, withoutBaseline int
	outcomes                   [len(outcomes)]int
	leaders                    []entry // each with its baseline
	alwaysUnbeaten             []key
	incomparable               [obstacles]example
	coverage                   coverage
	fewestSeeds                int
}

// judge ranks each case, and writes the rankings to w as CSV.
func (g *grid) judge(w io.Writer, partial bool, aim goal, baseline settings) (*findings, error) {
	cases := g.groups(g.atEveryValue(g.entries, g.conditions()), g.conditions())
	f := &findings{
		grid: g, aim: aim, counterweight: g.counterweightOf(aim), figures: g.figuresFor(aim),
		caseCount: len(cases), fewestSeeds: math.MaxInt,
	}
	out := g.newSheet(w, partial, f.rankingColumns()...)
	shown := spread(cases, mostRows)
	// A baseline such as load=0.5 picks among cases, and says nothing within one.
	f.baseline = filtered(baseline, func(s setting) bool { return !g.isCondition(s.axis) })
	for i, rivals := range cases {
		base, found := f.baselineOf(rivals)
		if !found {
			f.withoutBaseline++
		}
		r := f.rank(rivals, base)
		f.writeRanking(out, &r)
		f.count(&r)
		f.keepUnbeaten(&r, i == 0)
		if len(f.shown) < len(shown) && shown[len(f.shown)].key() == rivals.key() {
			f.shown = append(f.shown, f.shorten(r))
		}
	}
	return f, out.flush()
}

// baselineOf returns the first of a case's grid points that the user's baseline allows, or else the first of all.
func (f *findings) baselineOf(rivals group) (base point, found bool) {
	i := slices.IndexFunc(rivals, func(e entry) bool { return f.baseline.match(f.grid, e.key) })
	return rivals[max(i, 0)].point, i >= 0
}

func (f *findings) count(r *ranking) {
	f.outcomes[r.outcome]++
	f.coverage.add(f.grid, r.base.point)
	if r.hasLeader() {
		f.leaders = append(f.leaders, r.leader.entry)
	}
	for _, s := range r.standings {
		f.fewestSeeds = min(f.fewestSeeds, f.seeds(s.point))
		if e := &f.incomparable[s.obstacle]; s.obstacle != noObstacle {
			if e.count == 0 {
				e.standing = s
			}
			e.count++
		}
	}
}

// keepUnbeaten narrows the choices that have been unbeaten so far to those that are in this case too.
func (f *findings) keepUnbeaten(r *ranking, first bool) {
	if !first && len(f.alwaysUnbeaten) == 0 {
		return
	}
	var here []key
	for _, s := range r.standings {
		if s.unbeaten && r.hasLeader() {
			here = append(here, s.key)
		}
	}
	if first {
		f.alwaysUnbeaten = here
		return
	}
	choices := f.choices()
	byChoice := func(p, q key) int { return f.compare(p, q, choices) }
	slices.SortFunc(here, byChoice)
	f.alwaysUnbeaten = slices.DeleteFunc(f.alwaysUnbeaten, func(k key) bool {
		_, found := slices.BinarySearchFunc(here, k, byChoice)
		return !found
	})
}

func (f *findings) shorten(r ranking) finding {
	const mostRivals = 3
	short := finding{ranking: r, conditions: f.label(r.base.key, f.conditions()), points: len(r.standings)}
	for i, s := range r.standings {
		if r.beatsBaseline(s) {
			short.better++
		}
		if s.obstacle == noObstacle && !s.breaks && math.IsNaN(s.level) {
			short.unmeasured = true
		}
		if i > 0 && s.rivalsLeader() {
			short.rivalCount++
			if len(short.rivals) < mostRivals {
				short.rivals = append(short.rivals, s.key)
			}
		}
	}
	f.findTradeOffs(&short)
	short.standings = slices.Clone(r.standings[:min(len(r.standings), mostBars)])
	if !slices.ContainsFunc(short.standings, standing.isBaseline) {
		short.standings[mostBars-1] = r.base
	}
	return short
}

// change estimates by how much a metric is greater than at the baseline. It has no values if that would mislead.
func (f *findings) change(s standing, metric string) output.Estimate {
	if s.obstacle != noObstacle || f.changesSign(s.pair, metric) {
		return output.Mean(nil)
	}
	return f.minus(s.pair, metric)
}

func (f *findings) saving(s standing, metric string) output.Estimate {
	e := f.change(s, metric)
	e.Mean, e.Low, e.High = 0-e.Mean, 0-e.High, 0-e.Low // unlike -x, never a negative zero
	return e
}

// gain is the saving in the goal's metric, or the rise in one to maximize.
func (f *findings) gain(s standing) output.Estimate {
	return either(f.aim.maximizes, f.change, f.saving)(s, f.aim.metric)
}

// toldGain is the mean gain for sentences and tables, in which a rounding error is none.
func (f *findings) toldGain(s standing) float64 {
	gain, before := f.gain(s).Mean, f.mean(s.baseline, f.aim.metric)
	return either(alike(before+gain, before), 0, gain)
}

// gainPerCover is the gain for each unit of work or time, in per cent.
func (f *findings) gainPerCover(s standing) float64 {
	return f.percent(f.aim.sign()*f.savingPerCover(s.pair, f.aim.metric), s.baseline, f.aim.metric)
}

// likelyGain returns the likely range of the gain in per cent, or NaNs unless the replicates are periods.
func (f *findings) likelyGain(s standing) (low, high float64) {
	if !f.byPeriod(s.baseline) {
		return math.NaN(), math.NaN()
	}
	low, high = likelyRange(f.gain(s))
	return f.percent(low, s.baseline, f.aim.metric), f.percent(high, s.baseline, f.aim.metric)
}
