package sweep_test

import (
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep"
)

// runFirstSeed leaves a folder in which only the first of five seeds is done.
func runFirstSeed(t *testing.T) (dir string) {
	plan, err := sweep.Load(sweep.Source{Overrides: []string{"workload.hours=0.1", "grid.seeds=[1, 2, 3, 7, 8]"}})
	if err != nil {
		t.Fatal(err)
	}
	dir = t.TempDir()
	if _, err := plan.Run(t.Context(), dir, sweep.Options{Shards: 5}); err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestStatusNamesOnlySeedsOfTheSweep(t *testing.T) {
	status, err := sweep.Inspect(t.Context(), runFirstSeed(t))
	if err != nil || len(status.MissingPoints) != 1 || !strings.HasSuffix(status.MissingPoints[0], "seeds 2 to 3, 7 to 8") {
		t.Errorf("got %q, %v", status.MissingPoints, err)
	}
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
