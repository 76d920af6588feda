package sweep_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sweep"
)

func fastest(version string) policy.Objective {
	return policy.Objective{Name: "mine", Version: version, Cost: func(c policy.Candidate) float64 { return c.Cost("perf-aware") }}
}

func loadWith(objective policy.Objective) (*sweep.Plan, error) {
	return sweep.Load(sweep.Source{
		Overrides:  []string{"grid.heuristic=mine,perf-aware", "grid.seeds=2", "workload.hours=1"},
		Objectives: []policy.Objective{objective},
	})
}

func TestAProgramsObjectiveIsKnownByItsVersion(t *testing.T) {
	dir := t.TempDir()
	run := func(version string, options sweep.Options) int64 {
		plan, err := loadWith(fastest(version))
		if err != nil {
			t.Fatal(err)
		}
		outcome, err := plan.Run(t.Context(), dir, options)
		if err != nil {
			t.Fatal(err)
		}
		return outcome.Simulated
	}
	// Status and merge have only the manifest, and not the function.
	first := run("1", sweep.Options{Shard: 0, Shards: 2})
	if status, err := sweep.Inspect(t.Context(), dir); err != nil || status.Published {
		t.Fatalf("after one shard: %+v, %v", status, err)
	}
	second := run("1", sweep.Options{Shard: 1, Shards: 2})
	if _, err := sweep.Merge(t.Context(), dir, sweep.Options{}); err != nil || first+second != 4 {
		t.Fatalf("the shards simulated %d and %d runs: %v", first, second, err)
	}
	folder, err := output.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	if own, builtIn := folder.Points[0], folder.Points[1]; own.Heuristic != "mine" || own.Mean("pue") != builtIn.Mean("pue") {
		t.Errorf("%s gives %v, and the built-in %v", own.Heuristic, own.Mean("pue"), builtIn.Mean("pue"))
	}
	if same, next := run("1", sweep.Options{}), run("2", sweep.Options{}); same != 0 || next != 2 {
		t.Errorf("the same version simulated %d runs, and the next %d", same, next)
	}
}

func TestAProgramsObjectiveIsChecked(t *testing.T) {
	shadow := fastest("1")
	shadow.Name = "min-hr"
	for want, objective := range map[string]policy.Objective{
		"needs a Version": fastest(""), "has no Cost": {Name: "mine", Version: "1"}, "a built-in objective has this name": shadow,
	} {
		if _, err := loadWith(objective); !errors.As(err, new(*sweep.InputError)) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAProgramsObjectiveIsNotSubmitted(t *testing.T) {
	t.Setenv("PATH", t.TempDir()) // whatever happens, no client of Slurm is found
	plan, err := loadWith(fastest("1"))
	if err != nil {
		t.Fatal(err)
	}
	dir := filepath.Join(t.TempDir(), "out")
	_, err = plan.Submit(t.Context(), dir, sweep.SubmitOptions{DryRun: io.Discard})
	if _, absent := os.Stat(dir); err == nil || !strings.Contains(err.Error(), "Options.Shard") || absent == nil {
		t.Errorf("got %v", err)
	}
}
