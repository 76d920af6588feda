package store

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
)

func TestABuildThatReadsAFileOtherwiseIsUnfit(t *testing.T) {
	ours := output.Build{Fingerprints: map[string]string{SourceFingerprint: "s", "jobs.csv #1": "a"}}
	theirs := output.Build{Fingerprints: map[string]string{SourceFingerprint: "s", "other.csv #1": "b"}}
	if why := WhyUnfit(theirs, ours); why != "" {
		t.Errorf("with no file in common, %s", why)
	}
	theirs.Fingerprints["jobs.csv #1"] = "b"
	if why := WhyUnfit(theirs, ours); !strings.HasSuffix(why, "other values for jobs.csv") {
		t.Errorf("got %q", why)
	}
}

func TestTheSharesAreThoseNotedLast(t *testing.T) {
	s, p := In(t.TempDir(), output.Build{}), &plan.Plan{ID: "id", Simulations: 4}
	whole, halves := []plan.Range{{From: 0, To: 4}}, []plan.Range{{From: 0, To: 2}, {From: 2, To: 4}}
	for _, shares := range [][]plan.Range{whole, halves, whole} {
		earlier, _ := filepath.Glob(filepath.Join(s.dir, "*"))
		for _, path := range earlier {
			if err := os.Chtimes(path, time.Time{}, time.Unix(1e9, 0)); err != nil {
				t.Fatal(err)
			}
		}
		if err := errors.Join(s.Create(), s.SaveShares(p.ID, shares)); err != nil {
			t.Fatal(err)
		}
		if got := s.Shares(p); !slices.Equal(got, shares) {
			t.Errorf("got %v, want %v", got, shares)
		}
	}
}

func TestPeriodsAreUnpackedByTheColumnsOfTheirBuild(t *testing.T) {
	packed := PackPeriods([]sim.Period{{StartS: 60, EndS: 90}})
	columns := make([]string, len(periodMetrics))
	for i, metric := range periodMetrics {
		columns[i] = metric.Name
	}
	start, end := slices.Index(columns, "start_s"), slices.Index(columns, "end_s")
	columns[start], columns[end] = "end_s", "since_removed"
	rows, err := packed.Unpack(columns)
	if err != nil || len(rows) != 1 || rows[0][end] != 60 || !math.IsNaN(rows[0][start]) {
		t.Errorf("got %v, %v", rows, err)
	}
}
