package report

import (
	"slices"

	"github.com/heatsweep/heatsweep/output"
)

const (
	mostRows     = 100 // in a table of the page; the CSV files have every row
	mostOpenRows = 20  // in a table that is not folded
)

// estimateCell shows a mean to four digits, or to the second digit of its interval where that is coarser.
func estimateCell(e output.Estimate) Cell {
	if e.N == 0 {
		return Cell{missing, Number}
	}
	decimals, halfWidth := decimalsFor(e.Mean, 4), e.High-e.Mean
	if coarse := decimalsFor(halfWidth, 2); halfWidth > 0 && (e.Mean == 0 || coarse < decimals) {
		decimals = coarse
	}
	return Cell{fixed(e.Mean, decimals) + either(hasInterval(e), " ± "+fixed(halfWidth, decimals), ""), Number}
}

// table lists entries with their place in the grid and some metrics.
func (g *grid) table(caption string, entries []entry, metrics []string) Table {
	axes := g.varying()
	if len(axes) == 0 {
		axes = []int{heuristicAxis}
	}
	entries, omitted := spreadSaying(entries, mostRows, "rows")
	t := Table{Caption: caption + omitted, Header: g.names(axes), Folded: len(entries) > mostOpenRows}
	for _, m := range mapped(metrics, g.metric) {
		t.Header = append(t.Header, m.Label+either(m.Unit == "", "", " ("+m.Unit+")"))
	}
	for _, e := range entries {
		row := mapped(axes, func(a int) Cell { return Cell{g.axes[a].text(g.code(e.key, a)), Name} })
		for _, metric := range metrics {
			row = append(row, estimateCell(g.estimate(e, metric)))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

// addColumn gives a table a column with a row for each item, unless it would have nothing to say.
func addColumn[T any](t *Table, items []T, heading string, cell func(T) Cell) {
	cells := mapped(items, cell)
	if !slices.ContainsFunc(cells, func(c Cell) bool { return c.Text != missing }) {
		return
	}
	if t.Rows == nil {
		t.Rows = make([][]Cell, len(items))
	}
	t.Header = append(t.Header, heading)
	for i, c := range cells {
		t.Rows[i] = append(t.Rows[i], c)
	}
}
