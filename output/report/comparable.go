package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/output"
)

// obstacle is why a grid point cannot be compared with its baseline.
type obstacle uint8

const (
	noObstacle      obstacle = iota
	otherRejections          // it rejects other jobs
	otherJobs                // it was given other jobs
	otherPeriods             // its window has another number of periods
	otherSeeds               // it has none of the baseline's, so nothing can be paired
	signChanges              // its saving comes only from covering less time or work, or its loss from covering more
	obstacles
)

// billMetrics are the sums that grow with the time or the work that they cover.
var billMetrics = []string{facilityEnergy, cost, carbon}

func (g *grid) obstacle(p, base point, aim goal) obstacle {
	switch {
	case p == base:
		return noObstacle
	case !g.byPeriod(p) && len(g.runs.differences(p, base, jobCount)) == 0:
		return otherSeeds
	case differ(g.runs.differences(p, base, rejectedJobs)):
		return otherRejections
	case g.playsTrace[p] != g.playsTrace[base]: // seeds cannot be paired with periods
		return otherJobs
	case g.useWindow && !g.windowsPair(p, base):
		return otherPeriods
	case g.comparesConditions:
	case differ(g.runs.differences(p, base, jobCount)):
		return otherJobs
	case g.useWindow && differ(g.window.differences(p, base, jobCount)):
		return otherRejections // as many, but released in other periods
	}
	if g.changesSignOf(p, base, aim) != "" {
		return signChanges
	}
	return noObstacle
}

// differ allows for the rounding of a mean over seeds.
func differ(differences []float64) bool {
	return slices.ContainsFunc(differences, func(d float64) bool { return math.Abs(d) > 1e-6 })
}

// cover returns the metric that says how much a sum covers.
func (g *grid) cover() string {
	if g.useWindow {
		return work
	}
	return meteredSpan
}

// extraCover returns by how many per cent p covers more work or time than base.
func (g *grid) extraCover(p, base point) float64 {
	return g.percent(g.minus(p, base, g.cover()).Mean, base, g.cover())
}

// coversOther reports whether that is enough for the saving for each unit to stand beside the plain one.
func (g *grid) coversOther(p, base point) bool {
	const noticeablePercent = 1
	return math.Abs(g.extraCover(p, base)) > noticeablePercent
}

func (g *grid) coversNothing(p, base point) bool { return g.level(p, base, g.cover()) == 0 }

// savingPerCover returns the saving in a sum when both are divided by what they
// cover, scaled to what the baseline covers. It is NaN for any other metric.
func (g *grid) savingPerCover(p, base point, metric string) float64 {
	covered := g.level(p, base, g.cover()) / g.mean(base, g.cover()).Mean
	if !slices.Contains(billMetrics, metric) || !(covered > 0) || math.IsInf(covered, 0) {
		return math.NaN()
	}
	return g.mean(base, metric).Mean - g.level(p, base, metric)/covered
}

func (g *grid) changesSign(p, base point, metric string) bool {
	if !slices.Contains(billMetrics, metric) || g.minus(p, base, g.cover()).Mean == 0 {
		return false
	}
	plain, perCover := -g.minus(p, base, metric).Mean, g.savingPerCover(p, base, metric)
	if g.coversNothing(p, base) { // so each unit costs without bound
		return plain > 0
	}
	return plain*perCover < 0 && min(math.Abs(plain), math.Abs(perCover)) > rounding*math.Abs(g.mean(base, metric).Mean)
}

// changesSignOf returns the first of the goal's metrics whose saving changes sign, or "".
func (g *grid) changesSignOf(p, base point, aim goal) string {
	for _, metric := range aim.metrics {
		if g.changesSign(p, base, metric) {
			return metric
		}
	}
	return ""
}

// whyNotComparable gives the reason why a standing is not comparable, and the remedy.
func (f *findings) whyNotComparable(s *standing, base point) (reason, remedy string) {
	counts := func(metric string) string {
		count := func(p point) string { return whole(int(math.Round(output.Mean(f.runs.values(p, metric)).Mean))) }
		return either(count(s.point) == count(base), "", ": "+count(s.point)+" against "+count(base))
	}
	switch s.obstacle {
	case otherRejections:
		reason = "it rejects other jobs than the baseline" + counts(rejectedJobs)
		return reason, "Give it the room to run them, or leave those jobs out of the workload for all"
	case otherJobs:
		return "it was given other jobs than the baseline" + counts(jobCount), "Play one trace for all, with no load axis"
	case otherSeeds:
		return "it has no seed in common with the baseline", "Run both with the same seeds"
	case otherPeriods:
		reason = fmt.Sprintf("it has %s, and the baseline %d", counted(f.window.count(s.point), "period"), f.window.count(base))
		return reason, "Give all the same meter.from_s, meter.to_s and meter.period_s"
	case signChanges:
		metric := f.changesSignOf(s.point, base, f.aim)
		reason = fmt.Sprintf("it %s in %s, but %s", f.savesOrAdds(-f.minus(s.point, base, metric).Mean, base, metric),
			f.noun(metric), f.perCover(s.point, base, metric))
		if f.useWindow {
			return reason, "Meter a longer window, or one in which both keep up with the jobs"
		}
		return reason, fmt.Sprintf("Run the sweep again with --set workload.horizon_s=%.0f to meter all alike",
			math.Ceil(f.greatestOf(meteredSpan)))
	}
	return "", ""
}

// perCover continues a sentence with the saving for each unit of work or time.
func (f *findings) perCover(p, base point, metric string) string {
	if f.coversNothing(p, base) {
		return either(f.useWindow, "it does no work in the window", "its meter does not run")
	}
	extra, saving := f.extraCover(p, base), f.savingPerCover(p, base, metric)
	size := percentage(math.Abs(extra))
	covers, unit, same := "its meter runs "+size+either(extra > 0, " longer", " shorter"), "hour", "time"
	if f.useWindow {
		covers, unit, same = "it does "+size+either(extra > 0, " more", " less")+" work in the window", "unit of work", "work"
	}
	verb := either(saving < 0, "adds", "saves")
	if percent := f.percent(math.Abs(saving), base, metric); !math.IsNaN(percent) {
		return fmt.Sprintf("%s, and for each %s it %s %s", covers, unit, verb, percentage(percent))
	}
	return fmt.Sprintf("%s, and for the same %s it %s %s", covers, same, verb, quantity(math.Abs(saving), f.metric(metric).Unit))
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
		reason, remedy := f.whyNotComparable(&e.standing, e.baseline)
		text := subject + " is not comparable: " + reason + "."
		if e.count > 1 {
			text += fmt.Sprintf(" %s has %s of this kind.", rankingFile, counted(e.count-1, "more grid point"))
		}
		paragraphs = append(paragraphs, text+" "+remedy+".")
	}
	return paragraphs
}
