package chart

import (
	"image/color"
	"slices"

	"github.com/heatsweep/heatsweep/output/chart/internal/look"
)

// State is the power state of a server during a [Span].
type State int

// The states. A span that is not Awake adds no amount, and has its state's colour.
const (
	Awake State = iota
	Asleep
	Switching // booting or shutting down
)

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
