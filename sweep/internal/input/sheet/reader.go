// Package sheet reads tables as people save them: with a title above the
// header, blank rows, columns in any order and letter case, stray spaces,
// quotes, any common separator, and decimal commas. What could mean two things is an error.
package sheet

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// maxRowLines bounds the lines of one row, so that a stray quote is found quickly.
const maxRowLines = 100

// Reader streams the rows of a table. Columns are named by their index in the
// list that it was made with.
type Reader struct {
	// PassOver, if set, is asked of each row before its shape is checked. It may read the row's cells.
	PassOver func() bool

	lines      *text.Lines
	header     Header
	columns    []Column
	positions  []int
	ignored    []int  // the positions of the named columns that are not read
	hasNumbers []bool // by position, in the first rows
	notation   notation

	row       []byte // the text of the current row
	joined    []byte
	cells     [][]byte
	line      int
	rows      int
	totalLine int // of the last row, if it is named like a row of totals
	err       error
}

// NewReaderAt starts to read the rows below a header, given the position of each column or -1.
// No line may have been read yet.
func NewReaderAt(lines *text.Lines, header Header, columns []Column, positions []int) *Reader {
	r := &Reader{lines: lines, header: header, columns: columns, positions: positions, line: header.Line}
	r.notation = notation{usual: '.'}
	if header.Separator == ';' {
		r.notation.usual = ','
	}
	r.hasNumbers = make([]bool, len(header.Names))
	for position, name := range header.Names {
		if name != "" && !slices.Contains(positions, position) {
			r.ignored = append(r.ignored, position)
		}
	}
	for _, line := range lines.Head()[header.Line:] {
		if IsFiller(line) {
			continue
		}
		r.row = line
		r.cells, _ = Split(r.cells[:0], line, header.Separator)
		for _, position := range r.ignored {
			r.hasNumbers[position] = r.hasNumbers[position] || StartsWithDigit(r.CellAt(position))
		}
		for i, column := range columns {
			if column.Numeric && !r.isStoredAsNumber(i) {
				r.notation.learn(column.bare(r.Cell(i)), column.unit())
			}
		}
	}
	for range header.Line {
		lines.Next()
	}
	return r
}

// Has reports whether the table has a column.
func (r *Reader) Has(column int) bool { return r.positions[column] >= 0 }

// Position returns the index of a column among a row's cells, or -1.
func (r *Reader) Position(column int) int { return r.positions[column] }

// Next moves to the next row of data. It returns false at the end, or on an error.
func (r *Reader) Next() bool {
	for r.err == nil && r.lines.Next() {
		r.row, r.line = r.lines.Bytes(), r.lines.Number()
		if !r.readCells() {
			continue
		}
		r.rows, r.totalLine = r.rows+1, 0
		if r.rows > 1 && IsTotal(r.cells[0]) {
			r.totalLine = r.line
		}
		r.err = cmp.Or(r.checkShape(), r.checkReadable())
		return r.err == nil
	}
	if r.Err() == nil && r.totalLine > 0 {
		r.err = r.lines.ErrorAt(r.totalLine, "the last row seems to hold totals; remove it, or give it another name")
	}
	return false
}

// readCells cuts the current row into cells, and reports whether it holds data.
func (r *Reader) readCells() bool {
	if IsFiller(r.row) {
		return false
	}
	r.split()
	if r.err != nil || r.repeatsHeader() || r.rows == 0 && r.givesUnits() {
		return false
	}
	if r.lines.Format() != text.Plain {
		// Here cells cannot have shifted, so those past the header's are notes beside the table.
		r.cells = append(r.cells, make([][]byte, max(0, len(r.header.Names)-len(r.cells)))...)[:len(r.header.Names)]
		if len(WithoutTrailingBlanks(r.cells, 0)) == 0 {
			return false
		}
	}
	isComment := r.row[0] == '#' && len(r.cells) == 1
	return !isComment && (r.PassOver == nil || !r.PassOver())
}

func (r *Reader) split() {
	var open bool
	r.cells, open = Split(r.cells[:0], r.row, r.header.Separator)
	// Programs that write bars do not quote, so between them an open quote is plain text.
	if r.header.Separator == '|' {
		return
	}
	for open && r.extend() {
		r.cells, open = Split(r.cells[:0], r.row, r.header.Separator)
	}
	if open {
		r.err = r.Errorf(`a quote (") opens here and is not closed`)
	}
}

func (r *Reader) extend() bool {
	r.joined = append(append(r.joined[:0], r.row...), '\n')
	r.row = r.joined[:len(r.joined)-1]
	if r.lines.Number()-r.line >= maxRowLines || len(r.joined) > text.MaxLineBytes || !r.lines.Next() {
		return false
	}
	r.joined = append(r.joined, r.lines.Bytes()...)
	r.row = r.joined
	return true
}

// repeatsHeader finds the header again where files were joined.
func (r *Reader) repeatsHeader() bool {
	cells := r.cells[:min(len(r.cells), len(r.header.Names))]
	return slices.EqualFunc(cells, r.header.Names, func(cell []byte, name string) bool { return string(cell) == name })
}

// givesUnits finds a row that only repeats the columns' own units.
func (r *Reader) givesUnits() (found bool) {
	for i, column := range r.columns {
		cell := bytes.Trim(r.Cell(i), "[]()-")
		if len(cell) == 0 {
			continue
		}
		unit := column.unit()
		if unit != "" && !bytes.EqualFold(cell, []byte(unit)) || unit == "" && bytes.ContainsAny(cell, "0123456789") {
			return false
		}
		found = found || unit != ""
	}
	return found
}

func (r *Reader) checkShape() error {
	want := len(r.header.Names)
	r.cells = WithoutTrailingBlanks(r.cells, want)
	got := len(r.cells)
	if r.row[0] == '#' && slices.Contains(r.positions, 0) {
		return r.Errorf(`%s may be a value or a comment; put it in quotes, or start a comment with "# "`,
			text.Quote(r.cells[0]))
	}
	if got == want {
		return nil
	}
	// Blank cells at the end of a row are often left off by hand.
	complete := got < want && got > 1 && r.header.Line > 0 && r.header.Separator != Spaces
	for i, column := range r.columns {
		complete = complete && (!column.Required || r.positions[i] < got)
	}
	if complete {
		return nil
	}
	hint := ""
	if got > want && r.header.Separator == ',' {
		hint = "; a comma inside a number or a name needs quotes around the cell"
	}
	return r.Errorf("%s%s", WrongWidth(got, want, r.header.Line), hint)
}

// WrongWidth says that a row has too many or too few cells. The header's line is 0 if the user named the columns.
func WrongWidth(got, want, headerLine int) string {
	if headerLine == 0 {
		return fmt.Sprintf("the row has %d cells, but %d columns were named", got, want)
	}
	return fmt.Sprintf("the row has %d cells, but the header on line %d has %d", got, headerLine, want)
}

// Cell returns a cell of the current row, or nothing if the table lacks the
// column. It is valid until the next call of Next.
func (r *Reader) Cell(column int) []byte { return r.CellAt(r.positions[column]) }

// CellAt is [Reader.Cell] for a position in the header.
func (r *Reader) CellAt(position int) []byte {
	if position >= 0 && position < len(r.cells) {
		return r.cells[position]
	}
	return nil
}

// Number returns a cell of the current row as a finite number, and whether it
// is given. R's NA counts as blank. A bad cell stops the reader: see [Reader.Err].
func (r *Reader) Number(column int) (value float64, given bool) {
	cell := r.Cell(column)
	if len(cell) == 0 || string(cell) == "NA" {
		return 0, false
	}
	if r.isStoredAsNumber(column) {
		if value, _, ok := parsePlain(cell); ok {
			return value, true
		}
	}
	value, err := r.notation.parse(r.columns[column].bare(cell), r.columns[column].unit(), r.line)
	if err != nil {
		r.Refuse(column, err.Error())
	}
	return value, err == nil
}

// isStoredAsNumber tells the cells of Parquet or a workbook that have a decimal point whatever the text beside them has.
func (r *Reader) isStoredAsNumber(column int) bool {
	if r.lines.Format() == text.Plain {
		return false
	}
	if bytes.IndexByte(r.row, '"') < 0 {
		return true
	}
	start := 0
	for left, quoted := r.positions[column], false; left > 0 && start < len(r.row); start++ {
		if quoted = quoted != (r.row[start] == '"'); !quoted && r.row[start] == ',' {
			left--
		}
	}
	return start == len(r.row) || r.row[start] != '"'
}

// unreadable starts the text that package table gives for a cell of Parquet that it cannot read.
const unreadable = "(unreadable: "

// checkReadable refuses a row of Parquet in which a cell that is used could not be read.
func (r *Reader) checkReadable() error {
	if r.lines.Format() != text.Parquet || !bytes.Contains(r.row, []byte(unreadable)) {
		return nil
	}
	for position, name := range r.header.Names {
		cause, isUnreadable := bytes.CutPrefix(r.CellAt(position), []byte(unreadable))
		if isUnreadable && name != "" && !slices.Contains(r.ignored, position) {
			return r.Errorf("the column %s cannot be read (%s; save it as numbers, dates or text", text.Quote(name), cause)
		}
	}
	return nil
}

// Refuse stops the reader with an error about a cell, unless it has one. The
// problem continues a sentence whose subject is the cell.
func (r *Reader) Refuse(column int, problem string) {
	if r.err == nil {
		r.err = r.Errorf("%s: %s %s", r.columns[column].Name, text.Quote(r.Cell(column)), problem)
	}
}

// Line returns the line on which the current row starts.
func (r *Reader) Line() int { return r.line }

// Errorf returns an error at the current row, or before the first at the header.
func (r *Reader) Errorf(format string, args ...any) error {
	return r.lines.ErrorAt(r.line, format, args...)
}

// Err returns the first error, if any.
func (r *Reader) Err() error { return cmp.Or(r.err, r.lines.Err()) }
