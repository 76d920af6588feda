package figures

import (
	"fmt"
	"slices"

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
		X: chart.Axis{Label: "First objective: energy cost", Unit: "kWh"}, Y: chart.Axis{Label: "Second objective: duration", Unit: "s"},
		Series: []chart.Series{
			b.series("Available server", chart.Backdrop, labelTypes(d.Candidates)),
			b.series("Pareto frontier", chart.Line, candidatePoints(frontier)),
		},
	}
	for _, approach := range []struct {
		name   string
		passes func(study.Candidate) bool
	}{
		{"Simple priority", func(c study.Candidate) bool { return !c.Simple }},
		{fmt.Sprintf("Fuzzy priority, f = %v", d.Fuzzy), func(c study.Candidate) bool { return !c.Fuzzy }},
		{fmt.Sprintf("Constraint, %.3g × least energy", 1+d.Constraint), func(c study.Candidate) bool { return !c.Constraint }},
		{fmt.Sprintf("Weighted sum, %v on duration", d.Weight), func(c study.Candidate) bool { return !c.Weighted }},
	} {
		picked := slices.DeleteFunc(slices.Clone(d.Candidates), approach.passes)
		plot.Series = append(plot.Series, b.series(approach.name, chart.Rings, candidatePoints(picked)))
	}
	return chart.Figure{
		Title: "One decision, made in four ways",
		Caption: fmt.Sprintf("A job (%s, %d processors) arrives %.0f s into a run, and %d servers have room for it. "+
			"Each outline marks the server that one approach picks. The paper's figure is a sketch; this one is computed by the scheduler's own code.",
			d.Application, d.Processors, d.TimeS, len(d.Candidates)),
		Panels: []chart.Panel{plot},
	}
}

func candidatePoints(candidates []study.Candidate) []chart.Point {
	points := make([]chart.Point, len(candidates))
	for i, c := range candidates {
		points[i] = chart.Point{X: c.Costs.Energy, Y: c.Costs.Time, Key: fmt.Sprintf("slot %d, %s", c.Slot, c.ServerType)}
	}
	return points
}

// labelTypes returns the candidates' points, with the dearest of each type labelled.
func labelTypes(candidates []study.Candidate) []chart.Point {
	points, dearest := candidatePoints(candidates), map[string]int{}
	for i, c := range candidates {
		if known, ok := dearest[c.ServerType]; !ok || points[i].X > points[known].X {
			dearest[c.ServerType] = i
		}
	}
	for serverType, i := range dearest {
		points[i].Label = serverType
	}
	return points
}
