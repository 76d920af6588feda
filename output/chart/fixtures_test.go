package chart

import (
	"fmt"
	"math"
	"strings"
)

const markup = `=1+1 </text><script>alert("ρ°")</script> & ]]>` + "\x00\xff\n😀"

func rising(name string, slope float64) Series {
	series := Series{Name: name}
	for x := 1.0; x <= 10; x++ {
		y := slope * x * x
		series.Points = append(series.Points, Point{X: x / 10, Y: y, YInterval: Interval{0.9 * y, 1.1 * y}})
	}
	return series
}

func lines() Plot {
	p := Plot{Title: "Lines", X: Axis{Label: "Load ρ"}, Y: Axis{Label: "Temperature", Unit: "°C"}}
	for i, name := range []string{"uniform", "min-hr", "energy-aware", "energy-aware/perf-aware", "loc", "mine"} {
		p.Series = append(p.Series, rising(name, float64(i+1)))
	}
	return p
}

func cells(blocks, columns, rows int) HeatMap {
	h := HeatMap{Title: "Cells", X: Axis{Label: "Rack"}, Y: Axis{Label: "Level"}, Colour: Axis{Label: "Rise", Unit: "°C"}}
	for i := range blocks * columns * rows {
		cell := Cell{Block: i / (columns * rows), Column: i / rows % columns, Row: i % rows}
		cell.Value = float64(cell.Column + 2*cell.Row + cell.Block)
		cell.Text = fmt.Sprint(cell.Value)
		h.Cells = append(h.Cells, cell)
	}
	if blocks == 2 {
		h.Blocks = []string{"Row 0", "Row 1"}
	}
	return h
}

func spans() Occupancy {
	o := Occupancy{X: Axis{Label: "Time", Unit: "h"}, Y: Axis{Label: "Slot"}, Colour: Axis{Label: "Busy processors"}, Lanes: 50}
	for i := range 400 {
		o.Spans = append(o.Spans, Span{Lane: i * 7 % 45, Start: float64(i) / 50, End: float64(i)/50 + float64(i%4)/2, Amount: float64(1 + i%8)})
	}
	return o
}

func bars(label string) Bars {
	return Bars{X: Axis{Label: "Energy", Unit: "kWh"}, Parts: []string{"Jobs", "Idle"}, Bars: []Bar{
		{label, []float64{3, 1}}, {"odd", []float64{math.NaN(), 2, 7}}, {"none", nil},
	}}
}

func gantt(servers, jobs int) Gantt {
	g := Gantt{X: Axis{Label: "Time", Unit: "h"}, Spans: []Span{{Start: -3, End: -1, State: Asleep}, {Start: -1, State: Switching}}}
	for i := range servers {
		g.Servers = append(g.Servers, Server{fmt.Sprint("node ", i), []string{"old", "new"}[2*i/servers], 4})
	}
	for job := range jobs {
		start := float64(job / servers)
		g.Tasks = append(g.Tasks, Task{job, job % servers, job % 2, 1 + job%3, start, start + 0.9})
	}
	return g
}

func points(kind Kind, values ...float64) Plot {
	series := Series{Name: "points", Kind: kind}
	for i := 0; i < len(values); i += 2 {
		series.Points = append(series.Points, Point{X: values[i], Y: values[i+1]})
	}
	return Plot{X: Axis{Label: "x"}, Y: Axis{Label: "y"}, Series: []Series{series}}
}

func named(name string) Plot {
	p := points(Markers, 0, 1, 1, 2, 2, 0.5, 3, 4)
	p.Title, p.Series[0].Name, p.Series[0].Points[0].Label = name, name, name
	p.X, p.Y = Axis{Label: name}, Axis{Label: name, Unit: name}
	for i := range 4 {
		p.X.Ticks = append(p.X.Ticks, Tick{float64(i), name})
	}
	p.Rules = []Rule{{Y: 0, Name: name + "!"}}
	return p
}

// gallery returns ordinary figures and awkward ones.
func gallery() []Figure {
	twoAxes, logarithmic := lines(), lines()
	twoAxes.Right, twoAxes.Series[0].Right = Axis{Label: "Time", Unit: "s"}, true
	logarithmic.Y.Log = true
	nan, inf := math.NaN(), math.Inf(1)
	return []Figure{
		{ID: "plots", Note: "A note.", Panels: []Panel{lines(), twoAxes, logarithmic}},
		{ID: "cells", Panels: []Panel{cells(2, 5, 5), cells(1, 30, 30), cells(1, 900, 4), cells(1, 1, 1)}},
		{ID: "time", Columns: 1, Wide: true, Panels: []Panel{spans(), points(Steps, 0, 1, 1, 3, 4, 2, 5, 2)}},
		{ID: "names", Title: markup, Note: markup, Panels: []Panel{named(markup), named(strings.Repeat("long name ", 40)), named("thermal-aware")}},
		{ID: "odd", Panels: []Panel{
			Plot{}, HeatMap{}, Occupancy{}, points(Line, 1, 1), points(LineAndMarkers, 0, 0, 1, 0),
			points(Line, nan, 1, 1, inf, 2, 2, 3, 3), points(Markers, -1e299, 1e-299, 1e299, 2e-299),
			points(Rings, 1, 1e9, 1+1e-7, 1e9+1), HeatMap{Cells: []Cell{{Row: -1}, {Value: nan}}},
		}},
		{ID: "bars", Panels: []Panel{bars("plain"), bars(markup), bars(strings.Repeat("long name ", 40)), Bars{}}},
		{ID: "gantt", Columns: 1, Wide: true, Panels: []Panel{gantt(6, 40), gantt(200, 3000), Gantt{}}},
		{ID: "none"},
	}
}
