package policy

import (
	"slices"
	"testing"

	"github.com/heatsweep/heatsweep/sim/internal/choice"
	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

func TestAnObjectiveNeedsOnlyItsCostOnOneServer(t *testing.T) {
	objective := withVectors([]choice.Objective{{Cost: consolidate}})[0]
	d := choice.Decision{Free: []int32{5, 6, 7, 8}, Candidates: kernel.Set{0b1010}}
	if got := objective.Costs(&d, make([]float64, 4)); !slices.Equal(got, []float64{0, 6, 0, 8}) {
		t.Errorf("got %v", got)
	}
}
