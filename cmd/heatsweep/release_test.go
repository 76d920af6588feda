//go:build integration && linux

package main

import (
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

// firstRelease is the commit that wrote format 1.
const firstRelease = "407560b"

var releaseBuilt sync.Once

// releasedSource returns a folder with the source of the first release, from the history of this checkout.
func (w *workspace) releasedSource() string {
	w.Helper()
	dir := filepath.Join(filepath.Dir(binary), "release")
	if _, err := os.Stat(dir); err != nil {
		w.check(os.Mkdir(dir, 0o755))
		w.system("git", "-C", inCheckout(w, "."), "archive", "--output", dir+".tar", firstRelease)
		w.system("tar", "-xf", dir+".tar", "-C", dir)
	}
	return dir
}

// releasedBinary returns the first release's program, which stands beside the one under test.
func (w *workspace) releasedBinary() string {
	w.Helper()
	path := binary + "-" + firstRelease
	releaseBuilt.Do(func() {
		w.system("env", "CGO_ENABLED=0", "go", "build", "-C", w.releasedSource(), "-buildvcs=false", "-o", path, "./cmd/heatsweep")
	})
	return path
}

func TestFoldersOfTheFirstReleaseStillServe(t *testing.T) {
	w := newWorkspace(t)
	old := w.releasedBinary()
	w.write("jobs.csv", "release_s,runtime_s,processors\n0,100.1,3\n7.3,55,9\n9,3000,1\n11,17,40\n")
	for name, spec := range map[string]string{
		"everything": everythingSpec,
		"traced":     "workload: {trace: jobs.csv}\ngrid: {load: [0.3, 0.7], placement: [gsp1, joint]}\noutput: {jobs: true, timeline: true}",
	} {
		w.write("spec.yaml", spec)
		whole, sharded := name+"-whole", name+"-sharded"
		w.system(old, "run", "spec.yaml", "--out", whole)
		w.system(old, "report", whole)
		for _, shard := range []string{"0/2", "1/2"} {
			w.system(old, "run", "spec.yaml", "--out", sharded, "--shard", shard)
		}
		if s := w.status(sharded); s.Missing > 0 || s.Published {
			t.Errorf("%s has status %+v", sharded, s)
		}
		w.run("merge", sharded)
		w.sameTables(sharded, whole)
		tables := []string{"runs", "summary", "placements"}
		if strings.Contains(spec, "jobs: true") {
			tables = append(tables, "jobs", "timeline")
		}
		wider := []string{"run", "spec.yaml", "--set", "grid.seeds=12", "--out"}
		w.run(append(wider, name+"-fresh")...)
		for _, dir := range []string{whole, sharded} {
			w.run("merge", dir)
			for _, table := range tables {
				if w.run("export", dir, "--table", table).stdout != w.system(old, "export", dir, "--table", table) {
					t.Errorf("%s of %s is not as the release exports it", table, dir)
				}
			}
			if w.run("report", dir); !w.status(dir).Published {
				t.Errorf("%s is not published", dir)
			}
			w.expect(w.try(append(wider, dir)...), 0, "simulated again")
			w.sameTables(dir, name+"-fresh")
			for _, table := range tables {
				if w.run("export", dir, "--table", table).stdout != w.run("export", name+"-fresh", "--table", table).stdout {
					t.Errorf("%s of %s, widened, is not that of a fresh sweep", table, dir)
				}
			}
		}
	}
}

func TestThePaperKeepsTheBitsOfTheFirstRelease(t *testing.T) {
	w := newWorkspace(t)
	w.system(w.releasedBinary(), "paper", "--out", "old")
	w.run("paper", "--out", "new")
	w.sameAsReleased("new", "old")
	w.run("report", "old")
}

// sameAsReleased compares each column that the first release wrote.
func (w *workspace) sameAsReleased(dir, released string) {
	w.Helper()
	for _, table := range []string{"runs", "placements"} {
		now := w.export(dir, table)
		for i, was := range w.export(released, table) {
			for name, value := range was {
				if name != "run_id" && now[i][name] != value {
					w.Fatalf("row %d of %s in %s: %s is %s, and was %s", i, table, dir, name, now[i][name], value)
				}
			}
		}
	}
}
