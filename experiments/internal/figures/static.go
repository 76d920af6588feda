package figures

import (
	"fmt"
	"slices"

	"github.com/heatsweep/heatsweep/experiments/internal/study"
	"github.com/heatsweep/heatsweep/output/chart"
)

// The figures that have no seeds.

func processors(b *builder) chart.Figure {
	points := func(list []study.Processor, labelled bool) []chart.Point {
		result := make([]chart.Point, len(list))
		for i, p := range list {
			result[i] = chart.Point{X: 1000 * p.Indices().Energy, Y: 1000 * p.Indices().Time, Key: p.Name}
			if labelled {
				result[i].Label = p.Name
			}
		}
		return result
	}
	plot := chart.Plot{
		X: chart.Axis{Label: "Energy index", Unit: "W per 1000 Passmark"},
		Y: chart.Axis{Label: "Performance index", Unit: "1000 / Passmark", Zero: true},
	}
	caption := "The performance index is the reciprocal of the Passmark score, " +
		"and the energy index is that times the thermal design power. " +
		"Less is better in both. The paper plots over 500 processors but lists only the five that it simulates"
	if len(b.Others) == 0 {
		caption += ", so only those are drawn; --processors FILE.csv adds others."
	} else {
		caption += fmt.Sprintf("; the %d others here are from the file given with --processors.", len(b.Others))
		plot.Series = append(plot.Series, b.series("Other processors", chart.Backdrop, points(b.Others, false)))
	}
	frontier := study.Frontier(slices.Concat(b.Processors, b.Others), study.Processor.Indices)
	plot.Series = append(plot.Series,
		b.series("Pareto frontier", chart.Guide, points(frontier, false)),
		b.series("The paper's five", chart.Markers, points(b.Processors, true)))
	if len(b.Others) > 0 { // a few slow processors would crowd the rest into a corner
		plot.X.Log, plot.Y.Zero, plot.Y.Log = true, false, true
	}
	return chart.Figure{Title: "The processors", Caption: caption, Panels: []chart.Panel{plot}}
}

func inlets(b *builder) chart.Figure {
	plot := chart.Plot{
		X: chart.Axis{Label: "Slot", Whole: true},
		Y: chart.Axis{Label: "Inlet rise above the supply air", Unit: "°C", Zero: true},
	}
	lowestC := 0.0
	for _, placement := range study.Placements {
		rises := b.RisesC[placement]
		b.count(placement, len(rises) > 0)
		if len(rises) == 0 {
			continue
		}
		peakC := slices.Max(rises)
		lowestC = min(lowestC, slices.Min(rises))
		series := chart.Series{Name: fmt.Sprintf("%s, peak %.2f °C", placement, peakC), Style: placement}
		for slot, riseC := range rises {
			series.Points = append(series.Points, chart.Point{X: float64(slot), Y: riseC})
		}
		plot.Series, plot.Rules = append(plot.Series, series), append(plot.Rules, chart.Rule{Y: peakC, Style: placement})
	}
	caption := "Every server draws its reference power. The paper gives no supply temperature, " +
		"so each inlet is shown as its rise above the supply air. The horizontal lines are the peaks."
	if lowestC < 0 {
		caption += " A rise below zero comes from negative entries of the matrix."
	}
	return chart.Figure{
		Title: "Inlet temperatures under the four placements", Caption: caption, Wide: true, Panels: []chart.Panel{plot},
	}
}
