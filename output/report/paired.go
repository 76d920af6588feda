package report

import (
	"encoding/csv"
	"io"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/table"
	"github.com/heatsweep/heatsweep/sim"
)

const differencesFile = "differences.csv"

// comparison holds each grid point against the one that has the baseline's
// value on one axis and is otherwise the same.
type comparison struct {
	baseline string // as AXIS=VALUE
	pairs    []entry
}

// compareWith resolves a baseline. By default it is the first value of the first
// axis of names that varies; with no such axis, there are no pairs.
func (g *grid) compareWith(baseline string) (comparison, error) {
	if baseline == "" {
		axes := g.axesWhere(func(a int) bool { return g.varies(a) && !g.axes[a].numeric })
		if len(axes) == 0 {
			return comparison{}, nil
		}
		return g.pairUp(axes[0], g.axes[axes[0]].values[0]), nil
	}
	if !strings.Contains(baseline, "=") {
		baseline = "heuristic=" + baseline
	}
	a, value, err := g.findValue("baseline", baseline)
	if err != nil {
		return comparison{}, err
	}
	c := g.pairUp(a, value)
	if len(c.pairs) == 0 {
		return c, &OptionError{"baseline", "no grid point differs from one with " + c.baseline + " in that axis alone"}
	}
	return c, nil
}

func (g *grid) pairUp(axis int, value table.Value) comparison {
	shared := g.varying(axis, fuzzyAxis)
	baselines := map[string][]entry{}
	for _, e := range g.entries {
		if e.key[axis] == value {
			baselines[e.key.id(shared)] = append(baselines[e.key.id(shared)], e)
		}
	}
	c := comparison{baseline: g.axes[axis].name + "=" + value.String()}
	for _, e := range g.entries {
		if e.key[axis] == value {
			continue
		}
		for _, base := range baselines[e.key.id(shared)] {
			pair := entry{key: e.key, point: e.point, baseline: base.point}
			// A heuristic with no fuzzy factor meets a chain at each of the chain's.
			switch fuzzy, baseFuzzy := e.key[fuzzyAxis], base.key[fuzzyAxis]; {
			case axis == fuzzyAxis, fuzzy == baseFuzzy, baseFuzzy.IsNull():
			case fuzzy.IsNull():
				pair.key = slices.Clone(e.key)
				pair.key[fuzzyAxis] = baseFuzzy
			default:
				continue
			}
			c.pairs = append(c.pairs, pair)
		}
	}
	return c
}

func (c comparison) section(g *grid, r roles, metrics []sim.Metric) draft {
	d := draft{title: "Paired differences"}
	if len(c.pairs) == 0 {
		d.paragraphs = []string{"There is no second heuristic or placement to compare with. --baseline AXIS=VALUE takes a value of any other axis."}
		return d
	}
	d.paragraphs = []string{"Each value is a run's minus that of the run with " + c.baseline + ", the same seed and the same other settings. " +
		"Runs with one seed and one workload share their jobs, so pairing takes out the luck of the draw. " +
		"An interval that leaves out 0 shows a difference at the 5% level, with no correction for the number of comparisons. " +
		differencesFile + " has every pair and every metric."}
	d.figures = newCurves(g, r, c.pairs).figures("differences", metrics, "Minus "+c.baseline+". ")
	d.tables = []Table{g.table("Differences from "+c.baseline+".", c.pairs, metrics)}
	return d
}

// writeCSV writes a row for each pair and metric.
func (c comparison) writeCSV(w io.Writer, g *grid) error {
	out := csv.NewWriter(w)
	header := g.names(g.all())
	if err := out.Write(append(header, "baseline", "metric", "pairs", "mean", "sd", "ci95_low", "ci95_high", "baseline_mean")); err != nil {
		return err
	}
	metrics := sim.Metrics()
	var record []string
	for _, pair := range c.pairs {
		record = record[:0]
		for _, value := range pair.key {
			record = append(record, csvField(value))
		}
		for _, metric := range metrics {
			e := pair.estimate(metric.Name)
			record = append(record[:len(pair.key)], output.SpreadsheetText(c.baseline), metric.Name)
			for _, number := range []float64{float64(e.N), e.Mean, e.SD, e.Low, e.High, pair.baseline.Mean(metric.Name).Mean} {
				record = append(record, table.Float(number).String())
			}
			if err := out.Write(record); err != nil {
				return err
			}
		}
	}
	out.Flush()
	return out.Error()
}

func csvField(value table.Value) string {
	if text := value.Text(); text != "" {
		return output.SpreadsheetText(text)
	}
	return value.String()
}
