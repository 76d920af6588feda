package sweep_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

func writeTrialFiles(t *testing.T) (dir string) {
	t.Helper()
	dir = t.TempDir()
	for name, content := range trialFiles {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// A key's two values, with all else that they need, are two scenarios beside one that sets nothing.
// So a key that a scenario leaves alone is tried too.
func TestEveryAxisCanStandInAScenario(t *testing.T) {
	inputs := writeTrialFiles(t)
	tries := map[string]trial{
		"load": {"1", "3", ""}, "heuristic": {"uniform", "min-hr", ""}, "placement": {"gsp1", "gsp2", ""},
		"fuzzy": {"0", "1", "grid.heuristic=energy-aware/perf-aware"}, "seeds": {"1", "2", ""},
		"servers": {"many.csv", "few.csv", "workload.hours=0.1"}, "params.f": {"0.5", "0.8", "power.frequency=f"},
		"server.own.count": {"1", "2", ""}, "server.idle_w": {"90", "99", ""}, "server.full_w": {"300", "400", ""},
	}
	for name, canBeAxis := range spec.ResultKeys() {
		if canBeAxis {
			tries[name] = trials[name]
		}
	}
	for _, name := range spec.ServerFields() {
		tries["server."+name] = trials["servers."+name]
	}
	ownGrid := []string{"load", "heuristic", "placement", "fuzzy", "seeds"}
	wantIDs, wantRows := runRows(t, inputs, t.TempDir(), "")
	for _, name := range slices.Sorted(maps.Keys(tries)) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			try, wantIDs, wantRows := tries[name], slices.Clone(wantIDs), slices.Clone(wantRows)
			overrides := []string{"scenarios.case={plain: {}, a: {}, b: {}}"}
			for _, scenario := range [][2]string{{"a", try.a}, {"b", try.b}} {
				apart := strings.FieldsFunc(try.with, func(r rune) bool { return r == ';' })
				own := name + "=" + scenario[1]
				for _, setting := range append(slices.Clone(apart), own) {
					overrides = append(overrides, "scenarios.case."+scenario[0]+"."+setting)
				}
				if slices.Contains(ownGrid, name) {
					own = "grid." + own
				}
				ids, rows := runRows(t, inputs, t.TempDir(), "", append(apart, own)...)
				wantIDs, wantRows = append(wantIDs, ids...), append(wantRows, rows...)
			}
			out := t.TempDir()
			ids, rows := runRows(t, inputs, out, "", overrides...)
			if !slices.Equal(ids, wantIDs) || !slices.Equal(rows, wantRows) {
				t.Errorf("as scenarios the rows are\n%v %v, and apart\n%v %v", ids, rows, wantIDs, wantRows)
			}
			// This plans the sweep again, from its manifest.
			if status, err := sweep.Inspect(t.Context(), out); err != nil || status.Done != int64(len(ids)) {
				t.Errorf("got %+v, %v", status, err)
			}
		})
	}
}

// pools holds values that overlap, so that scenarios share some of their simulations.
var pools = map[string][]any{
	"load": {0.2, 0.5, 1}, "heuristic": {"uniform", "mine", "perf-aware", "perf-aware/mine"}, "fuzzy": {-1, 0.5},
	"placement": {"loc", "gsp1"}, "seeds": {1, 2, 7}, "params.w": {0.5, 1}, "power.frequency": {1, "w"},
	"power.sleep_after_s": {"never", "1m"}, "scheduler.ties": {"first", "random"}, "room.scale": {1, 2},
	"workload.trace": {"t1.txt", "t2.txt"}, "servers": {"few.csv", "many.csv"}, "server.idle_w": {130, 90},
}

func drawGrid(t *rapid.T, keys []string) map[string]any {
	grid := map[string]any{}
	for _, key := range keys {
		if rapid.Bool().Draw(t, "sets "+key) {
			grid[key] = rapid.SliceOfNDistinct(rapid.SampledFrom(pools[key]), 1, 2, rapid.ID).Draw(t, key)
		}
	}
	return grid
}

func loadTree(t rapid.TB, inputs string, grid map[string]any, scenarios any) *sweep.Plan {
	text, _ := json.Marshal(map[string]any{
		"objectives.mine": "duration_s * (power_w + w)", "params.w": 0.9, "workload.hours": 0.05,
		"grid": grid, "scenarios": scenarios,
	})
	plan, err := sweep.Load(sweep.Source{Specs: []sweep.SpecFile{{Path: filepath.Join(inputs, "a.json"), Text: text}}})
	if err != nil {
		t.Fatalf("%v in %s", err, text)
	}
	return plan
}

func rowsIn(t rapid.TB, dir string) (rows []string) {
	folder, err := output.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	for _, point := range folder.Points {
		for _, run := range point.Runs {
			rows = append(rows, fmt.Sprintln(run.ID, run.Load, run.Heuristic, run.Fuzzy, run.Placement, run.Seed, run.Metrics))
		}
	}
	return rows
}

func TestScenariosHaveTheRowsOfTheSeparateSweeps(t *testing.T) {
	inputs := writeTrialFiles(t)
	rapid.Check(t, func(rt *rapid.T) {
		keys := rapid.Permutation(slices.Sorted(maps.Keys(pools))).Draw(rt, "keys")
		var first, second []map[string]any
		for range rapid.IntRange(1, 3).Draw(rt, "first") {
			first = append(first, drawGrid(rt, keys[:4]))
		}
		for range rapid.IntRange(1, 2).Draw(rt, "second") {
			second = append(second, drawGrid(rt, keys[4:6]))
		}
		own := map[string]any{"seeds": []int{2}}
		maps.Copy(own, drawGrid(rt, keys[6:8]))

		run := func(plan *sweep.Plan, dir string, options sweep.Options) sweep.Outcome {
			outcome, err := plan.Run(t.Context(), dir, options)
			if err != nil {
				rt.Fatal(err)
			}
			return outcome
		}
		together, apart := t.TempDir(), t.TempDir()
		plan := loadTree(rt, inputs, own, []any{map[string]any{"one": first}, map[string]any{"other": second}})
		run(plan, together, sweep.Options{Workers: 2})
		var want []string
		var simulated int64
		for _, a := range first {
			for _, b := range second {
				grid := maps.Clone(own)
				maps.Copy(grid, a)
				maps.Copy(grid, b)
				simulated += run(loadTree(rt, inputs, grid, nil), apart, sweep.Options{Workers: 1}).Simulated
				want = append(want, rowsIn(rt, apart)...)
			}
		}
		if diff := cmp.Diff(want, rowsIn(rt, together)); diff != "" {
			rt.Fatal(diff)
		}
		if planned := plan.Outline().Simulations; planned != simulated {
			rt.Fatalf("the scenarios have %d simulations, and the separate sweeps %d that differ", planned, simulated)
		}
		if again := run(plan, apart, sweep.Options{Workers: 1}); again.Simulated > 0 {
			rt.Fatalf("%d runs of the plain grids were not reused", again.Simulated)
		}
	})
}
