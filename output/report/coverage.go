package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/warning"
)

// enoughSeeds is the number below which Student's t makes intervals more than 40% wider than the spread warrants.
const enoughSeeds = 5

// chooseWindow uses the window if every grid point has one, with all that the goal asks for.
func (g *grid) chooseWindow(aim goal) {
	g.useWindow = g.allHavePeriods() && len(g.outsideWindow(aim)) == 0
}

func (g *grid) allHavePeriods() bool {
	return !slices.ContainsFunc(g.entries, func(e entry) bool { return g.window.count(e.point) == 0 })
}

// outsideWindow returns the goal's metrics that periods do not have.
func (g *grid) outsideWindow(aim goal) []string {
	return slices.DeleteFunc(slices.Clone(aim.metrics), g.window.has)
}

// windowNote tells a figure's reader which of its metrics cover the window.
func (g *grid) windowNote(metrics ...string) string {
	inside := mapped(filtered(metrics, g.isWindowed), g.noun)
	switch {
	case !g.useWindow:
		return ""
	case len(inside) == 0:
		return " Over whole runs."
	case len(inside) == len(metrics):
		return " Over the window."
	}
	return " Over the window: " + listed(inside) + ". The rest are over whole runs."
}

// hasIntervals reports whether any grid point is drawn with one.
func (g *grid) hasIntervals() bool {
	return slices.ContainsFunc(g.entries, func(e entry) bool { return !g.playsTrace[e.point] && g.seeds(e.point) > 1 })
}

// coverage is the time that the findings rest on, over the baselines of all cases.
type coverage struct {
	seconds, startS     extent
	periods, periodS    extent // of those that play a trace
	drainPercent        extent // of the metered time, after the last release
	playsTrace, poisson bool   // whether any plays a trace, and any has Poisson arrivals
}

func (c *coverage) add(g *grid, base point) {
	c.playsTrace, c.poisson = c.playsTrace || g.playsTrace[base], c.poisson || !g.playsTrace[base]
	if !g.useWindow {
		meteredS := g.mean(base, either(g.has(meteredSpan), meteredSpan, "makespan_s"))
		c.seconds.add(meteredS)
		c.drainPercent.add(100 * max(1-g.mean(base, lastRelease)/meteredS, 0))
		return
	}
	s := g.window.span(base)
	c.seconds.add(s.seconds())
	c.startS.add(s.fromS)
	if g.playsTrace[base] {
		c.periods.add(float64(s.periods))
		c.periodS.add(s.periodS())
	}
}

// period returns the word for one.
func (c *coverage) period() string {
	lasts := func(seconds float64) bool { return c.periodS.low > seconds-1 && c.periodS.high < seconds+1 }
	switch {
	case lasts(secondsPerDay):
		return "day"
	case lasts(secondsPerWeek):
		return "week"
	}
	return "period"
}

// timeCovered says over which time the findings' amounts are taken.
func (f *findings) timeCovered() string {
	c := &f.coverage
	if !f.useWindow {
		text := "Time covered: whole runs of " + c.seconds.in("s") + ", from an empty room until it has drained"
		if c.drainPercent.filled {
			text += "; " + c.drainPercent.inPercent() + " of the metered time follows the last release"
		}
		return text + "."
	}
	length := c.seconds.in("s") + " in each run"
	if c.playsTrace && !c.poisson {
		length = c.periods.in("") + " " + c.period() + either(c.periods.high > 1, "s", "")
		length += either(c.period() == "period", " of "+c.periodS.in("s"), "") + " in the trace"
	}
	warmUp := either(c.startS.high > 0, ", after a warm-up of "+c.startS.in("s"), "")
	return "Time covered: a window of " + length + warmUp + "."
}

// whyNoInterval explains, with the remedy, if a trace has no periods to take an interval from.
func (f *findings) whyNoInterval(m *output.Manifest) string {
	const noInterval = "Seeds only break ties in a trace, so there is no interval and no winner"
	switch outside := f.outsideWindow(f.aim); {
	case !f.coverage.playsTrace || f.useWindow && f.coverage.periods.low >= leastPeriods:
		return ""
	case f.useWindow:
		return fmt.Sprintf("With fewer than %d periods there is no interval and no winner: "+
			"the saving is that of those days. Play a longer trace, or set a shorter meter.period_s.", leastPeriods)
	case m.FormatVersion > 0 && !f.has(lastRelease):
		return noInterval + ": this folder is from a release that kept no periods. To get them, run the sweep again, " +
			"on four weeks of jobs or more: " + m.Command
	case f.allHavePeriods():
		inside := without(filtered(f.window.names, f.has), jobCount)
		return fmt.Sprintf("%s: periods do not have %s. To get one, ask only about %s.",
			noInterval, listed(outside), strings.Join(inside, ", "))
	}
	return noInterval + ": that takes periods, which a trace of under a day lacks. " +
		"Play four weeks or more, or set meter.period_s."
}

// warnings returns what limits the findings, the manifest's own warnings among it.
func (f *findings) warnings(m *output.Manifest) (warnings []string) {
	if f.withoutBaseline > 0 {
		warnings = append(warnings, "The baseline has no runs in "+counted(f.withoutBaseline, "case")+
			"; there, the first grid point stands in for it.")
	}
	for _, axis := range f.axes {
		if axis.givesOtherJobs {
			warnings = append(warnings, "A load is a share of each hardware's own processors, "+
				"so the values of "+axis.name+" had different jobs"+
				either(axis.condition, ", and each is ranked apart", "")+
				". To compare them, play a trace with no load axis.")
		}
	}
	if len(f.choices()) > 0 {
		warnings = append(warnings, nonEmpty(f.whyNoInterval(m), f.tooFewSeeds())...)
	}
	// The findings have judged the spans themselves, point by point.
	return append(warnings, m.WarningList().Texts(warning.UnequalSpans)...)
}

func (f *findings) tooFewSeeds() string {
	switch {
	case !f.coverage.poisson || f.fewestSeeds >= enoughSeeds:
		return ""
	case f.fewestSeeds == 1:
		return "One seed is too few for an interval or a test."
	}
	return fmt.Sprintf("%d seeds are too few to tell close grid points apart; 10 or more are usual.", f.fewestSeeds)
}
