package spec

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/sweep/internal/input/series"
)

// Axis is a setting that takes several values, or the names of some scenarios. It is also a column.
type Axis struct {
	key    *key
	Values []any // of the setting's type

	// These are set only in [Spec.Grid].
	sample   any  // a cell that is not null
	isMixed  bool // whether it has both numbers and words, and so holds them all as text
	nullable bool
}

func newAxis(k *key, values []any) Axis {
	a := Axis{key: k, Values: values}
	_, a.nullable = a.Param()
	for _, value := range values {
		switch cell := k.cell(value); {
		case cell == nil:
			a.nullable = true
		case a.sample == nil:
			a.sample = cell
		case reflect.TypeOf(cell) != reflect.TypeOf(a.sample):
			a.isMixed = true
		}
	}
	if a.isMixed {
		a.sample = ""
	}
	return a
}

// cell is plain, but gives a formula or a cap that is not set as what means the same.
func (k *key) cell(value any) any {
	if f, isFormula := value.(Formula); isFormula && f.text == "" {
		value = Formula{text: cmp.Or(k.formula.neutral, none)}
	}
	if k.name == series.Cap.Key && value == (Rate{}) {
		return none
	}
	return plain(value)
}

// Name returns the setting's key, which also names its column.
func (a Axis) Name() string { return a.key.name }

// Effect says what the setting can change.
func (a Axis) Effect() Effect { return a.key.effect }

// Column returns a value of the type that the axis's column has, and whether that may hold nulls.
func (a Axis) Column() (sample any, nullable bool) { return a.sample, a.nullable }

// Cell returns a value as the column holds it. A key under "server" that has none gets what the hardware has.
func (a Axis) Cell(value any, h *Hardware) any {
	cell := a.key.cell(value)
	if value == nil && h != nil {
		cell = h.valueOf(a.key.name)
	}
	if number, isNumber := cell.(float64); isNumber && a.isMixed {
		return strconv.FormatFloat(number, 'f', -1, 64)
	} else if cell != nil && a.isMixed {
		return fmt.Sprint(cell)
	}
	return cell
}

// Apply gives the setting its value at an index.
func (a Axis) Apply(s *Settings, index int) { a.key.store(s, a.Values[index]) }

// Param returns the parameter that the axis gives values to, if it is such an axis.
func (a Axis) Param() (name string, isParam bool) {
	return strings.CutPrefix(a.key.name, paramsSection+".")
}

var errEmptyAxis = errors.New("the axis is empty; give it a value, or leave it out")

// parseAxis reads a value, a list or a range. Repeated values count once.
func parseAxis[T comparable](raw any, parse func(any) (T, error)) ([]T, error) {
	list := asList(raw)
	if mapping, isMapping := raw.(map[string]any); isMapping {
		// Some keys take a mapping as one value.
		if value, err := parse(raw); err == nil && (mapping["from"] == nil || mapping["to"] == nil) {
			return []T{value}, nil
		}
		r, err := parseRange(raw)
		if err != nil {
			return nil, err
		}
		one, _ := parse("1")
		_, wantsWhole := any(one).(int)
		if list, err = r.list(wantsWhole); err != nil {
			return nil, err
		}
	}
	if len(list) == 0 {
		return nil, errEmptyAxis
	}
	values, err := parseEach(list, parse)
	return Distinct(values), err
}

// Distinct drops, in place, the values that stand earlier in the list too.
func Distinct[T comparable](values []T) []T {
	if len(values) < 2 {
		return values
	}
	seen := make(map[T]bool, len(values))
	return slices.DeleteFunc(values, func(value T) bool {
		repeated := seen[value]
		seen[value] = true
		return repeated
	})
}

// Conditions returns the columns of the axes that are conditions. The load always is one,
// and so are scenarios that differ in no choice.
func (s *Spec) Conditions() []string {
	var assumed []string // the parameters that a condition names
	for _, formula := range s.formulas() {
		if formula.key.role == condition {
			assumed = append(assumed, formula.Params()...)
		}
	}
	columns := []string{"load"}
	for _, axis := range s.Grid.Others {
		if name, isParam := axis.Param(); axis.key.role == condition || isParam && slices.Contains(assumed, name) {
			columns = append(columns, axis.Name())
		}
	}
	for _, axis := range s.scenarioAxes[:s.NamedAxes()] {
		isChoice := func(name string) bool { return s.Grid.count(name) > 1 && !slices.Contains(columns, name) }
		if !slices.ContainsFunc(axis.keys, isChoice) {
			columns = append(columns, axis.name)
		}
	}
	return columns
}
