package chart

import (
	"fmt"

	"github.com/heatsweep/heatsweep/output/chart/internal/layout"
	"github.com/heatsweep/heatsweep/output/chart/internal/look"
	"github.com/heatsweep/heatsweep/output/chart/internal/page"
	"github.com/heatsweep/heatsweep/output/chart/internal/scale"
	"github.com/heatsweep/heatsweep/output/internal/thousands"
)

// Bars is a panel of stacked bars that lie one below another, each under its label.
type Bars struct {
	Title string
	X     Axis
	Parts []string // their names in the legend
	Bars  []Bar
}

// Bar is one bar, with a value for each part. Only positive values are drawn.
type Bar struct {
	Label  string
	Values []float64
}

func drawable(value float64) bool { return value > 0 && scale.Usable(value) }

func (b Bars) values(bar Bar) []float64 { return bar.Values[:min(len(bar.Values), len(b.Parts))] }

func (b Bars) total(bar Bar) (sum float64) {
	for _, value := range b.values(bar) {
		if drawable(value) {
			sum += value
		}
	}
	return sum
}

func (b Bars) totals() (e scale.Extent) {
	for _, bar := range b.Bars {
		e.Add(b.total(bar))
	}
	return e
}

func (b Bars) measure(s *sheet) {
	s.share(b.X, b.totals())
	for _, part := range b.Parts {
		s.addArea(part, s.areaColour(part))
	}
}

func (b Bars) view(s *sheet, _ float64) view {
	const rowHeight, thickness, inset = 19, 8, 2
	b.X.Zero, b.X.Log = true, false
	frame := &layout.Frame{
		Title: b.Title, X: s.axis(b.X, b.totals(), 0.03), Height: rowHeight*float64(max(len(b.Bars), 1)) + 2*inset,
		Y: layout.Axis{Scale: scale.Between(0, 1, nil), Blank: true},
	}
	return view{frame, func(on *page.Page) {
		for i, bar := range b.Bars {
			bottom, sum := frame.Area.Top+rowHeight*float64(i+1), 0.0
			area := page.Rect{Top: bottom - thickness, Bottom: bottom}
			total := b.X.reading(b.total(bar), Interval{})
			for part, value := range b.values(bar) {
				if !drawable(value) {
					continue
				}
				area.Left, area.Right = frame.Across(sum), frame.Across(sum+value)
				on.Series(s.number(b.Parts[part]))
				on.Polygon(page.Pen{Fill: s.areaColour(b.Parts[part])}, area.Corners()...)
				on.Tip(area, bar.Label, Axis{Label: b.Parts[part], Unit: b.X.Unit}.reading(value, Interval{}), total)
				sum += value
			}
			on.Series(page.NoSeries)
			text := page.Text{Text: totalText(sum), Size: layout.SmallSize, Align: page.End, Colour: look.Grey}
			text.At = page.Point{X: frame.Area.Right - inset, Y: bottom - thickness - 4.5}
			on.Text(text)
			label := page.Shorten(bar.Label, text.Size, text.Bounds().Left-frame.Area.Left-3*inset)
			on.Text(page.Text{Text: label, At: page.Point{X: frame.Area.Left + inset, Y: text.At.Y}, Size: text.Size})
		}
		frame.Draw(on)
	}}
}

// totalText gives four digits, or all that stand before the point, so that totals line up.
func totalText(total float64) string {
	if total >= 1000 && total < 1e15 {
		return thousands.Separated(fmt.Sprintf("%.0f", total))
	}
	return fmt.Sprintf("%#.4g", total)
}

func (b Bars) rows(add func(csvRow)) {
	for _, bar := range b.Bars {
		for part, value := range b.values(bar) {
			add(csvRow{
				colTitle: b.Title, colSeries: b.Parts[part], colPoint: bar.Label,
				colXAxis: b.X.title(), colX: number(value),
			})
		}
	}
}
