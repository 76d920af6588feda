package figures

import (
	"fmt"
	"slices"

	"github.com/heatsweep/heatsweep/experiments/internal/study"
	"github.com/heatsweep/heatsweep/output/chart"
)

// The figures of fuzzy priority.

func loadTitle(load float64) string { return fmt.Sprintf("Load ρ = %v", load) }

func fuzzyFactor(b *builder) chart.Figure {
	f := chart.Figure{
		Title: "Energy and response time against the fuzzy factor",
		Caption: "The chain energy-aware/perf-aware keeps the servers whose energy cost is within the lowest share f " +
			"of the range, and takes the fastest of them. f = −1 is energy-aware alone and f = 2 is perf-aware " +
			"alone; those two stand apart, not to scale.",
	}
	x := chart.Axis{Label: "Fuzzy factor f", Even: true, Ticks: []chart.Tick{
		{At: -1, Label: "−1"}, {At: 0, Label: "0"}, {At: 0.25}, {At: 0.5, Label: "0.5"},
		{At: 0.75}, {At: 1, Label: "1"}, {At: 2, Label: "2"},
	}}
	factors := b.factors(slices.Concat([]float64{-1}, study.Factors, []float64{2}), study.EnergyChain)
	for _, load := range b.panelLoads(study.ThreeLoads, study.EnergyChain) {
		energy := b.againstFactor("Total energy (left axis)", load, factors, study.Energy)
		response := b.againstFactor("Mean response time (right axis)", load, factors, study.Response)
		response.Right = true
		f.Panels = append(f.Panels, chart.Plot{
			Title: loadTitle(load), X: x, Y: metricAxis(study.Energy), Right: metricAxis(study.Response),
			Series: []chart.Series{energy, response},
		})
	}
	return f
}

func (b *builder) againstFactor(name string, load float64, factors []float64, metric string) chart.Series {
	var points []chart.Point
	for i, f := range factors {
		if i > 0 && (factors[i-1] < 0 || f > 1) {
			points = append(points, lineBreak) // no line to -1 or 2
		}
		k := study.Key{Heuristic: study.EnergyChain, Load: load, Placement: study.LOC, Fuzzy: f}
		point := chart.Point{X: f, Key: factorKey(f)}
		point.Y, point.YInterval = b.estimate(k, metric)
		points = append(points, point)
	}
	return b.series(name, chart.LineAndMarkers, points)
}

func tradeoff(b *builder) chart.Figure {
	f := chart.Figure{
		Title: "The trade-off between energy and response time",
		Caption: "The curve is energy-aware/perf-aware as f goes from 0 to 1, and the single points are " +
			"the six heuristics. Lower and further left is better. " +
			"Factors that keep the same types of server give the same point.",
	}
	for _, load := range b.panelLoads(study.ThreeLoads, study.EnergyChain) {
		curve := b.curve(study.EnergyChain, study.Key{Heuristic: study.EnergyChain, Load: load, Placement: study.LOC})
		for i, point := range curve.Points {
			if slices.Contains([]string{factorKey(0), factorKey(0.6), factorKey(1)}, point.Key) {
				curve.Points[i].Label = point.Key
			}
		}
		series := []chart.Series{curve}
		for _, heuristic := range study.Heuristics {
			point := b.outcome(study.Key{Heuristic: heuristic, Load: load, Placement: study.LOC})
			series = append(series, b.series(heuristic, chart.Markers, []chart.Point{point}))
		}
		f.Panels = append(f.Panels, tradeoffPlot(loadTitle(load), series))
	}
	return f
}

func chains(b *builder) chart.Figure {
	f := chart.Figure{
		Title: "Three trade-off curves",
		Caption: "Three first objectives, each followed by perf-aware, as f goes from 0 to 1. " +
			"Each curve starts at its upper left; at f = 1 its first objective only breaks ties.",
	}
	for _, load := range b.panelLoads(study.ThreeLoads, study.Chains...) {
		var series []chart.Series
		for _, chain := range study.Chains {
			series = append(series, b.curve(chain, study.Key{Heuristic: chain, Load: load, Placement: study.LOC}))
		}
		f.Panels = append(f.Panels, tradeoffPlot(loadTitle(load), series))
	}
	return f
}

func placedChains(b *builder) chart.Figure {
	f := chart.Figure{Title: "The trade-off curves under the four placements"}
	for _, load := range b.panelLoads([]float64{0.8}, study.Chains...) {
		f.Caption = fmt.Sprintf("The three chains of Figure 7 at load %v, as f goes from 0 at the upper left to 1.", load)
		for _, chain := range study.Chains {
			var series []chart.Series
			for _, placement := range study.Placements {
				series = append(series, b.curve(placement, study.Key{Heuristic: chain, Load: load, Placement: placement}))
			}
			plot := tradeoffPlot(chain, series)
			plot.X.Label += fmt.Sprintf(" at ρ = %v", load)
			plot.X.Shared, plot.Y.Shared = true, true
			f.Panels = append(f.Panels, plot)
		}
	}
	return f
}

func tradeoffPlot(title string, series []chart.Series) chart.Plot {
	return chart.Plot{Title: title, X: metricAxis(study.Energy), Y: metricAxis(study.Response), Series: series}
}

// curve returns the outcomes at k for each factor from 0 to 1.
func (b *builder) curve(name string, k study.Key) chart.Series {
	var points []chart.Point
	for _, f := range b.factors(study.Factors, study.Chains...) {
		if f >= 0 && f <= 1 {
			k.Fuzzy = f
			point := b.outcome(k)
			point.Key = factorKey(f)
			points = append(points, point)
		}
	}
	return b.series(name, chart.LineAndMarkers, points)
}

func (b *builder) outcome(k study.Key) (point chart.Point) {
	point.X, point.XInterval = b.estimate(k, study.Energy)
	point.Y, point.YInterval = b.estimate(k, study.Response)
	return point
}

func factorKey(f float64) string { return fmt.Sprintf("f = %v", f) }
