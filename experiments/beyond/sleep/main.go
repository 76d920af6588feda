// Sleep runs the study of sleeping servers in docs/beyond.md, prints its tables and draws its figure:
//
//	go run ./experiments/beyond/sleep DIR [KEY=VALUE ...]
package main

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/chart"
	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sweep"
)

var (
	//go:embed choose.yaml
	chooseSpec []byte
	//go:embed consolidate.yaml
	consolidateSpec []byte
)

const (
	facility = "facility_energy_kwh"
	response = "mean_response_s"
	timeout  = "power.sleep_after_s"
)

func main() {
	if err := run(os.Args[1:], os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "sleep:", err)
		os.Exit(1)
	}
}

// study is a folder for its sweeps, and settings that all of them take.
type study struct {
	dir       string
	overrides []string
	out       io.Writer
}

func run(args []string, out io.Writer) error {
	if len(args) == 0 {
		return errors.New("give a folder for the results, and then any KEY=VALUE")
	}
	s := study{args[0], args[1:], out}
	gains, err := s.beatThePaper()
	if err != nil {
		return err
	}
	costs, err := s.consolidate()
	if err != nil {
		return err
	}
	return chart.Save(s.dir, chart.Figure{ID: "sleep", Columns: len(gains), Panels: append(gains, costs...)})
}

// sweep runs a spec. Where the window has a metric, that stands in place of the whole run's.
func (s study) sweep(name string, spec []byte, settings ...string) (*output.Folder, error) {
	plan, err := sweep.Load(sweep.Source{
		Specs: []sweep.SpecFile{{Path: name + ".yaml", Text: spec}}, Overrides: slices.Concat(s.overrides, settings),
	})
	if err != nil {
		return nil, err
	}
	outcome, err := plan.Run(context.Background(), filepath.Join(s.dir, name), sweep.Options{})
	if err != nil {
		return nil, err
	}
	for _, warning := range outcome.Warnings {
		fmt.Fprintf(s.out, "Warning for %s: %s\n", name, warning)
	}
	f, err := output.Open(filepath.Join(s.dir, name))
	if err != nil {
		return nil, err
	}
	return f, keepToWindow(f)
}

func keepToWindow(f *output.Folder) error {
	ofRuns := sim.Metrics()
	for column, metric := range sim.PeriodMetrics() {
		inRuns := slices.IndexFunc(ofRuns, func(m sim.Metric) bool { return m.Name == metric.Name })
		if inRuns < 0 {
			continue
		}
		for _, point := range f.Points {
			for _, run := range point.Runs {
				if len(run.Periods) != 1 {
					return fmt.Errorf("the window has %d periods; set meter.period_s so that it is one", len(run.Periods))
				}
				run.Metrics[inRuns] = run.Periods[0][column]
			}
		}
	}
	return nil
}

// settingsOf returns a point's further axes, each as KEY=VALUE.
func settingsOf(f *output.Folder, p output.Point) (settings []string) {
	for i, value := range p.Axes {
		if !value.IsNull() {
			settings = append(settings, f.Axes[i].Name+"="+value.String())
		}
	}
	return settings
}

func sleeps(f *output.Folder, p output.Point) bool {
	return !slices.Contains(settingsOf(f, p), timeout+"=never")
}

func where(points []output.Point, holds func(output.Point) bool) []output.Point {
	return slices.DeleteFunc(slices.Clone(points), func(p output.Point) bool { return !holds(p) })
}

// byLoad returns the points of each load.
func byLoad(f *output.Folder) (groups [][]output.Point) {
	for _, p := range f.Points {
		at := slices.IndexFunc(groups, func(group []output.Point) bool { return group[0].Load == p.Load })
		if at < 0 {
			at, groups = len(groups), append(groups, nil)
		}
		groups[at] = append(groups[at], p)
	}
	return groups
}

// percent is the paired difference of a metric from a baseline, relative to a value.
func percent(p, baseline output.Point, metric string, of float64) output.Estimate {
	e := p.Minus(baseline, metric)
	e.Mean, e.Low, e.High = 100*e.Mean/of, 100*e.Low/of, 100*e.High/of
	return e
}

func change(p, baseline output.Point, metric string) output.Estimate {
	return percent(p, baseline, metric, baseline.Mean(metric).Mean)
}

func cell(e output.Estimate) string { return fmt.Sprintf("%+.1f ± %.1f", e.Mean, e.High-e.Mean) }

func interval(e output.Estimate) chart.Interval { return chart.Interval{Low: e.Low, High: e.High} }

func (s study) row(cells ...string) { fmt.Fprintf(s.out, "| %s |\n", strings.Join(cells, " | ")) }

func (s study) header(cells ...string) {
	fmt.Fprintln(s.out)
	s.row(cells...)
	fmt.Fprintf(s.out, "|%s\n", strings.Repeat("---|", len(cells)))
}
