package matrix

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// grid is a text matrix as it stands in the file, perhaps with labels that are numbers.
type grid struct {
	lines     *text.Lines
	sizeLimit int

	columnLabels []string
	labelLine    int
	rows         []gridRow
}

type gridRow struct {
	line   int
	label  string // the text at either end, if any
	values []float64
}

func readGrid(lines *text.Lines, sizeLimit int) (*Dense, error) {
	separator, first := findBody(lines.Head())
	if first < 0 {
		const problem = "found no rows of numbers; want a matrix as text, Matrix Market or NumPy .npy"
		return nil, cmp.Or(lines.Err(), lines.ErrorAt(0, problem))
	}
	if lines.Format() == text.Parquet {
		first = max(first, 1) // the names of its columns may be numbers
	}
	g := grid{lines: lines, sizeLimit: sizeLimit}
	var cells [][]byte
	for lines.Next() {
		if cells = splitRow(cells, lines.Bytes(), separator); len(cells) == 0 {
			continue
		}
		if lines.Number() <= first {
			g.columnLabels, g.labelLine = sheet.Strings(cells), lines.Number()
		} else if err := g.addRow(cells); err != nil {
			return nil, err
		}
	}
	if err := lines.Err(); err != nil {
		return nil, err
	}
	if len(g.rows) == 0 {
		return nil, lines.ErrorAt(0, "the table has no rows")
	}
	if err := g.dropNumberLabels(); err != nil {
		return nil, err
	}
	return g.dense()
}

// splitRow returns a line's cells without the blank ones at either end.
func splitRow(cells [][]byte, line []byte, separator byte) [][]byte {
	if line = sheet.Trim(line); sheet.IsFiller(line) || line[0] == '%' {
		return cells[:0]
	}
	cells, _ = sheet.Split(cells[:0], line, separator)
	cells = sheet.WithoutTrailingBlanks(cells, 0)
	return slices.Delete(cells, 0, max(0, slices.IndexFunc(cells, func(cell []byte) bool { return len(cell) > 0 })))
}

// findBody returns the separator that gives the most numbers, and the index
// of the first line that is mostly numbers and of about full length, or -1.
func findBody(head [][]byte) (separator byte, first int) {
	const sampleLines = 200
	head = head[:min(len(head), sampleLines)]
	var best []int
	bestTotal := 0
	for _, candidate := range sheet.SeparatorsOf(head) {
		scores, total := make([]int, len(head)), 0
		for i, line := range head {
			scores[i] = scoreRow(splitRow(nil, line, candidate))
			total += scores[i]
		}
		if total > bestTotal {
			separator, best, bestTotal = candidate, scores, total
		}
	}
	if best == nil {
		return 0, -1
	}
	longest := slices.Max(best)
	return separator, slices.IndexFunc(best, func(score int) bool { return 2*score > longest })
}

// scoreRow counts a row's numbers, less the other cells that cannot be its label.
func scoreRow(cells [][]byte) (score int) {
	for i, cell := range cells {
		if _, ok := sheet.ParseNumber(cell); ok || isNotFinite(cell) {
			score++
		} else if i > 0 && i < len(cells)-1 {
			score--
		}
	}
	return max(score, 0)
}

func isNotFinite(cell []byte) bool {
	value, err := strconv.ParseFloat(string(cell), 64)
	return math.IsInf(value, 0) || err == nil && math.IsNaN(value)
}

func (g *grid) addRow(cells [][]byte) error {
	// A row and a column of labels may come on top of the limit.
	if size := max(len(cells)-1, len(g.rows)); size > g.sizeLimit {
		return g.lines.Errorf("%w", checkShape(size, size, g.sizeLimit))
	}
	row := gridRow{line: g.lines.Number(), values: make([]float64, 0, len(cells))}
	for i, cell := range cells {
		value, ok := sheet.ParseNumber(cell)
		switch {
		case ok:
			row.values = append(row.values, value)
		case (i == 0 || i == len(cells)-1 && len(row.values) > 0) && len(cells) > 1 && !isNotFinite(cell):
			row.label = cmp.Or(row.label, string(cell))
		default:
			return g.lines.Errorf("cell %d: %s is not a finite number", i+1, text.Quote(cell))
		}
	}
	g.rows = append(g.rows, row)
	return nil
}

// dense checks the shape, and puts the columns in the order of the rows if both have the same labels.
func (g *grid) dense() (*Dense, error) {
	last := g.rows[len(g.rows)-1]
	if sheet.IsTotal([]byte(last.label)) {
		return nil, g.lines.ErrorAt(last.line, "the last row seems to hold totals; remove it, and any column of totals")
	}
	size := len(g.rows[0].values)
	if len(last.values) == len(g.rows) {
		size = len(g.rows) // then it is the first row that is odd, if any
	}
	for _, row := range g.rows {
		if row.label != "" && len(row.values) == size-1 {
			return nil, g.lines.ErrorAt(row.line, "the row lacks a number; %s was taken for its label",
				text.Quote(row.label))
		}
		if len(row.values) != size {
			return nil, g.lines.ErrorAt(row.line, "the row has %d numbers, but others have %d", len(row.values), size)
		}
	}
	if err := checkShape(len(g.rows), size, g.sizeLimit); err != nil {
		if len(g.rows) == size-1 && len(g.columnLabels) >= size {
			return nil, g.lines.ErrorAt(g.labelLine,
				"this line is not all numbers, so it was taken for a header; below it, %w", err)
		}
		return nil, g.lines.ErrorAt(last.line, "%w", err)
	}
	d, order := newDense(size), g.columnOrder()
	for i, row := range g.rows {
		copy(d.row(i), row.values)
		for j, from := range order {
			d.row(i)[j] = row.values[from]
		}
	}
	return d, nil
}
