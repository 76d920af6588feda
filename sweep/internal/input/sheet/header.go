package sheet

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

const (
	maxTitleLines  = 200
	maxHeaderBytes = 64 << 10
)

// Column is a column that a table may have.
type Column struct {
	Name     string // ends in _s or _w if cells may carry that unit
	Aliases  []string
	Required bool // the header must have it
	Numeric  bool
}

func (c Column) unit() string {
	if cut := len(c.Name) - 2; cut > 0 && c.Name[cut] == '_' {
		return c.Name[cut+1:]
	}
	return ""
}

// Key reduces a name to its letters and digits, in lower case, so that
// "Base (W)" and "base_w" are the same.
func Key(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKC.String(name))
}

// keys maps the key of each name and alias to its column.
func keys(columns []Column) map[string]int {
	byKey := map[string]int{}
	for i, column := range columns {
		for _, name := range append([]string{column.Name}, column.Aliases...) {
			byKey[Key(name)] = i
		}
	}
	return byKey
}

// Header says how a table is laid out.
type Header struct {
	Line      int // from 1; 0 if the file has no header
	Separator byte
	Names     []string
	Known     int // how many different columns the names stand for
}

// FindHeader returns the line near the top of a file, and the separator, that
// give the most known columns. Its Known is 0 if there is none.
func FindHeader(head [][]byte, columns []Column) (best Header) {
	byKey, separators := keys(columns), []byte(Separators)
	if declared, ok := DeclaredSeparator(head); ok {
		separators = []byte{declared}
	}
	bestIsComment := false
	for i, line := range head[:min(len(head), maxTitleLines)] {
		if len(line) > maxHeaderBytes {
			continue
		}
		for _, separator := range separators {
			h := newHeader(i+1, line, separator, byKey)
			// A title or a comment may mention columns too. Words make a header only if all are known.
			if separator == Spaces && h.Known < len(h.Names) {
				continue
			}
			if isComment := IsFiller(line); h.Known > best.Known || h.Known == best.Known && bestIsComment && !isComment {
				best, bestIsComment = h, isComment
			}
		}
	}
	if len(best.Names) == 1 && bytes.IndexByte(head[best.Line-1], best.Separator) < 0 {
		best.Separator = ','
	}
	return best
}

func newHeader(number int, line []byte, separator byte, byKey map[string]int) Header {
	h, seen := Header{Line: number, Separator: separator}, map[int]bool{}
	cells, _ := Split(nil, []byte(strings.TrimPrefix(string(line), "# ")), separator) // as NumPy writes a header
	for _, cell := range withoutTrailingBlanks(cells, 0) {
		h.Names = append(h.Names, string(cell))
		if column, ok := byKey[Key(string(cell))]; ok {
			seen[column] = true
		}
	}
	h.Known = len(seen)
	return h
}

// GivenHeader returns the layout of a file that has no header, but whose columns have the given names.
func GivenHeader(head [][]byte, names []string, columns []Column) Header {
	h := Header{Separator: ',', Names: names}
	h.Known = newHeader(0, []byte(strings.Join(names, "\n")), '\n', keys(columns)).Known
	// The separator that cuts the most lines into enough cells wins; failing that, into any.
	bestScore := 0
	for _, separator := range []byte(Separators) {
		score := 0
		for _, line := range head[:min(len(head), maxTitleLines)] {
			cells, _ := Split(nil, line, separator)
			if len(withoutTrailingBlanks(cells, len(names))) == len(names) {
				score += maxTitleLines
			} else if len(cells) > 1 {
				score++
			}
		}
		if score > bestScore {
			h.Separator, bestScore = separator, score
		}
	}
	return h
}

func withoutTrailingBlanks(cells [][]byte, keep int) [][]byte {
	for len(cells) > keep && len(cells[len(cells)-1]) == 0 {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// locate returns the position of each column in a row, or -1, and the names that stand for no column.
func (h Header) locate(columns []Column) (positions []int, unknown []string, err error) {
	byKey := keys(columns)
	positions = slices.Repeat([]int{-1}, len(columns))
	for position, name := range h.Names {
		column, known := byKey[Key(name)]
		switch {
		case known && positions[column] >= 0:
			return nil, nil, fmt.Errorf("columns %d (%s) and %d (%s) both give %s; remove or rename one",
				positions[column]+1, text.Quote(h.Names[positions[column]]), position+1, text.Quote(name), columns[column].Name)
		case known:
			positions[column] = position
		case name != "":
			unknown = append(unknown, name)
		}
	}
	return positions, unknown, nil
}

// hasRequired reports whether the header has the required columns. One word is too little to go by, unless it is all there is.
func (h Header) hasRequired(columns []Column) bool {
	positions, _, err := h.locate(columns)
	return err == nil && h.Known >= min(2, len(h.Names)) && h.Known > 0 && checkAbsent(columns, positions, nil) == nil
}

// checkAbsent refuses a table that lacks a required column, or seems to have misspelled another.
func checkAbsent(columns []Column, positions []int, unknown []string) error {
	for i, column := range columns {
		if positions[i] >= 0 {
			continue
		}
		if near := slices.IndexFunc(unknown, column.isNear); near >= 0 {
			return fmt.Errorf("unknown column %s; did you mean %q? If not, remove it or give it another name", text.Quote(unknown[near]), column.Name)
		}
		if column.Required {
			return fmt.Errorf("the header has no column %q; the known columns are %s", column.Name, names(columns))
		}
	}
	return nil
}

// otherUnit matches what follows a column's stem when it is the same quantity, perhaps in another unit.
var otherUnit = regexp.MustCompile(`^(time|power|name)?(in)?(s|ms|sec|secs|seconds|m|min|mins|minutes|h|hr|hrs|hours|d|days|w|kw|watts?|ghz|mhz)?$`)

// isNear reports whether a name is a slip of the hand away from the column's, or differs only in its unit.
func (c Column) isNear(name string) bool {
	key, own := Key(name), Key(c.Name)
	if rest, ok := strings.CutPrefix(key, strings.TrimSuffix(own, c.unit())); ok && otherUnit.MatchString(rest) {
		return true
	}
	return withinSlips(key, own, 1+len(own)/8)
}

// withinSlips reports whether so many letters added, dropped, changed or swapped turn a into b.
func withinSlips(a, b string, slips int) bool {
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	if a == "" || b == "" || slips == 0 {
		return len(a)+len(b) <= slips
	}
	swapped := len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0]
	return withinSlips(a[1:], b, slips-1) || withinSlips(a, b[1:], slips-1) || withinSlips(a[1:], b[1:], slips-1) ||
		swapped && withinSlips(a[2:], b[2:], slips-1)
}

func names(columns []Column) string {
	var all []string
	for _, column := range columns {
		all = append(all, column.Name)
	}
	return strings.Join(all, ", ")
}

// List quotes the names of a table's columns for a message.
func List(names []string) string {
	const shown = 60
	var quoted []string
	for _, name := range names[:min(len(names), shown)] {
		quoted = append(quoted, text.Quote(name))
	}
	if len(names) > shown {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(names)-shown))
	}
	return strings.Join(quoted, ", ")
}
