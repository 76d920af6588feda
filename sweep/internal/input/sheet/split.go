package sheet

import (
	"bytes"
	"slices"
	"unicode"
	"unicode/utf8"
)

// Spaces as a separator stands for any run of spaces and tabs.
const Spaces = ' '

// Separators lists what may stand between cells. Where two fit a file equally
// well the earlier is taken, since a comma or a space may lie inside a number.
const Separators = ";\t|, "

// Split appends a line's cells to cells, trimmed and unquoted. It reports
// whether the line ends inside quotes. A quote that does not wrap a whole cell is plain text.
func Split(cells [][]byte, line []byte, separator byte) (_ [][]byte, open bool) {
	if separator == Spaces {
		return splitSpaces(cells, line), false
	}
	hasQuotes := bytes.IndexByte(line, '"') >= 0
	for {
		var cell []byte
		end := -1
		if hasQuotes && !open {
			cell, end, open = quotedCell(line, separator)
		}
		if end < 0 {
			if end = bytes.IndexByte(line, separator); end < 0 {
				end = len(line)
			}
			cell = line[:end]
		}
		cells = append(cells, Trim(cell))
		if end == len(line) {
			return cells, open
		}
		line = line[end+1:]
	}
}

// quotedCell reads a quoted cell at the start of a line. The end is the
// index of the separator after it, or -1 if there is no such cell.
func quotedCell(line []byte, separator byte) (cell []byte, end int, open bool) {
	skipPadding := func(i int) int {
		for i < len(line) && line[i] != separator && isSpace(line[i]) {
			i++
		}
		return i
	}
	start := skipPadding(0)
	if start == len(line) || line[start] != '"' {
		return nil, -1, false
	}
	for i := start + 1; i < len(line); i++ {
		if line[i] != '"' {
			continue
		}
		if i+1 < len(line) && line[i+1] == '"' {
			i++
			continue
		}
		end = i + 1
		if separator != Spaces {
			end = skipPadding(end)
		}
		if end < len(line) && line[end] != separator {
			return nil, -1, false
		}
		if cell = line[start+1 : i]; bytes.IndexByte(cell, '"') >= 0 {
			cell = bytes.ReplaceAll(cell, []byte(`""`), []byte(`"`))
		}
		return cell, end, false
	}
	return nil, -1, true
}

func splitSpaces(cells [][]byte, line []byte) [][]byte {
	for i := 0; i < len(line); {
		if isSpace(line[i]) {
			i++
			continue
		}
		if line[i] == '"' {
			if cell, end, _ := quotedCell(line[i:], Spaces); end >= 0 {
				cells, i = append(cells, Trim(cell)), i+end
				continue
			}
		}
		start := i
		for i < len(line) && !isSpace(line[i]) {
			i++
		}
		cells = append(cells, line[start:i])
	}
	return cells
}

// isSpace also takes in control characters, such as the NULs that pad fixed-width exports.
func isSpace(b byte) bool { return b <= ' ' }

// WithoutTrailingBlanks drops the blank cells at the end of a row, but keeps at least so many cells.
func WithoutTrailingBlanks(cells [][]byte, keep int) [][]byte {
	for len(cells) > keep && len(cells[len(cells)-1]) == 0 {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// Strings returns a copy of some cells.
func Strings(cells [][]byte) (all []string) {
	for _, cell := range cells {
		all = append(all, string(cell))
	}
	return all
}

// StartsWithDigit is a quick test for a cell that may be a number or a date.
func StartsWithDigit(cell []byte) bool { return len(cell) > 0 && cell[0] >= '0' && cell[0] <= '9' }

// Trim removes spaces and invisible characters from both ends.
func Trim(cell []byte) []byte {
	plain := func(b byte) bool { return b > ' ' && b < utf8.RuneSelf }
	if len(cell) == 0 || plain(cell[0]) && plain(cell[len(cell)-1]) {
		return cell
	}
	return bytes.TrimFunc(cell, func(r rune) bool {
		return r <= ' ' || unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff'
	})
}

// IsFiller reports whether a line holds no data: it has only separators, or
// is a rule, a Markdown code fence, or a comment that starts with "# ".
func IsFiller(line []byte) bool {
	line = Trim(line)
	if StartsWithDigit(line) {
		return false
	}
	if len(line) > 0 && line[0] == '#' {
		return len(line) == 1 || line[1] == '#' || isSpace(line[1])
	}
	rest := bytes.TrimLeft(line, Separators+`"`)
	isRule := bytes.Contains(rest, []byte("---")) && len(bytes.TrimLeft(rest, Separators+"-:+")) == 0
	return len(rest) == 0 || isRule || bytes.HasPrefix(line, []byte("```"))
}

// IsTotal reports whether a cell labels a spreadsheet's row of totals.
func IsTotal(cell []byte) bool {
	if len(cell) == 0 || cell[0] <= '9' {
		return false
	}
	cell = bytes.TrimSuffix(cell, []byte(":"))
	labels := []string{"total", "totals", "grand total", "sum", "summe", "gesamt"}
	return slices.ContainsFunc(labels, func(label string) bool { return bytes.EqualFold(cell, []byte(label)) })
}

// SeparatorsOf returns the separators to try: the one that a first line such as "sep=;" names for Excel, or else all.
func SeparatorsOf(head [][]byte) []byte {
	if len(head) > 0 {
		if line := bytes.Trim(head[0], `" `); len(line) == len("sep=;") && bytes.EqualFold(line[:4], []byte("sep=")) {
			return line[4:]
		}
	}
	return []byte(Separators)
}
