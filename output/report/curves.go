package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/chart"
)

// With more points than this in a series, markers and error bars hide the line.
const mostMarkers = 40

// mostLinePoints is shared among the lines of a metric; each gets at least mostMarkers.
const mostLinePoints = 6000

// curves draws metrics, or their differences, against the main axis.
type curves struct {
	*grid
	roles
	panels, lines    []group
	categories       []code // of the main axis, unless it is numeric
	linePoints       int    // the most in one line
	differences      bool
	colourByCategory bool
	omitted          string // sentences on what did not fit
}

func newCurves(g *grid, r roles, entries []entry) *curves {
	c := &curves{grid: g, roles: r, differences: entries[0].baseline != noPoint}
	entries = g.atEveryValue(entries, r.facets)
	// Colours tell categories apart if nothing else needs them, and the legend has their whole names.
	c.colourByCategory = len(r.series) == 0 && !c.numeric() && len(g.axes[r.x].values) <= mostSeries
	if c.colourByCategory {
		c.series = []int{r.x}
	}
	var panels, lines, categories string
	c.panels, panels = g.sample(entries, r.facets, mostPanels, "panels")
	c.lines, lines = g.sample(g.entries, c.series, mostSeries, "series")
	if !c.numeric() {
		for _, category := range g.groups(entries, []int{r.x}) {
			c.categories = append(c.categories, g.code(category.key(), r.x))
		}
		c.categories, categories = spreadSaying(c.categories, mostCategories, "values of "+g.axes[r.x].name)
	}
	c.linePoints = max(mostLinePoints/(len(c.panels)*len(c.lines)), mostMarkers)
	if c.numeric() {
		categories = omission(c.linePoints, len(g.axes[r.x].values), "values of "+g.axes[r.x].name)
	}
	c.omitted = panels + lines + categories
	return c
}

// numeric is false if a value is no number, as a line would have no place for it.
func (c *curves) numeric() bool {
	return c.axes[c.x].numeric && c.varies(c.x) && c.axes[c.x].values[0] != null
}

func (c *curves) dense() bool { return c.numeric() && len(c.axes[c.x].values) > mostMarkers }

func (c *curves) overSeeds() string {
	fewest, most := math.MaxInt, 0
	for _, e := range c.entries {
		fewest, most = min(fewest, c.seeds(e.point)), max(most, c.seeds(e.point))
	}
	means := "Means over " + fromTo(fmt.Sprint(fewest), fmt.Sprint(most)) + " seeds"
	switch {
	case !slices.ContainsFunc(c.entries, func(e entry) bool { return !c.playsTrace[e.point] }):
		return either(most == 1, "One seed", means) + ". Seeds only break ties in a trace, so there are no intervals."
	case most == 1:
		return "One seed, so there are no intervals."
	case c.dense():
		return means + "; intervals would hide lines of so many points."
	}
	return means + ", with 95% intervals."
}

// figures gives each metric a panel or, if there are facets, a figure.
func (c *curves) figures(id string, metrics []string, caption string) []chart.Figure {
	against := " by " + strings.ToLower(c.axisLabel(c.x)) + "."
	caption += c.overSeeds() + c.omitted
	if len(c.facets) == 0 && len(metrics) > 0 {
		figure := chart.Figure{ID: id, Title: capitalized(id) + against, Caption: caption + c.windowNote(metrics...)}
		for _, metric := range metrics {
			figure.Panels = append(figure.Panels, c.plot(c.panels[0], metric))
		}
		return []chart.Figure{c.arranged(figure)}
	}
	var figures []chart.Figure
	for _, metric := range metrics {
		figure := chart.Figure{
			ID: id + "-" + metric, Title: c.valueAxis(metric).Label + against,
			Caption: c.metric(metric).Meaning + ". " + caption + c.windowNote(metric),
		}
		for _, panel := range c.panels {
			figure.Panels = append(figure.Panels, c.plot(panel, metric))
		}
		figures = append(figures, c.arranged(figure))
	}
	return figures
}

// arranged gives each value of the last facet a column, and leaves room for the names of categories.
func (c *curves) arranged(figure chart.Figure) chart.Figure {
	const shortName = len("thermal-aware")
	figure.Wide = true
	if n := len(c.facets); n > 1 && len(c.axes[c.facets[n-1]].values) <= 3 {
		figure.Columns = max(len(c.axes[c.facets[n-1]].values), 2)
	}
	if !c.numeric() && c.longestValue(c.x) > shortName {
		figure.Columns = min(cmp.Or(figure.Columns, len(figure.Panels)), 2)
	}
	return figure
}

func (g *grid) metricAxis(metric string, shared bool) chart.Axis {
	return chart.Axis{Label: g.metric(metric).Label, Unit: g.unit(metric), Shared: shared}
}

// shareAScale is false for panels whose conditions differ: a heavy load's scale would flatten a light one's curves.
func (g *grid) shareAScale(facets []int) bool { return !slices.ContainsFunc(facets, g.isCondition) }

func (c *curves) valueAxis(metric string) chart.Axis {
	axis := c.metricAxis(metric, c.shareAScale(c.facets))
	if c.differences {
		axis.Label, axis.Zero = "Δ "+axis.Label, true
	}
	return axis
}

func (c *curves) plot(panel group, metric string) chart.Plot {
	plot := chart.Plot{Title: c.label(panel.key(), c.facets), X: c.numericAxis(), Y: c.valueAxis(metric)}
	if !c.numeric() {
		plot.X, plot.Y = plot.Y, c.categoryAxis()
	} else if c.differences {
		plot.Rules = []chart.Rule{{Y: 0}}
	}
	for _, line := range c.groups(panel, c.series) {
		place := slices.IndexFunc(c.lines, func(l group) bool { return c.compare(l.key(), line.key(), c.series) == 0 })
		if place < 0 {
			continue
		}
		series := chart.Series{Name: c.label(line.key(), c.series)}
		if c.numeric() {
			c.addCurve(&plot, series, line, metric)
		} else {
			c.addDots(&plot, series, line, metric, place)
		}
	}
	return plot
}

func (g *grid) axisLabel(a int) string {
	if labels := []string{"Load", "Heuristic", "Fuzzy factor", "Placement"}; a < len(labels) {
		return labels[a]
	}
	return g.axes[a].name
}

func (c *curves) numericAxis() chart.Axis {
	const decadesForLog = 100
	x := c.axes[c.x]
	axis := chart.Axis{Label: c.axisLabel(c.x), Shared: true}
	number := func(value code) float64 { return x.byCode[value].Float() }
	if n := len(x.values); n > 2 {
		// An even range stays linear, however many times its first value it spans.
		first, middle, last := number(x.values[0]), number(x.values[n/2]), number(x.values[n-1])
		axis.Log = first > 0 && last >= decadesForLog*first && middle < last/4
	}
	axis.Whole = !slices.ContainsFunc(x.values, func(v code) bool { return number(v) != math.Trunc(number(v)) })
	return axis
}

// addCurve draws an entry that has no value on the main axis as a level line.
func (c *curves) addCurve(plot *chart.Plot, series chart.Series, entries []entry, metric string) {
	slices.SortStableFunc(entries, func(p, q entry) int { return c.compare(p.key, q.key, []int{c.x}) })
	if len(c.scattered(c.x)) > 0 {
		series.Kind = chart.Markers
	} else if c.dense() {
		series.Kind = chart.Line
	}
	for _, e := range spread(entries, c.linePoints) {
		estimate := c.estimate(e, metric)
		if c.code(e.key, c.x) == null {
			plot.Rules = append(plot.Rules, chart.Rule{Y: estimate.Mean, Name: series.Name, Style: series.Name})
			continue
		}
		point := chart.Point{X: c.value(e.key, c.x).Float(), Y: estimate.Mean}
		if !c.dense() {
			point.YInterval = interval(estimate)
		}
		series.Points = append(series.Points, point)
	}
	if len(series.Points) > 0 {
		plot.Series = append(plot.Series, series)
	}
}

// categoryAxis runs downwards, as names are too long to stand side by side.
func (c *curves) categoryAxis() chart.Axis {
	axis := chart.Axis{Label: c.axisLabel(c.x)}
	for i, value := range c.categories {
		axis.Ticks = append(axis.Ticks, chart.Tick{At: float64(-i), Label: cmp.Or(c.axes[c.x].text(value), "none")})
	}
	return axis
}

// addDots gives each series its own place within a category's band.
func (c *curves) addDots(plot *chart.Plot, series chart.Series, entries []entry, metric string, place int) {
	const band = 0.6
	offset := band * ((float64(place)+0.5)/float64(len(c.lines)) - 0.5)
	if c.colourByCategory {
		offset = 0
	}
	series.Kind = chart.Markers
	for _, e := range entries {
		if i := slices.Index(c.categories, c.code(e.key, c.x)); i >= 0 {
			estimate := c.estimate(e, metric)
			series.Points = append(series.Points, chart.Point{
				X: estimate.Mean, XInterval: interval(estimate),
				Y: float64(-i) - offset, Key: c.axes[c.x].text(c.categories[i]),
			})
		}
	}
	plot.Series = append(plot.Series, series)
}

func interval(e output.Estimate) chart.Interval { return chart.Interval{Low: e.Low, High: e.High} }
