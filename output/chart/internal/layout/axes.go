package layout

import (
	"github.com/heatsweep/heatsweep/output/chart/internal/look"
	"github.com/heatsweep/heatsweep/output/chart/internal/page"
	"github.com/heatsweep/heatsweep/output/chart/internal/scale"
)

// DrawGrid draws a faint line from each tick of the left and bottom axes.
func (f *Frame) DrawGrid(p *page.Page) {
	pen, area := page.Pen{Stroke: look.Faint, Width: 0.4}, f.Area
	for _, tick := range f.X.ticks {
		x := f.Across(tick.At)
		p.Line(pen, page.Point{X: x, Y: area.Top}, page.Point{X: x, Y: area.Bottom})
	}
	for _, tick := range f.Y.ticks {
		p.Line(pen, f.Level(tick.At)...)
	}
}

// Draw draws the box, the axes and the titles.
func (f *Frame) Draw(p *page.Page) {
	area := f.Area
	p.Polygon(axisPen, area.Corners()...)
	for i, line := range f.titles {
		y := area.Top - gap - titleLine*(float64(len(f.titles)-i)-0.5)
		p.Text(page.Text{Text: line, At: page.Point{X: area.Left, Y: y}, Size: TitleSize})
	}
	for _, tick := range f.X.ticks {
		foot := page.Point{X: f.Across(tick.At), Y: area.Bottom}
		p.Line(axisPen, foot, page.Point{X: foot.X, Y: foot.Y + tickLength})
		p.Text(f.xLabel(tick, foot))
	}
	for i, line := range f.X.lines {
		at := page.Point{X: area.Centre().X, Y: area.Bottom + f.tickDepth() + titleLine*(float64(i)+0.5)}
		p.Text(page.Text{Text: line, At: at, Size: TitleSize, Align: page.Centre})
	}
	f.drawUpright(p, &f.Y, area.Left, -1)
	if f.ColourBar {
		f.drawColourBar(p)
	}
	if f.Right != nil {
		f.drawUpright(p, f.Right, area.Right+f.barRoom(), 1)
	}
}

func (f *Frame) xLabel(tick scale.Tick, foot page.Point) page.Text {
	at := page.Point{X: foot.X, Y: foot.Y + tickLength + gap + TickSize/2}
	if f.slanted {
		at.Y -= TickSize / 4.0
		return page.Text{Text: tick.Label, At: at, Size: TickSize, Align: page.End, Degrees: slant}
	}
	return page.Text{Text: tick.Label, At: at, Size: TickSize, Align: page.Centre}
}

// drawUpright draws an axis at x, with its labels on the given side: -1 or 1.
func (f *Frame) drawUpright(p *page.Page, a *Axis, x, side float64) {
	for _, tick := range a.ticks {
		y := f.Up(tick.At, a)
		p.Line(axisPen, page.Point{X: x, Y: y}, page.Point{X: x + side*tickLength, Y: y})
		at := page.Point{X: x + side*(tickLength+gap*0.7), Y: y}
		p.Text(page.Text{Text: tick.Label, At: at, Size: TickSize, Align: (1 - side) / 2})
	}
	half := titleLine * float64(len(a.lines)) / 2
	left := x + side*(a.labelRoom()+half) - half
	for i, line := range a.lines {
		at := page.Point{X: left + titleLine*(float64(i)+0.5), Y: f.Area.Centre().Y}
		p.Text(page.Text{Text: line, At: at, Size: TitleSize, Align: page.Centre, Degrees: 90})
	}
}

const barGap, barWidth = 5, 7

func (f *Frame) barRoom() float64 {
	if f.ColourBar {
		return barGap + barWidth
	}
	return 0
}

func (f *Frame) drawColourBar(p *page.Page) {
	const bands = 96
	bar := f.Area
	bar.Left, bar.Right = f.Area.Right+barGap, f.Area.Right+f.barRoom()
	step := bar.Height() / bands
	for i := range bands {
		// Each band runs under the next, so that no seam shows between them.
		band := bar
		band.Bottom -= step * float64(i)
		band.Top = max(bar.Top, band.Bottom-3*step)
		fill, _ := look.Heat((float64(i) + 0.5) / bands)
		p.Polygon(page.Pen{Fill: fill}, band.Corners()...)
	}
	p.Polygon(axisPen, bar.Corners()...)
}
