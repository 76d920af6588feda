package advice

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sweep/internal/load"
)

func TestTheWatcherComparesSpansAndKnowsWhyJobsNeverRan(t *testing.T) {
	p, err := load.From(load.Source{Overrides: []string{"grid.power.cap_w=none,9000"}})
	if err != nil {
		t.Fatal(err)
	}
	points := slices.Collect(p.Plan.Points())
	for _, c := range []struct {
		metric           int
		uncapped, capped float64
		want             string
	}{
		{meteredIndex, 1000, 1009, ""},
		{meteredIndex, 1011, 1000, "workload.horizon_s=1011"},
		{rejectedIndex, 3, 0, "up to 3 jobs were wider"},
		{rejectedIndex, 0, 4, "with a power cap, up to 4 jobs"},
	} {
		var w Watcher
		for i, value := range []float64{c.uncapped, c.capped} {
			metrics := slices.Repeat([]float64{math.NaN()}, len(sim.Metrics()))
			metrics[c.metric] = value
			w.See(points[i], 1, metrics, false)
		}
		if got := w.Warnings().Texts(); len(got) != min(len(c.want), 1) || !strings.Contains(strings.Join(got, ""), c.want) {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}
