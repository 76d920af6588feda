package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/internal/thousands"
	"github.com/heatsweep/heatsweep/sim"
)

const (
	mostRows     = 100 // in a table of the page; the CSV files have every row
	mostOpenRows = 20  // in a table that is not folded
)

func estimateCell(e output.Estimate) Cell {
	if e.N == 0 {
		return Cell{missing, Number}
	}
	decimals := decimalsOf(e, 4)
	text := fixed(e.Mean, decimals)
	if hasInterval(e) {
		text += " ± " + fixed(e.High-e.Mean, decimals)
	}
	return Cell{text, Number}
}

// decimalsOf shows a mean to so many digits, or to the second digit of its
// interval where that is coarser.
func decimalsOf(e output.Estimate, digits int) int {
	decimals, halfWidth := decimalsFor(e.Mean, digits), e.High-e.Mean
	switch {
	case halfWidth > 0 && e.Mean == 0:
		return decimalsFor(halfWidth, 2)
	case halfWidth > 0:
		return min(decimals, decimalsFor(halfWidth, 2))
	}
	return decimals
}

// fixed never writes a negative zero.
func fixed(x float64, decimals int) string {
	text := thousands.Separated(strconv.FormatFloat(x, 'f', decimals, 64))
	if strings.Trim(text, "-0.") == "" {
		return strings.TrimPrefix(text, "-")
	}
	return text
}

func decimalsFor(x float64, digits int) int {
	const mostDecimals = 6
	if x == 0 || math.IsInf(x, 0) || math.IsNaN(x) {
		return 0
	}
	return min(max(digits-1-int(math.Floor(math.Log10(math.Abs(x)))), 0), mostDecimals)
}

func heading(metric sim.Metric) string {
	if metric.Unit == "" {
		return metric.Label
	}
	return fmt.Sprintf("%s (%s)", metric.Label, metric.Unit)
}

// table lists entries with their place in the grid and some metrics.
func (g *grid) table(caption string, entries []entry, metrics []sim.Metric) Table {
	axes := g.varying()
	if len(axes) == 0 {
		axes = []int{heuristicAxis}
	}
	entries, omitted := spread(entries, mostRows, "rows")
	t := Table{Caption: caption + omitted, Header: g.names(axes), Folded: len(entries) > mostOpenRows}
	for _, metric := range metrics {
		t.Header = append(t.Header, heading(metric))
	}
	for _, e := range entries {
		var row []Cell
		for _, a := range axes {
			row = append(row, Cell{g.axes[a].text(g.code(e.key, a)), Name})
		}
		for _, metric := range metrics {
			row = append(row, estimateCell(g.estimate(e, metric.Name)))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

// tableColumn is a column of a table of things of type T.
type tableColumn[T any] struct {
	heading string
	cell    func(T) Cell
}

// tableOf leaves out a column that has nothing to say.
func tableOf[T any](caption string, items []T, columns []tableColumn[T]) *Table {
	t := &Table{Caption: caption, Rows: make([][]Cell, len(items))}
	for _, column := range columns {
		cells := make([]Cell, len(items))
		for i, item := range items {
			cells[i] = column.cell(item)
		}
		if slices.ContainsFunc(cells, func(c Cell) bool { return c.Text != missing }) {
			t.Header = append(t.Header, column.heading)
			for i, cell := range cells {
				t.Rows[i] = append(t.Rows[i], cell)
			}
		}
	}
	return t
}
