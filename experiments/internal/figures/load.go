package figures

import (
	"github.com/heatsweep/heatsweep/experiments/internal/study"
	"github.com/heatsweep/heatsweep/output/chart"
)

// The figures of metrics against load.

const dynamicEnergy = " Energies are dynamic: they leave out what the idle room would use."

func heuristics(b *builder) chart.Figure {
	return chart.Figure{
		Title: "The six heuristics against load",
		Caption: "Each heuristic has a single objective, and the servers stand in the order of their list (loc)." +
			dynamicEnergy,
		Panels: b.sixAgainstLoad(study.Response, study.Makespan, study.Utilization,
			study.Energy, study.Computing, study.Cooling),
	}
}

func supply(b *builder) chart.Figure {
	return chart.Figure{
		Title: "Supply temperature",
		Caption: "The temperature of the supplied air, averaged over time, in the runs of Figure 3. " +
			"Warmer air costs less to supply.",
		Panels: b.sixAgainstLoad(study.Supply),
	}
}

func placed(heuristic string) func(*builder) chart.Figure {
	return func(b *builder) chart.Figure {
		key := func(placement string) study.Key { return study.Key{Heuristic: heuristic, Placement: placement} }
		return chart.Figure{
			Title: heuristic + " under the four placements",
			Caption: "Every placement sees the same jobs, so curves coincide where placement has no effect." +
				dynamicEnergy,
			Panels: b.againstLoad(heuristic, b.loads(study.Loads, heuristic), study.Placements, key,
				study.Response, study.Computing, study.Cooling),
		}
	}
}

func (b *builder) sixAgainstLoad(metrics ...string) []chart.Panel {
	key := func(heuristic string) study.Key { return study.Key{Heuristic: heuristic, Placement: study.LOC} }
	return b.againstLoad("", b.loads(study.Loads, study.Heuristics...), study.Heuristics, key, metrics...)
}

// againstLoad returns a panel for each metric, with a series for each name.
func (b *builder) againstLoad(
	title string, loads []float64, names []string, key func(name string) study.Key, metrics ...string,
) []chart.Panel {
	var panels []chart.Panel
	for _, metric := range metrics {
		plot := chart.Plot{Title: title, X: chart.Axis{Label: "Load ρ"}, Y: metricAxis(metric)}
		plot.Y.Zero = plot.Y.Unit == "kWh" || metric == study.Utilization
		for _, name := range names {
			k, points := key(name), make([]chart.Point, len(loads))
			for i, load := range loads {
				k.Load, points[i].X = load, load
				points[i].Y, points[i].YInterval = b.estimate(k, metric)
			}
			plot.Series = append(plot.Series, b.series(name, chart.LineAndMarkers, points))
		}
		panels = append(panels, plot)
	}
	return panels
}
