package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/chart"
)

const (
	recommended = "energy-aware@0.6/perf-aware"
	// freshSeeds are none of those in choose.yaml.
	freshSeeds = "grid.seeds={from: 1001, to: 1200}"
)

// contender is a family of grid points, of which the best is chosen.
type contender struct {
	name, heuristic string
	sleeps          bool
	// mayBeSlower is for the recommendation, which sleep can only slow down: the least slow is taken.
	mayBeSlower bool
}

var contenders = []contender{
	{"Sleep alone", recommended, true, true},
	{"Formula alone", "bill", false, false},
	{"Formula and sleep", "bill", true, false},
}

// choose returns the point of least facility energy whose response time is, with 97.5% confidence,
// no greater than the baseline's.
func (c contender) choose(f *output.Folder, points []output.Point, baseline output.Point) (output.Point, error) {
	points = where(points, func(p output.Point) bool {
		isAsFast := p.Minus(baseline, response).High <= 0
		return p.Heuristic == c.heuristic && sleeps(f, p) == c.sleeps && (c.mayBeSlower || isAsFast)
	})
	if len(points) == 0 {
		return baseline, fmt.Errorf("%s: no setting at load %v is as fast as the baseline", c.name, baseline.Load)
	}
	metric := facility
	if c.mayBeSlower {
		metric = response
	}
	byMetric := func(a, b output.Point) int { return cmp.Compare(a.Mean(metric).Mean, b.Mean(metric).Mean) }
	return slices.MinFunc(points, byMetric), nil
}

// beatThePaper chooses on some seeds, and reports on others.
func (s study) beatThePaper() (panels []chart.Panel, err error) {
	tried, err := s.sweep("choose", chooseSpec)
	if err != nil {
		return nil, err
	}
	fmt.Fprintf(s.out, "%s\n", tried.Manifest.Room)
	s.header("Load", "Policy", "Facility energy", "Response time", "Chosen")
	for _, points := range byLoad(tried) {
		plot, err := s.atLoad(tried, points)
		if err != nil {
			return nil, err
		}
		panels = append(panels, plot)
	}
	return panels, nil
}

func (s study) atLoad(tried *output.Folder, points []output.Point) (plot chart.Plot, err error) {
	load := fmt.Sprint(points[0].Load)
	again := func(name string, p output.Point) (output.Point, error) {
		settings := append(settingsOf(tried, p), "grid.heuristic="+p.Heuristic, "grid.load="+load, freshSeeds)
		if p.Heuristic == recommended {
			settings = append(settings, "objectives.bill=null",
				"grid.params.delay_w=null", "grid.params.core_w=null", "grid.params.wake_w=null")
		}
		if !sleeps(tried, p) {
			settings = append(settings, "power.wake=null")
		}
		f, err := s.sweep(strings.ReplaceAll(strings.ToLower(name), " ", "-")+"-"+load, chooseSpec, settings...)
		if err != nil {
			return p, err
		}
		return f.Points[0], nil
	}
	baseline := where(points, func(p output.Point) bool { return p.Heuristic == recommended && !sleeps(tried, p) })[0]
	fresh, err := again("baseline", baseline)
	if err != nil {
		return plot, err
	}
	backdrop := chart.Series{Name: "All that was tried", Kind: chart.Backdrop}
	for _, p := range points {
		backdrop.Points = append(backdrop.Points,
			chart.Point{X: change(p, baseline, response).Mean, Y: change(p, baseline, facility).Mean})
	}
	plot = chart.Plot{
		Title: "Load " + load, Series: []chart.Series{backdrop}, Rules: []chart.Rule{{}},
		X: chart.Axis{Label: "Change in response time", Unit: "%"},
		Y: chart.Axis{Label: "Change in facility energy", Unit: "%"},
	}
	for _, c := range contenders {
		chosen, err := c.choose(tried, points, baseline)
		if err != nil {
			return plot, err
		}
		p, err := again(c.name, chosen)
		if err != nil {
			return plot, err
		}
		energy, time := change(p, fresh, facility), change(p, fresh, response)
		s.row(load, c.name, cell(energy), cell(time), describe(settingsOf(tried, chosen), c.sleeps))
		plot.Series = append(plot.Series, chart.Series{Name: c.name, Kind: chart.Markers, Points: []chart.Point{
			{X: time.Mean, Y: energy.Mean, XInterval: interval(time), YInterval: interval(energy)},
		}})
	}
	return plot, nil
}

func describe(settings []string, withPower bool) string {
	settings = slices.DeleteFunc(settings, func(s string) bool { return !withPower && strings.HasPrefix(s, "power.") })
	return strings.NewReplacer("params.", "", "power.", "", "=", " ").Replace(strings.Join(settings, ", "))
}
