package policy

import (
	"fmt"

	"github.com/heatsweep/heatsweep/sim/internal/formula"
)

// Scope says which names a [Formula] may use. Each of the first three includes those before it.
type Scope int

const (
	// JobScope has the names of the job, such as processors. It is for deferring and the intensity.
	JobScope = Scope(formula.Job)
	// RoomScope adds those of the room, such as heat_w. It is for the frequency.
	RoomScope = Scope(formula.Room)
	// ServerScope adds those of a candidate server, such as duration_s. It is for objectives.
	ServerScope = Scope(formula.Server)
	// OrderScope has the names of the job, and now_s, carbon and price. It is for the order of the queue.
	OrderScope = Scope(formula.Order)
)

// Names returns all that a formula of the scope may name, but for parameters and functions.
func (s Scope) Names() []string { return formula.Scope(s).Names() }

// Formula is arithmetic in Python's syntax, such as "power_w * duration_s ** 2";
// docs/policies.md lists its names and functions. It gives the same bits on
// every CPU, and never changes, so goroutines may share it. The zero value is no formula.
type Formula formula.Formula

// ParseFormula reads a formula that may use the names of a scope, and params.
// It keeps the values of those that it names. An error shows the text with a
// caret under the fault, and lists the valid names.
func ParseFormula(text string, scope Scope, params map[string]float64) (Formula, error) {
	return ParseFormulaWithValues(text, scope, params, nil)
}

// ParseFormulaWithValues is [ParseFormula] for jobs that have values of their own, which the formula may name too.
func ParseFormulaWithValues(text string, scope Scope, params map[string]float64, values []string) (Formula, error) {
	if scope < JobScope || scope > OrderScope {
		return Formula{}, fmt.Errorf("unknown scope %d", scope)
	}
	f, err := formula.Parse(text, formula.Scope(scope), params, values...)
	return Formula(f), err
}

// ParseMetricFormula reads a formula, in the language of [ParseFormula], whose only names are some metrics.
// It returns those that the formula uses, and a function of the values of all, which goroutines may not share.
func ParseMetricFormula(text string, metrics []string) (value func(values []float64) float64, used []string, err error) {
	return formula.OfMetrics(text, metrics)
}

// CheckParam reports why a parameter cannot have a name: it is malformed, or formulas already know it.
func CheckParam(name string) error { return formula.CheckParam(name) }

// CheckValue reports why one of the jobs' own values cannot have a name.
func CheckValue(name string) error { return formula.CheckValue(name) }

// IsZero reports whether f is no formula.
func (f Formula) IsZero() bool { return formula.Formula(f).IsZero() }

// String returns the formula as it was written.
func (f Formula) String() string { return formula.Formula(f).String() }

// Meaning identifies the formula and the values of the parameters that it names.
// Spacing, needless parentheses and the spelling of numbers do not change it.
func (f Formula) Meaning() string { return formula.Formula(f).Meaning() }

// Scope returns the scope that the formula was read for.
func (f Formula) Scope() Scope { return Scope(formula.Formula(f).Scope()) }

// Params returns the parameters that the formula names, sorted.
func (f Formula) Params() []string { return formula.Formula(f).Params() }

// Uses reports whether the formula has in it a name of the job, the room or the server, such as "carbon".
func (f Formula) Uses(name string) bool { return formula.Formula(f).Uses(name) }

// Constant returns the formula's value, if that depends on nothing but parameters.
func (f Formula) Constant() (float64, bool) { return formula.Formula(f).Constant() }

// Objective returns the objective whose cost is the formula, to be named in [Parse].
func (f Formula) Objective(name string) Objective { return Objective{Name: name, formula: f} }
