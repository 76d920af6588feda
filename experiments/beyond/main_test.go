package main

import (
	"math"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/sweep"
)

func TestFrontsAreScoredOverTheBudgetsThatAllCanMeet(t *testing.T) {
	// From 20 to 60 kWh: the first is at 90 s throughout, the second at 80 s for a quarter and then at 40 s.
	got := scores([][]front{{{{10, 90}, {60, 30}}}, {{{20, 80}, {30, 40}, {50, 70}}}})
	if math.Abs(got[0][0]-90) > 1e-9 || math.Abs(got[1][0]-50) > 1e-9 {
		t.Errorf("got %v, want 90 and 50", got)
	}
}

func TestChangeIsPaired(t *testing.T) {
	if got := change([]float64{40, 140}, []float64{50, 150}); got != "-10.0 ± 0.0" {
		t.Errorf("got %s", got)
	}
}

func TestTheSpecsGiveWhatTheTablesNeed(t *testing.T) {
	var dirs []string
	for _, name := range []string{"placements.yaml", "tradeoffs.yaml"} {
		plan, err := sweep.Load(sweep.Source{Specs: []sweep.SpecFile{{Path: name}}, Overrides: []string{
			"grid.seeds=2", "workload.hours=1", "servers=[{type: e5-2697v2, count: 3}, {type: i7-4600U, count: 3}]",
		}})
		if err != nil {
			t.Fatal(err)
		}
		dirs = append(dirs, t.TempDir())
		if _, err := plan.Run(t.Context(), dirs[len(dirs)-1], sweep.Options{}); err != nil {
			t.Fatal(err)
		}
	}
	var tables strings.Builder
	if err := run(dirs, &tables); err != nil || strings.Count(tables.String(), " ± ") != 15*5+5*3 || strings.Contains(tables.String(), "NaN") {
		t.Errorf("got %v and\n%s", err, &tables)
	}
	if err := run([]string{dirs[1], dirs[0]}, &tables); err == nil {
		t.Error("the folders were accepted in the wrong order")
	}
}
