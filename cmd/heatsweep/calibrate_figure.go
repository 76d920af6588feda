package main

import (
	"math"

	"github.com/heatsweep/heatsweep/output/chart"
	"github.com/heatsweep/heatsweep/sweep"
)

// powerFigure draws the metered power with that of the recorded jobs, if there are any, and of the simulated ones.
func powerFigure(c *sweep.Calibration) chart.Figure {
	const hourS, dayS, mostDaysByHour = 3600, 24 * 3600, 35
	stepS, means := float64(hourS), "hourly means"
	if c.Hours[len(c.Hours)-1].TimeS-c.Hours[0].TimeS > mostDaysByHour*dayS {
		stepS, means = dayS, "daily means"
	}
	line := func(name string, wattsIn func(hour int) float64) chart.Series {
		series := chart.Series{Name: name, Kind: chart.Line}
		for from, to := 0, 0; from < len(c.Hours); from = to {
			sumW, startS := 0.0, c.Hours[from].TimeS
			if from > 0 && startS-c.Hours[from-1].TimeS > 1.5*stepS { // NaN breaks the line at a gap
				series.Points = append(series.Points, chart.Point{X: startS / dayS, Y: math.NaN()})
			}
			for ; to < len(c.Hours) && c.Hours[to].TimeS-startS < stepS-1; to++ {
				sumW += wattsIn(to)
			}
			meanKW := sumW / float64(to-from) / 1000
			series.Points = append(series.Points, chart.Point{X: (startS + stepS/2) / dayS, Y: meanKW})
		}
		return series
	}
	const fitted, ofSpec = "Fitted watts", "The spec's watts"
	figure := chart.Figure{ID: "power", Wide: true, Columns: 1, Styles: []string{"Measured", fitted, ofSpec}}
	measured := line("Measured", func(hour int) float64 { return c.Hours[hour].MeasuredW })
	addPanel := func(jobs string, lines ...chart.Series) {
		figure.Panels = append(figure.Panels, chart.Plot{
			Title:  "The " + jobs + " schedule, in " + means,
			X:      chart.Axis{Label: "Time", Unit: "days"},
			Y:      chart.Axis{Label: "Power of the servers", Unit: "kW", Zero: true, Shared: true},
			Series: append([]chart.Series{measured}, lines...),
		})
	}
	modelled := []chart.Series{line(ofSpec, func(hour int) float64 { return c.Hours[hour].SpecW })}
	simulatedWatts := ofSpec
	if len(c.Servers) > 0 {
		modelled = append(modelled, line(fitted, func(hour int) float64 { return *c.Hours[hour].FittedW }))
		simulatedWatts = fitted
	}
	if c.Recorded == nil {
		addPanel("simulated", modelled...)
	} else {
		addPanel("recorded", modelled...)
		addPanel("simulated", line(simulatedWatts, func(hour int) float64 { return c.Hours[hour].SimulatedW }))
	}
	return figure
}
