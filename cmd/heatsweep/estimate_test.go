package main

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/sweep"
)

func (w *workspace) estimate(settings ...string) (e estimate) {
	w.Helper()
	w.check(json.Unmarshal([]byte(w.run(append([]string{"plan", "--json"}, setting(settings...)...)...).stdout), &e))
	return e
}

// BenchmarkLarge holds the estimates against the clock. This holds them to their causes.
func TestPlanReckonsWithWidthsHeuristicsPlacementsAndTables(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("narrow.csv", "release_s,runtime_s,processors\n"+strings.Repeat("0,1,8\n", 5000))
	w.write("wide.csv", "release_s,runtime_s,processors\n"+strings.Repeat("0,1,4000\n", 5000))
	const room = "servers=[{type: a, count: 500, processors: 8, busy_w: 9}, {type: b, count: 500, processors: 8, busy_w: 5}]"
	of := func(settings ...string) estimate {
		return w.estimate(append([]string{room, "grid.seeds=1", "workload.trace=wide.csv"}, settings...)...)
	}
	wide, tabled := of(), of("output.jobs=true")
	for name, ratio := range map[string]float64{
		"wide over narrow":          wide.TimeS / of("workload.trace=narrow.csv").TimeS,
		"energy-aware over uniform": wide.TimeS / of("grid.heuristic=uniform").TimeS,
		"a heat model over none":    wide.TimeS / of("room.pue=1.4").TimeS,
		"opt over loc":              of("grid.placement=opt").TimeS / wide.TimeS,
		"memory with jobs":          tabled.MemoryBytes / wide.MemoryBytes,
	} {
		if ratio < 4 {
			t.Errorf("%s is only %.2f", name, ratio)
		}
	}
}

func TestNoMoreRunsStartThanMemoryAllows(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	large := append([]string{"run", "--out", "out", "--workers", "4"}, setting("workload.hours=2000", "grid.seeds=4")...)
	if w.expect(w.try(append(large, "--memory", "30M")...), exitBadInput, "the largest run needs about 42 MB", "--memory"); w.exists("out") {
		t.Error("a refused sweep made its folder")
	}
	w.env = []string{"SLURM_MEM_PER_NODE=60"}
	w.expect(w.try(large...), 0, "Memory allows only 2 of the 4 workers", "Simulated 4 runs")
	w.expect(w.try(append(large, "--memory", "1k")...), 0, "reused 4")
	w.expect(w.try(append(large, "--memory", "much")...), exitBadInput, "--memory", "16G")

	w.env = []string{"PATH=" + w.dir} // no Slurm
	w.write("long.yaml", "workload.hours: 200000")
	submit := []string{"submit", "long.yaml", "--out", "sent", "--dry-run"}
	w.expect(w.try(submit...), 0, "Each task needs about 1428 MB", "--memory 2043M")
	w.expect(w.try(append(submit, "--memory", "1G")...), 0, "would stop here", "more than 1G; give --memory 2043M")
}

func TestSizesAreReadAsSlurmReadsThem(t *testing.T) {
	for text, want := range map[string]int64{
		"500": 500 << 20, "2G": 2 << 30, "1.5 gb": 3 << 29, "4KiB": 4096, "500B": 500, "-1": 0, "2GG": 0, "2iB": 0, "": 0,
	} {
		if got, err := sweep.ParseMemory(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("%q: got %d, %v", text, got, err)
		}
	}
}

func TestProgressMovesDuringOneRunOrPlacement(t *testing.T) {
	t.Parallel()
	for _, c := range [][]string{
		{"run", "workload.hours=500"},
		{"run", "grid.placement=opt", "placement.steps=400000"},
		{"run", "grid.placement=joint", "placement.steps=1000"},
		{"place", "placement.steps=400000"},
	} {
		plan, err := sweep.Load(sweep.Source{Overrides: append([]string{"grid.seeds=1"}, c[1:]...)})
		if err != nil {
			t.Fatal(err)
		}
		var shares []float64
		ctx := sweep.WithProgress(t.Context(), func(share float64) { shares = append(shares, share) })
		if c[0] == "place" {
			_, err = plan.Place(ctx)
		} else {
			_, err = plan.Run(ctx, t.TempDir(), sweep.Options{})
		}
		inside := slices.DeleteFunc(slices.Clone(shares), func(share float64) bool { return share < 0.1 || share > 0.9 })
		if err != nil || len(inside) < 20 || !slices.IsSorted(shares) {
			t.Errorf("%v: %v, with the shares %.2f", c, err, shares)
		}
	}
}
