package spec

import (
	"cmp"
	"fmt"
	"reflect"
	"strconv"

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
