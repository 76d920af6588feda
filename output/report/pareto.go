package report

import (
	"fmt"
	"slices"

	"github.com/heatsweep/heatsweep/output/chart"
)

const (
	mostDots      = 1000 // a panel with more points shows only its front
	mostIntervals = 100  // in a panel with more, only the front has them
	mostLabels    = 12
)

// pareto draws the trade-off between two metrics.
type pareto struct {
	*findings
	x, y   string // metrics
	rivals []int  // the axes that compete within a panel
	series []int  // those of them that the legend tells apart
}

// newPareto lets only grid points with the same jobs compete, for a lighter
// load would win every time. If nothing else varies, they all do. It keeps the
// series of the curves if it can, so that a marker means the same in both.
func newPareto(f *findings, seriesOfCurves []int) *pareto {
	p := &pareto{findings: f, x: f.energy(), y: responseTime, rivals: f.choices()}
	if len(p.rivals) == 0 {
		p.rivals = f.varying()
	}
	p.series = filtered(seriesOfCurves, func(a int) bool { return slices.Contains(p.rivals, a) })
	if len(p.series) > 0 && f.fitsLegend(p.series) {
		return p
	}
	p.series = nil
	for _, numeric := range []bool{false, true} {
		for _, a := range p.rivals {
			if more := append(slices.Clone(p.series), a); f.axes[a].numeric == numeric && f.fitsLegend(more) {
				p.series = more
			}
		}
	}
	return p
}

func (p *pareto) section() draft {
	const title = "Energy and response time"
	facets := p.varying(p.rivals...)
	panels, omitted := p.sample(p.atEveryValue(p.entries, p.conditions()), facets, mostPanels, "panels")
	figure := chart.Figure{ID: "pareto", Title: "Pareto front.", Wide: true}
	means := func(e entry) (x, y float64) { return p.mean(e.point, p.x), p.mean(e.point, p.y) }
	var fronts []entry
	crowded, leftOut := "", 0
	for _, panel := range panels {
		all := len(panel)
		if len(p.choices()) > 0 {
			panel = p.comparable(panel)
		}
		leftOut += all - len(panel)
		front := chart.Front(panel, means)
		fronts = append(fronts, front...)
		label, size := p.label(panel.key(), facets), len(panel)
		if size > mostDots {
			crowded = fmt.Sprintf(" A panel with over %d grid points shows only its front, or as many of it.", mostDots)
			front = spread(front, mostDots)
			panel = front
		} else if size > mostIntervals && crowded == "" && p.hasIntervals() {
			crowded = fmt.Sprintf(" In a panel with over %d grid points, only the front has intervals.", mostIntervals)
		}
		figure.Panels = append(figure.Panels, p.plot(label, panel, front))
	}
	if len(fronts) == 0 {
		return draft{title: title, paragraphs: []string{"No run has a response time, so there is no Pareto front."}}
	}
	figure.Caption = "Each marker is a grid point's mean over the seeds" +
		either(p.hasIntervals(), ", with its 95% intervals", "") +
		". The line joins those on the front: " +
		"no other point of the panel is lower on one axis and no higher on the other." +
		p.windowNote(p.x, p.y) + omitted + crowded
	if leftOut > 0 {
		figure.Caption += " Left out, as not comparable with the baseline: " + counted(leftOut, "grid point") + "."
	}
	table := p.table("Grid points on the front.", fronts, []string{p.x, p.y})
	return draft{title: title, figures: []chart.Figure{figure}, tables: []Table{table}}
}

// comparable drops the grid points whose energy cannot be compared with the baseline's, for a front names winners too.
func (p *pareto) comparable(rivals group) group {
	base, _ := p.baselineOf(rivals)
	return slices.DeleteFunc(rivals, func(e entry) bool { return p.obstacle(pair{e.point, base}, p.x) != noObstacle })
}

func (p *pareto) plot(title string, entries, front []entry) chart.Plot {
	plot := chart.Plot{Title: title, X: p.metricAxis(p.x, false), Y: p.metricAxis(p.y, false)}
	// The few points of a front have room to say what the legend does not.
	unnamed := without(p.rivals, p.series...)
	for _, members := range p.groups(entries, p.series) {
		series := chart.Series{Name: p.label(members.key(), p.series), Kind: chart.Markers}
		for _, e := range members {
			onFront := slices.Contains(front, e)
			point := p.point(e, onFront || len(entries) <= mostIntervals)
			if onFront && len(front) <= mostLabels {
				point.Label = p.label(e.key, unnamed)
			}
			series.Points = append(series.Points, point)
		}
		plot.Series = append(plot.Series, series)
	}
	line := mapped(front, func(e entry) chart.Point { return p.point(e, false) })
	plot.Series = append(plot.Series, chart.Series{Name: "Pareto front", Kind: chart.Guide, Points: line})
	return plot
}

func (p *pareto) point(e entry, withIntervals bool) chart.Point {
	x, y := p.estimate(e, p.x), p.estimate(e, p.y)
	point := chart.Point{X: x.Mean, Y: y.Mean, Key: p.label(e.key, p.rivals)}
	if withIntervals {
		point.XInterval, point.YInterval = interval(x), interval(y)
	}
	return point
}
