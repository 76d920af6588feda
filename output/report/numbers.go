package report

import (
	"fmt"
	"math"
	"strconv"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sim"
)

const (
	mostRows     = 100 // in a table of the page; the CSV files have every row
	mostOpenRows = 20  // in a table that is not folded
)

// estimateCell shows a mean to four digits, or to the second digit of its
// interval where that is coarser.
func estimateCell(e output.Estimate) Cell {
	if e.N == 0 {
		return Cell{"–", Number}
	}
	decimals, halfWidth := decimalsFor(e.Mean, 4), e.High-e.Mean
	if halfWidth > 0 {
		decimals = min(decimals, decimalsFor(halfWidth, 2))
	}
	if e.Mean == 0 && halfWidth > 0 {
		decimals = decimalsFor(halfWidth, 2)
	}
	text := strconv.FormatFloat(e.Mean, 'f', decimals, 64)
	if e.N > 1 {
		text += " ± " + strconv.FormatFloat(halfWidth, 'f', decimals, 64)
	}
	return Cell{text, Number}
}

func decimalsFor(x float64, digits int) int {
	const mostDecimals = 6
	if x == 0 || math.IsInf(x, 0) {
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
			row = append(row, Cell{e.key[a].String(), Name})
		}
		for _, metric := range metrics {
			row = append(row, estimateCell(e.estimate(metric.Name)))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}
