// Package formula reads and evaluates the arithmetic in which users state policies.
//
//	text -> tokens -> tree -> simplified tree -> a number, by [Formula.Value]
//	                                          -> steps over vectors of servers, by [Formula.Objective]
//
// The syntax and precedence are Python's. Infinities behave as in IEEE 754. A
// NaN is never lost, not even by a comparison, except in the branch that
// where, and or or does not take; so a formula cannot hide that it is undefined.
package formula

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/sim/internal/choice"
)

// Formula is an expression whose parameters have values. It never changes, so
// goroutines may share it. The zero value is no formula.
type Formula struct{ parsed *parsed }

type parsed struct {
	text, meaning string
	scope         Scope
	root          *node       // simplified
	variables     []*variable // those that the text names, in the order of the table
	params        map[string]float64
}

// Parse reads a formula that may use the names of a scope, params, and the jobs' own values.
func Parse(text string, scope Scope, params map[string]float64, values ...string) (Formula, error) {
	source := source{text: text, scope: scope, params: params, variables: slices.Clip(variables)}
	for _, name := range values {
		if _, isParam := params[name]; isParam {
			return Formula{}, fmt.Errorf("%q is both a parameter and a value of the jobs", name)
		}
		if err := CheckValue(name); err != nil {
			return Formula{}, err
		}
		source.variables = append(source.variables, ownValue(name))
	}
	tree, err := source.parse()
	if err != nil {
		return Formula{}, err
	}
	p := &parsed{text: text, scope: scope, root: tree.simplified(), params: map[string]float64{}}
	for i := range source.variables {
		if v := &source.variables[i]; source.names(v.name) && !source.isParam(v.name) {
			p.variables = append(p.variables, v)
		}
	}
	f := Formula{p}
	for name, value := range params {
		if source.names(name) && source.isParam(name) {
			p.params[name] = value
		}
	}
	p.meaning = strings.Join(slices.Concat([]string{tree.String()}, f.paramValues()), "; ")
	if value, constant := f.Constant(); constant && !finite(value) {
		return Formula{}, fmt.Errorf("the formula `%s` is always %v%s", f.line(), value, with(f.paramValues()))
	}
	return f, nil
}

// IsZero reports whether f is no formula.
func (f Formula) IsZero() bool { return f.parsed == nil }

func (f Formula) get() *parsed {
	if f.parsed == nil {
		return &parsed{}
	}
	return f.parsed
}

// String returns the formula as it was written.
func (f Formula) String() string { return f.get().text }

// Meaning returns the formula's tree and its parameters' values, in one spelling.
func (f Formula) Meaning() string { return f.get().meaning }

// Scope returns the scope that the formula was read for.
func (f Formula) Scope() Scope { return f.get().scope }

// Params returns the parameters that the formula names, sorted.
func (f Formula) Params() []string { return slices.Sorted(maps.Keys(f.get().params)) }

// Uses reports whether the formula has a name of the job, the room or the server in it.
func (f Formula) Uses(name string) bool {
	return slices.ContainsFunc(f.get().variables, func(v *variable) bool { return v.name == name })
}

// ChangesWithJob reports whether two jobs may get different values at one moment.
func (f Formula) ChangesWithJob() bool { return f.dependsOn(onJob) }

// ChangesDuringRun reports whether one job may get different values at different moments.
func (f Formula) ChangesDuringRun() bool { return f.dependsOn(onMoment) }

func (f Formula) dependsOn(d dependence) bool { return !f.IsZero() && f.parsed.root.depends&d != 0 }

// Constant returns the formula's value, if that depends on nothing but parameters.
func (f Formula) Constant() (float64, bool) {
	if root := f.get().root; root != nil && root.depends == 0 {
		return root.value, true
	}
	return 0, false
}

// Value evaluates a formula that names no server, for the decision's job. It allocates only an error.
func (f Formula) Value(d *choice.Decision) (float64, error) {
	value := f.parsed.root.evaluate(d)
	if !finite(value) {
		return 0, f.notFinite(d, value, noServer)
	}
	return value, nil
}

const noServer = -1

// notFinite describes a result that is not finite, with all that led to it.
func (f Formula) notFinite(d *choice.Decision, result float64, server int) error {
	where := fmt.Sprintf("job %d", d.Job)
	if server != noServer {
		where += fmt.Sprintf(" in slot %d", d.Fleet.Slot[server])
	}
	var values []string
	for _, v := range f.parsed.variables {
		value := v.at(d, server)
		if v.signal && math.IsNaN(value) {
			return fmt.Errorf("the formula `%s` names %s, but the run has no such signal", f.line(), v.name)
		}
		values = append(values, v.name+" = "+number(value))
	}
	return fmt.Errorf("the formula `%s` is %v for %s%s; it must be finite",
		f.line(), result, where, with(append(values, f.paramValues()...)))
}

func (f Formula) paramValues() (values []string) {
	for _, name := range f.Params() {
		values = append(values, name+" = "+number(f.parsed.params[name]))
	}
	return values
}

// line returns the text on one line.
func (f Formula) line() string { return strings.Join(strings.Fields(f.String()), " ") }

func with(values []string) string {
	if len(values) == 0 {
		return ""
	}
	return ", with " + strings.Join(values, ", ")
}

func number(value float64) string { return strconv.FormatFloat(value, 'g', -1, 64) }

func finite(value float64) bool { return math.Abs(value) <= math.MaxFloat64 }
