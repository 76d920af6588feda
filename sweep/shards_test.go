package sweep_test

import (
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep"
)

// runFirstSeed leaves a folder in which only the first of two seeds is done.
func runFirstSeed(t *testing.T) (dir string) {
	plan, err := sweep.Load(sweep.Source{Overrides: []string{"workload.hours=0.1", "grid.seeds=2"}})
	if err != nil {
		t.Fatal(err)
	}
	dir = t.TempDir()
	if _, err := plan.Run(t.Context(), dir, sweep.Options{Shards: 2}); err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestAShardOfAnotherBuildIsNotJoined(t *testing.T) {
	dir, other := runFirstSeed(t), runFirstSeed(t)
	m, err := output.ReadManifest(other)
	if err != nil {
		t.Fatal(err)
	}
	m.Build.Fingerprints["source"] = "another"
	if err := output.WriteManifest(other, m); err != nil {
		t.Fatal(err)
	}
	if err := sweep.Join(dir, other); err == nil || !strings.Contains(err.Error(), "another build") {
		t.Errorf("got %v", err)
	}
}
