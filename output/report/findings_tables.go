package report

import (
	"math"
	"slices"
)

// yearColumn gives the money, or else the energy, that a standing would save in a year.
func (f *findings) yearColumn() (heading string, text func(s *standing, base point) string) {
	metric := either(f.has(cost), cost, facilityEnergy)
	return either(metric == cost, "Cost", "Energy") + " saved a year", func(s *standing, base point) string {
		if !f.useWindow {
			return missing
		}
		return f.yearly(f.saving(s, base, metric).Mean, base, metric)
	}
}

// tradeOffTable lists the unbeaten settings of a case, and its baseline. A brief one fits a terminal.
func (f *findings) tradeOffTable(w *finding, brief bool) *Table {
	if len(w.tradeOffs) == 0 {
		return nil
	}
	base, goal := w.baseline.point, f.aim.metric
	figure := func(heading string, text func(*standing) string) tableColumn[standing] {
		return tableColumn[standing]{heading, func(s standing) Cell { return Cell{text(&s), Number} }}
	}
	gain := func(heading string, text func(*standing) string) tableColumn[standing] {
		return figure(heading, func(s *standing) string { return either(s.point == base, missing, text(s)) })
	}
	saving := func(s *standing) float64 { return f.gain(s, base).Mean }
	heading, name := "Setting", f.choice
	if choices := f.choices(); len(choices) == 1 && !f.isOptional(choices[0]) {
		a := choices[0]
		heading, name = f.axisLabel(a), func(k key) string { return f.axes[a].text(f.code(k, a)) }
	}
	columns := []tableColumn[standing]{
		{heading, func(s standing) Cell { return Cell{Text: name(s.key) + either(s.point == base, " (baseline)", "")} }},
		gain(f.aim.say("Saving"), func(s *standing) string { return f.amount(saving(s), base, goal) }),
		gain("Of the greatest", func(s *standing) string {
			return percentage(either(saving(s) > 0, 100*saving(s)/saving(w.leader()), math.NaN()))
		}),
	}
	if !brief {
		columns = append(columns, gain("Likely range", func(s *standing) string { return percentages(f.likelySaving(s, base)) }))
	}
	if heading, inAYear := f.yearColumn(); !brief {
		columns = append(columns, gain(heading, func(s *standing) string { return inAYear(s, base) }))
	}
	if f.useWindow && slices.ContainsFunc(w.tradeOffs, func(s standing) bool { return f.coversOther(s.point, base) }) {
		columns = append(columns, gain("For the same work", func(s *standing) string {
			return percentage(f.percent(f.aim.sign()*f.savingPerCover(s.point, base, goal), base, goal))
		}))
	}
	for _, metric := range slices.Compact([]string{waitTime, responseTime, f.counterweight(f.aim), boots}) {
		if f.greatestOf(metric) > 0 {
			unit := unitFor(max(f.mean(base, metric).Mean, f.mean(w.leader().point, metric).Mean), f.metric(metric).Unit)
			columns = append(columns, figure(f.metric(metric).Label, func(s *standing) string {
				level := f.level(s.point, base, metric)
				return either(level < unit.size, quantity(level, f.metric(metric).Unit), unit.between(level, level))
			}))
		}
	}
	caption := "Settings that nothing beats on " + f.criteria() + " together"
	if len(w.tradeOffs) < w.unbeatenCount {
		caption += " (" + whole(len(w.tradeOffs)) + " of " + whole(w.unbeatenCount) + ")"
	}
	caption += ", over the time covered"
	rows := append(slices.Clone(w.tradeOffs), *w.base())
	slices.SortStableFunc(rows, func(p, q standing) int { return falseFirst(p.level > q.level, q.level > p.level) })
	return tableOf(caption, rows, columns)
}

var badges = [...]Cell{
	winner: {"significant", Good}, baselineLeads: {"baseline leads", Caution}, withinLimits: {"within limits", Caution},
	unclear: {"not significant", Caution}, untested: {"untested", Caution}, noneAllowed: {"breaks a limit", Bad},
	notComparable: {"not comparable", Bad}, nothingToJudge: {"no rival", Caution},
}

// caseTable has a row for each of some cases.
func (f *findings) caseTable(cases []finding, omitted string) *Table {
	goal, other := f.aim.metric, f.counterweight(f.aim)
	ofLeader := func(heading string, style Style, text func(s *standing, base point) string) tableColumn[finding] {
		return tableColumn[finding]{heading, func(w finding) Cell {
			if !w.hasLeader() || style == Number && w.outcome == baselineLeads {
				return Cell{missing, style}
			}
			return Cell{text(w.leader(), w.baseline.point), style}
		}}
	}
	year, inAYear := f.yearColumn()
	columns := []tableColumn[finding]{
		{"Case", func(w finding) Cell { return Cell{Text: w.conditions} }},
		ofLeader(f.aim.say("Saves most"), "", func(s *standing, _ point) string { return f.choice(s.key) }),
		ofLeader(f.aim.say("Saving"), Number, func(s *standing, base point) string {
			return f.amount(f.gain(s, base).Mean, base, goal)
		}),
		ofLeader("Likely range", Number, func(s *standing, base point) string { return percentages(f.likelySaving(s, base)) }),
		ofLeader(year, Number, inAYear),
		{"Verdict", func(w finding) Cell { return badges[w.outcome] }},
		ofLeader(f.metric(other).Label, Number, func(s *standing, base point) string {
			return signed(percentage(f.share(f.change(s, base, other).Mean, base, other)))
		}),
		ofLeader("Boots", Number, func(s *standing, base point) string {
			return either(f.greatestOf(boots) > 0, number(f.level(s.point, base, boots)), missing)
		}),
		{f.aim.say("Saves most ") + f.withoutLoss(), func(w finding) Cell {
			if w.free == nil {
				return Cell{Text: missing}
			}
			return Cell{Text: f.choice(w.free.key) + ": " + f.amount(f.gain(w.free, w.baseline.point).Mean, w.baseline.point, goal)}
		}},
	}
	baseline := f.choice(cases[0].baseline.key)
	caption := f.metric(goal).Label + " against the baseline, “" + baseline + "”."
	if slices.ContainsFunc(cases, func(w finding) bool { return f.choice(w.baseline.key) != baseline }) {
		caption = f.metric(goal).Label + " against each case's baseline."
		columns = append(columns, tableColumn[finding]{"Baseline", func(w finding) Cell {
			return Cell{Text: f.choice(w.baseline.key)}
		}})
	}
	return tableOf(caption+omitted, cases, columns)
}
