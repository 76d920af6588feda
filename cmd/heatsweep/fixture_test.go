package main

import (
	"os"
	"testing"

	"github.com/heatsweep/heatsweep/output"
)

// Each folder under testdata/formats was written by a release, from the spec
// beside it. Every later release must open it whole. Never rewrite one.
func TestReleasedFoldersStillOpen(t *testing.T) {
	t.Parallel()
	formats, err := os.ReadDir("testdata/formats")
	if err != nil || len(formats) < output.FormatVersion {
		t.Fatalf("want a folder for each of %d format versions, got %v, %v", output.FormatVersion, formats, err)
	}
	for _, format := range formats {
		t.Run(format.Name(), func(t *testing.T) {
			w := newWorkspace(t)
			w.check(os.CopyFS(w.dir, os.DirFS("testdata/formats/"+format.Name())))
			if s := w.status("result"); !s.Published || s.Missing > 0 || len(s.Damaged) > 0 {
				t.Errorf("status %+v", s)
			}
			w.holdsTheReleasedValues("result")
			w.run("report", "result")

			// Its parts alone give the same tables again.
			w.check(os.Remove(w.path("result/runs.parquet")))
			w.run("merge", "result")
			w.holdsTheReleasedValues("result")

			// Until the model's version changes, a new run gives the same run_ids and bits, and reuses the old one.
			w.run("run", "spec.yaml", "--out", "fresh")
			if w.manifest("fresh").ModelVersion == w.manifest("result").ModelVersion {
				w.holdsTheReleasedValues("fresh")
				if again := w.simulated(w.run("run", "spec.yaml", "--out", "result")); again != 0 {
					t.Errorf("%d released runs were simulated again", again)
				}
			}
		})
	}
}

// holdsTheReleasedValues compares with what the release exported. Later columns are allowed.
func (w *workspace) holdsTheReleasedValues(dir string) {
	w.Helper()
	for _, table := range []string{"runs", "summary", "placements", "jobs", "timeline"} {
		got, want := w.export(dir, table), w.parseCSV(w.read("exported", table+".csv"))
		if len(got) != len(want) || len(want) == 0 {
			w.Fatalf("%s of %s has %d rows, want %d", table, dir, len(got), len(want))
		}
		for i := range want {
			for name, value := range want[i] {
				if name == "running_jobs" && dir == "fresh" {
					continue // the first release counted one too few in each state that a completion ended
				}
				if now, ok := got[i][name]; !ok || now != value {
					w.Fatalf("%s of %s, row %d: %s is %q, and was %q", table, dir, i, name, now, value)
				}
			}
		}
	}
}
