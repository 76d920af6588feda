// Package scale chooses the range and the ticks of an axis.
package scale

import (
	"cmp"
	"math"
	"slices"
)

// Usable reports whether a value can be drawn. The limit keeps the differences
// between values finite.
func Usable(x float64) bool { return math.Abs(x) < 1e300 }

// Extent is the range of some values. The zero value is empty.
type Extent struct {
	Low, High float64
	Filled    bool
}

// Add widens the extent to those values that are usable.
func (e *Extent) Add(values ...float64) {
	for _, x := range values {
		switch {
		case !Usable(x):
		case e.Filled:
			e.Low, e.High = min(e.Low, x), max(e.High, x)
		default:
			*e = Extent{x, x, true}
		}
	}
}

// Tick is a named place on an axis.
type Tick struct {
	At    float64
	Label string
}

// Options are a chart's wishes for an axis.
type Options struct {
	Zero, Log, Whole bool
	Ticks            []Tick  // if given, the only ticks
	Even             bool    // space the given ticks evenly
	Padding          float64 // the share of the range to add at each end
}

// Scale maps values to shares of an axis's length.
type Scale struct {
	Options
	low, high float64 // after warp
}

// Fit returns a scale that shows the whole extent and every given tick.
func Fit(e Extent, o Options) Scale {
	o.Ticks = slices.DeleteFunc(slices.Clone(o.Ticks), func(t Tick) bool { return !Usable(t.At) })
	slices.SortStableFunc(o.Ticks, func(a, b Tick) int { return cmp.Compare(a.At, b.At) })
	o.Ticks = slices.CompactFunc(o.Ticks, func(a, b Tick) bool { return a.At == b.At })
	for _, tick := range o.Ticks {
		e.Add(tick.At)
	}
	if o.Zero {
		e.Add(0)
	}
	if !e.Filled {
		e.Add(0, 1)
	}
	o.Even = o.Even && len(o.Ticks) > 1
	o.Log = o.Log && e.Low > 0 && !o.Even
	s := Scale{Options: o}
	s.low, s.high = s.warp(e.Low), s.warp(e.High)
	pad := (s.high - s.low) * o.Padding
	if size := max(math.Abs(s.low), math.Abs(s.high)); s.high-s.low <= max(size*1e-9, 1e-300) {
		pad = size / 10
		if size < 1e-290 || o.Whole {
			pad = max(pad, 1)
		}
	}
	if !o.Zero || e.Low < 0 {
		s.low -= pad
	}
	s.high += pad
	return s
}

// Between returns a linear scale with exactly these ends, in either order.
func Between(start, end float64, ticks []Tick) Scale {
	return Scale{Options: Options{Ticks: ticks}, low: start, high: end}
}

// Share returns where a value lies: 0 at the start of the axis and 1 at its end.
func (s Scale) Share(x float64) float64 { return (s.warp(x) - s.low) / (s.high - s.low) }

// warp maps values to a line along which the axis is linear.
func (s Scale) warp(x float64) float64 {
	switch {
	case s.Log:
		return math.Log10(x)
	case s.Even:
		i := 1
		for i < len(s.Ticks)-1 && x > s.Ticks[i].At {
			i++
		}
		before, after := s.Ticks[i-1].At, s.Ticks[i].At
		return float64(i) + (x-before)/(after-before)
	}
	return x
}
