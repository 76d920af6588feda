package report

import (
	"fmt"
	"slices"

	"github.com/heatsweep/heatsweep/output/chart"
	"github.com/heatsweep/heatsweep/sim"
)

const (
	mostDots   = 1000 // a panel with more points shows only its front
	mostLabels = 8
)

// paretoFront returns the entries that no other beats in one metric without
// losing in the other, by rising x. Lower is better.
func paretoFront(entries []entry, xMetric, yMetric string) []entry {
	return chart.Front(entries, func(e entry) (x, y float64) { return e.estimate(xMetric).Mean, e.estimate(yMetric).Mean })
}

// pareto draws the trade-off between two metrics.
type pareto struct {
	*grid
	x, y    sim.Metric
	choices []int // the axes that compete within a panel
	series  []int // those of them that the legend tells apart
}

// newPareto lets only grid points with the same jobs compete, for a lighter
// load would win every time. If nothing else varies, they all do.
func newPareto(g *grid, x, y sim.Metric) *pareto {
	p := &pareto{grid: g, x: x, y: y}
	p.choices = slices.DeleteFunc(g.varying(), g.changesJobs)
	if len(p.choices) == 0 {
		p.choices = g.varying()
	}
	for _, numeric := range []bool{false, true} {
		for _, a := range p.choices {
			more := append(slices.Clone(p.series), a)
			if g.axes[a].numeric == numeric && len(g.groups(g.entries, more)) <= mostSeries {
				p.series = more
			}
		}
	}
	return p
}

func (p *pareto) section() draft {
	const title = "Energy and response time"
	panels, omitted := p.sample(p.entries, p.varying(p.choices...), mostPanels, "panels")
	figure := chart.Figure{ID: "pareto", Title: "Pareto front."}
	var fronts []entry
	crowded := ""
	for _, panel := range panels {
		front := paretoFront(panel.entries, p.x.Name, p.y.Name)
		if len(panel.entries) > mostDots {
			crowded = fmt.Sprintf(" A panel with over %d grid points shows only its front.", mostDots)
			panel.entries = front
		}
		figure.Panels = append(figure.Panels, p.plot(panel, front))
		fronts = append(fronts, front...)
	}
	if len(fronts) == 0 {
		return draft{title: title, paragraphs: []string{"No run has a response time, so there is no Pareto front."}}
	}
	figure.Columns, figure.Wide = columnsFor(len(panels)), true
	figure.Caption = "Each marker is a grid point's mean over the seeds. The line joins those on the front: " +
		"no other point of the panel is lower on one axis and no higher on the other." + omitted + crowded
	table := p.table("Grid points on the front.", fronts, []sim.Metric{p.x, p.y})
	return draft{title: title, figures: []chart.Figure{figure}, tables: []Table{table}}
}

func (p *pareto) plot(panel group, front []entry) chart.Plot {
	plot := chart.Plot{
		Title: panel.label,
		X:     chart.Axis{Label: p.x.Label, Unit: p.x.Unit},
		Y:     chart.Axis{Label: p.y.Label, Unit: p.y.Unit},
	}
	for _, series := range p.groups(panel.entries, p.series) {
		plot.Series = append(plot.Series, chart.Series{Name: series.label, Kind: chart.Markers, Points: p.points(series.entries)})
	}
	line := chart.Series{Name: "Pareto front", Kind: chart.Line, Points: p.points(front)}
	// The few points of a front have room to say what the legend does not.
	unnamed := slices.DeleteFunc(slices.Clone(p.choices), func(a int) bool { return slices.Contains(p.series, a) })
	if len(front) <= mostLabels {
		for i, e := range front {
			line.Points[i].Label = p.label(e.key, unnamed)
		}
	}
	plot.Series = append(plot.Series, line)
	return plot
}

func (p *pareto) points(entries []entry) []chart.Point {
	points := make([]chart.Point, len(entries))
	for i, e := range entries {
		points[i] = chart.Point{X: e.estimate(p.x.Name).Mean, Y: e.estimate(p.y.Name).Mean, Key: p.label(e.key, p.choices)}
	}
	return points
}
