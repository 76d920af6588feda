package sheet

import (
	"bytes"
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

const maxTitleLines = 200

// MaxHeaderBytes bounds a line that is tried as a header.
const MaxHeaderBytes = 64 << 10

// HeaderLines yields each of a file's first lines that could be its header, with its index.
func HeaderLines(head [][]byte) iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		for i, line := range head[:min(len(head), maxTitleLines)] {
			if len(line) <= MaxHeaderBytes && !yield(i, line) {
				return
			}
		}
	}
}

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
	for i, line := range HeaderLines(head) {
		for _, separator := range separators {
			h := newHeader(i+1, line, separator, byKey)
			// A title or a comment may mention columns too. Words make a header only if all are known.
			if separator == Spaces && h.Known < len(h.Names) {
				continue
			}
			isComment := IsFiller(line)
			if h.Known > best.Known || h.Known == best.Known && bestIsComment && !isComment {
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
	cells, _ := Split(nil, bytes.TrimPrefix(line, []byte("# ")), separator) // as NumPy writes a header
	names := Strings(WithoutTrailingBlanks(cells, 0))
	return Header{Line: number, Separator: separator, Names: names, Known: countKnown(names, byKey)}
}

func countKnown(names []string, byKey map[string]int) int {
	seen := map[int]bool{}
	for _, name := range names {
		if column, ok := byKey[Key(name)]; ok {
			seen[column] = true
		}
	}
	return len(seen)
}

// Has reports whether the header has a column, by its name or an alias.
func (h Header) Has(column Column) bool { return countKnown(h.Names, keys([]Column{column})) > 0 }

// GivenHeader returns the layout of a file that has no header, but whose columns have the given names.
func GivenHeader(head [][]byte, names []string, columns []Column) Header {
	h := Header{Separator: ',', Names: names, Known: countKnown(names, keys(columns))}
	// The separator that cuts the most lines into enough cells wins; failing that, into any.
	bestScore := 0
	for _, separator := range []byte(Separators) {
		score := 0
		for _, line := range HeaderLines(head) {
			cells, _ := Split(nil, line, separator)
			if len(WithoutTrailingBlanks(cells, len(names))) == len(names) {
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
	for i, line := range HeaderLines(head) {
		next := slices.IndexFunc(head[i+1:], func(line []byte) bool { return !IsFiller(line) })
		if IsFiller(line) || next < 0 {
			continue
		}
		for _, separator := range []byte(Separators) {
			cells, _ := Split(nil, line, separator)
			below, _ := Split(nil, head[i+1+next], separator)
			isWider := len(cells) > max(2, len(best.Names)) && len(below) == len(cells)
			if isWider && !slices.ContainsFunc(cells, StartsWithDigit) && slices.ContainsFunc(below, StartsWithDigit) {
				best = newHeader(i+1, line, separator, nil)
			}
		}
	}
	return best
}

// Locate returns the position of each column in a row, or -1.
func (h Header) Locate(columns []Column) (positions []int, err error) {
	byKey := keys(columns)
	positions = slices.Repeat([]int{-1}, len(columns))
	for position, name := range h.Names {
		column, known := byKey[Key(name)]
		if !known {
			continue
		}
		if first := positions[column]; first >= 0 {
			return nil, fmt.Errorf("columns %d (%s) and %d (%s) both give %s; remove or rename one",
				first+1, text.Quote(h.Names[first]), position+1, text.Quote(name), columns[column].Name)
		}
		positions[column] = position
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
