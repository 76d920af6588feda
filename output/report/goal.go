package report

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/policy"
)

// goal is what makes one grid point better than another.
type goal struct {
	metric    string
	text      string // the metric, or the formula that it stands for
	maximizes bool
	limits    []limit
	metrics   []string // the columns that it reads
}

// limit bounds the mean of a metric.
type limit struct {
	text     string
	metric   string
	atLeast  bool
	value    float64
	relative bool // the value is in per cent, above the baseline's mean
}

var limitForm = regexp.MustCompile(`^\s*([^<>=\s]+)\s*([<>])=\s*(\S.*?)\s*(%?)\s*$`)

func (g *grid) chooseGoal(o Options) (goal, error) {
	aim := goal{text: strings.TrimSpace(cmp.Or(o.Maximize, o.Minimize, g.energy())), maximizes: o.Maximize != ""}
	aim.metric, aim.metrics = aim.text, []string{aim.text}
	if o.Minimize != "" && o.Maximize != "" {
		const problem = "a report has one goal: give this or --minimize, and bound the other with --limit"
		return aim, &OptionError{"maximize", problem}
	}
	if !plainWord.MatchString(aim.text) {
		if err := g.defineGoal(&aim); err != nil {
			return aim, err
		}
	} else if o.Minimize != "" || o.Maximize != "" {
		if err := g.requireMetric(aim.flag(), aim.text); err != nil {
			return aim, err
		}
	}
	for _, text := range o.Limits {
		l, err := parseLimit(text)
		if err == nil {
			err = g.requireMetric("limit", l.metric)
		}
		if err != nil {
			return aim, err
		}
		aim.limits, aim.metrics = append(aim.limits, l), append(aim.metrics, l.metric)
	}
	return aim, nil
}

var plainWord = regexp.MustCompile(`^\w*$`)

// formulaMetric names the metric that the goal's formula makes, in files and their columns.
const formulaMetric = "goal"

// defineGoal makes a metric of the goal's formula.
func (g *grid) defineGoal(aim *goal) error {
	names := namesOf(g.metrics)
	value, used, err := policy.ParseMetricFormula(aim.text, names)
	if err != nil {
		return &OptionError{aim.flag(), err.Error()}
	}
	for _, name := range used {
		if err := g.requireMetric(aim.flag(), name); err != nil {
			return err
		}
	}
	aim.metric, aim.metrics = formulaMetric, used
	label := strings.Join(strings.Fields(aim.text), " ")
	if len(used) == 0 {
		return &OptionError{aim.flag(), fmt.Sprintf("%q names no metric", label)}
	}
	g.define(sim.Metric{Name: formulaMetric, Label: label, Meaning: "The goal's formula"}, derived{value, names, used})
	if !g.has(formulaMetric) {
		return &OptionError{aim.flag(), fmt.Sprintf("%q has no finite value in any run", label)}
	}
	return nil
}

func (aim goal) flag() string { return either(aim.maximizes, "maximize", "minimize") }

// sign makes less better.
func (aim goal) sign() float64 { return either(aim.maximizes, -1.0, 1) }

var forMaximizing = strings.NewReplacer("lowest", "highest", "lower", "higher", "higher", "lower", "adds", "loses",
	"saves", "gains", "Saves", "Gains", "saved", "gained", "saving", "gain", "Saving", "Gain")

// say turns words about a goal to minimize into those for this one. They must hold none of the user's names.
func (aim goal) say(words string) string {
	return either(aim.maximizes, forMaximizing.Replace(words), words)
}

// sayf says the format, and leaves its arguments as they are.
func (aim goal) sayf(format string, args ...any) string { return fmt.Sprintf(aim.say(format), args...) }

func parseLimit(text string) (limit, error) {
	refuse := func(problem string) (limit, error) {
		return limit{}, &OptionError{"limit", fmt.Sprintf("%q %s", text, problem)}
	}
	parts := limitForm.FindStringSubmatch(text)
	if parts == nil {
		return refuse("is not of the form METRIC<=VALUE or METRIC>=VALUE; in a shell, put it in quotes")
	}
	metric, atLeast, number, relative := parts[1], parts[2] == ">", parts[3], parts[4] == "%"
	value, err := strconv.ParseFloat(number, 64)
	switch {
	case err != nil || math.IsNaN(value) || math.IsInf(value, 0):
		return refuse("needs a number in the metric's unit, or a change from the baseline such as +10%")
	case relative && number[0] != '+' && number[0] != '-':
		return refuse("needs a sign: +10% is a tenth above the baseline, and -10% a tenth below")
	case !relative && number[0] == '+':
		return refuse("needs a % to be relative to the baseline, or no + to be a plain value")
	}
	return limit{strings.Join(strings.Fields(text), ""), metric, atLeast, value, relative}, nil
}

// requireMetric refuses a metric that is unknown, or null in every run.
func (g *grid) requireMetric(flag, name string) error {
	if g.has(name) {
		return nil
	}
	return notAmong(flag, either(g.runs.has(name), "values for", "metric"), name, filtered(namesOf(g.metrics), g.has))
}

// bound returns the limit in the metric's unit, given the baseline's mean.
func (l limit) bound(baseline float64) float64 {
	if l.relative {
		return baseline + math.Abs(baseline)*l.value/100
	}
	return l.value
}

// allows is false for NaN: what was not measured is not known to keep a limit.
func (l limit) allows(value, bound float64) bool {
	return alike(value, bound) || either(l.atLeast, value > bound, value < bound)
}

func (aim goal) limitTexts() []string {
	return mapped(aim.limits, func(l limit) string { return l.text })
}

// figuresFor returns the metrics that findings give: the goal's, the bill, and what the users and the servers pay.
func (g *grid) figuresFor(aim goal) []string {
	others := slices.Concat([]string{g.energy(), cost, carbon, responseTime}, aim.metrics, []string{waitTime, boots})
	return distinct(append([]string{aim.metric}, filtered(others, g.has)...))
}
