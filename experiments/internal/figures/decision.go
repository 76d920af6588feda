package figures

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/experiments/internal/study"
	"github.com/heatsweep/heatsweep/output/chart"
)

func decision(b *builder) chart.Figure {
	d := b.Decision
	if d == nil {
		return chart.Figure{}
	}
	frontier := study.Frontier(d.Candidates, func(c study.Candidate) study.Costs { return c.Costs })
	plot := chart.Plot{
		X: chart.Axis{Label: "First objective: energy cost", Unit: "kWh"},
		Y: chart.Axis{Label: "Second objective: duration", Unit: "s"},
		Series: []chart.Series{
			b.series("Available server", chart.Backdrop, labelTypes(d.Candidates)),
			b.series("Pareto frontier", chart.Guide, candidatePoints(frontier)),
		},
	}
	least, most := span(d.Candidates)
	fuzzyKWh := least.Energy + float64(d.Fuzzy*(most.Energy-least.Energy))
	constraint := fmt.Sprintf("Constraint, %.3g × least energy", 1/(1-d.Constraint))
	for _, approach := range []struct {
		name     string
		picks    func(study.Candidate) bool
		limitKWh float64 // 0 for none
	}{
		{"Simple priority", func(c study.Candidate) bool { return c.Simple }, 0},
		{fmt.Sprintf("Fuzzy priority, f = %v", d.Fuzzy), func(c study.Candidate) bool { return c.Fuzzy }, fuzzyKWh},
		{constraint, func(c study.Candidate) bool { return c.Constraint }, least.Energy / (1 - d.Constraint)},
		{fmt.Sprintf("Weighted sum, %v on duration", d.Weight), func(c study.Candidate) bool { return c.Weighted }, 0},
	} {
		picked := slices.Clone(d.Candidates)
		picked = slices.DeleteFunc(picked, func(c study.Candidate) bool { return !approach.picks(c) })
		plot.Series = append(plot.Series, b.series(approach.name, chart.Rings, candidatePoints(picked)))
		if approach.limitKWh > 0 {
			label, _, _ := strings.Cut(approach.name, ",")
			plot.Series = append(plot.Series, chart.Series{Style: approach.name, Kind: chart.Line, Points: []chart.Point{
				{X: approach.limitKWh, Y: least.Time, Key: "limit"},
				{X: approach.limitKWh, Y: most.Time, Key: "limit", Label: label + ": limit"},
			}})
		}
	}
	return chart.Figure{
		Title: "One decision, made in four ways",
		Caption: fmt.Sprintf("A job (%s, width %d) arrives %.0f s into a run, and %d servers have room for it; "+
			"those of one type nearly coincide. "+
			"Each outline marks the server that one approach picks. "+
			"Fuzzy priority and the constraint take the fastest server to the left of their limits. "+
			"The paper's figure is a sketch; this one is computed by the scheduler's own code.",
			cmp.Or(d.Application, "from a trace"), d.Processors, d.TimeS, len(d.Candidates)),
		Wide: true, Panels: []chart.Panel{plot},
	}
}

// span returns the least and the greatest of each cost.
func span(candidates []study.Candidate) (least, most study.Costs) {
	least, most = candidates[0].Costs, candidates[0].Costs
	for _, c := range candidates {
		least = study.Costs{Energy: min(least.Energy, c.Costs.Energy), Time: min(least.Time, c.Costs.Time)}
		most = study.Costs{Energy: max(most.Energy, c.Costs.Energy), Time: max(most.Time, c.Costs.Time)}
	}
	return least, most
}

func candidatePoints(candidates []study.Candidate) []chart.Point {
	points := make([]chart.Point, len(candidates))
	for i, c := range candidates {
		points[i] = chart.Point{X: c.Costs.Energy, Y: c.Costs.Time, Key: fmt.Sprintf("slot %d, %s", c.Slot, c.ServerType)}
	}
	return points
}

// labelTypes returns the candidates' points, with the most costly of each type labelled.
func labelTypes(candidates []study.Candidate) []chart.Point {
	points, mostCostly := candidatePoints(candidates), map[string]int{}
	for i, c := range candidates {
		if known, ok := mostCostly[c.ServerType]; !ok || points[i].X > points[known].X {
			mostCostly[c.ServerType] = i
		}
	}
	for serverType, i := range mostCostly {
		points[i].Label = serverType
	}
	return points
}
