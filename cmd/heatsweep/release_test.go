//go:build integration && linux

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// The commits that wrote formats 1 and 2.
const firstRelease, secondRelease = "407560b", "143655c"

// forEachRelease runs a test in a new workspace for each release.
func forEachRelease(t *testing.T, test func(w *workspace, release string)) {
	for _, release := range []string{firstRelease, secondRelease} {
		t.Run(release, func(t *testing.T) { test(newWorkspace(t), release) })
	}
}

// releasedSource returns a folder with the source of a release, from the history of this checkout.
func (w *workspace) releasedSource(release string) string {
	w.Helper()
	dir := filepath.Join(filepath.Dir(binary), "release-"+release)
	if _, err := os.Stat(dir); err != nil {
		w.check(os.Mkdir(dir, 0o755))
		w.system("git", "-C", inCheckout(w, "."), "archive", "--output", dir+".tar", release)
		w.system("tar", "-xf", dir+".tar", "-C", dir)
	}
	return dir
}

// releasedBinary returns a release's program, which stands beside the one under test.
func (w *workspace) releasedBinary(release string) string {
	w.Helper()
	path := binary + "-" + release
	if _, err := os.Stat(path); err != nil {
		w.system("env", "CGO_ENABLED=0", "go", "build", "-C", w.releasedSource(release), "-buildvcs=false", "-o", path, "./cmd/heatsweep")
	}
	return path
}

func TestFoldersOfTheReleasesStillServe(t *testing.T) { forEachRelease(t, foldersStillServe) }

func foldersStillServe(w *workspace, release string) {
	old := w.releasedBinary(release)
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
			w.Errorf("%s has status %+v", sharded, s)
		}
		w.run("merge", sharded)
		w.sameExports(sharded, whole)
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
					w.Errorf("%s of %s is not as the release exports it", table, dir)
				}
			}
			if w.run("report", dir); !w.status(dir).Published {
				w.Errorf("%s is not published", dir)
			}
			w.expect(w.try(append(wider, dir)...), 0, "simulated again")
			w.sameTables(dir, name+"-fresh")
			for _, table := range tables {
				if w.run("export", dir, "--table", table).stdout != w.run("export", name+"-fresh", "--table", table).stdout {
					w.Errorf("%s of %s, widened, is not that of a fresh sweep", table, dir)
				}
			}
		}
	}
}

// sameExports compares a merge by this build with a release's own. The bytes differ where a column may now be null.
func (w *workspace) sameExports(got, want string) {
	w.Helper()
	for _, table := range []string{"runs", "summary", "placements"} {
		if w.run("export", got, "--table", table).stdout != w.run("export", want, "--table", table).stdout {
			w.Errorf("%s differs between %s and %s", table, got, want)
		}
	}
}

func TestAReleasesFolderOfATraceGetsItsPeriods(t *testing.T) {
	forEachRelease(t, func(w *workspace, release string) {
		old := w.releasedBinary(release)
		w.writeDays("weeks.csv", 23)
		w.write("spec.yaml", "workload: {trace: weeks.csv}\ngrid: {heuristic: [perf-aware, min-hr], seeds: 2}")
		w.system(old, "run", "spec.yaml", "--out", "out")
		w.run("report", "out")
		w.expect(w.try("export", "out", "--table", "periods"), exitBadInput, "repeat `heatsweep run spec.yaml --out out`")
		w.expect(w.try("run", "spec.yaml", "--out", "out"), 0, "simulated again")
		if periods := w.export("out", "periods"); len(periods) != 4*3 {
			w.Errorf("there are %d periods", len(periods))
		}
		// It would take these runs for its own, and leave the periods beside other runs.
		_, wait := w.start(old, "run", "spec.yaml", "--out", "out")
		w.expect(wait(), exitBadInput, "use a newer heatsweep")
	})
}

func TestAnEarlierSweepThatTheSecondReleaseMovedOpensWhole(t *testing.T) {
	w := newWorkspace(t)
	old := w.releasedBinary(secondRelease)
	w.write("spec.yaml", tinySpec+"\noutput: {jobs: true, timeline: true}")
	w.system(old, "run", "spec.yaml", "--out", "out")
	w.system(old, "report", "out")
	jobs := w.system(old, "export", "out", "--table", "jobs")
	w.system(old, "run", "spec.yaml", "--out", "out", "--set", "grid.seeds=1") // one run's files stay, and the other's go to parts/
	shelf := w.glob("out/previous/*")[0]
	w.run("report", shelf)
	if w.run("export", shelf, "--table", "jobs").stdout != jobs || len(w.glob("out/previous/*/figures/run-*")) < 12 {
		t.Errorf("its jobs differ, or its figures are only %v", w.glob("out/previous/*/figures/run-*"))
	}
}

func TestThePaperKeepsTheBitsOfTheFirstRelease(t *testing.T) {
	w := newWorkspace(t)
	w.system(w.releasedBinary(firstRelease), "paper", "--out", "old")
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
