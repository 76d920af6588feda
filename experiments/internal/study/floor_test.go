package study

import (
	"strings"
	"testing"
)

func TestOnlyEnergiesOfRunsBelowTheFloorGetACaveat(t *testing.T) {
	belowFloor, mild := Key{Placement: GSP3, Load: 1}, Key{Placement: GSP1, Load: 1}
	s := &Study{RunsBelowFloor: map[Key]int{belowFloor: 4}, FloorC: -0.5}
	var w FloorWatch
	w.See(s, belowFloor, Response)
	w.See(s, mild, Cooling)
	if got := w.Caveat(s); got != "" {
		t.Errorf("got %q", got)
	}
	w.See(s, belowFloor, Cooling)
	w.See(s, belowFloor, Energy)
	if got := w.Caveat(s); !strings.HasPrefix(got, "In 4 of these runs, under gsp3, the supply air fell below -0.50 °C") {
		t.Errorf("got %q", got)
	}
}
