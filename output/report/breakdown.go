package report

import (
	"fmt"
	"slices"

	"github.com/heatsweep/heatsweep/output/chart"
)

const mostBreakdowns = 6

// breakdown shows where the energy goes, for the leaders and the baseline of each workload.
func (f *findings) breakdown() draft {
	workloads, omitted := spread(f.shown, mostBreakdowns, "workloads")
	if omitted != "" {
		omitted = omission(len(workloads), f.workloads, "workloads")
	}
	figure := chart.Figure{
		ID: "energy", Title: "Where the energy goes.", Columns: columnsFor(len(workloads)), Wide: true,
		Caption: "Means over the seeds, in the order of the ranking. Jobs is what they draw; Idle is what the servers draw " +
			"apart from that, awake or not; Cooling removes the heat of both. These end with the last job.",
	}
	parts := []string{"Jobs", "Idle", "Cooling"}
	if f.has(facilityEnergy) {
		parts = append(parts, "After the last job")
		figure.Caption += " The meter runs on, over idle servers and their cooling, so that a whole bar is the facility energy."
	}
	for _, w := range workloads {
		panel := chart.Bars{Title: w.workload, X: chart.Axis{Label: "Energy", Unit: "kWh"}, Parts: parts}
		standings := slices.Clone(w.standings)
		if !slices.ContainsFunc(standings, func(s standing) bool { return s.point == w.baseline.point }) {
			standings[len(standings)-1] = standing{key: w.baseline.key, point: w.baseline.point}
		}
		for _, s := range standings {
			label := f.choice(s.key)
			if s.point == w.baseline.point && w.points > 1 {
				label += " (baseline)"
			} else if s.breaks {
				label += " (breaks a limit)"
			}
			panel.Bars = append(panel.Bars, chart.Bar{Label: label, Values: f.energyParts(s.point)})
		}
		figure.Panels = append(figure.Panels, panel)
	}
	if slices.ContainsFunc(workloads, func(w finding) bool { return w.points > mostBars }) {
		figure.Caption += fmt.Sprintf(" A panel has at most %d grid points: the first, and the baseline.", mostBars)
	}
	if f.unequal > 0 {
		figure.Caption += " Where the metered spans differ, the totals cover different times."
	}
	figure.Caption += omitted
	return draft{title: "Energy", figures: []chart.Figure{figure}}
}

func (f *findings) energyParts(p point) []float64 {
	mean := func(metric string) float64 { return f.mean(p, metric).Mean }
	jobs, idle := mean("computing_energy_kwh"), mean("static_computing_energy_kwh")
	cooling := mean("cooling_energy_kwh") + mean("static_cooling_energy_kwh")
	if !f.has(facilityEnergy) {
		return []float64{jobs, idle, cooling}
	}
	const rounding = 1e-9
	after := mean(facilityEnergy) - (jobs + idle + cooling)
	if after < rounding*mean(facilityEnergy) {
		after = 0
	}
	return []float64{jobs, idle, cooling, after}
}
