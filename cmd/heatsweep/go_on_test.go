package main

import (
	"errors"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/output"
)

// goOn pastes into a shell what status advises.
func (w *workspace) goOn(dir string) {
	w.Helper()
	_, command, found := strings.Cut(w.run("status", dir).stdout, "To go on, run: ")
	if !found {
		w.Fatalf("status gives no advice for %s", dir)
	}
	w.paste(command)
}

// startSweep leaves half of a sweep in "out" and all of it in "whole". Its spec is in another folder, with files of each kind.
func startSweep(t *testing.T) *workspace {
	w := newWorkspace(t)
	w.writeDays("in/jobs.csv", 2)
	w.write("in/servers.csv", "type,count,processors,busy_w\nnode,3,4,5\n")
	w.write("in/design.csv", "name,heuristic\na,uniform\nb,min-hr\n")
	w.write("in/spec.yaml", "servers: servers.csv\nworkload: {trace: jobs.csv}\nscenarios: {point: design.csv}\ngrid: {seeds: 3}")
	w.run("run", "in/spec.yaml", "--out", "whole")
	w.run("run", "in/spec.yaml", "--out", "out", "--shard", "1/2")
	return w
}

func TestAMovedFolderGoesOnFromItsOwnSpec(t *testing.T) {
	t.Parallel()
	w := startSweep(t)
	const moved = "it's moved"
	done := w.status("out").Done
	w.check(os.Rename(w.path("out"), w.path(moved)))
	w.write("in/spec.yaml", "grid: {seeds: 1}")
	w.check(errors.Join(os.Remove(w.path("in/servers.csv")), os.Remove(w.path("in/design.csv"))))
	w.env = []string{"HEATSWEEP_ROOM_REDLINE_C=20"}
	w.goOn(moved)
	if w.sameTables(moved, "whole"); w.exists("out") || w.exists(moved, "previous") || done == 0 {
		t.Errorf("after %d runs it started afresh, or as another sweep", done)
	}
	if got, want := w.manifest(moved), w.manifest("whole"); !reflect.DeepEqual(got.Inputs, want.Inputs) {
		t.Errorf("the inputs are now %+v", got.Inputs)
	}
	w.expect(w.try("run", "--out", moved), 0, "Simulated 0 runs and reused 6")
	w.run("run", "--resume", "--out", moved, "--set", "output.jobs=true")
	w.export(moved, "jobs")
}

func TestResumingRefusesWhatWouldBeAnotherSweep(t *testing.T) {
	t.Parallel()
	w := startSweep(t)
	w.expect(w.try("run", "--resume", "--out", "out", "--set", "grid.seeds=9"), exitBadInput, "only slurm.* and output.*")
	w.expect(w.try("run", "--resume", "in/spec.yaml", "--out", "out"), exitBadInput, "takes no spec")
	w.expect(w.try("run", "--resume"), exitBadInput, "--out DIR")
	if w.expect(w.try("run", "--resume", "--out", "absent"), exitBadInput, "not a result folder"); w.exists("absent") {
		t.Error("it made a folder")
	}
	w.check(os.Rename(w.path("in/jobs.csv"), w.path("saved.csv")))
	w.writeDays("in/jobs.csv", 3)
	w.expect(w.try("run", "--resume", "--out", "out"), exitBadInput, "jobs.csv has changed or gone", "--file jobs.csv=PATH")
	w.run("run", "--resume", "--out", "out", "--file", "jobs.csv=saved.csv", "--shard", "1/2")
	w.check(os.Remove(w.path("saved.csv"))) // the folder has a copy now
	w.goOn("out")
	w.sameTables("out", "whole")
}

func TestAdviceNamesTheFolderWhereItNowIs(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.writeDays("tmp", 1)
	w.expect(w.shell(`echo '{workload.trace: a.csv, grid.seeds: 2}' | heatsweep run - --file a.csv=tmp --out "it's old" && rm tmp`), 0)
	w.check(os.Rename(w.path("it's old"), w.path("new one")))
	w.follow(w.expect(w.try("export", "new one", "--table", "jobs"), exitBadInput))
	if w.export("new one", "jobs"); w.exists("it's old") {
		t.Error("the advice filled the old place")
	}
}

func TestThePaperCanBeResumed(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	flags := []string{"--figure", "1", "--set", "grid.seeds=2", "--set", "room.scale=1.2"}
	w.run(append([]string{"paper", "--out", "whole"}, flags...)...)
	w.run(append([]string{"paper", "--out", "out", "--shard", "0/2"}, flags...)...)
	// As if it had been killed before Figure 1's decision was written.
	m := w.manifest("out")
	m.Files = nil
	w.check(errors.Join(output.WriteManifest(w.path("out"), m), os.Remove(w.path("out/decision.parquet"))))
	w.goOn("out")
	if w.sameTables("out", "whole"); w.read("out/figures/fig01.csv") != w.read("whole/figures/fig01.csv") {
		t.Error("Figure 1 differs")
	}
}

func TestShardsOfSeparateFoldersAreJoined(t *testing.T) {
	t.Parallel()
	w := newPeriodsWorkspace(t)
	run := func(dir string, flags ...string) result {
		return w.try(append([]string{"run", "spec.yaml", "--set", "output.jobs=true", "--out", dir}, flags...)...)
	}
	w.expect(run("whole"), 0)
	for _, index := range []string{"1", "2", "3"} {
		w.expect(run("s"+index, "--shard", index+"/4"), 0)
	}
	w.expect(run("s4", "--shard", "4/4"), exitBadInput, "count from 1", "--shard 0/4")
	if s := w.status("s2"); s.Shards != 4 || !slices.Equal(s.MissingShards, []int{0, 1, 3}) {
		t.Errorf("status %+v", s)
	}
	if said := w.run("status", "s2").stdout; !strings.Contains(said, "Missing shards, of 0-3: 0-1, 3.") || strings.Contains(said, "from 1") {
		t.Errorf("status said:\n%s", said)
	}

	w.expect(run("other", "--shard", "0/4", "--set", "grid.seeds=3"), 0)
	w.expect(w.try("merge", "s1", "s2", "other"), exitBadInput, "other holds another sweep")
	w.expect(w.try("merge", "s1", "s2", "absent"), exitBadInput, "not a result folder")
	if missing := w.status("s1").MissingShards; len(missing) != 3 {
		t.Errorf("after refused merges, the shards %v are missing", missing)
	}
	w.expect(w.try("merge", "s1", "s2", "s3"), exitFailure, "of 0-3: 0.", "counted from 1", "--shard 0/4")
	w.expect(run("s0", "--shard", "0/4"), 0)
	before := w.status("s0").Done
	w.run("merge", "s1", "s0", "s1")
	w.sameTables("s1", "whole")
	if w.run("export", "s1", "--table", "jobs").stdout != w.run("export", "whole", "--table", "jobs").stdout || w.status("s0").Done != before {
		t.Error("the jobs differ, or the other folder has changed")
	}
}

func TestAnEarlierSweepKeepsItsDetails(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", tinySpec+"\noutput: {jobs: true, timeline: true}")
	w.run("run", "spec.yaml", "--out", "out")
	w.run("report", "out", "--metric", "pue")
	jobs, figures := w.run("export", "out", "--table", "jobs").stdout, len(w.glob("out/figures/run-*"))
	w.run("run", "spec.yaml", "--out", "out", "--set", "grid.load=0.9")
	w.check(os.RemoveAll(w.path("out/parts")))
	w.check(os.Rename(w.glob("out/previous/*")[0], w.path("earlier")))
	w.run("report", "earlier", "--metric", "pue")
	if w.run("export", "earlier", "--table", "jobs").stdout != jobs || len(w.glob("earlier/figures/run-*")) != figures || figures == 0 {
		t.Errorf("its jobs differ, or of %d figures it has %v", figures, w.glob("earlier/figures/run-*"))
	}
	w.check(errors.Join(os.RemoveAll(w.path("earlier/jobs")), os.RemoveAll(w.path("earlier/timeline"))))
	if w.run("report", "earlier", "--metric", "pue"); len(w.glob("earlier/figures/run-*")) != figures {
		t.Error("figures that cannot be drawn again were deleted")
	}
}

func TestTheNextCommandRemovesWhatAKilledOneLeft(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", tinySpec)
	w.run("run", "spec.yaml", "--out", "out")
	const temporary = ".tmp-ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	litter := []string{temporary + "/runs.parquet", "parts/" + temporary, "slurm/abc/" + temporary, "inputs/abc/" + temporary}
	theirs := []string{".tmp-mine", "mine/" + temporary}
	left := func() []string {
		return slices.DeleteFunc(slices.Concat(litter, theirs), func(name string) bool { return !w.exists("out", name) })
	}
	for _, command := range [][]string{{"run", "spec.yaml", "--out", "out"}, {"merge", "out"}} {
		for _, name := range slices.Concat(litter, theirs) {
			w.write("out/"+name, "")
		}
		// While another process is at work, they may be its own.
		release, err := output.Hold(w.path("out"), "*") //nolint:staticcheck // it stands for another process
		w.check(err)
		if w.run(command...); len(left()) != len(litter)+len(theirs) {
			t.Errorf("beside a live process, %s left only %v", command[0], left())
		}
		w.check(os.Remove(w.glob("out/.busy-*")[0]))
		if w.run(command...); !slices.Equal(left(), theirs) {
			t.Errorf("%s left %v", command[0], left())
		}
		release()
	}
}
