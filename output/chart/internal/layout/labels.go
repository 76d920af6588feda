package layout

import (
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/output/chart/internal/look"
	"github.com/heatsweep/heatsweep/output/chart/internal/page"
)

// Labels places the labels of points where they hide the least.
type Labels struct {
	wanted []label
	ink    []page.Rect
	// halos surround the markers: a label within one might seem to belong to it.
	halos []page.Rect
}

type label struct {
	text   string
	at     page.Point
	radius float64
	series int
}

// directions are tried in order.
var directions = []page.Point{
	{X: 0.7, Y: -0.7}, {X: 1}, {Y: -1}, {X: -0.7, Y: 0.7}, {X: -1}, {Y: 1}, {X: 0.7, Y: 0.7}, {X: -0.7, Y: -0.7},
}

// Add notes a marker, and its label if it has one, as part of a series of the page.
func (l *Labels) Add(text string, at page.Point, radius float64, series int) {
	l.ink = append(l.ink, at.Around(radius))
	l.halos = append(l.halos, at.Around(radius+6))
	if text != "" {
		l.wanted = append(l.wanted, label{text, at, radius, series})
	}
}

// Avoid notes a line that labels should keep off.
func (l *Labels) Avoid(line ...page.Point) {
	for i := 1; i < len(line); i++ {
		from, dx, dy := line[i-1], line[i].X-line[i-1].X, line[i].Y-line[i-1].Y
		steps := max(1, math.Ceil((math.Abs(dx)+math.Abs(dy))/4))
		for step := 0.0; step <= steps; step++ {
			l.ink = append(l.ink, page.Point{X: from.X + dx*step/steps, Y: from.Y + dy*step/steps}.Around(1))
		}
	}
}

// Draw draws the labels within an area. One that would cover another is left out.
func (l *Labels) Draw(p *page.Page, area page.Rect) {
	area = page.Rect{Left: area.Left + 2, Top: area.Top + 1, Right: area.Right - 2, Bottom: area.Bottom - 1}
	var placed []page.Rect
	for _, wanted := range l.wanted {
		wanted.text = page.Shorten(wanted.text, SmallSize, area.Width()*0.7)
		if text, leader := l.place(wanted, area, placed); text.Text != "" {
			p.Series(wanted.series)
			p.Line(page.Pen{Stroke: look.Grey, Width: 0.35}, leader...)
			p.Text(text)
			placed = append(placed, text.Bounds())
		}
	}
}

// place returns a label at its best place, and a line to it if that is far from its point.
func (l *Labels) place(wanted label, area page.Rect, placed []page.Rect) (best page.Text, leader []page.Point) {
	leastCost := math.MaxInt
	foreign := slices.DeleteFunc(slices.Clone(l.halos), wanted.at.Around(wanted.radius+7.5).Holds)
	for far, reach := range []float64{2, 9, 17} {
		for _, direction := range directions {
			text := wanted.toward(direction, reach)
			bounds := text.Bounds()
			cost := 5*covered(bounds, l.ink) + far
			if far == 0 {
				cost += 2 * covered(bounds, foreign)
			} else if direction.X == 0 || direction.Y == 0 {
				cost += 2 // such a line would pass for an error bar
			}
			if cost >= leastCost || !area.Holds(bounds) || covered(bounds, placed) > 0 {
				continue
			}
			best, leastCost, leader = text, cost, nil
			if far > 0 {
				leader = []page.Point{wanted.step(direction, 0), wanted.step(direction, reach-1)}
			}
		}
	}
	return best, leader
}

func (l label) step(direction page.Point, reach float64) page.Point {
	return page.Point{X: l.at.X + direction.X*(l.radius+reach), Y: l.at.Y + direction.Y*(l.radius+reach)}
}

func (l label) toward(direction page.Point, reach float64) page.Text {
	text := page.Text{Text: l.text, At: l.step(direction, reach), Size: SmallSize, Align: page.Centre, Colour: look.Ink}
	text.At.Y += direction.Y * SmallSize / 2
	if direction.X > 0 {
		text.Align = page.Start
	} else if direction.X < 0 {
		text.Align = page.End
	}
	return text
}

func covered(bounds page.Rect, others []page.Rect) int {
	n := 0
	for _, other := range others {
		if bounds.Overlaps(other) {
			n++
		}
	}
	return n
}
