package sheet

import (
	"bytes"
	"fmt"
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
	Synonyms []string // what else people call it; too unsure to read, and too likely to ignore
	Required bool     // the header must have it
	Numeric  bool
	// InPlaceOf names a column for which this one may stand. No message then misses either.
	InPlaceOf string
	// IsLater marks a column that is newer than its table. What looks like a typo of it may be a
	// column that an older file has for another purpose, so it is warned of rather than refused.
	IsLater bool
	// Bare, if set, returns the number in a cell without what may stand around it, such as the sign of a currency.
	Bare func(cell []byte) []byte
}

func (c Column) bare(cell []byte) []byte {
	if c.Bare == nil {
		return cell
	}
	return c.Bare(cell)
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
	byKey, separators := keys(columns), SeparatorsOf(head)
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

// GuessHeader returns the header of a table whose names are not known: the first of the widest
// lines that have three or more words, and a row with digits below them. It has no names if there is none.
func GuessHeader(head [][]byte) (best Header) {
	hasDigit := func(cell []byte) bool { return len(cell) > 0 && cell[0] >= '0' && cell[0] <= '9' }
	for i, line := range head[:min(len(head), maxTitleLines)] {
		if len(line) > maxHeaderBytes || IsFiller(line) {
			continue
		}
		next := slices.IndexFunc(head[i+1:], func(line []byte) bool { return !IsFiller(line) })
		for _, separator := range []byte(Separators) {
			cells, _ := Split(nil, line, separator)
			if next < 0 || len(cells) <= max(2, len(best.Names)) || slices.ContainsFunc(cells, hasDigit) {
				continue
			}
			if below, _ := Split(nil, head[i+1+next], separator); len(below) == len(cells) && slices.ContainsFunc(below, hasDigit) {
				best = newHeader(i+1, line, separator, nil)
			}
		}
	}
	return best
}

func withoutTrailingBlanks(cells [][]byte, keep int) [][]byte {
	for len(cells) > keep && len(cells[len(cells)-1]) == 0 {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// Locate returns the position of each column in a row, or -1.
func (h Header) Locate(columns []Column) (positions []int, err error) {
	byKey := keys(columns)
	positions = slices.Repeat([]int{-1}, len(columns))
	for position, name := range h.Names {
		column, known := byKey[Key(name)]
		switch {
		case known && positions[column] >= 0:
			return nil, fmt.Errorf("columns %d (%s) and %d (%s) both give %s; remove or rename one",
				positions[column]+1, text.Quote(h.Names[positions[column]]), position+1, text.Quote(name), columns[column].Name)
		case known:
			positions[column] = position
		}
	}
	return positions, nil
}

// fit rates a workbook's sheet: 1 if it has the required columns, and 2 if most of its columns are known too.
// So one workbook can hold both servers and applications, which share some columns.
func (h Header) fit(columns []Column) int {
	positions, err := h.Locate(columns)
	for i, position := range positions {
		if columns[i].Required && position < 0 {
			return 0
		}
	}
	switch named := len(slices.DeleteFunc(slices.Clone(h.Names), func(name string) bool { return name == "" })); {
	case err != nil || h.Known == 0:
		return 0
	case 2*h.Known > named:
		return 2
	}
	return 1
}
