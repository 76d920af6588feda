package main

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/output"
)

// correctedSince names, for each format, the columns that its release got wrong.
var correctedSince = map[string][]string{
	"1": {"running_jobs"}, // one too few in each state that a completion ended
}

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
			t.Parallel()
			w := newWorkspace(t)
			w.check(os.CopyFS(w.dir, os.DirFS("testdata/formats/"+format.Name())))
			if s := w.status("result"); !s.Published || s.Missing > 0 || len(s.Damaged) > 0 {
				t.Errorf("status %+v", s)
			}
			w.exportsWhatTheReleaseDid("result")
			w.run("report", "result")

			// Its parts alone give the same tables again.
			w.check(os.Remove(w.path("result/runs.parquet")))
			w.run("merge", "result")
			w.exportsWhatTheReleaseDid("result")

			// A new run gives the same values, whatever the model's version. Only run_id follows that.
			w.run("run", "spec.yaml", "--out", "fresh")
			passedOver := correctedSince[format.Name()]
			if w.manifest("fresh").ModelVersion != w.manifest("result").ModelVersion {
				passedOver = append(passedOver, "run_id")
			}
			w.holdsTheReleasedValues("fresh", passedOver)

			// The runs of other source code are not reused, and the old tables are kept.
			sameBuild := reflect.DeepEqual(w.manifest("fresh").Build, w.manifest("result").Build)
			if again := w.run("run", "spec.yaml", "--out", "result"); !sameBuild {
				w.expect(again, 0, "simulated again", "reused 0")
				w.exportsWhatTheReleaseDid(w.glob("result/previous/*")[0])
			}
			w.sameTables("result", "fresh")
		})
	}
}

// exportedTables returns the tables of the released folder in the workspace.
func (w *workspace) exportedTables() []string {
	return mapped(w.glob("exported/*.csv"), func(path string) string { return strings.TrimSuffix(filepath.Base(path), ".csv") })
}

func (w *workspace) exportsWhatTheReleaseDid(dir string) {
	w.Helper()
	for _, table := range w.exportedTables() {
		if w.run("export", dir, "--table", table).stdout != w.read("exported", table+".csv") {
			w.Errorf("%s of %s is not as the release exported it", table, dir)
		}
	}
}

// holdsTheReleasedValues compares with what the release exported. Later columns are allowed.
func (w *workspace) holdsTheReleasedValues(dir string, passedOver []string) {
	w.Helper()
	for _, table := range w.exportedTables() {
		got, want := w.export(dir, table), w.parseCSV(w.read("exported", table+".csv"))
		if len(got) != len(want) || len(want) == 0 {
			w.Fatalf("%s of %s has %d rows, want %d", table, dir, len(got), len(want))
		}
		for i := range want {
			for name, value := range want[i] {
				if now, ok := got[i][name]; !ok || (now != value && !slices.Contains(passedOver, name)) {
					w.Fatalf("%s of %s, row %d: %s is %q, and was %q", table, dir, i, name, now, value)
				}
			}
		}
	}
}
