package report

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/output/chart"
)

const (
	mostMaps      = 6
	mostMapValues = 40 // along each side
)

// mapAxes returns the two numeric axes to map, with the longer one across. It
// prefers choices to conditions, then more values, and needs a grid point that has both.
func (g *grid) mapAxes() (x, y int, found bool) {
	axes := g.axesWhere(func(a int) bool {
		return g.varies(a) && g.axes[a].hasNumbers() && !g.axes[a].isNames && !g.axes[a].implied
	})
	byLength := func(a, b int) int { return len(g.axes[b].values) - len(g.axes[a].values) }
	slices.SortStableFunc(axes, func(a, b int) int {
		return cmp.Or(falseFirst(g.isCondition(a), g.isCondition(b)), byLength(a, b))
	})
	for i, y := range axes {
		for _, x := range axes[:i] {
			if slices.ContainsFunc(g.entries, func(e entry) bool { return g.uses(e, x) && g.uses(e, y) }) {
				if byLength(x, y) > 0 {
					x, y = y, x
				}
				return x, y, true
			}
		}
	}
	return 0, 0, false
}

// hasNumbers is true of an axis such as [never, 300, 600] too, whose column is text.
func (a *axis) hasNumbers() bool {
	return a.numeric || slices.ContainsFunc(a.values, func(c code) bool {
		_, err := strconv.ParseFloat(a.text(c), 64)
		return err == nil
	})
}

// heatMaps draws each metric over two numeric axes, if two vary.
func (g *grid) heatMaps(metrics []string) (figures []chart.Figure) {
	x, y, found := g.mapAxes()
	if !found {
		return nil
	}
	across, fewerAcross := spreadSaying(g.axes[x].values, mostMapValues, "values of "+g.axes[x].name)
	down, fewerDown := spreadSaying(slices.Clone(g.axes[y].values), mostMapValues, "values of "+g.axes[y].name)
	slices.Reverse(down)
	entries := filtered(g.entries, func(e entry) bool {
		return slices.Contains(across, g.code(e.key, x)) && slices.Contains(down, g.code(e.key, y))
	})
	facets := g.varying(x, y)
	by := " by " + strings.ToLower(g.axisLabel(x)+" and "+g.axisLabel(y)) + "."
	panels, omitted := g.sample(entries, facets, mostMaps, "panels")
	for _, metric := range metrics {
		figure := chart.Figure{
			ID: "heatmap-" + metric, Columns: min(len(panels), 2), Wide: true,
			Title:   g.metric(metric).Label + by,
			Caption: "Means over the seeds; paler is lower." + g.windowNote(metric) + omitted + fewerAcross + fewerDown,
		}
		for _, panel := range panels {
			m := chart.HeatMap{
				Title: g.label(panel.key(), facets), X: g.cellAxis(x, across), Y: g.cellAxis(y, down),
				Colour: g.metricAxis(metric, g.shareAScale(facets)),
			}
			for _, e := range panel {
				mean := g.mean(e.point, metric)
				m.Cells = append(m.Cells, chart.Cell{
					Column: slices.Index(across, g.code(e.key, x)), Row: slices.Index(down, g.code(e.key, y)),
					Value: mean, Text: fixed(mean, decimalsFor(mean, 3)),
				})
			}
			figure.Panels = append(figure.Panels, m)
		}
		figures = append(figures, figure)
	}
	return figures
}

func (g *grid) cellAxis(a int, values []code) chart.Axis {
	axis := chart.Axis{Label: g.axisLabel(a)}
	for i, c := range values {
		axis.Ticks = append(axis.Ticks, chart.Tick{At: float64(i), Label: g.axes[a].text(c)})
	}
	return axis
}
