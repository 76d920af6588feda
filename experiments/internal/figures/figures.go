// Package figures defines the paper's figures.
package figures

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/experiments/internal/study"
	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/chart"
	"github.com/heatsweep/heatsweep/sim"
)

// all is in the order of the figures' numbers.
var all = []func(*builder) chart.Figure{
	decision, processors, heuristics, supply, fuzzyFactor, tradeoff, chains, inlets,
	placed(study.PerfAware), placed(study.EnergyAware), placed(study.ThermalAware), placed(study.MinHR), placedChains,
}

// Coverage says how much of a figure a study has the data for.
type Coverage int

// The degrees of coverage.
const (
	Absent  Coverage = iota // less than half of the series: not worth drawing
	Partial                 // the caption says what is missing
	Whole
)

// ID returns the name of a figure's files.
func ID(number int) string { return fmt.Sprintf("fig%02d", number) }

// Build returns the figure with a number from 1 to 13.
func Build(s *study.Study, number int) (chart.Figure, Coverage) {
	b := &builder{Study: s}
	f := all[number-1](b)
	f.ID, f.Title = ID(number), fmt.Sprintf("Figure %d. %s.", number, f.Title)
	if b.hasIntervals {
		f.Caption += fmt.Sprintf(" Means of %d seeds, with 95%% intervals.", s.Seeds)
	}
	if caveat := b.floor.Caveat(s); caveat != "" {
		f.Caption += " " + caveat
	}
	switch {
	case b.filled == 0 || b.filled < b.empty:
		return f, Absent
	case len(b.missing) > 0:
		f.Caption += " Missing from the tables, in whole or in part: " + strings.Join(b.missing, "; ") + "."
		return f, Partial
	}
	return f, Whole
}

// builder reads a study for one figure, and remembers what was not there.
type builder struct {
	*study.Study
	filled, empty int // series
	missing       []string
	hasIntervals  bool
	floor         study.FloorWatch
}

func (b *builder) miss(what string) {
	if !slices.Contains(b.missing, what) {
		b.missing = append(b.missing, what)
	}
}

// count notes whether a series has any data.
func (b *builder) count(name string, filled bool) {
	if filled {
		b.filled++
	} else {
		b.empty++
		b.miss(name)
	}
}

// values returns the values that an axis has among the grid points of some heuristics,
// and notes which of the paper's are not among them.
func (b *builder) values(name string, axis func(study.Key) float64, papers []float64, heuristics []string) []float64 {
	var have []float64
	for k := range b.Samples {
		if slices.Contains(heuristics, k.Heuristic) {
			have = append(have, axis(k))
		}
	}
	slices.Sort(have)
	var absent []string
	for _, value := range papers {
		if !slices.Contains(have, value) {
			absent = append(absent, fmt.Sprint(value))
		}
	}
	if len(absent) > 0 {
		b.miss(name + " " + strings.Join(absent, ", "))
	}
	return slices.Compact(have)
}

func (b *builder) loads(papers []float64, heuristics ...string) []float64 {
	return b.values("load", func(k study.Key) float64 { return k.Load }, papers, heuristics)
}

// panelLoads returns those of the paper's loads at which a chain was run. If
// there are none, it returns as many of the highest.
func (b *builder) panelLoads(papers []float64, chains ...string) []float64 {
	have := b.loads(papers, chains...)
	common := slices.DeleteFunc(slices.Clone(papers), func(load float64) bool { return !slices.Contains(have, load) })
	if len(common) > 0 {
		return common
	}
	return have[max(0, len(have)-len(papers)):]
}

func (b *builder) factors(papers []float64, chains ...string) []float64 {
	return b.values("f =", func(k study.Key) float64 { return k.Fuzzy }, papers, chains)
}

// estimate returns a metric's mean, which is NaN if the study lacks it.
func (b *builder) estimate(k study.Key, metric string) (float64, chart.Interval) {
	sample, _ := b.Sample(k, metric)
	b.floor.See(b.Study, k, metric)
	e := output.Mean(sample)
	b.hasIntervals = b.hasIntervals || e.N > 1
	return e.Mean, chart.Interval{Low: e.Low, High: e.High}
}

// lineBreak is a point that is meant to have no place.
var lineBreak = chart.Point{X: math.Inf(1), Y: math.Inf(1)}

// series counts a series and returns it.
func (b *builder) series(name string, kind chart.Kind, points []chart.Point) chart.Series {
	b.count(name, slices.ContainsFunc(points, func(p chart.Point) bool { return !math.IsNaN(p.Y) && p != lineBreak }))
	if slices.ContainsFunc(points, func(p chart.Point) bool { return math.IsNaN(p.Y) }) {
		b.miss(name)
	}
	return chart.Series{Name: name, Kind: kind, Points: points}
}

func metricAxis(name string) chart.Axis {
	metrics := sim.Metrics()
	metric := metrics[slices.IndexFunc(metrics, func(m sim.Metric) bool { return m.Name == name })]
	return chart.Axis{Label: metric.Label, Unit: metric.Unit}
}
