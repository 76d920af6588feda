package layout

import "github.com/heatsweep/heatsweep/output/chart/internal/page"

// Entry is one entry of a legend.
type Entry struct {
	Name string
	// Sample draws the series along a short horizontal line.
	Sample func(p *page.Page, from, to page.Point)
}

// Legend draws the entries in as few rows as fit between left and right,
// centred, and returns where they end.
func Legend(p *page.Page, entries []Entry, left, right, top float64) (bottom float64) {
	const size, sample, lead, between, rowHeight = 7.5, 20, 23, 8, 11
	if len(entries) == 0 {
		return top
	}
	names, needs := make([]string, len(entries)), make([]float64, len(entries))
	for i, entry := range entries {
		names[i] = page.Shorten(entry.Name, size, right-left-lead)
		needs[i] = lead + page.Width(names[i], size) + between
	}
	starts := columnStarts(needs, right-left+between)
	columns := len(starts) - 1
	left += (right - left + between - starts[columns]) / 2
	for i, entry := range entries {
		x, y := left+starts[i%columns], top+rowHeight*(float64(i/columns)+0.5)
		entry.Sample(p, page.Point{X: x, Y: y}, page.Point{X: x + sample, Y: y})
		p.Text(page.Text{Text: names[i], At: page.Point{X: x + lead, Y: y}, Size: size})
	}
	return top + rowHeight*float64((len(entries)+columns-1)/columns)
}

// columnStarts returns where each column starts, and where the last one ends.
func columnStarts(needs []float64, width float64) []float64 {
	for rows := 1; ; rows++ {
		columns := (len(needs) + rows - 1) / rows
		starts := make([]float64, columns+1)
		for i, need := range needs {
			starts[i%columns+1] = max(starts[i%columns+1], need)
		}
		for i := range columns {
			starts[i+1] += starts[i]
		}
		if columns == 1 || starts[columns] <= width {
			return starts
		}
	}
}
