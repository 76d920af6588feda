package report

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// acrossCases says whether the leader stays the same, what it saves, and how the cases came out.
func (f *findings) acrossCases() []string {
	paragraphs := []string{sentences(f.leadership(), f.tally())}
	// One that is unbeaten because it always leads has been named.
	if n := len(f.alwaysUnbeaten); n > 1 || n == 1 && !f.leadsThroughout(f.alwaysUnbeaten[0]) {
		paragraphs = append(paragraphs, "Unbeaten in every case, on "+f.criteria()+" together: "+f.unbeatenNames()+".")
	}
	return paragraphs
}

// unbeatenNames lists the choices that are always unbeaten or, if that would be long, their heuristics.
func (f *findings) unbeatenNames() string {
	const mostNames, shortList = 8, 200
	keys, n := f.alwaysUnbeaten, len(f.alwaysUnbeaten)
	if text := f.nameList(keys[:min(n, mostNames)], n); len(text) <= shortList && n <= mostNames {
		return text
	}
	if !slices.Contains(f.choices(), heuristicAxis) || f.isOptional(heuristicAxis) {
		return f.nameList(spread(keys, 3), n)
	}
	heuristics := distinct(mapped(keys, func(k key) string { return "“" + f.label(k, []int{heuristicAxis}) + "”" }))
	return counted(n, "setting") + " of " + listedOf(heuristics[:min(len(heuristics), mostNames)], len(heuristics))
}

func (f *findings) leadsThroughout(k key) bool {
	choices := f.choices()
	return !slices.ContainsFunc(f.leaders, func(e entry) bool { return f.compare(e.key, k, choices) != 0 })
}

func (f *findings) leadership() string {
	const mostLeaders = 3
	if len(f.leaders) < 2 {
		return ""
	}
	byLeader := f.groups(f.leaders, f.choices())
	if len(byLeader) == 1 {
		where := "at every value of " + listed(f.names(f.conditions()))
		if len(f.leaders) < f.caseCount {
			where = fmt.Sprintf("in the %d cases that have one", len(f.leaders))
		}
		return fmt.Sprintf("The leader is the same %s: %s.", where, f.leaderOf(byLeader[0]))
	}
	text := "The leader changes"
	changing, steady := f.conditionsThatMatter()
	if len(changing) > 0 {
		text += " with " + listed(f.names(changing))
	}
	if len(changing) > 0 && len(steady) > 0 {
		text += ", but not with " + listed(f.names(steady))
	}
	text += "."
	slices.SortStableFunc(byLeader, func(p, q group) int { return len(q) - len(p) })
	for _, led := range byLeader[:min(len(byLeader), mostLeaders)] {
		where := fmt.Sprintf("In %d of the %d cases", len(led), f.caseCount)
		if len(led) == 1 {
			where = "At " + f.label(led.key(), f.conditions())
		}
		text += fmt.Sprintf(" %s it is %s.", where, f.leaderOf(led))
	}
	if more := len(byLeader) - mostLeaders; more > 0 {
		text += fmt.Sprintf(" The rest have %s.", counted(more, "other leader"))
	}
	return text
}

// conditionsThatMatter splits the conditions by whether the leader changes when only they do.
func (f *findings) conditionsThatMatter() (changing, steady []int) {
	choices := f.choices()
	for _, a := range f.conditions() {
		lines := f.groups(f.leaders, f.varying(append(choices, a)...))
		if slices.ContainsFunc(lines, func(line group) bool { return len(f.groups(line, choices)) > 1 }) {
			changing = append(changing, a)
		} else if len(lines) < len(f.leaders) {
			steady = append(steady, a)
		}
	}
	return changing, steady
}

// leaderOf names the leader of some cases, with the range of its saving and of what that costs.
func (f *findings) leaderOf(led group) string {
	text := f.name(led.key())
	if !slices.ContainsFunc(led, func(e entry) bool { return !e.isBaseline() }) {
		return text + ", the baseline"
	}
	text += f.aim.sayf(", which saves %s in %s", f.changes(led, f.aim.metric, -f.aim.sign()), f.noun(f.aim.metric))
	if other := f.counterweight; f.has(other) {
		text += fmt.Sprintf(", while the %s changes by %s", f.noun(other), signed(f.changes(led, other, 1)))
	}
	return text
}

// changes gives the range of the entries' changes from their baselines, times a sign: in per cent, if it can.
func (f *findings) changes(entries []entry, metric string, sign float64) string {
	var amounts, percents extent
	relative := true
	for _, e := range entries {
		change := sign * f.minus(e.pair, metric).Mean
		percent := f.share(change, e.baseline, metric)
		amounts.add(change)
		percents.add(percent)
		relative = relative && !math.IsNaN(percent)
	}
	return either(relative, percents.inPercent(), amounts.in(f.unit(metric)))
}

// tally says how the cases came out.
func (f *findings) tally() string {
	var parts []string
	for o, n := range f.outcomes {
		text := f.aim.say(outcomes[o].words)
		if n == f.caseCount {
			return fmt.Sprintf("In %s cases %s.", either(n == 2, "both", "all "+whole(n)), text)
		} else if n > 0 {
			parts = append(parts, fmt.Sprintf("in %d %s", n, text))
		}
	}
	return fmt.Sprintf("Of %d cases, %s.", f.caseCount, strings.Join(parts, "; "))
}
