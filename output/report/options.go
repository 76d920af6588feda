package report

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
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
	// Baseline is what savings and paired differences are taken from: a scenario, a
	// heuristic, AXIS=VALUE, or several of those with commas between them.
	Baseline string
	// Minimize is the metric by which the findings rank grid points. By default
	// it is the facility energy, or the dynamic energy in a folder without that.
	// It may be a formula of metrics, which is worked out for each run or period.
	Minimize string
	// Maximize stands in place of Minimize where more is better.
	Maximize string
	// Limits rule grid points out of the findings. Each is METRIC<=VALUE or
	// METRIC>=VALUE, where a VALUE such as +10% is relative to the baseline.
	Limits []string
	// Given names axes to treat as conditions, whose values are ranked apart;
	// Compare names axes to treat as choices, whose values compete.
	Given, Compare []string
	// Run is the run_id of the run to show over time, or its first digits.
	Run string
	// Findings, if not nil, receives the findings as text for a terminal.
	Findings io.Writer
	// Notify is told of files that were in the way, as in [output.Publication].
	Notify func(message string)
}

// OptionError says that an option does not fit the sweep.
type OptionError struct {
	Flag    string // as `heatsweep report` spells it, without the dashes
	Problem string
}

func (e *OptionError) Error() string { return "--" + e.Flag + ": " + e.Problem }

func notAmong(flag, what, got string, choices []string) error {
	const mostChoices = 30
	problem := fmt.Sprintf("the sweep has no %s %q", what, got)
	if list := firstOf(choices, mostChoices); list != "" {
		problem += "; it has " + list
	}
	return &OptionError{flag, problem}
}

func (g *grid) findAxis(flag, name string) (int, error) {
	if a := g.axisNamed(name); a >= 0 {
		return a, nil
	}
	return 0, notAmong(flag, "axis", name, g.names(g.all()))
}

// setting is a value on an axis.
type setting struct {
	axis int
	code code
}

type settings []setting

func (all settings) match(g *grid, k key) bool {
	return !slices.ContainsFunc(all, func(s setting) bool { return g.code(k, s.axis) != s.code })
}

// findValue resolves AXIS=VALUE. Numbers match by value, so 0.50 finds 0.5.
func (g *grid) findValue(flag, assignment string) (setting, error) {
	name, text, ok := strings.Cut(assignment, "=")
	if !ok {
		return setting{}, &OptionError{flag, fmt.Sprintf("%q is not of the form AXIS=VALUE", assignment)}
	}
	a, err := g.findAxis(flag, name)
	if err != nil {
		return setting{}, err
	}
	number, notNumber := strconv.ParseFloat(text, 64)
	var choices []string
	for _, c := range g.codesOf(a) {
		value := g.axes[a].byCode[c]
		if g.axes[a].text(c) == text || value.String() == text || notNumber == nil && value.Float() == number {
			return setting{a, c}, nil
		}
		choices = append(choices, g.axes[a].text(c))
	}
	return setting{}, notAmong(flag, name, text, choices)
}

// findBaseline splits the text only at a comma before an axis's name, as a formula has commas of its own.
func (g *grid) findBaseline(text string) (found settings, err error) {
	var assignments []string
	for i, part := range strings.Split(text, ",") {
		name, _, assigns := strings.Cut(strings.TrimSpace(part), "=")
		switch {
		case i == 0 && !assigns:
			assignments = append(assignments, g.axes[g.axisOfBareName(part)].name+"="+part)
		case i == 0 || assigns && g.axisNamed(name) >= 0:
			assignments = append(assignments, strings.TrimSpace(part))
		default:
			assignments[len(assignments)-1] += "," + part
		}
	}
	for _, assignment := range assignments {
		s, err := g.findValue("baseline", assignment)
		if err != nil {
			return nil, err
		}
		found = append(found, s)
	}
	return g.byScenario(found), nil
}

// keep drops the entries that the conditions rule out.
func (g *grid) keep(conditions []string) error {
	allowed := make([][]code, len(g.axes))
	for _, condition := range conditions {
		s, err := g.findValue("where", condition)
		if err != nil {
			return err
		}
		allowed[s.axis] = append(allowed[s.axis], s.code)
		if g.isOptional(s.axis) {
			allowed[s.axis] = append(allowed[s.axis], null)
		}
	}
	g.entries = slices.DeleteFunc(g.entries, func(e entry) bool {
		for a, values := range allowed {
			if values != nil && !slices.Contains(values, g.code(e.key, a)) {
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
