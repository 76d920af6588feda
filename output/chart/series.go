package chart

import (
	"math"

	"github.com/heatsweep/heatsweep/output/chart/internal/layout"
	"github.com/heatsweep/heatsweep/output/chart/internal/look"
	"github.com/heatsweep/heatsweep/output/chart/internal/page"
)

func (k Kind) joined() bool { return k == LineAndMarkers || k == Line || k == Steps || k == Guide }

// radius returns the size of the kind's markers, or 0 if it has none.
func (k Kind) radius() float64 {
	switch k {
	case Line, Steps, Guide:
		return 0
	case Backdrop:
		return 1.4
	case Markers:
		return 2.7
	case Rings:
		return 3.4
	}
	return 1.9
}

func (k Kind) mark(on *page.Page, l look.Look, at page.Point, radius float64) {
	if k == Rings {
		l.Ring(on, at, radius)
	} else if radius > 0 {
		l.Mark(on, at, radius)
	}
}

func (k Kind) pen(l look.Look) page.Pen {
	pen := l.Pen()
	if k == Steps {
		pen.Width, pen.Dashes = 0.7, nil // dashes would hide short steps
	}
	return pen
}

func (k Kind) sample(l look.Look) func(*page.Page, page.Point, page.Point) {
	return func(on *page.Page, from, to page.Point) {
		if k.joined() {
			on.Line(k.pen(l), from, to)
		}
		k.mark(on, l, page.Point{X: (from.X + to.X) / 2, Y: from.Y}, k.radius())
	}
}

// trace is a series being drawn.
type trace struct {
	Series
	x, y   Axis
	number int // in the legend
	look   look.Look
	radius float64
	frame  *layout.Frame
	on     *page.Page
	labels *layout.Labels
}

func (t trace) at(x, y float64) page.Point {
	return page.Point{X: t.frame.Across(x), Y: t.frame.Up(y, uprightOf(t.Series, t.frame))}
}

func (t trace) drawBars() {
	for _, p := range t.Points {
		if p.usable() && p.XInterval.usable() {
			t.drawBar(t.at(p.XInterval.Low, p.Y), t.at(p.XInterval.High, p.Y), page.Point{Y: 1.2})
		}
		if p.usable() && p.YInterval.usable() {
			t.drawBar(t.at(p.X, p.YInterval.Low), t.at(p.X, p.YInterval.High), page.Point{X: 1.2})
		}
	}
}

// drawBar draws a bar and both of its caps as one path.
func (t trace) drawBar(from, to, halfCap page.Point) {
	beside := func(p page.Point, side float64) page.Point {
		return page.Point{X: p.X + side*halfCap.X, Y: p.Y + side*halfCap.Y}
	}
	t.on.Line(t.look.BarPen(), beside(from, -1), beside(from, 1), from, to, beside(to, -1), beside(to, 1))
	t.labels.Avoid(from, to)
}

func (t trace) drawLine() {
	if !t.Kind.joined() {
		return
	}
	var line []page.Point
	flush := func() {
		if len(line) == 1 && t.radius == 0 && t.Kind != Guide {
			t.look.Mark(t.on, line[0], LineAndMarkers.radius()) // or nothing would show
		}
		line = thinned(line)
		t.on.Line(t.Kind.pen(t.look), line...)
		t.labels.Avoid(line...)
		line = nil
	}
	for _, p := range t.Points {
		if !p.usable() {
			flush()
			continue
		}
		at := t.at(p.X, p.Y)
		if t.Kind == Steps && len(line) > 0 {
			line = append(line, page.Point{X: at.X, Y: line[len(line)-1].Y})
		}
		line = append(line, at)
	}
	flush()
}

func (t trace) drawMarkers() {
	for _, p := range t.Points {
		if p.usable() {
			t.Kind.mark(t.on, t.look, t.at(p.X, p.Y), t.radius)
			t.labels.Add(p.Label, t.at(p.X, p.Y), 1.3*t.radius, t.number) // corners reach beyond the radius
		}
	}
}

// thinned keeps, of each run of points within one pixel's width, the first,
// the highest, the lowest and the last: all that would show of it.
func thinned(line []page.Point) []page.Point {
	pixel := func(p page.Point) float64 { return math.Floor(p.X * page.DPI / 72) }
	var kept []page.Point
	for start, end := 0, 0; start < len(line); start = end {
		high, low := line[start], line[start]
		for ; end < len(line) && pixel(line[end]) == pixel(line[start]); end++ {
			high.Y, low.Y = min(high.Y, line[end].Y), max(low.Y, line[end].Y)
		}
		if end-start <= 4 {
			kept = append(kept, line[start:end]...)
		} else {
			kept = append(kept, line[start], high, low, line[end-1])
		}
	}
	return kept
}
