package sheet

import (
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// The limits of a table that is read whole.
const (
	maxTableBytes = 64 << 20
	maxTableRows  = 1_000_000
)

// Row is one row of a table.
type Row struct {
	Line int
	// Cells is keyed by [Column.Name] and lacks blank cells.
	// Numeric cells are in a form that [strconv.ParseFloat] reads.
	Cells map[string]string
}

// ReadAll returns the rows of a small table, which must have at least one.
func ReadAll(path string, columns []Column) ([]Row, error) {
	rows, _, err := Read(path, columns)
	return rows, err
}

// Read is [ReadAll] with warnings about what was guessed or ignored.
func Read(path string, columns []Column) (rows []Row, warnings []string, err error) {
	file, err := text.Open(path, maxTableBytes)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	return parse(file.LinesOfSheet(func(head [][]byte) int { return FindHeader(head, columns).fit(columns) }), columns)
}

func parse(lines *text.Lines, columns []Column) (rows []Row, warnings []string, err error) {
	header := FindHeader(lines.Head(), columns)
	if header.Known == 0 {
		return nil, nil, NoHeader(lines, "the first row should name the columns: "+names(columns))
	}
	positions, err := header.Locate(columns)
	if err != nil {
		return nil, nil, lines.ErrorAt(header.Line, "%w", err)
	}
	r := NewReaderAt(lines, header, columns, positions)
	if err := r.checkColumns(); err != nil {
		return nil, nil, err
	}
	for r.Next() {
		if len(rows) == maxTableRows {
			return nil, nil, r.Errorf("the table is over the limit of %d rows", maxTableRows)
		}
		if cells := r.namedCells(); len(cells) > 0 {
			rows = append(rows, Row{Line: r.Line(), Cells: cells})
		}
	}
	if err := r.Err(); err != nil {
		return nil, nil, err
	}
	if len(rows) == 0 {
		return nil, nil, lines.ErrorAt(header.Line, "there are no rows below the header")
	}
	return rows, append(lines.Warnings(), r.Warnings()...), nil
}

func (r *Reader) namedCells() map[string]string {
	cells := map[string]string{}
	for i, column := range r.columns {
		if !column.Numeric {
			if cell := r.Cell(i); len(cell) > 0 {
				cells[column.Name] = norm.NFC.String(strings.ReplaceAll(string(cell), "\u00a0", " "))
			}
		} else if value, given := r.Number(i); given {
			cells[column.Name] = strconv.FormatFloat(value, 'f', -1, 64)
		}
	}
	return cells
}

// NoHeader returns the error for a file in which no header was found.
func NoHeader(lines *text.Lines, remedy string) error {
	if err := lines.Err(); err != nil {
		return err
	}
	first := slices.IndexFunc(lines.Head(), func(line []byte) bool { return !IsFiller(line) })
	if first < 0 {
		return lines.ErrorAt(0, "the file is empty")
	}
	return lines.ErrorAt(first+1, "found no header in %s or below it; %s", text.Quote(lines.Head()[first]), remedy)
}
