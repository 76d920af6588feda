package world_test

import (
	"testing"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sweep/internal/input/inputtest"
	"github.com/heatsweep/heatsweep/sweep/internal/load"
)

func TestTheDefaultWindowStartsAfterAWarmUpAndStretchesWithTheLoad(t *testing.T) {
	const weekS = 604_800
	for _, c := range []struct {
		jobs, load string
		want       sim.Window
	}{
		{"0,1000,1\n400000,1000,1\n", "null", sim.Window{FromS: 1000, ToS: 400_000, PeriodS: weekS}},
		// A warm-up takes at most a quarter of the releases' span. These jobs offer a load of 1.
		{"0,200000,900\n400000,200000,900\n", "null", sim.Window{FromS: 100_000, ToS: 400_000, PeriodS: weekS}},
		{"0,200000,900\n400000,200000,900\n", "2", sim.Window{FromS: 50_000, ToS: 200_000, PeriodS: weekS / 2}},
	} {
		trace := inputtest.Write(t, "jobs.csv", "release_s,runtime_s,processors\n"+c.jobs)
		p, err := load.From(load.Source{Overrides: []string{"workload.trace=" + trace, "grid.load=" + c.load}})
		if err != nil {
			t.Fatal(err)
		}
		g := p.Plan.First()
		if got := p.World.Window(&g.Scenario.Settings, g.Load); got != c.want {
			t.Errorf("%q at the load %s: got %+v, want %+v", c.jobs, c.load, got, c.want)
		}
	}
}
