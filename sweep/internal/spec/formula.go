package spec

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sweep/internal/input/series"
)

// none is how an axis says that there is no formula, or no cap.
const none = "none"

// Formula is the value of a key that takes a number or a formula. The zero value is none.
type Formula struct {
	// Bound is the formula with its parameters' values. [Spec.Bind] sets it, unless the formula is not set.
	Bound policy.Formula

	text    string
	neutral bool // whether the text is "none", or the number that changes nothing
}

// IsSet reports whether the key does anything.
func (f Formula) IsSet() bool { return f.text != "" && !f.neutral }

// String returns what stands for the formula in the identity of runs.
func (f Formula) String() string { return cmp.Or(f.Bound.Meaning(), f.text) }

// plain returns the formula as a spec would give it.
func (f Formula) plain() any {
	if value, err := parseFinite(f.text); err == nil {
		return value
	}
	return f.text
}

// formulaForm is what a key that takes a formula accepts.
type formulaForm struct {
	scope policy.Scope
	// neutral, if not empty, is the number that means the same as no formula, in its shortest spelling.
	neutral string
	// without, if not empty, is a name of the scope that the formula may not use.
	without string
	limit   formulaLimit
}

// formulaLimit is the values that a formula may have. The zero value allows any.
type formulaLimit struct {
	check  func(value float64) error // for a formula whose value is known before any run
	schema map[string]any            // the same for a plain number, in the keywords of JSON Schema
}

// formulaSetting declares a key that takes a number or a formula, and has none by default.
func formulaSetting(name string, accepts formulaForm, meaning string, field func(*Settings) *Formula) *key {
	parse := func(raw any) (Formula, error) {
		text, err := parseFormulaText(cmp.Or[any](raw, none))
		return Formula{text: text, neutral: text == none || text == accepts.neutral}, err
	}
	schema := maps.Clone(formulaSchema)
	maps.Copy(schema, accepts.limit.schema)
	k := setting(name, OnRuns, Formula{}, form[Formula]{parse, schema}, meaning, field)
	k.formula = &accepts
	return k
}

var formulaSchema = map[string]any{"type": []string{"string", "number"}}

func parseFormulaText(raw any) (string, error) {
	if value, err := parseFinite(raw); err == nil {
		return strconv.FormatFloat(value, 'g', -1, 64), nil
	}
	text, err := parseText(raw)
	return strings.TrimSpace(text), err
}

type formulaText struct {
	form *formulaForm
	text string
}

// bind reads a formula, and gives it the values of the parameters.
func (s *Spec) bind(f *formulaForm, text string, params map[string]float64) (policy.Formula, error) {
	if bound, known := s.fixedFormulas[formulaText{f, text}]; known {
		return bound, nil
	}
	bound, err := policy.ParseFormulaWithValues(text, f.scope, params, s.ValueNames)
	if bound.Uses(f.without) {
		return policy.Formula{}, fmt.Errorf("this formula cannot use %s", f.without)
	}
	if err != nil && strings.Count(text, "(") != strings.Count(text, ")") {
		err = fmt.Errorf("%w\n  Inside YAML's [brackets] or {braces}, a formula with a comma needs quotes", err)
	}
	if value, constant := bound.Constant(); constant && f.limit.check != nil {
		err = f.limit.check(value)
		if err != nil && len(bound.Params()) > 0 {
			err = fmt.Errorf("%s: %w", text, err)
		}
	}
	return bound, err
}

// parseValue reads a value of a key. What a formula makes of its parameters' values is checked in each run's settings.
func (s *Spec) parseValue(k *key, raw any) (any, error) {
	value, err := k.parse(raw)
	if f, isFormula := value.(Formula); isFormula && err == nil && f.IsSet() {
		var bound policy.Formula
		bound, err = s.bind(k.formula, f.text, s.Params)
		if !bound.IsZero() && len(bound.Params()) > 0 {
			err = nil
		} else if err == nil {
			s.fixedFormulas[formulaText{k.formula, f.text}] = bound
		}
	}
	return value, err
}

var formulaKeys = slices.DeleteFunc(slices.Clone(keys), func(k *key) bool { return k.formula == nil })

type boundFormula struct {
	policy.Formula
	key *key
}

// formulas returns those of the settings and their axes, at the parameters' first values.
func (s *Spec) formulas() (all []boundFormula) {
	for _, k := range formulaKeys {
		for _, value := range s.valuesOf(k) {
			if f := value.(Formula); f.IsSet() {
				bound, _ := s.bind(k.formula, f.text, s.Params) // parseValue has seen any error
				all = append(all, boundFormula{bound, k})
			}
		}
	}
	return all
}

// KeysNaming returns the keys whose formulas use a name. [Spec.Bind] must have read those.
func (s *Settings) KeysNaming(name string) (naming []string) {
	for _, k := range formulaKeys {
		if k.load(s).(Formula).Bound.Uses(name) {
			naming = append(naming, k.name)
		}
	}
	return naming
}

// valuesOf returns the values of a key's axis, or else its one value.
func (s *Spec) valuesOf(k *key) []any {
	return orElse(s.Grid.values(k), []any{k.load(&s.Settings)})
}

// Bind completes some settings: it changes their servers as their keys say, and gives
// their formulas the values of the parameters. It returns the names of those that they use.
func (s *Spec) Bind(settings *Settings, params map[string]float64) (used []string, err error) {
	err = settings.changeServers()
	settings.Electricity.Of(series.Cap).Rate.isNone = false
	for _, k := range formulaKeys {
		f := k.load(settings).(Formula)
		if f.IsSet() {
			var wrong error
			f.Bound, wrong = s.bind(k.formula, f.text, params)
			used, err = append(used, f.Bound.Params()...), errors.Join(err, s.AtKey(k.name, wrong))
		} else {
			f = Formula{}
		}
		k.store(settings, f)
	}
	return used, err
}
