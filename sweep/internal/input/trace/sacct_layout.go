package trace

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
)

const (
	maxDelimiterBytes = 16
	sampleLines       = 20
)

// sacctLayout says how the lines of a listing are cut into cells.
type sacctLayout struct {
	line      int // of the header, from 1; 0 if there is none
	names     []string
	delimiter string
	mayQuote  bool  // sacct does not, but a spreadsheet does
	trailing  int   // delimiters after the last cell, as --parsable prints one
	widths    []int // of the columns of sacct's table for the screen, which has no delimiter
}

// layoutOf completes a header that has one of the usual separators.
func layoutOf(header sheet.Header, head [][]byte) sacctLayout {
	l := sacctLayout{line: header.Line, names: header.Names, delimiter: string(header.Separator)}
	top := head[max(header.Line-1, 0):]
	l.mayQuote = header.Separator != '|' || len(top) > 0 && bytes.Count(top[0], []byte(`"`)) >= len(header.Names)
	l.countTrailing(head)
	return l
}

func (l *sacctLayout) countTrailing(head [][]byte) {
	if l.line > 0 {
		l.trailing = max(0, len(l.split(nil, head[l.line-1]))-len(l.names))
		return
	}
	for _, line := range head[:min(len(head), sampleLines)] {
		if cells := l.split(nil, line); len(cells) == len(l.names) {
			l.trailing = 0
			return
		} else if len(cells) == len(l.names)+1 && len(cells[len(l.names)]) == 0 {
			l.trailing = 1
		}
	}
}

// findOwnLayout finds the listings that are no ordinary table: those with a delimiter of the user's choice, and
// the table for the screen. The given names serve for a file without a header.
func findOwnLayout(head [][]byte, given []string) (l sacctLayout, found bool) {
	for i, line := range sheet.HeaderLines(head) {
		if i+1 < len(head) && ruleForm.Match(head[i+1]) {
			if l, found = screenLayout(line, head[i+1]); found {
				l.line = i + 2
				return l, true
			}
		}
		delimiter, known := bestDelimiter(line, submitName, func(d string) int { return countKnown(namesIn(line, d)) })
		if known >= 3 && !isUsualSeparator(delimiter) {
			l = sacctLayout{line: i + 1, delimiter: delimiter, names: namesIn(line, delimiter)}
			l.countTrailing(head)
			return l, true
		} else if known >= 3 {
			return l, false
		}
	}
	return ownLayoutWithoutHeader(head, given)
}

func ownLayoutWithoutHeader(head [][]byte, given []string) (l sacctLayout, found bool) {
	if len(head) == 0 || len(head[0]) > sheet.MaxHeaderBytes || !slices.ContainsFunc(given, submitName.MatchString) {
		return l, false
	}
	delimiter, rows := bestDelimiter(head[0], standardStamp, func(delimiter string) (rows int) {
		for _, line := range head[:min(len(head), sampleLines)] {
			line = bytes.TrimSuffix(line, []byte(delimiter))
			if bytes.Count(line, []byte(delimiter)) == len(given)-1 && !strings.ContainsAny(delimiter, "0123456789") {
				rows++
			}
		}
		return rows
	})
	if rows == 0 || isUsualSeparator(delimiter) {
		return l, false
	}
	l = sacctLayout{delimiter: delimiter, names: given}
	l.countTrailing(head)
	return l, true
}

var (
	submitName    = regexp.MustCompile(`(?i)submit`)
	standardStamp = regexp.MustCompile(`\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d`)
	ruleForm      = regexp.MustCompile(`^-+( -+)+ *$`)
)

// bestDelimiter tries what stands next to a known cell. Of two with the same score the longer is taken.
func bestDelimiter(line []byte, cell *regexp.Regexp, score func(delimiter string) int) (best string, bestScore int) {
	for _, at := range cell.FindAllIndex(line, 4) {
		before, after := line[:at[0]], line[at[1]:]
		for size := 1; size <= maxDelimiterBytes; size++ {
			for _, delimiter := range [][]byte{before[max(0, len(before)-size):], after[:min(size, len(after))]} {
				if len(delimiter) < size {
					continue
				}
				if s := score(string(delimiter)); s > bestScore || s == bestScore && size > len(best) {
					best, bestScore = string(delimiter), s
				}
			}
		}
	}
	return best, bestScore
}

// isUsualSeparator allows for the padding and quotes around one, and for an ending that names share,
// as in submit_time,start_time.
func isUsualSeparator(delimiter string) bool {
	bare := strings.Trim(delimiter, " \"\u00a0")
	if strings.ContainsAny(delimiter, sheet.Separators) && strings.ContainsFunc(delimiter, unicode.IsLetter) {
		return true
	}
	return strings.Trim(bare, "\t ") == "" || len(bare) == 1 && strings.ContainsAny(bare, sheet.Separators)
}

func namesIn(line []byte, delimiter string) (names []string) {
	for name := range strings.SplitSeq(strings.TrimSuffix(string(line), delimiter), delimiter) {
		names = append(names, strings.Trim(name, ` "`))
	}
	return names
}

func countKnown(names []string) (known int) {
	for _, name := range names {
		if sacctColumn(name) >= 0 {
			known++
		}
	}
	return known
}

// screenLayout takes the columns' widths from the rule under their names.
func screenLayout(header, rule []byte) (l sacctLayout, found bool) {
	for dashes := range bytes.FieldsSeq(rule) {
		l.widths = append(l.widths, len(dashes))
	}
	l.names = strings.Fields(string(header))
	return l, len(l.names) == len(l.widths) && countKnown(namesIn(header, " ")) >= 2
}

// split appends a line's cells to cells.
func (l *sacctLayout) split(cells [][]byte, line []byte) [][]byte {
	switch {
	case l.widths != nil:
		return l.splitByWidths(cells, line)
	case l.mayQuote:
		cells, _ = sheet.Split(cells, line, l.delimiter[0])
	default:
		for cell := range bytes.SplitSeq(line, []byte(l.delimiter)) {
			cells = append(cells, sheet.Trim(cell))
		}
	}
	return sheet.WithoutTrailingBlanks(cells, max(len(l.names), len(cells)-l.trailing))
}

func (l *sacctLayout) splitByWidths(cells [][]byte, line []byte) [][]byte {
	for _, width := range l.widths {
		// A long number or duration is not cut: it pushes the rest of the line along.
		for width < len(line) && line[width] != ' ' {
			width++
		}
		cells, line = append(cells, sheet.Trim(line[:min(width, len(line))])), line[min(width+1, len(line)):]
	}
	return cells
}
