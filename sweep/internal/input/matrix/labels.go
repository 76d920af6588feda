package matrix

import (
	"math"
	"slices"
	"strconv"
)

// dropNumberLabels removes slot numbers from the top and the left, as pandas
// writes them. They show by the shape: without them the matrix is square.
func (g *grid) dropNumberLabels() error {
	if len(g.rows) < 2 {
		return nil
	}
	top, below := g.rows[0].values, g.rows[1:]
	width, left := len(below[0].values), firstValues(below)
	switch {
	case len(top) == len(below) && width == len(below)+1 && (isCount(top) && isCount(left) || sameSlots(top, left)):
		g.dropTop()
		g.dropLeft()
	case len(top) == len(below) && width == len(below) && isCount(top) && (below[0].label != "" || hasFraction(below)):
		g.dropTop()
	case width == len(g.rows)+1 && isCount(firstValues(g.rows)) && hasFraction(g.rows):
		g.dropLeft()
	case len(top) == len(g.rows) && len(top) > 2 && isCount(top[1:]) && isCount(left) && hasFraction(below):
		return g.lines.ErrorAt(g.rows[0].line, "the first row and column may be slot numbers or values; "+
			"if they are slot numbers, blank the corner cell")
	}
	return nil
}

func (g *grid) dropTop() {
	g.columnLabels = nil
	for _, value := range g.rows[0].values {
		g.columnLabels = append(g.columnLabels, strconv.FormatFloat(value, 'f', -1, 64))
	}
	g.rows = g.rows[1:]
}

func (g *grid) dropLeft() {
	for i, row := range g.rows {
		g.rows[i] = gridRow{line: row.line, label: strconv.FormatFloat(row.values[0], 'f', -1, 64), values: row.values[1:]}
	}
}

func firstValues(rows []gridRow) (values []float64) {
	for _, row := range rows {
		values = append(values, row.values[0])
	}
	return values
}

// isCount reports whether values count up from 0 or 1.
func isCount(values []float64) bool {
	for i, value := range values {
		if value != values[0]+float64(i) {
			return false
		}
	}
	return values[0] == 0 || values[0] == 1
}

// sameSlots reports whether two lists hold the same whole numbers, each once.
func sameSlots(a, b []float64) bool {
	a, b = slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b))
	return !slices.ContainsFunc(a, isFraction) && slices.Equal(a, b) && len(slices.Compact(a)) == len(b)
}

// hasFraction tells heat values from a table of whole numbers that is just not square.
func hasFraction(rows []gridRow) bool {
	return slices.ContainsFunc(rows, func(row gridRow) bool { return slices.ContainsFunc(row.values, isFraction) })
}

func isFraction(value float64) bool { return value != math.Trunc(value) }

// columnOrder returns the column that has each row's label, or nil if the labels do not pair off.
func (g *grid) columnOrder() (order []int) {
	isRow, columns := map[string]bool{}, map[string]int{}
	for _, row := range g.rows {
		isRow[row.label] = row.label != ""
	}
	for _, label := range g.columnLabels {
		if _, repeated := columns[label]; repeated {
			return nil
		} else if isRow[label] {
			columns[label] = len(columns)
		}
	}
	for _, row := range g.rows {
		column, ok := columns[row.label]
		if !ok {
			return nil
		}
		delete(columns, row.label)
		order = append(order, column)
	}
	return order
}
