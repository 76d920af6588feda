package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// ParseNumber reads a finite number whose decimal mark is a point or a comma,
// and whose digits are not grouped.
func ParseNumber(cell []byte) (value float64, ok bool) {
	if value, _, ok = parsePlain(cell); ok || len(cell) > longestNumber {
		return value, ok
	}
	var buffer [longestNumber]byte
	respelled := append(buffer[:0], fold(cell)...)
	for i, b := range respelled {
		switch b {
		case ',':
			respelled[i] = '.'
		case 'D': // Fortran's exponent
			respelled[i] = 'e'
		}
	}
	value, _, ok = parsePlain(respelled)
	return value, ok
}

const longestNumber = 100

// parsePlain reads a number as programs write it. Unlike strconv, it refuses
// NaN, infinity, hexadecimal and underscores.
func parsePlain(cell []byte) (value float64, hasPoint, ok bool) {
	const exactDigits = 15
	var whole uint64
	isWhole := true
	for _, b := range cell {
		switch {
		case b >= '0' && b <= '9':
			whole = 10*whole + uint64(b-'0')
		case b == '.':
			hasPoint, isWhole = true, false
		case b == '-' || b == '+' || b == 'e' || b == 'E':
			isWhole = false
		default:
			return 0, false, false
		}
	}
	if isWhole && len(cell) <= exactDigits {
		return float64(whole), false, len(cell) > 0
	}
	value, err := strconv.ParseFloat(string(cell), 64)
	return value, hasPoint, err == nil
}

// fold turns full-width digits, no-break spaces and the minus sign into ASCII.
func fold(cell []byte) []byte {
	if !bytes.ContainsFunc(cell, func(r rune) bool { return r > '~' }) {
		return cell
	}
	return []byte(strings.NewReplacer("\u2212", "-", "\u2019", "'").Replace(norm.NFKC.String(string(cell))))
}

// isAmbiguous reports whether a number's one mark could as well be a decimal
// mark as a thousands mark, as in 1.234 or 12,500.
func isAmbiguous(cell []byte) bool {
	if len(cell) > 0 && (cell[0] == '-' || cell[0] == '+') {
		cell = cell[1:]
	}
	mark := len(cell) - 4
	if mark < 1 || mark > 3 || cell[0] == '0' || cell[mark] != '.' && cell[mark] != ',' {
		return false
	}
	for i, b := range cell {
		if i != mark && (b < '0' || b > '9') {
			return false
		}
	}
	return true
}

var grouped = regexp.MustCompile(`^([-+]?[1-9]\d{0,2}(?:(?:,\d{3})+|(?:\.\d{3})+|(?: \d{3})+|(?:'\d{3})+))([.,]\d*)?$`)

// parseClear reads a number that can mean only one thing. It returns the
// decimal mark that the number shows or implies, or else 0.
func parseClear(cell []byte) (value float64, mark byte, ok bool) {
	if value, ok = ParseNumber(cell); ok {
		if i := bytes.IndexAny(cell, ".,"); i >= 0 {
			mark = cell[i]
		}
		return value, mark, true
	}
	match := grouped.FindSubmatch(cell)
	if match == nil {
		return 0, 0, false
	}
	whole, fraction := match[1], match[2]
	thousands := whole[len(whole)-4]
	mark = otherMark(thousands)
	if len(fraction) > 0 {
		mark = fraction[0]
	}
	value, ok = ParseNumber(append(bytes.ReplaceAll(whole, []byte{thousands}, nil), fraction...))
	return value, mark, ok && mark != thousands
}

func otherMark(mark byte) byte {
	switch mark {
	case '.':
		return ','
	case ',':
		return '.'
	}
	return 0
}

// notation learns a file's decimal mark from its clear numbers, and reads the ambiguous ones by it.
type notation struct {
	usual        byte // the mark that goes with the separator
	point, comma bool // the decimal marks that clear numbers have shown

	assumed     byte // the decimal mark by which an ambiguous number was read
	assumedCell string
	assumedLine int
}

var errNotNumber = errors.New("is not a number")

// learn notes what a cell shows of the decimal mark.
func (n *notation) learn(cell []byte, unit string) {
	if cell = withoutUnit(fold(cell), unit); isAmbiguous(cell) {
		return
	}
	if _, mark, ok := parseClear(cell); ok {
		n.note(mark)
	}
}

func (n *notation) note(mark byte) {
	n.point, n.comma = n.point || mark == '.', n.comma || mark == ','
}

func (n *notation) parse(cell []byte, unit string, line int) (float64, error) {
	value, hasPoint, ok := parsePlain(cell)
	if ok && !hasPoint {
		return value, nil
	}
	if !ok {
		cell = withoutUnit(fold(cell), unit)
	}
	if isAmbiguous(cell) {
		return n.resolve(cell, line)
	}
	mark := byte('.')
	if !ok {
		if value, mark, ok = parseClear(cell); !ok {
			return 0, errNotNumber
		}
	}
	n.note(mark)
	if mark != 0 && n.assumed == otherMark(mark) {
		return 0, fmt.Errorf("has the decimal mark %q, which makes %s on line %d ambiguous; "+
			"use one decimal mark throughout", string(mark), text.Quote(n.assumedCell), n.assumedLine)
	}
	return value, nil
}

func (n *notation) resolve(cell []byte, line int) (float64, error) {
	mark := cell[len(cell)-4]
	ungrouped := func() []byte { return bytes.ReplaceAll(cell, []byte{mark}, nil) }
	var decimal byte
	switch {
	case n.point && !n.comma:
		decimal = '.'
	case n.comma && !n.point:
		decimal = ','
	case !n.point && mark == n.usual:
		decimal = mark
	default:
		return 0, fmt.Errorf("is ambiguous, as %q may mark decimals or thousands; write %s0 or %s",
			string(mark), cell, ungrouped())
	}
	if n.assumed == 0 {
		n.assumed, n.assumedCell, n.assumedLine = decimal, string(cell), line
	}
	if mark != decimal {
		cell = ungrouped()
	}
	value, _ := ParseNumber(cell) // isAmbiguous has checked its form
	return value, nil
}

// withoutUnit removes a column's own unit from after a number, as in "130 W".
func withoutUnit(cell []byte, unit string) []byte {
	if cut := len(cell) - len(unit); unit != "" && cut > 0 && bytes.EqualFold(cell[cut:], []byte(unit)) {
		return Trim(cell[:cut])
	}
	return cell
}

// MeansNoValue knows the ways in which other programs say that there is no value.
func MeansNoValue(cell []byte) bool {
	if len(cell) > 0 && cell[len(cell)-1] >= '0' && cell[len(cell)-1] <= '9' {
		return false
	}
	switch string(bytes.ToLower(cell)) {
	case "", "-", "--", "\u2013", "na", "n/a", "#n/a", "n/e", "nd", "nan", "nat", `\n`, "null", "none":
		return true
	}
	return false
}
