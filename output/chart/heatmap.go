package chart

import (
	"math"
	"slices"
	"strconv"

	"github.com/heatsweep/heatsweep/output/chart/internal/layout"
	"github.com/heatsweep/heatsweep/output/chart/internal/look"
	"github.com/heatsweep/heatsweep/output/chart/internal/page"
	"github.com/heatsweep/heatsweep/output/chart/internal/scale"
)

// Racks returns a heat map of a room's slots. A cell's Block is its row of
// racks, its Column the rack, and its Row the level, with 0 at the top.
func Racks(title string, colour Axis, slots []Cell) HeatMap {
	h := HeatMap{Title: title, Colour: colour, Cells: slots}
	h.X.Label, h.Y.Label = "Rack", "Level (0 is the top)"
	for _, slot := range slots {
		for len(h.Blocks) <= slot.Block {
			h.Blocks = append(h.Blocks, "Row "+strconv.Itoa(len(h.Blocks)))
		}
	}
	return h
}

// maxShapes is the most cells that are drawn one by one, and not as a picture.
const maxShapes = 2500

// grid is the shape of a heat map. Each block has a row above it for its name.
type grid struct{ blocks, columns, rows, header int }

func (g grid) line(block, row int) int { return block*(g.rows+g.header) + g.header + row }

func (g grid) lines() int { return g.blocks * (g.rows + g.header) }

func (c Cell) placed() bool { return c.Block >= 0 && c.Column >= 0 && c.Row >= 0 }

func (h HeatMap) shape() (g grid, values scale.Extent) {
	g = grid{blocks: 1, columns: 1, rows: 1}
	for _, cell := range h.Cells {
		if cell.placed() {
			g.blocks = max(g.blocks, cell.Block+1)
			g.columns, g.rows = max(g.columns, cell.Column+1), max(g.rows, cell.Row+1)
			values.Add(cell.Value)
		}
	}
	if g.blocks > 1 || len(h.Blocks) > 0 {
		g.header = 1
	}
	return g, values
}

func (h HeatMap) measure(s *sheet) {
	_, values := h.shape()
	s.share(h.Colour, values)
}

func (h HeatMap) view(s *sheet, width float64) view {
	g, values := h.shape()
	var rowTicks []scale.Tick
	for block := range g.blocks {
		for _, tick := range indexTicks(h.Y, g.rows) {
			rowTicks = append(rowTicks, scale.Tick{At: tick.At + float64(g.line(block, 0)), Label: tick.Label})
		}
	}
	colour := s.axis(h.Colour, values, 0)
	cellHeight := min((width-70)/float64(g.columns), 14)
	if g.header > 0 {
		cellHeight = max(cellHeight, 9)
	}
	across := scale.Between(-0.5, float64(g.columns)-0.5, indexTicks(h.X, g.columns))
	frame := &layout.Frame{
		Title: h.Title, Right: &colour, ColourBar: true, Height: min(max(cellHeight*float64(g.lines()), 80), 600),
		X: layout.Axis{Title: h.X.title(), Scale: across},
		Y: layout.Axis{Title: h.Y.title(), Scale: scale.Between(float64(g.lines())-0.5, -0.5, rowTicks)},
	}
	return view{frame, func(on *page.Page) {
		if len(h.Cells) > maxShapes {
			h.drawPicture(on, frame, g)
		} else {
			h.drawCells(on, frame, g)
		}
		h.drawBlockNames(on, frame, g)
		frame.Draw(on)
	}}
}

// indexTicks returns the ticks of an axis of n cells.
func indexTicks(a Axis, n int) []scale.Tick {
	isOutside := func(t scale.Tick) bool { return !(t.At >= 0 && t.At <= float64(n-1)) }
	if ticks := slices.DeleteFunc(a.ticks(), isOutside); len(ticks) > 0 {
		return ticks
	}
	if n == 1 {
		return []scale.Tick{{Label: "0"}}
	}
	return scale.Fit(scale.Extent{High: float64(n - 1), Filled: true}, scale.Options{Whole: true}).Marks(10)
}

func (h HeatMap) drawCells(on *page.Page, frame *layout.Frame, g grid) {
	width, height := frame.Area.Width()/float64(g.columns), frame.Area.Height()/float64(g.lines())
	size := min(layout.SmallSize, height-1)
	for _, cell := range h.Cells {
		if cell.Text != "" {
			size = min(size, (width-2)/page.Width(cell.Text, 1))
		}
	}
	for _, cell := range h.Cells {
		if !cell.placed() || !scale.Usable(cell.Value) {
			continue
		}
		at := frame.At(float64(cell.Column), float64(g.line(cell.Block, cell.Row)))
		fill, ink := look.Heat(frame.Right.Scale.Share(cell.Value))
		pen := page.Pen{Fill: fill, Stroke: look.White, Width: 0.5}
		if min(width, height) < 6 {
			pen.Stroke, pen.Width = fill, 0.2 // closes the seams between small cells
		}
		area := page.Rect{Left: at.X - width/2, Top: at.Y - height/2, Right: at.X + width/2, Bottom: at.Y + height/2}
		on.Polygon(pen, area.Corners()...)
		on.Tip(area, h.tipLines(cell)...)
		if size >= 4.5 {
			on.Text(page.Text{Text: cell.Text, At: at, Size: math.Floor(2*size) / 2, Align: page.Centre, Colour: ink})
		}
	}
}

func (h HeatMap) tipLines(cell Cell) (lines []string) {
	if cell.Block < len(h.Blocks) {
		lines = append(lines, h.Blocks[cell.Block])
	}
	return append(lines, h.X.reading(float64(cell.Column), Interval{}), h.Y.reading(float64(cell.Row), Interval{}),
		h.Colour.reading(cell.Value, Interval{}))
}

func (h HeatMap) drawPicture(on *page.Page, frame *layout.Frame, g grid) {
	values := slices.Repeat([]float64{math.NaN()}, g.columns*g.lines())
	for _, cell := range h.Cells {
		if cell.placed() {
			values[g.line(cell.Block, cell.Row)*g.columns+cell.Column] = cell.Value
		}
	}
	frame.Raster(on, g.columns, values)
}

func (h HeatMap) drawBlockNames(on *page.Page, frame *layout.Frame, g grid) {
	if frame.Area.Height()/float64(g.lines()) < layout.SmallSize {
		return
	}
	for block, name := range h.Blocks[:min(len(h.Blocks), g.blocks)] {
		at := frame.At(float64(g.columns-1)/2, float64(g.line(block, -1)))
		name = page.Shorten(name, layout.SmallSize, frame.Area.Width()-4)
		on.Text(page.Text{Text: name, At: at, Size: layout.SmallSize, Align: page.Centre})
	}
}
