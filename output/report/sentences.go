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
func (f *findings) nameList(keys []key, all int) string {
	var names []string
	for _, k := range keys {
		names = append(names, f.name(k))
	}
	return listedOf(names, all)
}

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
	nouns := []string{f.noun(f.aim.metric), f.noun(f.counterweight(f.aim))}
	if f.greatestOf(boots) > 0 && f.aim.metric != boots {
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
	leader, base := f.name(w.leader().key), f.name(w.baseline.key)
	within := f.withinLimits()
	var text string
	switch w.outcome {
	case winner, unclear, untested:
		text = fmt.Sprintf(f.aim.say("%s saves most in %s%s: %s against the baseline, %s%s."), leader, f.noun(f.aim.metric), within,
			f.amount(f.gain(w.leader(), w.baseline.point).Mean, w.baseline.point, f.aim.metric), base, f.sideEffects(w))
		if w.leader().level > w.base().level {
			text = f.lowestAllowed(w)
		}
	case withinLimits:
		text = f.lowestAllowed(w)
	case baselineLeads:
		return []string{sentences(fmt.Sprintf(f.aim.say("Nothing%s%s has a lower %s than the baseline, %s."),
			either(w.incomparable > 0, " comparable", ""), within, f.noun(f.aim.metric), base), f.closeRivals(w))}
	case noneAllowed:
		return []string{"No winner: every grid point breaks a limit."}
	case notComparable:
		return []string{"No winner: nothing is comparable with the baseline, " + base + "."}
	default:
		if w.points > 1 && !math.IsNaN(w.leader().level) {
			return []string{fmt.Sprintf("No winner: the baseline, %s, has no value of %s. Choose another with --baseline.",
				base, f.noun(f.aim.metric))}
		}
		return []string{"There are no two values of " + f.noun(f.aim.metric) + " to compare."}
	}
	return []string{
		sentences(text, f.perWork(w), f.otherSavings(w), f.inAYear(w)),
		sentences(f.whyNoWinner(w), f.certainty(w), f.closeRivals(w), f.closeLimits(w), f.bestAtNoCost(w)),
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

func (f *findings) lowestAllowed(w *finding) string {
	saving := f.gain(w.leader(), w.baseline.point).Mean
	return fmt.Sprintf(f.aim.say("%s has the lowest %s within the limits, which the baseline, %s, breaks. Against that, it %s%s."),
		f.name(w.leader().key), f.noun(f.aim.metric), f.name(w.baseline.key),
		f.aim.say(f.savesOrAdds(saving, w.baseline.point, f.aim.metric)), f.sideEffects(w))
}

// share is [measurements.percent], but NaN where a percentage means nothing to people.
func (f *findings) share(change float64, base point, metric string) float64 {
	return either(f.metric(metric).Unit == "°C", math.NaN(), f.percent(change, base, metric))
}

// amount gives a change in its unit, and as a share of the baseline's mean.
func (f *findings) amount(change float64, base point, metric string) string {
	text := quantity(change, f.metric(metric).Unit)
	if share := f.share(change, base, metric); !math.IsNaN(share) {
		text += " (" + percentage(share) + ")"
	}
	return text
}

func (f *findings) savesOrAdds(saving float64, base point, metric string) string {
	return either(saving < 0, "adds ", "saves ") + f.amount(math.Abs(saving), base, metric)
}

// sideEffects continues a sentence with what the leader does to the users' time, and to the servers.
func (f *findings) sideEffects(w *finding) string {
	leader, base := w.leader(), w.baseline.point
	changeIn := func(metric string) float64 {
		change := f.change(leader, base, metric).Mean
		return either(metric != f.aim.metric && math.Abs(change) > rounding*f.mean(base, metric).Mean, change, 0)
	}
	var parts []string
	waitS, responseS := changeIn(waitTime), changeIn(responseTime)
	if waitS != 0 {
		parts = append(parts, f.timeChange(leader, base, waitTime))
	}
	// Where jobs run as fast as before, the wait says it all.
	if responseS != 0 && math.Abs(responseS-waitS) > 0.05*math.Abs(responseS) {
		parts = append(parts, f.timeChange(leader, base, responseTime))
	}
	if len(parts) == 0 && f.aim.metric != responseTime && f.aim.metric != waitTime && f.has(responseTime) {
		parts = append(parts, "the mean response time stays the same")
	}
	if before, change := f.mean(base, boots).Mean, changeIn(boots); change != 0 {
		parts = append(parts, "servers boot "+number(before+change)+" times"+either(before > 0, " instead of "+number(before), ""))
	}
	if len(parts) == 0 {
		return ""
	}
	return ", while " + listed(parts)
}

// timeChange says how a time changes: from what to what, or by how much if that would hardly show.
func (f *findings) timeChange(s *standing, base point, metric string) string {
	const hardly = 0.1
	change, beforeS := f.change(s, base, metric), f.mean(base, metric).Mean
	percent := f.percent(change.Mean, base, metric)
	text := fmt.Sprintf("the %s goes from %s to %s", f.noun(metric), quantity(beforeS, "s"), quantity(beforeS+change.Mean, "s"))
	var asides []string
	if math.Abs(change.Mean) < hardly*beforeS {
		text = fmt.Sprintf("the %s of %s %s by %s", f.noun(metric), quantity(beforeS, "s"),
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

// perWork puts the saving for each unit of work or time beside the plain one, if the leader covers another amount.
func (f *findings) perWork(w *finding) string {
	leader, base := w.leader().point, w.baseline.point
	if !slices.Contains(billMetrics, f.aim.metric) || !f.coversOther(leader, base) {
		return ""
	}
	return capitalized(f.perCover(leader, base, f.aim.metric)) + "."
}

// listSavings lists the leader's savings in some metrics, as in "saves 5 kWh in energy and adds 2 kg in carbon".
func (f *findings) listSavings(w *finding, metrics []string, write func(saving float64, metric string) string) string {
	var parts []string
	lastVerb := ""
	for _, metric := range metrics {
		saving := f.saving(w.leader(), w.baseline.point, metric)
		if saving.N == 0 || metric != f.energy() && !slices.Contains(billMetrics, metric) {
			continue
		}
		text, verb := write(math.Abs(saving.Mean), metric)+" in "+f.noun(metric), either(saving.Mean < 0, "adds ", "saves ")
		parts, lastVerb = append(parts, either(verb == lastVerb, "", verb)+text), verb
	}
	return listed(parts)
}

func (f *findings) otherSavings(w *finding) string {
	text := f.listSavings(w, f.figures[1:], func(x float64, metric string) string { return f.amount(x, w.baseline.point, metric) })
	return either(text == "", "", "It "+text+".")
}

// yearly carries a sum over a baseline's window on for a year.
func (f *findings) yearly(sum float64, base point, metric string) string {
	return quantity(sum*secondsPerYear/f.window.span(base).seconds(), f.metric(metric).Unit)
}

func (f *findings) inAYear(w *finding) string {
	if !f.useWindow {
		return ""
	}
	text := f.listSavings(w, f.figures, func(x float64, metric string) string { return f.yearly(x, w.baseline.point, metric) })
	rate := either(f.has(cost), "rate and prices", "rate")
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
			text += fmt.Sprintf(f.aim.say(" %s shows %s with a smaller but surer saving."), rankingFile, counted(w.better, "grid point"))
		}
		return text
	}
	return ""
}

// certainty says how far the leader's saving can be relied on.
func (f *findings) certainty(w *finding) string {
	leader, base, unit := w.leader(), w.baseline.point, f.metric(f.aim.metric).Unit
	saving := f.gain(leader, base)
	switch {
	case !hasInterval(saving):
		return ""
	case f.byPeriod(base):
		noSaving := func(change float64) bool { return !(f.aim.sign()*change < 0) }
		saved := len(slices.DeleteFunc(f.window.differences(leader.point, base, f.aim.metric), noSaving))
		periods := f.coverage.period() + "s"
		text := fmt.Sprintf(f.aim.say("It saved in %s %d %s"),
			either(saved == saving.N, "all", fmt.Sprint(saved, " of the")), saving.N, periods)
		if low, high := f.likelySaving(leader, base); !math.IsNaN(low) {
			text += fmt.Sprintf(f.aim.say("; over four further %s, the likely range of its saving is %s"),
				periods, percentages(low, high))
		}
		return text + "."
	case saving.SD == 0:
		return fmt.Sprintf(f.aim.say("The saving is the same for all %d seeds."), saving.N)
	}
	interval := between(saving.Low, saving.High, unit)
	if interval == quantity(saving.Mean, unit) {
		interval += " ± " + quantity(rounded(saving.High-saving.Mean, 1), unit)
	}
	return fmt.Sprintf(f.aim.say("Over %s, the 95%% interval of its saving is %s."), counted(saving.N, "seed"), interval)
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
	leader, base := w.leader().point, w.baseline.point
	for i, l := range f.aim.limits {
		e, offset := f.mean(leader, l.metric), 0.0
		if l.relative {
			e, offset = f.minus(leader, base, l.metric), f.mean(base, l.metric).Mean
		}
		reach := "its interval"
		if f.byPeriod(base) {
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
	return either(f.counterweight(f.aim) == responseTime, "without being slower", "without using more energy")
}

// bestAtNoCost names the setting that saves most at no cost, unless that is the leader.
func (f *findings) bestAtNoCost(w *finding) string {
	switch {
	case !f.has(f.counterweight(f.aim)) || w.free != nil && w.free.point == w.leader().point:
		return ""
	case w.free == nil:
		return "Nothing" + either(w.incomparable > 0, " comparable", "") + f.withinLimits() +
			f.aim.say(" saves ") + f.withoutLoss() + " than the baseline."
	}
	saving := f.gain(w.free, w.baseline.point).Mean
	return fmt.Sprintf(f.aim.say("%s saves most %s than the baseline: %s%s."), f.name(w.free.key), f.withoutLoss(),
		f.amount(saving, w.baseline.point, f.aim.metric), either(w.free.pBaseline > significance, ", which is not significant", ""))
}
