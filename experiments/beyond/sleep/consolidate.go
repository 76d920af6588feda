package main

import (
	"fmt"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/chart"
)

// consolidate compares each fuzzy factor with 1, where only the peak decides.
func (s study) consolidate() (panels []chart.Panel, err error) {
	f, err := s.sweep("consolidate", consolidateSpec)
	if err != nil {
		return nil, err
	}
	s.header("Load", "Idle servers", "Cooling for each kWh of the servers", "Facility energy", "Response time")
	for _, ofLoad := range byLoad(f) {
		load := fmt.Sprint(ofLoad[0].Load)
		plot := chart.Plot{
			Title: "Load " + load, Rules: []chart.Rule{{}},
			X: chart.Axis{Label: "f of consolidate/thermal-aware"}, Y: chart.Axis{Label: "Change from f = 1", Unit: "%"},
		}
		for _, idle := range []string{"awake", "asleep"} {
			points := where(ofLoad, func(p output.Point) bool { return sleeps(f, p) == (idle == "asleep") })
			fullest, coolest := points[0], points[len(points)-1]
			coolingShare := coolest.Mean("pue").Mean - 1
			cooling := func(p output.Point) output.Estimate { return percent(p, coolest, "pue", coolingShare) }
			energy := func(p output.Point) output.Estimate { return change(p, coolest, facility) }
			s.row(load, idle, cell(cooling(fullest)), cell(energy(fullest)), cell(change(fullest, coolest, response)))
			plot.Series = append(plot.Series,
				curve("Cooling a kWh, idle "+idle, points, cooling), curve("Facility energy, idle "+idle, points, energy))
		}
		panels = append(panels, plot)
	}
	return panels, nil
}

func curve(name string, points []output.Point, of func(output.Point) output.Estimate) chart.Series {
	series := chart.Series{Name: name}
	for _, p := range points {
		series.Points = append(series.Points, chart.Point{X: p.Fuzzy, Y: of(p).Mean, YInterval: interval(of(p))})
	}
	return series
}
