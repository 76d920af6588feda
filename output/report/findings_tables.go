package report

import (
	"slices"
)

// figureColumn is a column of a table of standings.
type figureColumn struct {
	heading string
	text    func(standing) string
}

// savingColumns give a standing's saving, how sure it is, and the money or else the energy of a year.
func (f *findings) savingColumns() (saving, likely, year figureColumn) {
	metric := either(f.has(cost), cost, facilityEnergy)
	saving = figureColumn{f.aim.say("Saving"), f.gainText}
	likely = figureColumn{"Likely range", func(s standing) string { return percentages(f.likelyGain(s)) }}
	year = figureColumn{either(metric == cost, "Cost", "Energy") + " saved a year", func(s standing) string {
		if !f.useWindow {
			return missing
		}
		return f.yearly(f.saving(s, metric).Mean, s.baseline, metric)
	}}
	return saving, likely, year
}

// tradeOffTable lists the unbeaten settings of a case, and its baseline. A brief one fits a terminal.
func (f *findings) tradeOffTable(w *finding, brief bool) *Table {
	if len(w.tradeOffs) == 0 {
		return nil
	}
	rows := w.withBaseline()
	slices.SortStableFunc(rows, func(p, q standing) int { return falseFirst(p.level > q.level, q.level > p.level) })
	t := &Table{Caption: "Settings that nothing beats on " + f.criteria() + " together"}
	if len(w.tradeOffs) < w.unbeatenCount {
		t.Caption += " (" + whole(len(w.tradeOffs)) + " of " + whole(w.unbeatenCount) + ")"
	}
	t.Caption += ", over the time covered"

	heading, name := "Setting", f.choice
	if choices := f.choices(); len(choices) == 1 && !f.isOptional(choices[0]) {
		a := choices[0]
		heading, name = f.axisLabel(a), func(k key) string { return f.axes[a].text(f.code(k, a)) }
	}
	addColumn(t, rows, heading, func(s standing) Cell {
		return Cell{Text: name(s.key) + either(s.isBaseline(), " (baseline)", "")}
	})
	addGain := func(c figureColumn) {
		addColumn(t, rows, c.heading, func(s standing) Cell {
			return Cell{either(s.isBaseline(), missing, c.text(s)), Number}
		})
	}
	saving, likely, year := f.savingColumns()
	addGain(saving)
	addGain(figureColumn{"Of the greatest", func(s standing) string {
		gain := f.toldGain(s)
		return either(gain > 0, percentage(100*gain/f.toldGain(w.leader)), missing)
	}})
	if !brief {
		addGain(likely)
		addGain(year)
	}
	if f.useWindow && slices.ContainsFunc(w.tradeOffs, func(s standing) bool { return f.coversOther(s.pair) }) {
		addGain(figureColumn{"For the same work", func(s standing) string { return percentage(f.gainPerCover(s)) }})
	}
	for _, metric := range slices.Compact([]string{waitTime, responseTime, f.counterweight, boots}) {
		if f.occurs(metric) {
			unit := unitFor(max(f.mean(w.base.point, metric), f.mean(w.leader.point, metric)), f.unit(metric))
			addColumn(t, rows, f.metric(metric).Label, func(s standing) Cell {
				level := f.level(s.pair, metric)
				return Cell{either(level < unit.size, f.inUnit(level, metric), unit.between(level, level)), Number}
			})
		}
	}
	return t
}

// caseTable has a row for each of some cases.
func (f *findings) caseTable(cases []finding, omitted string) *Table {
	t := &Table{}
	addFigure := func(c figureColumn) {
		addColumn(t, cases, c.heading, func(w finding) Cell {
			if !w.hasLeader() || w.outcome == baselineLeads {
				return Cell{missing, Number}
			}
			return Cell{c.text(w.leader), Number}
		})
	}
	addColumn(t, cases, "Case", func(w finding) Cell { return Cell{Text: w.conditions} })
	addColumn(t, cases, f.aim.say("Saves most"), func(w finding) Cell {
		return Cell{Text: either(w.hasLeader(), f.choice(w.leader.key), missing)}
	})
	saving, likely, year := f.savingColumns()
	addFigure(saving)
	addFigure(likely)
	addFigure(year)
	addColumn(t, cases, "Verdict", func(w finding) Cell { return outcomes[w.outcome].badge })
	addFigure(figureColumn{f.metric(f.counterweight).Label, func(s standing) string {
		return signed(percentage(f.share(f.change(s, f.counterweight).Mean, s.baseline, f.counterweight)))
	}})
	if f.occurs(boots) {
		addFigure(figureColumn{"Boots", func(s standing) string { return number(f.level(s.pair, boots)) }})
	}
	addColumn(t, cases, f.aim.say("Saves most ")+f.withoutLoss(), func(w finding) Cell {
		if w.free == nil {
			return Cell{Text: missing}
		}
		return Cell{Text: f.choice(w.free.key) + ": " + f.gainText(*w.free)}
	})
	baseline := f.choice(cases[0].base.key)
	against := "the baseline, “" + baseline + "”"
	if slices.ContainsFunc(cases, func(w finding) bool { return f.choice(w.base.key) != baseline }) {
		against = "each case's baseline"
		addColumn(t, cases, "Baseline", func(w finding) Cell { return Cell{Text: f.choice(w.base.key)} })
	}
	t.Caption = f.metric(f.aim.metric).Label + " against " + against + "." + omitted
	return t
}
