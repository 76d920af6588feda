package look

import "github.com/heatsweep/heatsweep/output/chart/internal/page"

// Marker is a shape. The zero value is a circle.
type Marker int

const (
	circle Marker = iota
	square
	triangleUp
	triangleDown
	diamond
	star
	triangleLeft
	triangleRight
	plus
	cross
)

// outlines holds pairs of x and y, sized to look as heavy as a circle of radius 1.
// Those of plus and cross are the ends of two strokes.
var outlines = map[Marker][]float64{
	square:        {-0.92, -0.92, 0.92, -0.92, 0.92, 0.92, -0.92, 0.92},
	triangleUp:    {0, -1.35, 1.17, 0.75, -1.17, 0.75},
	triangleDown:  {0, 1.35, 1.17, -0.75, -1.17, -0.75},
	triangleLeft:  {-1.35, 0, 0.75, 1.17, 0.75, -1.17},
	triangleRight: {1.35, 0, -0.75, 1.17, -0.75, -1.17},
	diamond:       {0, -1.3, 1.1, 0, 0, 1.3, -1.1, 0},
	plus:          {-1.45, 0, 1.45, 0, 0, -1.45, 0, 1.45},
	cross:         {-1.1, -1.1, 1.1, 1.1, -1.1, 1.1, 1.1, -1.1},
	star: {
		0, -1.45, 0.38, -0.53, 1.38, -0.45, 0.62, 0.2, 0.85, 1.17,
		0, 0.65, -0.85, 1.17, -0.62, 0.2, -1.38, -0.45, -0.38, -0.53,
	},
}

// Mark draws the look's marker.
func (l Look) Mark(p *page.Page, at page.Point, radius float64) {
	pen := page.Pen{Fill: l.Colour}
	if l.Hollow {
		pen = page.Pen{Fill: White, Stroke: l.Colour, Width: 0.7}
	}
	l.draw(p, pen, at, radius)
}

// Ring draws the marker's outline, through which other marks show.
func (l Look) Ring(p *page.Page, at page.Point, radius float64) {
	l.draw(p, page.Pen{Stroke: l.Colour, Width: 1}, at, radius)
}

func (l Look) draw(p *page.Page, pen page.Pen, at page.Point, radius float64) {
	outline := outlines[l.Marker]
	points := make([]page.Point, len(outline)/2)
	for i := range points {
		points[i] = page.Point{X: at.X + radius*outline[2*i], Y: at.Y + radius*outline[2*i+1]}
	}
	switch l.Marker {
	case circle:
		p.Circle(pen, at, radius)
	case plus, cross:
		pen = page.Pen{Stroke: l.Colour, Width: 0.45 * min(radius, 2.6)}
		p.Line(pen, points[:2]...)
		p.Line(pen, points[2:]...)
	default:
		p.Polygon(pen, points...)
	}
}
