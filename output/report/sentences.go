package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"
)

// name returns a grid point's choices, as they stand in a sentence.
func (f *findings) name(k key) string { return "“" + f.choice(k) + "”" + f.meaning(k) }

func (f *findings) choice(k key) string {
	return cmp.Or(f.label(k, f.choices()), f.label(k, []int{heuristicAxis}))
}

// nameList names some grid points, which are the first of so many.
func (f *findings) nameList(keys []key, all int) string { return listedOf(mapped(keys, f.name), all) }

// noun returns a metric's label as it stands within a sentence.
func (g *grid) noun(metric string) string {
	label := []rune(g.metric(metric).Label)
	if unicode.IsLower(label[1]) {
		label[0] = unicode.ToLower(label[0])
	}
	return string(label)
}

// question says what was asked.
func (f *findings) question() string {
	text := f.aim.say("Goal: the lowest ") + f.noun(f.aim.metric)
	if f.aim.metric == peakPower && f.useWindow && f.coverage.playsTrace {
		text += " (the mean of each " + f.coverage.period() + "'s peak, not the highest of them)"
	}
	if len(f.aim.limits) > 0 {
		text += ", with " + strings.Join(f.aim.limitTexts(), " and ")
	}
	if f.aim.metric == dynamicEnergy {
		text += " (dynamic energy is what the jobs add to an idle room, not the whole bill)"
	}
	return text + "."
}

// criteria lists what a setting must not lose in, if it is to beat another.
func (f *findings) criteria() string {
	nouns := []string{f.noun(f.aim.metric), f.noun(f.counterweight)}
	if f.occurs(boots) && f.aim.metric != boots {
		nouns = append(nouns, f.noun(boots))
	}
	return listed(nouns)
}

// paragraphs tells of a single case in full, and sums up several.
func (f *findings) paragraphs() []string {
	switch {
	case len(f.choices()) == 0 && f.caseCount > 1:
		return []string{"There is nothing to choose between: the grid points differ only in their conditions, " +
			listed(f.names(f.conditions())) + ". Give the grid a second heuristic, placement or setting, " +
			"or rank the values of a condition with --compare AXIS."}
	case len(f.choices()) == 0:
		return []string{"There is nothing to choose between: give the grid a second heuristic, placement or setting."}
	case f.caseCount > 1:
		return append(f.acrossCases(), f.incomparableNotes()...)
	}
	return append(f.tell(&f.shown[0]), f.incomparableNotes()...)
}

// tell says in a paragraph or two how one case came out.
func (f *findings) tell(w *finding) []string {
	base, goal := f.name(w.base.key), f.noun(f.aim.metric)
	switch w.outcome {
	case baselineLeads:
		text := f.aim.sayf("%s has a lower %s than the baseline, %s.", f.nothing(w), goal, base)
		return []string{sentences(text, f.closeRivals(w))}
	case noneAllowed:
		return []string{"No winner: every grid point breaks a limit."}
	case notComparable:
		return []string{"No winner: nothing is comparable with the baseline, " + base + "."}
	case nothingToJudge:
		if w.points > 1 && !math.IsNaN(w.leader.level) {
			return []string{"No winner: the baseline, " + base + ", has no value of " + goal +
				". Choose another with --baseline."}
		}
		return []string{"There are no two values of " + goal + " to compare."}
	}
	return []string{
		sentences(f.headline(w), f.perWork(w.leader), f.otherSavings(w.leader), f.inAYear(w.leader)),
		sentences(f.whyNoWinner(w), f.certainty(w.leader), f.closeRivals(w), f.closeLimits(w), f.bestAtNoCost(w)),
	}
}

// tellAt tells of one case among several.
func (f *findings) tellAt(w *finding) string {
	text := []rune(sentences(f.tell(w)...))
	text[0] = unicode.ToLower(text[0])
	return "At " + w.conditions + ": " + string(text)
}

func (f *findings) withinLimits() string {
	return either(len(f.aim.limits) > 0, " within the limits", "")
}

// nothing begins a sentence about all that could have led a case.
func (f *findings) nothing(w *finding) string {
	return "Nothing" + either(w.incomparable > 0, " comparable", "") + f.withinLimits()
}

// headline names the leader, with its saving and what that costs.
func (f *findings) headline(w *finding) string {
	leader, base, goal := f.name(w.leader.key), f.name(w.base.key), f.noun(f.aim.metric)
	if w.outcome != withinLimits && w.leader.level <= w.base.level {
		return f.aim.sayf("%s saves most in %s%s: %s against the baseline, %s%s.",
			leader, goal, f.withinLimits(), f.gainText(w.leader), base, f.sideEffects(w.leader))
	}
	saves := f.aim.say(f.savesOrAdds(f.toldGain(w.leader), w.base.point, f.aim.metric))
	return f.aim.sayf("%s has the lowest %s within the limits, which the baseline, %s, breaks. Against that, it %s%s.",
		leader, goal, base, saves, f.sideEffects(w.leader))
}

// share is [measurements.percent], but NaN where a percentage means nothing to people.
func (f *findings) share(change float64, base point, metric string) float64 {
	return either(f.unit(metric) == "°C", math.NaN(), f.percent(change, base, metric))
}

func (f *findings) inUnit(x float64, metric string) string { return quantity(x, f.unit(metric)) }

// amount gives a change in its unit, and as a share of the baseline's mean.
func (f *findings) amount(change float64, base point, metric string) string {
	share := f.share(change, base, metric)
	return f.inUnit(change, metric) + either(math.IsNaN(share), "", " ("+percentage(share)+")")
}

func (f *findings) gainText(s standing) string {
	return f.amount(f.toldGain(s), s.baseline, f.aim.metric)
}

func (f *findings) savesOrAdds(saving float64, base point, metric string) string {
	return either(saving < 0, "adds ", "saves ") + f.amount(math.Abs(saving), base, metric)
}

// yearly carries a sum over a baseline's window on for a year.
func (f *findings) yearly(sum float64, base point, metric string) string {
	return f.inUnit(sum*secondsPerYear/f.window.span(base).seconds(), metric)
}

// sideEffects continues a sentence with what a setting does to the users' time, and to the servers.
func (f *findings) sideEffects(s standing) string {
	changeIn := func(metric string) float64 {
		change := f.change(s, metric).Mean
		return either(metric != f.aim.metric && math.Abs(change) > rounding*f.mean(s.baseline, metric), change, 0)
	}
	var parts []string
	waitS, responseS := changeIn(waitTime), changeIn(responseTime)
	if waitS != 0 {
		parts = append(parts, f.timeChange(s, waitTime))
	}
	// Where jobs run as fast as before, the wait says it all.
	if responseS != 0 && math.Abs(responseS-waitS) > 0.05*math.Abs(responseS) {
		parts = append(parts, f.timeChange(s, responseTime))
	}
	if len(parts) == 0 && f.aim.metric != responseTime && f.aim.metric != waitTime && f.has(responseTime) {
		parts = append(parts, "the mean response time stays the same")
	}
	if before, change := f.mean(s.baseline, boots), changeIn(boots); change != 0 {
		instead := either(before > 0, " instead of "+number(before), "")
		parts = append(parts, "servers boot "+number(before+change)+" times"+instead)
	}
	return either(len(parts) == 0, "", ", while "+listed(parts))
}

// timeChange says how a time changes: from what to what, or by how much if that would hardly show.
func (f *findings) timeChange(s standing, metric string) string {
	const hardly = 0.1
	change, beforeS := f.change(s, metric), f.mean(s.baseline, metric)
	percent, before := f.percent(change.Mean, s.baseline, metric), quantity(beforeS, "s")
	text := fmt.Sprintf("the %s goes from %s to %s", f.noun(metric), before, quantity(beforeS+change.Mean, "s"))
	var asides []string
	if math.Abs(change.Mean) < hardly*beforeS {
		text = fmt.Sprintf("the %s of %s %s by %s", f.noun(metric), before,
			either(change.Mean > 0, "rises", "falls"), quantity(math.Abs(change.Mean), "s"))
		asides = append(asides, percentage(math.Abs(percent)))
	} else if metric == responseTime {
		asides = append(asides, signed(percentage(percent)))
	}
	if change.Low < 0 && change.High > 0 {
		asides = append(asides, "not significant")
	}
	return text + either(len(asides) > 0, " ("+strings.Join(asides, ", ")+")", "")
}

// perWork puts the saving for each unit of work or time beside the plain one, if a setting covers another amount.
func (f *findings) perWork(s standing) string {
	if !slices.Contains(billMetrics, f.aim.metric) || !f.coversOther(s.pair) {
		return ""
	}
	return capitalized(f.perCover(s.pair, f.aim.metric)) + "."
}

// listSavings lists savings in the bill's metrics among some, as in "saves 5 kWh in energy and adds 2 kg in carbon".
func (f *findings) listSavings(s standing, metrics []string, write func(float64, point, string) string) string {
	var parts []string
	lastVerb := ""
	for _, metric := range metrics {
		saving := f.saving(s, metric)
		if saving.N == 0 || metric != f.energy() && !slices.Contains(billMetrics, metric) {
			continue
		}
		verb := either(saving.Mean < 0, "adds ", "saves ")
		text := write(math.Abs(saving.Mean), s.baseline, metric) + " in " + f.noun(metric)
		parts, lastVerb = append(parts, either(verb == lastVerb, "", verb)+text), verb
	}
	return listed(parts)
}

func (f *findings) otherSavings(s standing) string {
	text := f.listSavings(s, f.figures[1:], f.amount)
	return either(text == "", "", "It "+text+".")
}

func (f *findings) inAYear(s standing) string {
	if !f.useWindow {
		return ""
	}
	text, rate := f.listSavings(s, f.figures, f.yearly), either(f.has(cost), "rate and prices", "rate")
	return either(text == "", "", "At the window's "+rate+", carried on for a year, it "+text+".")
}

// whyNoWinner says why the leader is no winner.
func (f *findings) whyNoWinner(w *finding) string {
	switch w.outcome {
	case untested:
		return "No winner: the lead cannot be tested."
	case unclear:
		text := "No winner: it is not significantly different from the baseline"
		text += either(w.points > 2, ", allowing for the "+whole(w.points)+" grid points tried.", ".")
		if w.better > 0 {
			text += f.aim.sayf(" %s shows %s with a smaller but surer saving.",
				rankingFile, counted(w.better, "grid point"))
		}
		return text
	}
	return ""
}

// certainty says how far a saving can be relied on.
func (f *findings) certainty(s standing) string {
	gain, metric := f.gain(s), f.aim.metric
	switch {
	case !hasInterval(gain):
		return ""
	case f.byPeriod(s.baseline):
		noGain := func(change float64) bool { return !(f.aim.sign()*change < 0) }
		saved, periods := len(slices.DeleteFunc(f.window.differences(s.pair, metric), noGain)), f.coverage.period()+"s"
		howMany := either(saved == gain.N, "all", fmt.Sprint(saved, " of the"))
		text := f.aim.sayf("It saved in %s %d %s", howMany, gain.N, periods)
		if likely := percentages(f.likelyGain(s)); likely != missing {
			text += f.aim.sayf("; over four further %s, the likely range of its saving is %s", periods, likely)
		}
		return text + "."
	case gain.SD == 0:
		return f.aim.sayf("The saving is the same for all %d seeds.", gain.N)
	}
	interval := between(gain.Low, gain.High, f.unit(metric))
	if interval == f.inUnit(gain.Mean, metric) {
		interval += " ± " + f.inUnit(rounded(gain.High-gain.Mean, 1), metric)
	}
	return f.aim.sayf("Over %s, the 95%% interval of its saving is %s.", counted(gain.N, "seed"), interval)
}

func (f *findings) closeRivals(w *finding) string {
	switch {
	case !slices.ContainsFunc(w.standings, func(s standing) bool { return !math.IsNaN(s.pLeader) }):
		return ""
	case w.outcome == unclear && w.rivalCount == 1:
		return "" // that is the baseline
	case w.rivalCount > 0:
		return "It is not significantly different from " + f.nameList(w.rivals, w.rivalCount) + "."
	}
	return "Every other " + either(w.incomparable > 0, "comparable ", "") + "grid point" +
		either(w.unmeasured, " with a value", "") + f.aim.say(" is significantly higher in ") +
		f.noun(f.aim.metric) + either(len(f.aim.limits) > 0, ", or breaks a limit.", ".")
}

// closeLimits names the limits that the leader may not keep.
func (f *findings) closeLimits(w *finding) (text string) {
	for i, l := range f.aim.limits {
		e, offset := f.meanWithInterval(w.leader.point, l.metric), 0.0
		if l.relative {
			e, offset = f.minus(w.leader.pair, l.metric), f.mean(w.base.point, l.metric)
		}
		reach := "its interval"
		if f.byPeriod(w.base.point) {
			e.Low, e.High = likelyRange(e)
			reach = "its likely range"
		}
		if hasInterval(e) && (!l.allows(offset+e.Low, w.bounds[i]) || !l.allows(offset+e.High, w.bounds[i])) {
			text = sentences(text, "It keeps "+l.text+" here, but "+reach+" crosses that limit.")
		}
	}
	return text
}

// withoutLoss continues "saves most", for a setting with no more of the counterweight than the baseline.
func (f *findings) withoutLoss() string {
	return either(f.counterweight == responseTime, "without being slower", "without using more energy")
}

// bestAtNoCost names the setting that saves most at no cost, unless that is the leader.
func (f *findings) bestAtNoCost(w *finding) string {
	switch {
	case !f.has(f.counterweight) || w.free != nil && w.free.point == w.leader.point:
		return ""
	case w.free == nil:
		return f.nothing(w) + f.aim.say(" saves ") + f.withoutLoss() + " than the baseline."
	}
	return f.aim.sayf("%s saves most %s than the baseline: %s%s.", f.name(w.free.key), f.withoutLoss(),
		f.gainText(*w.free), either(w.free.pBaseline > significance, ", which is not significant", ""))
}
