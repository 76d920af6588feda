// Package page records a drawing once and writes it as SVG, PDF or PNG.
// Lengths are in points, from the top left corner.
package page

import (
	"image"
	"image/color"
	"math"
)

// DPI is the resolution of PNG files, and of pictures inside the other formats.
const DPI = 300

// Point is a place on the page.
type Point struct{ X, Y float64 }

// Rect is an upright rectangle.
type Rect struct{ Left, Top, Right, Bottom float64 }

// Width returns the extent from left to right.
func (r Rect) Width() float64 { return r.Right - r.Left }

// Height returns the extent from top to bottom.
func (r Rect) Height() float64 { return r.Bottom - r.Top }

// Centre returns the middle.
func (r Rect) Centre() Point { return Point{(r.Left + r.Right) / 2, (r.Top + r.Bottom) / 2} }

// Holds reports whether all of other lies in r.
func (r Rect) Holds(other Rect) bool {
	return other.Left >= r.Left && other.Right <= r.Right && other.Top >= r.Top && other.Bottom <= r.Bottom
}

// Overlaps reports whether the two have an area in common.
func (r Rect) Overlaps(other Rect) bool {
	return r.Left < other.Right && other.Left < r.Right && r.Top < other.Bottom && other.Top < r.Bottom
}

// Corners returns the rectangle as a polygon.
func (r Rect) Corners() []Point {
	return []Point{{r.Left, r.Top}, {r.Right, r.Top}, {r.Right, r.Bottom}, {r.Left, r.Bottom}}
}

// Around returns the square that reaches as far as radius from the point.
func (p Point) Around(radius float64) Rect {
	return Rect{p.X - radius, p.Y - radius, p.X + radius, p.Y + radius}
}

// Pen says how to draw a shape. A colour with no alpha is not drawn.
type Pen struct {
	Stroke, Fill color.RGBA
	Width        float64
	Dashes       []float64
}

// Page is a drawing. Its size may be set after its content.
type Page struct {
	Title         string
	Width, Height float64
	Interactive   bool  // keeps tips and series, for [Page.WriteElement]
	marks         []any // of shape, Text, picture, tip and seriesStart
	lastSeries    seriesStart
}

// tip is what to say while the pointer is over an area.
type tip struct {
	Rect
	lines []string
}

// seriesStart says to which series the marks after it belong.
type seriesStart int

// NoSeries is the number of what belongs to no entry of the legend.
const NoSeries = 0

// Series says that what is drawn next belongs to this entry of the legend, from 1.
func (p *Page) Series(number int) {
	if p.Interactive && seriesStart(number) != p.lastSeries {
		p.lastSeries = seriesStart(number)
		p.marks = append(p.marks, p.lastSeries)
	}
}

// Tip gives an area some lines to show under the pointer. Empty ones are left out.
func (p *Page) Tip(area Rect, lines ...string) {
	if p.Interactive {
		p.marks = append(p.marks, tip{area, lines})
	}
}

// shape is a circle about its only point if it has a radius, and else a path.
type shape struct {
	Pen
	points []Point
	radius float64
	closed bool
}

type picture struct {
	Rect
	image *image.RGBA
}

// Line draws a path through the points.
func (p *Page) Line(pen Pen, points ...Point) {
	if len(points) > 1 {
		pen.Fill = color.RGBA{}
		p.marks = append(p.marks, shape{Pen: pen, points: rounded(points)})
	}
}

// Polygon draws a closed path.
func (p *Page) Polygon(pen Pen, points ...Point) {
	p.marks = append(p.marks, shape{Pen: pen, points: rounded(points), closed: true})
}

// Circle draws a circle.
func (p *Page) Circle(pen Pen, centre Point, radius float64) {
	p.marks = append(p.marks, shape{Pen: pen, points: rounded([]Point{centre}), radius: round(radius), closed: true})
}

// Picture stretches an opaque image over an area.
func (p *Page) Picture(area Rect, img *image.RGBA) {
	p.marks = append(p.marks, picture{area, img})
}

// Texts returns every text drawn so far.
func (p *Page) Texts() []Text {
	var texts []Text
	for _, mark := range p.marks {
		if text, ok := mark.(Text); ok {
			texts = append(texts, text)
		}
	}
	return texts
}

// Pixels returns how many pixels cover a length: at least one.
func Pixels(length float64) int { return max(1, int(math.Round(length*DPI/72))) }

// round keeps files short, and free of the last bits in which processors differ.
func round(x float64) float64 { return math.Round(x*100) / 100 }

func rounded(points []Point) []Point {
	result := make([]Point, len(points))
	for i, p := range points {
		result[i] = Point{round(p.X), round(p.Y)}
	}
	return result
}
