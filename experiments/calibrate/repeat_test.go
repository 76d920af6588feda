//go:build integration

package main

import (
	"io"
	"testing"

	"github.com/heatsweep/heatsweep/sim/thermal"
)

// This is the whole search, which is too long for the plain tests.
func TestTheSearchFindsTheBuiltInRoom(t *testing.T) {
	goal, err := newTarget(t.Context(), measuredRoom(t), fitSeeds)
	must(t, err)
	found, err := search(t.Context(), goal, defaultGenerations, io.Discard)
	must(t, err)
	if want := thermal.CalibratedAirflow(); found != want {
		t.Errorf("the search found %+v, want %+v", found, want)
	}
}
