package series

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// chooseColumns finds the times and the values.
func (r *reader) chooseColumns() (err error) {
	if r.options.Unit != "" {
		if r.units.stated, err = r.options.Quantity.ParseUnit(r.options.Unit); err != nil {
			return err
		}
	}
	if r.options.Zone != "" {
		if r.zones.stated, err = stamp.Zone(r.options.Zone); err != nil {
			return err
		}
	}
	r.times = r.table.findTimes(r.zones.stated)
	r.findZone()
	r.value, err = r.findValues()
	return err
}

// isNumber passes what starts like a number and is no date. The sheet's reader is the judge of the rest.
func isNumber(cell []byte) bool {
	digits := bytes.TrimLeftFunc(cell, func(r rune) bool { return strings.ContainsRune("+-\u2212., ", r) || isSign(r) })
	_, isPlain := sheet.ParseNumber(cell)
	return isPlain || sheet.StartsWithDigit(digits) && !isDate(cell) && !isClock(cell)
}

func keep(columns []int, test func(column int) bool) []int {
	return slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return !test(column) })
}

func (r *reader) findValues() (int, error) {
	t, q := r.table, r.options.Quantity
	var all []int
	ofTime := []int{r.times.end, r.times.clock, r.times.count, r.times.part, r.times.zone}
	hasValue := func(cell []byte) bool { return !sheet.MeansNoValue(cell) }
	for column, label := range t.labels {
		isText := !t.anyCell(column, isNumber) && t.anyCell(column, hasValue)
		if !slices.Contains(ofTime, column) && t.kind(column) == noTime && !isText && label != "" {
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
	case len(numeric) == 1:
		for _, other := range Quantities {
			if other.isNamedBy(t.labels[numeric[0]]) && other.Units != q.Units {
				return 0, fmt.Errorf("column %s seems to give the %s, not the %s; if it is meant, name it in %s",
					t.list(numeric), other.Name, q.Name, q.key("column"))
			}
		}
		return numeric[0], nil
	}
	return 0, fmt.Errorf("several columns could give the %s; set %s to a part of one name: %s",
		q.Name, q.key("column"), t.list(numeric))
}

// findNamed returns the column that the user has named: exactly, but for punctuation, or in part.
func (r *reader) findNamed(columns []int) (int, error) {
	t, wanted, key := r.table, r.options.Column, r.key("column")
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
	return 0, fmt.Errorf("%s, %s, fits no column of numbers; those are %s",
		key, text.Quote(wanted), cmp.Or(t.list(columns), "none"))
}
