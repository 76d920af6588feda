package series

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// chooseColumns finds the times, the values and their unit.
func (r *reader) chooseColumns() (err error) {
	if r.times, err = r.table.findTimes(r.options); err != nil {
		return err
	}
	if r.value, err = r.findValues(); err != nil {
		return err
	}
	r.unit, err = r.findUnit()
	return err
}

// isNumber passes what starts like a number and is no date. The sheet's reader is the judge of the rest.
func isNumber(cell []byte) bool {
	digits := bytes.TrimLeft(cell, "+-\u2212.,")
	_, isPlain := sheet.ParseNumber(cell)
	return isPlain || len(digits) > 0 && digits[0] >= '0' && digits[0] <= '9' && !isDate(cell) && !isClock(cell)
}

func keep(columns []int, test func(column int) bool) []int {
	return slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return !test(column) })
}

func (r *reader) findValues() (int, error) {
	t, q := r.table, r.options.Quantity
	var all []int
	for column, name := range t.header.Names {
		isText := !t.anyCell(column, isNumber) && t.anyCell(column, func(cell []byte) bool { return !sheet.MeansNoValue(cell) })
		if column != r.times.clock && kindOf(name, t.cell(0, column)) == noTime && !isText && t.labels[column] != "" {
			all = append(all, column)
		}
	}
	numeric := keep(all, func(column int) bool { return t.anyCell(column, isNumber) })
	if r.options.Column != "" {
		return r.findNamed(all)
	}
	// A column that is blank at the top may have values further down.
	fitting := keep(all, func(column int) bool { return q.isNamedBy(t.labels[column]) })
	if filled := keep(fitting, func(column int) bool { return slices.Contains(numeric, column) }); len(filled) > 0 {
		fitting = filled
	}
	switch {
	case len(fitting) == 1:
		return fitting[0], nil
	case len(fitting) > 1:
		numeric = fitting
	case len(numeric) == 0:
		return 0, fmt.Errorf("no column has numbers; the columns are %s", sheet.List(t.labels))
	case len(numeric) == 1 && q.other().isNamedBy(t.labels[numeric[0]]):
		return 0, fmt.Errorf("column %s seems to give the %s, not the %s; if it is meant, name it in %s",
			t.list(numeric), q.other(), q, q.key("column"))
	case len(numeric) == 1:
		return numeric[0], nil
	}
	return 0, fmt.Errorf("several columns could give the %s; set %s to a part of one name: %s", q, q.key("column"), t.list(numeric))
}

// findNamed returns the column that the user has named: exactly, but for punctuation, or in part.
func (r *reader) findNamed(columns []int) (int, error) {
	t, wanted, key := r.table, r.options.Column, r.options.Quantity.key("column")
	for _, matches := range []func(label string) bool{
		func(label string) bool { return label == wanted },
		func(label string) bool { return sheet.Key(label) == sheet.Key(wanted) },
		func(label string) bool { return strings.Contains(strings.ToLower(label), strings.ToLower(wanted)) },
		func(label string) bool {
			return sheet.Key(wanted) != "" && strings.Contains(sheet.Key(label), sheet.Key(wanted))
		},
	} {
		found := keep(columns, func(column int) bool { return matches(t.labels[column]) })
		if len(found) == 1 {
			return found[0], nil
		}
		if len(found) > 1 {
			return 0, fmt.Errorf("%s, %s, fits several columns: %s", key, text.Quote(wanted), t.list(found))
		}
	}
	return 0, fmt.Errorf("%s, %s, fits no column of numbers; those are %s", key, text.Quote(wanted), cmp.Or(t.list(columns), "none"))
}

func (q Quantity) other() Quantity {
	if q == Carbon {
		return Price
	}
	return Carbon
}

// isNamedBy reports whether a column's label speaks of the quantity.
func (q Quantity) isNamedBy(label string) bool {
	key := sheet.Key(label)
	unit, _ := unitIn(label, q)
	isPrice := containsAny(key, "price", "preis", "prix", "precio", "prezzo", "pris", "prijs", "cost", "tarif", "lmp", "lbmp")
	if q == Price {
		return isPrice || unit.names
	}
	isShare := strings.Contains(label, "%") || containsAny(key, "perc", "share", "lowcarbon", "zerocarbon", "carbonfree")
	return !isPrice && !isShare && (unit.names || containsAny(key, "carbon", "co2", "emission", "intensity", "moer"))
}

// findUnit takes the unit from the label, or from a column of units, or from the options.
func (r *reader) findUnit() (Unit, error) {
	t, q, label := r.table, r.options.Quantity, r.table.labels[r.value]
	unit, err := unitIn(label, q)
	if column := t.named("unit", "units", "einheit"); unit == (Unit{}) && err == nil && column >= 0 {
		unit, err = unitIn(string(t.cell(0, column)), q)
	}
	if r.options.Unit != "" {
		given, err := ParseUnit(r.options.Unit, q)
		if err == nil && unit != (Unit{}) && unit.PerKWh(1) != given.PerKWh(1) {
			err = fmt.Errorf("%s is %s, but column %s has another unit; leave the key out", q.key("unit"), r.options.Unit, text.Quote(label))
		}
		return given, err
	}
	switch {
	case err != nil:
		return unit, fmt.Errorf("column %s %w; set %s to one such as %s", text.Quote(label), err, q.key("unit"), q.examples())
	case unit != Unit{}:
		return unit, nil
	case q == Price:
		return unit, fmt.Errorf("column %s names no unit; set %s to one such as %s", text.Quote(label), q.key("unit"), q.examples())
	}
	r.unitAssumed = true
	return ParseUnit("", q)
}
