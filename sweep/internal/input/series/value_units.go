package series

import (
	"bytes"
	"cmp"
	"fmt"
	"strings"
	"unicode"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// units follows the unit of a file's values from row to row.
type units struct {
	stated  Unit // by the key
	current Unit
	name    string // that all rows have in common

	unitCell, currencyCell string // from which current was read
}

// updateUnit finds the unit of the row at hand, unless its cells are those of the row before.
func (r *reader) updateUnit(cells *sheet.Reader) error {
	u, unitCell, currencyCell := &r.units, cells.Cell(unitColumn), cells.Cell(currencyColumn)
	isSame := func(cell []byte, known string) bool { return len(cell) == 0 || string(cell) == known }
	if u.current != (Unit{}) && isSame(unitCell, u.unitCell) && isSame(currencyCell, u.currencyCell) {
		return nil
	}
	u.unitCell, u.currencyCell = cmp.Or(string(unitCell), u.unitCell), cmp.Or(string(currencyCell), u.currencyCell)
	q := r.options.Quantity
	unit, source, err := r.unitOfFile()
	if u.stated != (Unit{}) {
		if err == nil && disagree(unit, u.stated) {
			r.warn("%s is %s and is used, but %s seems to give another unit", q.key("unit"), r.options.Unit, source)
		}
		u.current, u.name = u.stated, u.stated.name
		if u.name == "" && unit.isWhole {
			u.name = unit.name
		}
		return nil
	}
	if err == nil && unit == (Unit{}) && q.AssumedUnit != "" {
		unit, err = q.ParseUnit("")
		unit.isWhole = false
	}
	switch {
	case err != nil:
		return fmt.Errorf("%s %w; %s", source, err, q.askForUnit())
	case unit == Unit{}:
		return fmt.Errorf("%s names no unit; %s", source, q.askForUnit())
	case u.current != Unit{} && u.current.isCounter != unit.isCounter:
		return fmt.Errorf("the values change between a power and an energy; %s", r.askForWhere())
	case !mayBeSame(u.name, unit.name):
		return fmt.Errorf("the values change from %s to %s; %s", u.name, unit.name, r.askForWhere())
	case !unit.isWhole:
		r.assume("its values are in "+cmp.Or(q.AssumedUnit, "whole units of money"), "unit")
	}
	u.current, u.name = unit, cmp.Or(u.name, unit.name)
	return nil
}

// unitOfFile takes the unit from the column's label, or else from a column of units, or else from the title.
func (r *reader) unitOfFile() (unit Unit, source string, err error) {
	q, label := r.options.Quantity, r.table.labels[r.value]
	unit, err = q.unitIn(label)
	source = "column " + text.Quote(label)
	switch cell := r.units.unitCell; {
	case unit == Unit{} && cell != "":
		unit, err = q.unitIn(q.Name + " " + label + " (" + cell + ")")
		source += " with " + text.Quote(cell)
	case err != nil || unit.isWhole:
	case cell != "":
		unit, err = q.completed(unit, cell)
		source += " with " + text.Quote(cell)
	default:
		for _, line := range r.table.title {
			inLine, lineErr := q.unitIn(line)
			if inLine.isWhole && disagree(unit, inLine) || lineErr != nil && strings.HasPrefix(sheet.Key(line), "unit") {
				return Unit{}, "the title", errUnlisted
			} else if inLine.isWhole {
				unit, source = inLine, "the title"
			}
		}
	}
	isOpen := err == nil && unit != (Unit{}) && !unit.isWhole
	if cell := r.units.currencyCell; isOpen && cell != "" && q.Units == moneyPerEnergy {
		unit, err = q.completed(unit, cell)
		source += " with " + text.Quote(cell)
	}
	return unit, source, err
}

// completed returns the unit that a cell such as EUR or ct/kWh makes of one such as "per kWh".
func (q *Quantity) completed(open Unit, cell string) (Unit, error) {
	if amount, ok := q.Units.amount(cell); ok {
		return open.of(amount), nil
	}
	unit, err := q.unitIn(q.Name + " (" + cell + ")")
	if err != nil || unit != (Unit{}) && disagree(open, unit) {
		return Unit{}, errUnlisted
	}
	return cmp.Or(unit, open), nil
}

// disagree reports whether a file's unit cannot be the stated one.
func disagree(ofFile, stated Unit) bool {
	if ofFile == (Unit{}) || !ofFile.isWhole && (stated.over == ofFile.over || stated.over == 100*ofFile.over) {
		return false
	}
	return ofFile.Convert(1) != stated.Convert(1) || !mayBeSame(ofFile.name, stated.name)
}

// mayBeSame reports whether two names can be of one currency. Several are written $, ¥ or kr.
func mayBeSame(a, b string) bool {
	isCode := func(name string) bool { return len(name) == 3 && strings.IndexFunc(name, unicode.IsUpper) == 0 }
	return a == b || !isCode(a) || !isCode(b)
}

// withoutSign removes the sign of a currency from a number such as €74.77, unless it contradicts the unit.
func (u *units) withoutSign(cell []byte) []byte {
	at := bytes.IndexFunc(cell, isSign)
	if at < 0 {
		return cell
	}
	rest := bytes.TrimLeftFunc(cell[at:], isSign)
	sign, _ := money(string(cell[at : len(cell)-len(rest)]))
	isAtEdge := len(rest) == 0 || len(bytes.TrimLeft(cell[:at], "-\u2212")) == 0
	inCents := u.current.over == 100 || u.current.over == 1e5
	contradicts := inCents != (sign.over == 100) || !mayBeSame(sign.name, u.name)
	if !isAtEdge || contradicts && u.current != (Unit{}) && u.stated == (Unit{}) {
		return cell
	}
	return append(bytes.Clone(sheet.Trim(cell[:at])), sheet.Trim(rest)...)
}
