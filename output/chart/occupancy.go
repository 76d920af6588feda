package chart

import (
	"math"

	"github.com/heatsweep/heatsweep/output/chart/internal/layout"
	"github.com/heatsweep/heatsweep/output/chart/internal/page"
	"github.com/heatsweep/heatsweep/output/chart/internal/scale"
)

// timeBins is the number of equal stretches over which amounts are averaged.
const timeBins = 800

// lanesPerRow keeps the picture of a large room to a size that fits in memory. A row is the mean of its lanes.
func lanesPerRow(lanes int) int {
	const mostRows = 2000 // more than it has pixels
	return (lanes + mostRows - 1) / mostRows
}

func (s Span) usable() bool {
	return s.Lane >= 0 && Interval{s.Start, s.End}.usable() && scale.Usable(s.Amount)
}

func (o Occupancy) shape() (lanes int, times scale.Extent) {
	lanes = max(o.Lanes, 1)
	for _, span := range o.Spans {
		if span.usable() {
			lanes = max(lanes, span.Lane+1)
			times.Add(span.Start, span.End)
		}
	}
	return lanes, times
}

func (o Occupancy) measure(s *sheet) {
	_, times := o.shape()
	s.share(o.X, times)
	s.addStates(o.Spans)
}

func (o Occupancy) view(s *sheet, width float64) view {
	lanes, times := o.shape()
	x := s.axis(o.X, times, 0)
	means := o.binned(lanes, x.Scale, Awake)
	var amounts scale.Extent
	amounts.Add(means...)
	o.Colour.Zero, o.Colour.Shared = true, false
	colour := s.axis(o.Colour, amounts, 0)
	frame := &layout.Frame{
		Title: o.Title, X: x, Right: &colour, ColourBar: true, Height: min(max(4*float64(lanes), 80), 0.6*width),
		Y: layout.Axis{Title: o.Y.title(), Scale: scale.Between(float64(lanes)-0.5, -0.5, indexTicks(o.Y, lanes))},
	}
	var tints []layout.Tint
	for _, state := range []State{Asleep, Switching} {
		if s.number(state.name()) != page.NoSeries {
			tints = append(tints, layout.Tint{Colour: state.colour(), Shares: o.binned(lanes, x.Scale, state)})
		}
	}
	return view{frame, func(on *page.Page) {
		frame.Raster(on, timeBins, means, tints...)
		frame.Draw(on)
	}}
}

// binned returns the mean amount in each bin, row after row; or, for a state
// other than Awake, its share of the time.
func (o Occupancy) binned(lanes int, times scale.Scale, state State) []float64 {
	perRow := lanesPerRow(lanes)
	means := make([]float64, (lanes+perRow-1)/perRow*timeBins)
	for _, span := range o.Spans {
		if !span.usable() || span.State != state {
			continue
		}
		if state != Awake {
			span.Amount = 1
		}
		row := span.Lane / perRow
		amount := span.Amount / float64(min(perRow, lanes-row*perRow))
		start, end := max(0, times.Share(span.Start)*timeBins), min(timeBins, times.Share(span.End)*timeBins)
		for bin := math.Floor(start); bin < end; bin++ {
			means[row*timeBins+int(bin)] += amount * (min(end, bin+1) - max(start, bin))
		}
	}
	return means
}
