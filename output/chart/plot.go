package chart

import (
	"cmp"
	"slices"

	"github.com/heatsweep/heatsweep/output/chart/internal/layout"
	"github.com/heatsweep/heatsweep/output/chart/internal/look"
	"github.com/heatsweep/heatsweep/output/chart/internal/page"
	"github.com/heatsweep/heatsweep/output/chart/internal/scale"
)

func (p Plot) extents() (x, y, right scale.Extent) {
	for _, series := range p.Series {
		upright := &y
		if series.Right {
			upright = &right
		}
		for _, point := range series.Points {
			if !point.usable() {
				continue
			}
			x.Add(point.X)
			upright.Add(point.Y)
			if point.XInterval.usable() {
				x.Add(point.XInterval.Low, point.XInterval.High)
			}
			if point.YInterval.usable() {
				upright.Add(point.YInterval.Low, point.YInterval.High)
			}
		}
	}
	for _, rule := range p.Rules {
		y.Add(rule.Y)
	}
	return x, y, right
}

func (p Plot) measure(s *sheet) {
	x, y, right := p.extents()
	s.share(p.X, x)
	s.share(p.Y, y)
	s.share(p.Right, right)
	for _, series := range p.Series {
		// An empty series takes its look too, so that the others keep theirs from figure to figure.
		if l := series.look(s); slices.ContainsFunc(series.Points, Point.usable) {
			s.addEntry(layout.Entry{Name: series.Name, Sample: series.Kind.sample(l)})
		}
	}
	for _, rule := range p.Rules {
		sample := func(on *page.Page, from, to page.Point) { on.Line(rule.pen(s), from, to) }
		s.addEntry(layout.Entry{Name: rule.Name, Sample: sample})
	}
}

func (p Plot) view(s *sheet, width float64) view {
	x, y, right := p.extents()
	frame := &layout.Frame{
		Title: p.Title, X: s.axis(p.X, x, p.padding(p.X)), Y: s.axis(p.Y, y, p.padding(p.Y)),
		Height: max(min(0.68*width, 160), min(11*float64(len(p.Y.Ticks)), 600)),
	}
	if !slices.ContainsFunc(p.Series, func(s Series) bool { return s.Kind.radius() > 0 }) {
		frame.X = s.axis(p.X, x, 0) // in line with an Occupancy above or below
	}
	if right.Filled {
		axis := s.axis(p.Right, right, p.padding(p.Right))
		frame.Right = &axis
	}
	s.findOverlaps(p.outlines(frame))
	return view{frame, func(on *page.Page) {
		frame.DrawGrid(on)
		if !x.Filled {
			centre := frame.Area.Centre()
			on.Text(page.Text{Text: "no data", At: centre, Size: layout.TitleSize, Align: page.Centre, Colour: look.Grey})
		}
		p.drawData(on, s, frame)
		frame.Draw(on)
	}}
}

// padding leaves room for markers, and for half a category at each end.
func (p Plot) padding(a Axis) float64 {
	padding := 0.05
	if slices.ContainsFunc(p.Series, func(s Series) bool { return s.Kind == Rings }) {
		padding = 0.1
	}
	if len(a.Ticks) > 1 {
		padding = max(padding, 0.4/float64(len(a.Ticks)-1))
	}
	return padding
}

// drawData draws in layers, so that no series's bars or line hide another's markers.
func (p Plot) drawData(on *page.Page, s *sheet, frame *layout.Frame) {
	var labels layout.Labels
	for _, rule := range p.Rules {
		if scale.Usable(rule.Y) {
			on.Series(s.number(rule.Name))
			on.Line(rule.pen(s), frame.Level(rule.Y)...)
			if y := frame.At(0, rule.Y).Y; rule.Name != "" {
				band := page.Rect{Left: frame.Area.Left, Top: y - 2, Right: frame.Area.Right, Bottom: y + 2}
				on.Tip(band, rule.Name, p.Y.reading(rule.Y, Interval{}))
			}
		}
	}
	var traces []trace
	ringRadius := 5.0
	for _, series := range p.Series {
		if !slices.ContainsFunc(series.Points, Point.usable) {
			continue
		}
		t := trace{
			Series: series, x: p.X, y: p.axisOf(series), number: s.number(series.Name),
			look: series.look(s), radius: series.Kind.radius(), frame: frame, on: on, labels: &labels,
		}
		if series.Kind == Rings {
			// Rings grow, so that those around one point all show.
			t.radius, ringRadius = ringRadius, min(ringRadius+1.2, 10)
		}
		traces = append(traces, t)
	}
	for _, layer := range []func(trace){trace.drawBars, trace.drawLine, trace.drawMarkers, trace.addTips} {
		for _, t := range traces {
			on.Series(t.number)
			layer(t)
		}
	}
	labels.Draw(on, frame.Area)
	on.Series(page.NoSeries)
}

// axisOf returns the axis on which a series is measured.
func (p Plot) axisOf(series Series) Axis {
	if series.Right {
		return p.Right
	}
	return p.Y
}

// uprightOf returns the same axis, as it is laid out.
func uprightOf(series Series, frame *layout.Frame) *layout.Axis {
	if series.Right {
		return frame.Right
	}
	return &frame.Y
}

func (series Series) look(s *sheet) look.Look {
	if series.Kind == Backdrop || series.Kind == Guide {
		return look.Look{Colour: look.Pale}
	}
	return s.looks.Of(cmp.Or(series.Style, series.Name))
}

func (r Rule) pen(s *sheet) page.Pen {
	if r.Style == "" {
		return page.Pen{Stroke: look.Grey, Width: 0.7, Dashes: []float64{3, 2}}
	}
	pen := s.looks.Of(r.Style).Pen()
	pen.Width = 0.7
	return pen
}

func (p Point) usable() bool { return scale.Usable(p.X) && scale.Usable(p.Y) }

func (i Interval) usable() bool { return i.Low < i.High && scale.Usable(i.Low) && scale.Usable(i.High) }
