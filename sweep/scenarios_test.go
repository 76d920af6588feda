package sweep_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep"
	"github.com/heatsweep/heatsweep/sweep/internal/load"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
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

// pools holds values that overlap, so that scenarios share some of their simulations.
var pools = map[string][]any{
	"load": {0.2, 0.5, 1}, "heuristic": {"uniform", "mine", "perf-aware", "perf-aware/mine"}, "fuzzy": {-1, 0.5},
	"placement": {"loc", "gsp1"}, "seeds": {1, 2, 7}, "params.w": {0.5, 1}, "power.frequency": {1, "w"},
	"power.sleep_after_s": {"never", "1m"}, "scheduler.ties": {"first", "random"}, "room.scale": {1, 2},
	"workload.trace": {"t1.txt", "t2.txt"}, "servers": {"few.csv", "many.csv"}, "server.idle_w": {130, 90},
}

// gridOf gives one or two values to some of the keys.
func gridOf(keys []string) *rapid.Generator[map[string]any] {
	return rapid.Custom(func(t *rapid.T) map[string]any {
		grid := map[string]any{}
		for _, key := range keys {
			if rapid.Bool().Draw(t, "sets "+key) {
				grid[key] = rapid.SliceOfNDistinct(rapid.SampledFrom(pools[key]), 1, 2, rapid.ID).Draw(t, key)
			}
		}
		return grid
	})
}

func sourceOf(inputs string, grid map[string]any, scenarios any) sweep.Source {
	text, _ := json.Marshal(map[string]any{
		"objectives.mine": "duration_s * (power_w + w)", "params.w": 0.9, "workload.hours": 0.05,
		"grid": grid, "scenarios": scenarios,
	})
	return sweep.Source{Specs: []sweep.SpecFile{{Path: filepath.Join(inputs, "a.json"), Text: text}}}
}

// plannedRows returns each row with the meaning of its simulation, and adds those to a set.
func plannedRows(t *rapid.T, source sweep.Source, simulations map[string]bool) (rows []string, p *plan.Plan) {
	loaded, err := load.From(source)
	if err != nil {
		t.Fatalf("%v in %s", err, source.Specs[0].Text)
	}
	for point := range loaded.Plan.Points() {
		for i := range point.RowSeeds.Len() {
			simulation, id := point.Simulation(i), point.RunID(point.RowSeeds.At(i))
			key := point.Key(simulation)
			if found, _ := loaded.Plan.Locate(key); found != simulation || !slices.Contains(point.RunIDs(simulation), id) {
				t.Fatalf("simulation %d of row %s is found as %d, with the rows %v", simulation, id, found, point.RunIDs(simulation))
			}
			simulations[fmt.Sprint(key)] = true
			rows = append(rows, fmt.Sprintln(id, point.Load, point.Heuristic, point.Fuzzy, point.Placement, key))
		}
	}
	return rows, loaded.Plan
}

// simulatedRows runs a sweep, and returns its rows and how many simulations the folder lacked.
func simulatedRows(t *rapid.T, source sweep.Source, dir string) (rows []string, simulated int64) {
	loaded, err := sweep.Load(source)
	if err != nil {
		t.Fatal(err)
	}
	outcome, err := loaded.Run(t.Context(), dir, sweep.Options{Workers: 2})
	if err != nil {
		t.Fatal(err)
	}
	folder, err := output.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	for _, point := range folder.Points {
		for _, run := range point.Runs {
			rows = append(rows, fmt.Sprintln(run.ID, run.Metrics, run.Periods))
		}
	}
	return rows, outcome.Simulated
}

// TestEveryKeyKeepsItsRunsApart shows the same for each key by itself.
func TestScenariosHaveTheRowsOfTheSeparateSweeps(t *testing.T) {
	inputs, cases := writeTrialFiles(t), 0
	rapid.Check(t, func(rt *rapid.T) {
		keys := rapid.Permutation(slices.Sorted(maps.Keys(pools))).Draw(rt, "keys")
		first := rapid.SliceOfN(gridOf(keys[:4]), 1, 3).Draw(rt, "first")
		second := rapid.SliceOfN(gridOf(keys[4:6]), 1, 2).Draw(rt, "second")
		own := map[string]any{"seeds": []int{2}}
		maps.Copy(own, gridOf(keys[6:8]).Draw(rt, "own"))
		together := sourceOf(inputs, own, []any{map[string]any{"one": first}, map[string]any{"other": second}})
		var apart []sweep.Source
		for _, a := range first {
			for _, b := range second {
				grid := maps.Clone(own)
				maps.Copy(grid, a)
				maps.Copy(grid, b)
				apart = append(apart, sourceOf(inputs, grid, nil))
			}
		}

		var want []string
		simulations := map[string]bool{}
		for _, source := range apart {
			rows, _ := plannedRows(rt, source, simulations)
			want = append(want, rows...)
		}
		got, p := plannedRows(rt, together, map[string]bool{})
		if diff := cmp.Diff(want, got); diff != "" || p.Simulations != int64(len(simulations)) || p.Rows != int64(len(want)) {
			rt.Fatalf("%d rows and %d simulations, want %d and %d\n%s", p.Rows, p.Simulations, len(want), len(simulations), diff)
		}

		const simulatedOneIn = 12
		if cases++; cases%simulatedOneIn != 0 {
			return
		}
		shared := t.TempDir()
		want = nil
		for _, source := range apart {
			rows, _ := simulatedRows(rt, source, shared)
			want = append(want, rows...)
		}
		got, _ = simulatedRows(rt, together, t.TempDir())
		if _, again := simulatedRows(rt, together, shared); again > 0 || !slices.Equal(got, want) {
			rt.Fatalf("%d runs of the plain grids were not reused\n%s", again, cmp.Diff(want, got))
		}
	})
}

func TestKindsOfHardwareShareOneReadingOfATrace(t *testing.T) {
	grid := map[string]any{"workload.trace": "t1.txt", "server.idle_w": []int{90, 100, 110}}
	loaded, err := load.From(sourceOf(writeTrialFiles(t), grid, nil))
	if err != nil {
		t.Fatal(err)
	}
	if read := loaded.World.TracesRead(); len(read) != 1 {
		t.Errorf("the trace is in memory %d times", len(read))
	}
}
