package chart

import (
	"image/color"
	"slices"

	"github.com/heatsweep/heatsweep/output/chart/internal/layout"
	"github.com/heatsweep/heatsweep/output/chart/internal/look"
	"github.com/heatsweep/heatsweep/output/chart/internal/page"
)

// areaColour returns the colour that fills areas of this name throughout the figure.
func (s *sheet) areaColour(name string) color.RGBA {
	if !slices.Contains(s.areas, name) {
		s.areas = append(s.areas, name)
	}
	return look.Area(slices.Index(s.areas, name))
}

func (s *sheet) addArea(name string, fill color.RGBA) {
	s.addEntry(layout.Entry{Name: name, Sample: func(on *page.Page, from, to page.Point) {
		patch := page.Rect{Left: from.X + 4, Top: from.Y - 3, Right: to.X, Bottom: to.Y + 3}
		on.Polygon(page.Pen{Fill: fill}, patch.Corners()...)
	}})
}

func (s State) name() string {
	switch s {
	case Awake:
		return ""
	case Asleep:
		return "Asleep"
	}
	return "Booting or shutting down"
}

func (s State) colour() color.RGBA {
	if s == Asleep {
		return look.Asleep
	}
	return look.Switching
}

// addStates puts the states that occur into the legend.
func (s *sheet) addStates(spans []Span) {
	for _, state := range []State{Asleep, Switching} {
		if slices.ContainsFunc(spans, func(span Span) bool { return span.State == state && span.usable() }) {
			s.addArea(state.name(), state.colour())
		}
	}
}
