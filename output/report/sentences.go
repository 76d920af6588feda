package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/warning"
)

// enoughSeeds is the number below which Student's t makes intervals more than 40% wider than the spread warrants.
const enoughSeeds = 5

// name returns a grid point's choices, as they stand in a sentence.
func (f *findings) name(k key) string { return "“" + f.choice(k) + "”" }

func (f *findings) choice(k key) string {
	return cmp.Or(f.label(k, f.choices()), f.label(k, []int{heuristicAxis}))
}

// noun returns a metric's label as it stands within a sentence.
func (f *findings) noun(metric string) string {
	label := []rune(f.metric(metric).Label)
	if unicode.IsLower(label[1]) {
		label[0] = unicode.ToLower(label[0])
	}
	return string(label)
}

// question says what was asked.
func (f *findings) question() string {
	text := "Goal: the lowest " + f.noun(f.aim.metric)
	if len(f.aim.limits) > 0 {
		text += ", with " + strings.Join(f.aim.limitTexts(), " and ")
	}
	if f.aim.metric == dynamicEnergy {
		text += " (dynamic energy is what the jobs add to an idle room, not the whole bill)"
	}
	return text + "."
}

// paragraphs gives each workload one, if there are no more than most, and otherwise sums them up.
func (f *findings) paragraphs(most int) []string {
	switch {
	case len(f.choices()) == 0:
		return []string{"There is nothing to choose between: each workload has one grid point. " +
			"Give the grid a second heuristic, placement or setting."}
	case f.workloads > most:
		return []string{f.tally()}
	}
	var paragraphs []string
	for i := range f.shown {
		text := f.tell(&f.shown[i])
		if workload := f.shown[i].workload; workload != "" {
			text = "At " + workload + ": " + text
		} else {
			text = capitalized(text)
		}
		paragraphs = append(paragraphs, text)
	}
	return paragraphs
}

// tell says in a few sentences how one workload came out.
func (f *findings) tell(w *finding) string {
	leader, base := f.name(w.standings[0].key), f.name(w.baseline.key)
	switch w.outcome {
	case winner:
		return fmt.Sprintf("%s is best. Against the baseline, %s, it %s.%s%s", leader, base, f.savings(w), f.price(w), f.rivalry(w))
	case withinLimits:
		return fmt.Sprintf("%s is the lowest within the limits, which the baseline, %s, breaks. Against that, it %s.%s%s",
			leader, base, f.savings(w), f.price(w), f.rivalry(w))
	case baselineLeads:
		within := ""
		if len(f.aim.limits) > 0 {
			within = " within the limits"
		}
		return fmt.Sprintf("nothing%s beats the baseline, %s.%s", within, base, f.rivalry(w))
	case unclear:
		text := fmt.Sprintf("no winner. %s has the lowest mean, but among %d grid points its lead over the baseline, %s, "+
			"could be chance. On these seeds it %s.", leader, w.points, base, f.savings(w))
		if w.better > 0 {
			text += fmt.Sprintf(" %s shows %s with a smaller but surer saving.", rankingFile, counted(w.better, "grid point"))
		}
		return text
	case untested:
		return fmt.Sprintf("%s is lowest, but one seed cannot show a winner. Against the baseline, %s, it %s.%s",
			leader, base, f.savings(w), f.price(w))
	case noneAllowed:
		return "no winner: every grid point breaks a limit."
	case notComparable:
		return "no winner is named, as the runs were metered over different spans."
	}
	return "there are no two values of " + f.noun(f.aim.metric) + " to compare."
}

// savings continues "it" with what the leader saves: in the goal's metric, and on the bill.
func (f *findings) savings(w *finding) string {
	var parts []string
	lastVerb := ""
	for _, metric := range f.figures {
		change := f.change(&w.ranking, w.standings[0].point, metric)
		if metric != f.aim.metric && !isOnTheBill(metric) || change.N == 0 {
			continue
		}
		verb := "adds "
		if change.Mean <= 0 {
			verb, change = "saves ", negated(change)
		}
		text := f.amount(change.Mean, change, metric) + " in " + f.noun(metric) + f.aside(w, change, metric, len(parts) == 0)
		if verb != lastVerb {
			text, lastVerb = verb+text, verb
		}
		parts = append(parts, text)
	}
	return listed(parts)
}

func isOnTheBill(metric string) bool {
	return metric == dynamicEnergy || slices.Contains(billMetrics, metric)
}

// price says what the leader does to the response time, and which limits it may not keep.
func (f *findings) price(w *finding) (text string) {
	leader := w.standings[0].point
	if f.aim.metric != responseTime {
		change, direction := f.change(&w.ranking, leader, responseTime), "longer"
		if change.Mean < 0 {
			change, direction = negated(change), "shorter"
		}
		if change.Mean == 0 && change.N > 0 && (change.N == 1 || change.SD == 0) {
			text = " Its mean response time is the same."
		} else if change.N > 0 {
			text = fmt.Sprintf(" Its mean response time is %s %s%s.",
				f.amount(change.Mean, change, responseTime), direction, f.aside(w, change, responseTime, true))
		}
	}
	for i, l := range f.aim.limits {
		e, offset := f.mean(leader, l.metric), 0.0
		if l.relative {
			e, offset = f.minus(leader, w.baseline.point, l.metric), f.mean(w.baseline.point, l.metric).Mean
		}
		if e.N > 1 && (!l.allows(offset+e.Low, w.bounds[i]) || !l.allows(offset+e.High, w.bounds[i])) {
			text += " It keeps " + l.text + " on average, but its interval crosses that limit."
		}
	}
	return text
}

func (f *findings) amount(x float64, of output.Estimate, metric string) string {
	return strings.TrimSpace(fixed(x, decimalsOf(of, 3)) + " " + f.metric(metric).Unit)
}

// aside gives a change's share of the baseline's mean, and perhaps its interval.
func (f *findings) aside(w *finding, change output.Estimate, metric string, withInterval bool) string {
	var parts []string
	if share := f.share(w, change, metric); share != "" {
		parts = append(parts, share)
	}
	if withInterval && change.SD > 0 {
		parts = append(parts, "95% interval "+fixed(change.Low, decimalsOf(change, 3))+" to "+f.amount(change.High, change, metric))
	} else if withInterval && change.N > 1 {
		parts = append(parts, "alike for every seed")
	}
	if len(parts) == 0 {
		return ""
	}
	return " (" + strings.Join(parts, "; ") + ")"
}

// share is empty where the baseline's mean is no base for a percentage.
func (f *findings) share(w *finding, change output.Estimate, metric string) string {
	base := f.mean(w.baseline.point, metric).Mean
	if base <= 0 || math.IsNaN(base+change.Mean) || f.metric(metric).Unit == "°C" {
		return ""
	}
	percent := 100 * change.Mean / base
	return fixed(percent, min(decimalsFor(percent, 2), 2)) + "%"
}

func (f *findings) rivalry(w *finding) string {
	switch {
	case f.fewestSeeds < 2:
		return ""
	case w.rivalCount > 0:
		return " It cannot be told from " + f.rivalNames(w) + "."
	case len(f.aim.limits) > 0:
		return " Every other grid point is shown to be worse, or breaks a limit."
	}
	return " Every other grid point is shown to be worse."
}

func (f *findings) rivalNames(w *finding) string {
	var names []string
	for _, k := range w.rivals {
		names = append(names, f.name(k))
	}
	if more := w.rivalCount - len(names); more > 0 {
		names = append(names, fmt.Sprint(more, " more"))
	}
	return listed(names)
}

// tally sums up many workloads.
func (f *findings) tally() string {
	var parts []string
	for o, text := range []string{
		winner: "a grid point beats the baseline", baselineLeads: "nothing beats the baseline",
		withinLimits: "the limits rule out the baseline", unclear: "the lowest cannot be told from the baseline",
		untested: "one seed cannot show a winner", noneAllowed: "every grid point breaks a limit",
		notComparable: "the metered spans differ, so no winner is named", nothingToJudge: "there is nothing to compare",
	} {
		if n := f.outcomes[outcome(o)]; n > 0 {
			parts = append(parts, fmt.Sprintf("in %d %s", n, text))
		}
	}
	text := fmt.Sprintf("Of %d workloads, %s.", f.workloads, strings.Join(parts, "; "))
	wins, champion := map[string]int{}, ""
	for _, w := range f.shown {
		if name := f.name(w.standings[0].key); w.outcome == winner {
			if wins[name]++; wins[name] > wins[champion] {
				champion = name
			}
		}
	}
	if wins[champion] > 1 {
		text += fmt.Sprintf(" %s is best most often: in %d of the %d in the table.", champion, wins[champion], len(f.shown))
	}
	return text
}

// warnings returns what limits the findings, the manifest's own warnings among it.
func (f *findings) warnings(m *output.Manifest) (warnings []string) {
	add := func(condition bool, text string) {
		if condition && !slices.Contains(warnings, text) {
			warnings = append(warnings, text)
		}
	}
	if f.unequal > 0 {
		add(true, output.SpanWarning(f.greatest[f.metricIndex[meteredSpan]]))
	}
	add(f.withoutBaseline > 0, fmt.Sprintf("The baseline has no runs in %s; there, the first grid point stands in for it.",
		counted(f.withoutBaseline, "workload")))
	if len(f.choices()) > 0 {
		add(playsTrace(m), "Every seed plays the same trace, so seeds only break ties between servers. The intervals do not "+
			"cover other jobs: to see how much those matter, repeat the sweep on another period.")
		add(f.fewestSeeds == 1, "One seed is too few for an interval or a test.")
		add(f.fewestSeeds > 1 && f.fewestSeeds < enoughSeeds && !playsTrace(m),
			fmt.Sprintf("%d seeds are too few to tell close grid points apart; 10 or more are usual.", f.fewestSeeds))
	}
	// The spans were judged above, for the part of the sweep that is reported.
	for _, text := range m.WarningList().Texts(warning.UnequalSpans) {
		add(true, text)
	}
	return warnings
}

func listed(items []string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

func capitalized(text string) string {
	letters := []rune(text)
	letters[0] = unicode.ToUpper(letters[0])
	return string(letters)
}
