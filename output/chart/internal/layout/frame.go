// Package layout places what surrounds the data: axes, legends and labels.
package layout

import (
	"math"

	"github.com/heatsweep/heatsweep/output/chart/internal/look"
	"github.com/heatsweep/heatsweep/output/chart/internal/page"
	"github.com/heatsweep/heatsweep/output/chart/internal/scale"
)

// Sizes of type, in points.
const (
	TitleSize = 8
	TickSize  = 7
	SmallSize = 6.5
)

const (
	tickLength = 2.5
	gap        = 2.5
	titleLine  = TitleSize * page.Leading
	titleLines = 3  // at most
	slant      = 45 // degrees, for names too long to stand side by side
)

var axisPen = page.Pen{Stroke: look.Ink, Width: 0.5}

// Axis is a titled scale.
type Axis struct {
	Title string
	Scale scale.Scale
	Blank bool // an upright axis with no ticks

	lines []string
	ticks []scale.Tick
}

// Margins are the room that a frame needs around its area.
type Margins struct{ Left, Top, Right, Bottom float64 }

// Frame is the box around a panel's data, with its titles and axes.
type Frame struct {
	Title     string
	X, Y      Axis
	Right     *Axis
	ColourBar bool    // the right axis is that of a colour bar
	Height    float64 // of the area
	Area      page.Rect

	titles  []string
	slanted bool
}

// Fit chooses ticks and breaks titles for a panel of the given width.
func (f *Frame) Fit(width float64) Margins {
	m := Margins{Left: f.Y.fitUpright(f.Height, width/3), Right: gap}
	if f.Right != nil {
		m.Right = f.Right.fitUpright(f.Height, width/5) + f.barRoom()
	}
	inner := width - m.Left - m.Right - 12 // neighbours may widen the margins
	f.fitAcross(inner, width/2)
	f.titles = page.Wrap(f.Title, TitleSize, inner, titleLines)
	m.Top = TickSize/2 + titleLine*float64(len(f.titles)) + gap
	m.Bottom = f.tickDepth() + titleLine*float64(len(f.X.lines))
	for _, tick := range f.X.ticks {
		reach := f.xLabel(tick, page.Point{}).Bounds()
		at := f.X.Scale.Share(tick.At) * inner * 0.7
		m.Left, m.Right = max(m.Left, -reach.Left-at), max(m.Right, reach.Right-(inner*0.7-at))
	}
	return m
}

// fitUpright returns the width that a left or right axis needs.
func (a *Axis) fitUpright(height, labelWidth float64) float64 {
	if a.Blank {
		return gap
	}
	a.lines = page.Wrap(a.Title, TitleSize, height, titleLines)
	a.ticks = shortened(a.Scale.Marks(min(8, int(height/13))), labelWidth)
	a.thin(height, func(scale.Tick) float64 { return TickSize + 0.5 })
	return a.labelRoom() + titleLine*float64(len(a.lines))
}

func (f *Frame) fitAcross(width, labelWidth float64) {
	x := &f.X
	x.lines = page.Wrap(x.Title, TitleSize, width, titleLines)
	for limit := min(11, int(width/16)); ; limit-- {
		x.ticks = shortened(x.Scale.Marks(limit), labelWidth)
		if limit <= 2 || len(x.Scale.Ticks) > 0 || x.spacing(width) >= x.widest()+8 {
			break
		}
	}
	f.slanted = x.widest() > 3*TickSize && x.spacing(width) < x.widest()+2
	x.thin(width, func(tick scale.Tick) float64 {
		if f.slanted {
			return 1.5 * TickSize
		}
		return page.Width(tick.Label, TickSize) + 2
	})
}

func shortened(ticks []scale.Tick, width float64) []scale.Tick {
	result := make([]scale.Tick, len(ticks))
	for i, tick := range ticks {
		result[i] = scale.Tick{At: tick.At, Label: page.Shorten(tick.Label, TickSize, width)}
	}
	return result
}

// thin drops each tick that is too near the last one kept.
func (a *Axis) thin(length float64, room func(scale.Tick) float64) {
	kept, last, lastRoom := a.ticks[:0], math.Inf(-1), 0.0
	for _, tick := range a.ticks {
		if at := a.Scale.Share(tick.At) * length; math.Abs(at-last) >= (lastRoom+room(tick))/2 {
			kept, last, lastRoom = append(kept, tick), at, room(tick)
		}
	}
	a.ticks = kept
}

// spacing returns the least distance between ticks.
func (a *Axis) spacing(length float64) float64 {
	least := length
	for i := 1; i < len(a.ticks); i++ {
		least = min(least, length*math.Abs(a.Scale.Share(a.ticks[i].At)-a.Scale.Share(a.ticks[i-1].At)))
	}
	return least
}

func (a *Axis) widest() float64 {
	widest := 0.0
	for _, tick := range a.ticks {
		widest = max(widest, page.Width(tick.Label, TickSize))
	}
	return widest
}

func (a *Axis) labelRoom() float64 { return tickLength + a.widest() + 2*gap }

func (f *Frame) tickDepth() float64 {
	if f.slanted {
		return tickLength + 2*gap + (f.X.widest()+TickSize)*math.Sqrt2/2
	}
	return tickLength + 2*gap + TickSize
}

// At returns the place of values on the bottom and left axes.
func (f *Frame) At(x, y float64) page.Point { return page.Point{X: f.Across(x), Y: f.Up(y, &f.Y)} }

// Level returns the ends of a line across the frame, at a value on the left axis.
func (f *Frame) Level(y float64) []page.Point {
	y = f.Up(y, &f.Y)
	return []page.Point{{X: f.Area.Left, Y: y}, {X: f.Area.Right, Y: y}}
}

// Across returns the place of a value on the bottom axis.
func (f *Frame) Across(x float64) float64 { return f.Area.Left + f.X.Scale.Share(x)*f.Area.Width() }

// Up returns the place of a value on the left or the right axis.
func (f *Frame) Up(y float64, a *Axis) float64 {
	return f.Area.Bottom - a.Scale.Share(y)*f.Area.Height()
}
