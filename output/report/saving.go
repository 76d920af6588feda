package report

import (
	"slices"

	"github.com/heatsweep/heatsweep/output/chart"
)

// mostSavingPanels fill one row.
const mostSavingPanels = 3

// savingFigure draws what the unbeaten settings save: period by period where
// those are the replicates, and otherwise against what it costs. It has no panels if nothing was compared.
func (f *findings) savingFigure() chart.Figure {
	cases := spread(filtered(f.shown, func(w finding) bool { return len(w.tradeOffs) > 0 }), mostSavingPanels)
	byPeriod := f.useWindow && !f.coverage.poisson && f.coverage.periods.low > 1
	figure := chart.Figure{ID: "saving", Columns: len(cases), Wide: true}
	if byPeriod {
		period := f.coverage.period()
		figure.Title = "The saving, " + period + " by " + period + "."
		figure.Caption = "Each is against the baseline in the same " + period +
			"; a percentage is of the baseline's mean " + period + "."
	} else {
		figure.Title = "The saving, and what it costs."
		figure.Caption = "The baseline, and settings that nothing beats" +
			either(f.coverage.playsTrace || f.fewestSeeds < 2, ".", ", with 95% intervals of the saving.")
	}
	figure.Title, figure.Caption = f.aim.say(figure.Title), f.aim.say(figure.Caption)
	figure.Caption += omission(len(cases), f.caseCount, "cases")
	for _, w := range cases {
		if len(cases) > 1 {
			w.tradeOffs = w.mainTradeOffs()
		}
		figure.Panels = append(figure.Panels, either(byPeriod, f.savingByPeriod, f.savingAgainstCost)(&w))
	}
	return figure
}

// mainTradeOffs keeps the legend of several cases short: the two ends, and the free saving or else the middle.
func (w *finding) mainTradeOffs() []standing {
	const most = 3
	if len(w.tradeOffs) <= most {
		return w.tradeOffs
	}
	few := spread(w.tradeOffs, most)
	if w.free != nil && !slices.ContainsFunc(few, func(s standing) bool { return s.point == w.free.point }) {
		few[1] = *w.free
	}
	return few
}

// savingAxis returns the axis of the goal's saving, and what to multiply a saving by for it.
func (f *findings) savingAxis(base point) (chart.Axis, float64) {
	axis := chart.Axis{Label: f.metric(f.aim.metric).Label + f.aim.say(" saved"), Unit: "%", Zero: true}
	if factor := f.share(1, base, f.aim.metric); factor > 0 {
		return axis, factor
	}
	axis.Unit = f.unit(f.aim.metric)
	return axis, 1
}

func (f *findings) savingByPeriod(w *finding) chart.Panel {
	y, factor := f.savingAxis(w.base.point)
	if y.Unit != "%" && slices.Contains(summedColumns, f.aim.metric) {
		factor = 1 / float64(f.window.count(w.base.point))
	}
	plot := chart.Plot{Title: w.conditions, X: chart.Axis{Label: capitalized(f.coverage.period()), Whole: true}, Y: y}
	for _, s := range w.tradeOffs {
		series := chart.Series{Name: f.choice(s.key)}
		for i, change := range f.window.differences(s.pair, f.aim.metric) {
			series.Points = append(series.Points, chart.Point{X: float64(i + 1), Y: 0 - f.aim.sign()*change*factor})
		}
		if len(series.Points) > mostMarkers {
			series.Kind = chart.Line
		}
		plot.Series = append(plot.Series, series)
	}
	return plot
}

func (f *findings) savingAgainstCost(w *finding) chart.Panel {
	base, other := w.base.point, f.metric(f.counterweight)
	y, factor := f.savingAxis(base)
	unit := unitFor(f.mean(base, other.Name), other.Unit)
	plot := chart.Plot{Title: w.conditions, X: chart.Axis{Label: other.Label, Unit: unit.name}, Y: y}
	for _, s := range w.withBaseline() {
		saving := f.gain(s)
		point := chart.Point{X: f.level(s.pair, other.Name) / unit.size, Y: saving.Mean * factor}
		if s.isBaseline() {
			point.Label = "baseline"
		} else if !f.playsTrace[base] {
			point.YInterval = chart.Interval{Low: saving.Low * factor, High: saving.High * factor}
		}
		series := chart.Series{Name: f.choice(s.key), Kind: chart.Markers, Points: []chart.Point{point}}
		plot.Series = append(plot.Series, series)
	}
	return plot
}
