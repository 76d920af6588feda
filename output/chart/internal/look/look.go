// Package look gives each name a colour, a marker and dashes. Colours are from
// the palettes that Okabe and Ito, and Paul Tol, made for colour-blind readers;
// markers and dashes keep series apart in grey.
package look

import (
	"image/color"
	"strings"

	"github.com/heatsweep/heatsweep/output/chart/internal/page"
)

// Look is how one series is drawn.
type Look struct {
	Colour color.RGBA
	Marker Marker
	Hollow bool
	Dashes []float64
}

// Colours that are not a series's own.
var (
	Ink   = rgb(0x222222)
	Grey  = rgb(0x666666)
	Pale  = rgb(0xa0a0a0)
	Faint = rgb(0xe4e4e4)
	White = rgb(0xffffff)
)

var (
	dashed     = []float64{4, 2}
	dotted     = []float64{1, 1.5}
	dashDotted = []float64{5, 1.5, 1, 1.5}
	longDashed = []float64{8, 2}
	dashDotDot = []float64{4, 1.5, 1, 1.5, 1, 1.5}
)

var heuristics = map[string]Look{
	"uniform":         {rgb(0x555555), cross, false, dotted},
	"min-hr":          {rgb(0xe69f00), triangleUp, false, dashed},
	"coolest-inlet":   {rgb(0x56b4e9), triangleDown, false, dashDotDot},
	"perf-aware":      {rgb(0xd55e00), square, false, longDashed},
	"energy-aware":    {rgb(0x009e73), circle, false, nil},
	"thermal-aware":   {rgb(0x0072b2), diamond, false, dashDotted},
	"energy-marginal": {rgb(0xcc79a7), star, false, []float64{2, 2}},
}

// Placements often give equal results, so their markers show through each other.
var placements = map[string]Look{
	"loc":   {rgb(0x000000), square, true, dashed},
	"gsp1":  {rgb(0x4477aa), circle, false, nil},
	"gsp2":  {rgb(0x999933), plus, false, dashDotted},
	"gsp3":  {rgb(0xcc3377), cross, false, dotted},
	"opt":   {rgb(0x44aa99), diamond, true, longDashed},
	"joint": {rgb(0xee7733), star, false, dashDotDot},
}

// The three lengths have no common factor, so that looks repeat only after 280.
var (
	spareColours = []color.RGBA{
		rgb(0x004488), rgb(0xbb5566), rgb(0xddaa33), rgb(0x117733), rgb(0x33bbee), rgb(0xaa4499), rgb(0x222222), rgb(0x999999),
	}
	spareMarkers = []Marker{circle, square, triangleUp, diamond, triangleDown, star, cross}
	spareDashes  = [][]float64{nil, dashed, dashDotted, dotted, longDashed}
)

// Book hands out the looks of one figure. The zero value is ready to use.
type Book struct {
	given  map[string]Look
	led    map[string]bool // objectives whose look a chain has taken
	spares int
}

// Of returns the look of a name: always the same, and that of no other name.
func (b *Book) Of(name string) Look {
	if b.given == nil {
		b.given, b.led = map[string]Look{}, map[string]bool{}
	}
	if _, ok := b.given[name]; !ok {
		b.given[name] = b.choose(name)
	}
	return b.given[name]
}

func (b *Book) choose(name string) Look {
	if l, ok := heuristics[name]; ok {
		return l
	}
	if l, ok := placements[name]; ok {
		return l
	}
	if end := strings.IndexAny(name, "/@"); end > 0 && !b.led[name[:end]] {
		if l, ok := heuristics[name[:end]]; ok {
			b.led[name[:end]] = true
			if l.Hollow = true; l.Marker == cross {
				l.Marker = square // a cross cannot be hollow
			}
			return l
		}
	}
	n := b.spares
	b.spares++
	return Look{spareColours[n%len(spareColours)], spareMarkers[n%len(spareMarkers)], n%2 == 1, spareDashes[n%len(spareDashes)]}
}

// Pen returns the pen of the series's line.
func (l Look) Pen() page.Pen { return page.Pen{Stroke: l.Colour, Width: 0.9, Dashes: l.Dashes} }

// BarPen returns the pen of its error bars, which stand back from the data.
func (l Look) BarPen() page.Pen {
	pale := func(c uint8) uint8 { return c + (255-c)/4 }
	return page.Pen{Stroke: color.RGBA{pale(l.Colour.R), pale(l.Colour.G), pale(l.Colour.B), 255}, Width: 0.45}
}

func rgb(hex uint32) color.RGBA {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}
