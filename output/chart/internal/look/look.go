// Package look gives each name a colour, a marker and dashes. Colours are from
// the palettes that Okabe and Ito, and Paul Tol, made for colour-blind readers;
// markers and dashes keep series apart in grey.
package look

import (
	"image/color"

	"github.com/heatsweep/heatsweep/output/chart/internal/page"
)

// Look is how one series is drawn.
type Look struct {
	Colour color.RGBA
	Marker Marker
	Hollow bool
	Dashes []float64
}

var (
	dashed      = []float64{4, 2}
	shortDashed = []float64{2, 2}
	dotted      = []float64{1, 1.5}
	dashDotted  = []float64{5, 1.5, 1, 1.5}
	longDashed  = []float64{8, 2}
	dashDotDot  = []float64{4, 1.5, 1, 1.5, 1, 1.5}
)

var heuristics = map[string]Look{
	"uniform":         {rgb(0x555555), cross, false, dotted},
	"min-hr":          {rgb(0xe69f00), triangleUp, false, dashed},
	"coolest-inlet":   {rgb(0x56b4e9), triangleDown, false, dashDotDot},
	"perf-aware":      {rgb(0xd55e00), square, false, longDashed},
	"energy-aware":    {rgb(0x009e73), circle, false, nil},
	"thermal-aware":   {rgb(0x0072b2), diamond, false, dashDotted},
	"energy-marginal": {rgb(0xcc79a7), star, false, shortDashed},
	"consolidate":     {rgb(0x8c510a), triangleLeft, false, []float64{6, 3}},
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

// Pen returns the pen of the series's line.
func (l Look) Pen() page.Pen { return page.Pen{Stroke: l.Colour, Width: 0.9, Dashes: l.Dashes} }

// BarPen returns the pen of its error bars, which stand back from the data.
func (l Look) BarPen() page.Pen {
	pale := func(c uint8) uint8 { return c + (255-c)/4 }
	return page.Pen{Stroke: color.RGBA{pale(l.Colour.R), pale(l.Colour.G), pale(l.Colour.B), 255}, Width: 0.45}
}
