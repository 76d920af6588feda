package report

import (
	"fmt"
	"slices"

	"github.com/heatsweep/heatsweep/output/chart"
)

const mostBreakdowns = 6

// breakdown shows where the energy goes, for the leaders and the baseline of each case.
func (f *findings) breakdown() draft {
	cases := spread(f.shown, mostBreakdowns)
	figure := chart.Figure{
		ID: "energy", Title: "Where the energy goes.", Wide: true,
		Caption: "Whole runs, from an empty room until it has drained, in the order of the ranking. " +
			"The servers' own power is all that they draw apart from the jobs, whether busy, idle or asleep. " +
			"All cooling removes the heat of both. These three end with the last job.",
	}
	parts := []string{"Jobs", "Servers' own power", "All cooling"}
	runsOn := func(s standing) bool { return f.energyParts(s.point)[len(parts)] > 0 }
	if f.has(facilityEnergy) &&
		slices.ContainsFunc(cases, func(w finding) bool { return slices.ContainsFunc(w.standings, runsOn) }) {
		parts = append(parts, "After the last job")
		figure.Caption += " The meter runs on, over idle servers and their cooling, " +
			"so that a whole bar is the facility energy."
	}
	for _, w := range cases {
		panel := chart.Bars{Title: w.conditions, X: chart.Axis{Label: "Energy", Unit: "kWh"}, Parts: parts}
		for _, s := range w.standings {
			label := f.choice(s.key)
			switch {
			case s.isBaseline() && w.points > 1:
				label += " (baseline)"
			case s.breaks:
				label += " (breaks a limit)"
			case s.obstacle != noObstacle:
				label += " (not comparable)"
			}
			panel.Bars = append(panel.Bars, chart.Bar{Label: label, Values: f.energyParts(s.point)})
		}
		figure.Panels = append(figure.Panels, panel)
	}
	if slices.ContainsFunc(cases, func(w finding) bool { return w.points > mostBars }) {
		figure.Caption += fmt.Sprintf(" A panel has at most %d grid points: the first, and the baseline.", mostBars)
	}
	figure.Caption += omission(len(cases), f.caseCount, "cases")
	return draft{title: "Energy", figures: []chart.Figure{figure}}
}

func (f *findings) energyParts(p point) []float64 {
	mean := func(metric string) float64 { return f.runs.mean(p, metric) }
	jobs, servers := mean("computing_energy_kwh"), mean("static_computing_energy_kwh")
	cooling := mean("cooling_energy_kwh") + mean("static_cooling_energy_kwh")
	if !f.has(facilityEnergy) {
		return []float64{jobs, servers, cooling}
	}
	after := mean(facilityEnergy) - (jobs + servers + cooling)
	if after < rounding*mean(facilityEnergy) {
		after = 0
	}
	return []float64{jobs, servers, cooling, after}
}
