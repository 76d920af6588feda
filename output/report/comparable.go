package report

import (
	"fmt"
	"math"
	"slices"
)

// obstacle is why a grid point cannot be compared with its baseline.
type obstacle uint8

const (
	noObstacle      obstacle = iota
	otherRejections          // it rejects other jobs
	otherJobs                // it was given other jobs
	otherPeriods             // its window has another number of periods
	otherSeeds               // it has none of the baseline's, so nothing can be paired
	signChanges              // it saves only by covering less time or work, or loses only by covering more
	obstacles
)

// billMetrics are the sums that grow with the time or the work that they cover.
var billMetrics = []string{facilityEnergy, cost, carbon}

// obstacle returns why a pair cannot be compared in some metrics, if it cannot.
func (g *grid) obstacle(p pair, metrics ...string) obstacle {
	switch {
	case p.isBaseline():
		return noObstacle
	case !g.byPeriod(p.point) && len(g.runs.differences(p, jobCount)) == 0:
		return otherSeeds
	case g.runs.differ(p, rejectedJobs):
		return otherRejections
	case g.playsTrace[p.point] != g.playsTrace[p.baseline]: // seeds cannot be paired with periods
		return otherJobs
	case g.useWindow && !g.windowsPair(p):
		return otherPeriods
	case g.comparesConditions: // so other jobs are what was asked for
	case g.runs.differ(p, jobCount):
		return otherJobs
	case g.useWindow && g.window.differ(p, jobCount):
		return otherRejections // as many, but released in other periods
	}
	return either(g.firstToChangeSign(p, metrics...) != "", signChanges, noObstacle)
}

// cover returns the metric that says how much a sum covers.
func (g *grid) cover() string { return either(g.useWindow, work, meteredSpan) }

// extraCover returns by how many per cent a grid point covers more work or time than its baseline.
func (g *grid) extraCover(p pair) float64 {
	return g.percent(g.minus(p, g.cover()).Mean, p.baseline, g.cover())
}

// coversOther reports whether that is enough for the saving for each unit to stand beside the plain one.
func (g *grid) coversOther(p pair) bool {
	const noticeablePercent = 1
	return math.Abs(g.extraCover(p)) > noticeablePercent
}

func (g *grid) coversNothing(p pair) bool { return g.level(p, g.cover()) == 0 }

// savingPerCover returns the saving in a sum when both are divided by what they
// cover, scaled to what the baseline covers. It is NaN for any other metric.
func (g *grid) savingPerCover(p pair, metric string) float64 {
	covered := g.level(p, g.cover()) / g.mean(p.baseline, g.cover())
	if !slices.Contains(billMetrics, metric) || !(covered > 0) || math.IsInf(covered, 0) {
		return math.NaN()
	}
	return g.mean(p.baseline, metric) - g.level(p, metric)/covered
}

// changesSign reports whether a saving does so when it is taken for each unit of work or time.
func (g *grid) changesSign(p pair, metric string) bool {
	if !slices.Contains(billMetrics, metric) || g.minus(p, g.cover()).Mean == 0 {
		return false
	}
	plain, perCover := -g.minus(p, metric).Mean, g.savingPerCover(p, metric)
	if g.coversNothing(p) { // so each unit costs without bound
		return plain > 0
	}
	noise := rounding * math.Abs(g.mean(p.baseline, metric))
	return plain*perCover < 0 && min(math.Abs(plain), math.Abs(perCover)) > noise
}

func (g *grid) firstToChangeSign(p pair, metrics ...string) string {
	for _, metric := range metrics {
		if g.changesSign(p, metric) {
			return metric
		}
	}
	return ""
}

// whyNotComparable gives the reason why a standing is not comparable, and the remedy.
func (f *findings) whyNotComparable(s standing) (reason, remedy string) {
	counts := func(metric string) string {
		count := func(p point) string { return whole(int(math.Round(f.runs.mean(p, metric)))) }
		return either(count(s.point) == count(s.baseline), "", ": "+count(s.point)+" against "+count(s.baseline))
	}
	switch s.obstacle {
	case otherRejections:
		return "it rejects other jobs than the baseline" + counts(rejectedJobs),
			"Give it the room to run them, or leave those jobs out of the workload for all"
	case otherJobs:
		return "it was given other jobs than the baseline" + counts(jobCount),
			"Play one trace for all, with no load axis"
	case otherSeeds:
		return "it has no seed in common with the baseline", "Run both with the same seeds"
	case otherPeriods:
		own, other := f.window.count(s.point), f.window.count(s.baseline)
		return fmt.Sprintf("it has %s, and the baseline %d", counted(own, "period"), other),
			"Give all the same meter.from_s, meter.to_s and meter.period_s"
	case signChanges:
		metric := f.firstToChangeSign(s.pair, f.aim.metrics...)
		reason = fmt.Sprintf("it %s in %s, but %s",
			f.savesOrAdds(-f.minus(s.pair, metric).Mean, s.baseline, metric), f.noun(metric), f.perCover(s.pair, metric))
		if f.useWindow {
			return reason, "Meter a longer window, or one in which both keep up with the jobs"
		}
		return reason, fmt.Sprintf("Run the sweep again with --set workload.horizon_s=%.0f to meter all alike",
			math.Ceil(f.extentOf(meteredSpan).high))
	}
	return "", ""
}

// perCover continues a sentence with the saving for each unit of work or time.
func (f *findings) perCover(p pair, metric string) string {
	if f.coversNothing(p) {
		return either(f.useWindow, "it does no work in the window", "its meter does not run")
	}
	extra, saving := f.extraCover(p), f.savingPerCover(p, metric)
	size := percentage(math.Abs(extra))
	covers, unit, same := "its meter runs "+size+either(extra > 0, " longer", " shorter"), "hour", "time"
	if f.useWindow {
		covers = "it does " + size + either(extra > 0, " more", " less") + " work in the window"
		unit, same = "unit of work", "work"
	}
	verb := either(saving < 0, "adds", "saves")
	if percent := f.percent(math.Abs(saving), p.baseline, metric); !math.IsNaN(percent) {
		return fmt.Sprintf("%s, and for each %s it %s %s", covers, unit, verb, percentage(percent))
	}
	return fmt.Sprintf("%s, and for the same %s it %s %s", covers, same, verb, f.inUnit(math.Abs(saving), metric))
}

// incomparableNotes gives, for each kind of obstacle, the first grid point that has it.
func (f *findings) incomparableNotes() (paragraphs []string) {
	for _, e := range f.incomparable {
		if e.count == 0 {
			continue
		}
		subject := f.name(e.key)
		if f.caseCount > 1 {
			subject = "At " + f.label(e.key, f.conditions()) + ", " + subject
		}
		reason, remedy := f.whyNotComparable(e.standing)
		text := subject + " is not comparable: " + reason + "."
		if e.count > 1 {
			text += fmt.Sprintf(" %s has %s of this kind.", rankingFile, counted(e.count-1, "more grid point"))
		}
		paragraphs = append(paragraphs, text+" "+remedy+".")
	}
	return paragraphs
}
