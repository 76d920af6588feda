package study

import (
	"strings"
	"testing"
)

func TestOnlyEnergiesOfFrozenRunsGetACaveat(t *testing.T) {
	frozen, mild := Key{Placement: GSP3, Load: 1}, Key{Placement: GSP1, Load: 1}
	s := &Study{FrozenRuns: map[Key]int{frozen: 4}, FloorC: -0.5}
	var w FloorWatch
	w.See(s, frozen, Response)
	w.See(s, mild, Cooling)
	if got := w.Caveat(s); got != "" {
		t.Errorf("got %q", got)
	}
	w.See(s, frozen, Cooling)
	w.See(s, frozen, Energy)
	if got := w.Caveat(s); !strings.HasPrefix(got, "In 4 of these runs, under gsp3, the supply air fell below -0.50 °C") {
		t.Errorf("got %q", got)
	}
}
