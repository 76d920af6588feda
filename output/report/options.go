package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/output/table"
	"github.com/heatsweep/heatsweep/sim"
)

// Options overrides what [Sweep] would choose. Axes and metrics go by the
// names of their columns in runs.parquet.
type Options struct {
	X       string   // the axis that metrics are drawn against
	Series  []string // axes whose values are the series of a panel
	Facets  []string // axes whose values get a panel each
	Metrics []string
	// Where keeps only some grid points. Each item is AXIS=VALUE; several
	// values for one axis are alternatives.
	Where []string
	// Baseline is what the paired differences are taken from: a heuristic, or AXIS=VALUE.
	Baseline string
	// Run is the run_id of the run to show over time, or its first digits.
	Run string
}

// OptionError says that an option does not fit the sweep.
type OptionError struct {
	Flag    string // as `heatsweep report` spells it, without the dashes
	Problem string
}

func (e *OptionError) Error() string { return "--" + e.Flag + ": " + e.Problem }

func notAmong(flag, what, got string, choices []string) error {
	const mostChoices = 30
	list := strings.Join(choices[:min(len(choices), mostChoices)], ", ")
	if len(choices) > mostChoices {
		list += ", ..."
	}
	problem := fmt.Sprintf("the sweep has no %s %q", what, got)
	if list != "" {
		problem += "; it has " + list
	}
	return &OptionError{flag, problem}
}

func (g *grid) findAxis(flag, name string) (int, error) {
	names := g.names(g.all())
	if a := slices.Index(names, name); a >= 0 {
		return a, nil
	}
	return 0, notAmong(flag, "axis", name, names)
}

// findValue resolves AXIS=VALUE. Numbers match by value, so 0.50 finds 0.5.
func (g *grid) findValue(flag, assignment string) (int, table.Value, error) {
	name, text, ok := strings.Cut(assignment, "=")
	if !ok {
		return 0, table.Value{}, &OptionError{flag, fmt.Sprintf("%q is not of the form AXIS=VALUE", assignment)}
	}
	a, err := g.findAxis(flag, name)
	if err != nil {
		return 0, table.Value{}, err
	}
	number, notNumber := strconv.ParseFloat(text, 64)
	var choices []string
	for _, value := range g.axes[a].values {
		if value.String() == text || notNumber == nil && value.Float() == number {
			return a, value, nil
		}
		choices = append(choices, value.String())
	}
	return 0, table.Value{}, notAmong(flag, name, text, choices)
}

// keep drops the entries that the conditions rule out.
func (g *grid) keep(conditions []string) error {
	allowed := make([][]table.Value, len(g.axes))
	for _, condition := range conditions {
		a, value, err := g.findValue("where", condition)
		if err != nil {
			return err
		}
		allowed[a] = append(allowed[a], value)
	}
	if allowed[fuzzyAxis] != nil {
		allowed[fuzzyAxis] = append(allowed[fuzzyAxis], table.Value{})
	}
	g.entries = slices.DeleteFunc(g.entries, func(e entry) bool {
		for a, values := range allowed {
			if values != nil && !slices.Contains(values, e.key[a]) {
				return true
			}
		}
		return false
	})
	if len(g.entries) == 0 {
		return &OptionError{"where", "no grid point has " + strings.Join(conditions, " and ")}
	}
	g.collectValues()
	return nil
}

// findMetrics returns the metrics with these names.
func findMetrics(names ...string) ([]sim.Metric, error) {
	all := sim.Metrics()
	known := make([]string, len(all))
	for i, metric := range all {
		known[i] = metric.Name
	}
	var metrics []sim.Metric
	for i, name := range names {
		index := slices.Index(known, name)
		if index < 0 {
			return nil, notAmong("metric", "metric", name, known)
		}
		if !slices.Contains(names[:i], name) {
			metrics = append(metrics, all[index])
		}
	}
	return metrics, nil
}
