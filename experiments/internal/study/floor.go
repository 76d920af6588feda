package study

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sim/thermal"
)

// floorOf returns the supply temperature below which the CoP is held flat, in the runs of a grid point.
func floorOf(f *output.Folder, p *output.Point) float64 {
	cop := thermal.PaperCooling().CoP
	room, _ := f.Manifest.Spec["room"].(map[string]any)
	given, _ := room["cop"].(map[string]any)
	for name, coefficient := range map[string]*float64{"a": &cop.A, "b": &cop.B} {
		text := fmt.Sprint(given[name])
		for i, axis := range f.Axes {
			if axis.Name == "room.cop."+name {
				text = p.Axes[i].String()
			}
		}
		if value, err := strconv.ParseFloat(text, 64); err == nil {
			*coefficient = value
		}
	}
	return cop.FloorC()
}

// FloorWatch notes which of the results that a figure or claim reads had supply air below the CoP curve's lowest point.
type FloorWatch struct{ belowFloor map[Key]bool }

// See takes note of a result that was read.
func (w *FloorWatch) See(s *Study, k Key, metric string) {
	if s.RunsBelowFloor[k] == 0 || metric != Cooling && metric != Energy {
		return
	}
	if w.belowFloor == nil {
		w.belowFloor = map[Key]bool{}
	}
	w.belowFloor[k] = true
}

// Caveat returns a sentence, or nothing if no such result was read.
func (w *FloorWatch) Caveat(s *Study) string {
	runs, placements := 0, map[string]bool{}
	for k := range w.belowFloor {
		runs, placements[k.Placement] = runs+s.RunsBelowFloor[k], true
	}
	if runs == 0 {
		return ""
	}
	return fmt.Sprintf("In %d of these runs, under %s, the supply air fell below %.2f °C, where the CoP is held flat, "+
		"so their cooling energy means little.",
		runs, strings.Join(slices.Sorted(maps.Keys(placements)), " and "), s.FloorC)
}
