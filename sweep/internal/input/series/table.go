package series

import (
	"bytes"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

const (
	maxTitleBytes = 1 << 10
	maxRowLines   = 5  // of a sampled row with line breaks in quotes
	probedRows    = 12 // by which a line is judged as a header
)

// table is the header of a series, and its first rows.
type table struct {
	header sheet.Header
	labels []string // the header's names, with any row of units below them
	sample [][][]byte

	titleLines int
	title      []string // the lines above the header
}

// findTable takes for the header the line that has the most rows with a time straight
// below it. Every publisher has its own names, so they cannot tell it.
func findTable(lines *text.Lines) (*table, error) {
	head := lines.Head()
	best, rows := findHeader(head, isTime)
	if rows == 0 {
		return nil, noTimes(lines)
	}
	best.sample = splitRows(head[best.header.Line:], best.header.Separator, len(head))
	for _, line := range head[:best.titleLines] {
		best.title = append(best.title, string(line[:min(len(line), maxTitleBytes)]))
	}
	return best, nil
}

// noTimes returns the error for a file in which no column is sure to hold times.
func noTimes(lines *text.Lines) error {
	t, rows := findHeader(lines.Head(), mayBeTime)
	for column := 0; rows > 0 && column < len(t.labels); column++ {
		name, cell := t.header.Names[column], t.cell(0, column)
		if !mayBeTime(name, cell) {
			continue
		}
		remedy := "write dates such as 2024-03-01 12:00"
		if kindOf("date", cell) == serial {
			remedy = `put "date" in its name if they are a spreadsheet's dates`
		}
		return lines.ErrorAt(t.header.Line, "column %s does not say what numbers such as %s count; "+
			"name it time_s if they are simulated seconds, or %s", text.Quote(name), text.Quote(cell), remedy)
	}
	return sheet.NoHeader(lines, "a series needs a row of column names, and below it a column of dates "+
		"such as 2024-03-01 12:00, or a column time_s of simulated seconds")
}

func findHeader(head [][]byte, isTime func(name string, cell []byte) bool) (best *table, bestRows int) {
	for _, separator := range sheet.SeparatorsOf(head) {
		for i, line := range sheet.HeaderLines(head) {
			t := newTable(head, i, separator)
			if t == nil {
				continue
			}
			rows := t.rowsWith(isTime)
			// Of two lines above the same rows the lower is the header, unless it is a comment or gives units.
			replaces := rows == bestRows && rows > 0 && best.header.Separator == separator &&
				best.header.Line <= i && !sheet.IsFiller(line)
			if rows > bestRows || replaces && !slices.ContainsFunc(head[best.header.Line:i], hasDigit) {
				best, bestRows = t, rows
			}
		}
	}
	return best, bestRows
}

func hasDigit(line []byte) bool {
	return !sheet.IsFiller(line) && bytes.ContainsAny(line, "0123456789")
}

// newTable returns the table whose header is a given line, or nil if that cannot be one.
func newTable(head [][]byte, index int, separator byte) *table {
	line := bytes.TrimPrefix(head[index], []byte("# ")) // as NumPy writes a header
	cells, _ := sheet.Split(nil, line, separator)
	if sheet.IsFiller(line) || len(cells) < 2 || slices.ContainsFunc(cells, isData) {
		return nil
	}
	header := sheet.Header{Line: index + 1, Separator: separator, Names: sheet.Strings(cells)}
	t := &table{header: header, labels: sheet.Strings(cells), titleLines: index}
	t.sample = splitRows(head[index+1:], separator, probedRows+1)
	if len(t.sample) > 0 && !sheet.IsFiller(head[index+1]) && t.takeUnits(t.sample[0]) {
		t.header.Line, t.sample = index+2, t.sample[1:]
	}
	t.sample = t.sample[:min(len(t.sample), probedRows)]
	return t
}

// isData takes 0 for a name, since pandas gives it to a column that has none.
func isData(cell []byte) bool {
	_, isNumber := sheet.ParseNumber(cell)
	return isDate(cell) || isNumber && string(cell) != "0"
}

func isDate(cell []byte) bool {
	_, _, _, ok := stamp.ParseInterval(cell)
	return ok
}

// takeUnits adds a row to the labels if it gives their units.
func (t *table) takeUnits(row [][]byte) bool {
	isHeader := len(row[0]) > 0 && !bytes.ContainsAny(row[0][:1], "([-") && string(row[0]) != "s"
	if isHeader || len(row) > len(t.labels) || slices.ContainsFunc(row, isData) {
		return false
	}
	for i, cell := range row {
		t.labels[i] = strings.TrimSpace(t.labels[i] + " " + string(cell))
	}
	return true
}

func splitRows(lines [][]byte, separator byte, most int) (rows [][][]byte) {
	for i := 0; i < len(lines) && len(rows) < most; i++ {
		line := lines[i]
		if len(line) > sheet.MaxHeaderBytes || sheet.IsFiller(line) {
			continue
		}
		cells, open := sheet.Split(nil, line, separator)
		for last := min(i+maxRowLines, len(lines)-1); open && i < last && len(line) < sheet.MaxHeaderBytes; i++ {
			line = slices.Concat(line, []byte(" "), lines[i+1])
			cells, open = sheet.Split(nil, line, separator)
		}
		rows = append(rows, cells)
	}
	return rows
}

// rowsWith counts the rows at the top that have a time and something beside it.
func (t *table) rowsWith(isTime func(name string, cell []byte) bool) (most int) {
	for column, name := range t.header.Names {
		rows := 0
		for rows < len(t.sample) && len(t.sample[rows]) > 1 && isTime(name, t.cell(rows, column)) {
			rows++
		}
		most = max(most, rows)
	}
	return most
}

func (t *table) cell(row, column int) []byte {
	if column < 0 || column >= len(t.sample[row]) {
		return nil
	}
	return t.sample[row][column]
}

// anyCell reports whether one of a column's first cells passes a test.
func (t *table) anyCell(column int, test func([]byte) bool) bool {
	for row := range t.sample {
		if test(t.cell(row, column)) {
			return true
		}
	}
	return false
}

// named returns the first column with one of some names, as [sheet.Key] reduces them, or -1.
func (t *table) named(keys ...string) int {
	return slices.IndexFunc(t.header.Names, func(name string) bool { return slices.Contains(keys, sheet.Key(name)) })
}

// list quotes the labels of some columns.
func (t *table) list(columns []int) string {
	var labels []string
	for _, column := range columns {
		labels = append(labels, t.labels[column])
	}
	return sheet.List(labels)
}
