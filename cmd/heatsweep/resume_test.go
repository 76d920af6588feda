package main

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/output"
)

func TestWideningSimulatesOnlyWhatIsNew(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", "workload: {hours: 1}")
	wider := []string{"run", "spec.yaml"}
	for _, step := range []struct {
		override string
		want     int
	}{
		{"grid.seeds=10", 10},
		{"grid.seeds=10", 0},
		{"grid.seeds=12", 2},
		{"grid.heuristic=uniform,energy-aware", 12},
		{"grid.room.redline_c=22,25", 24},
	} {
		wider = append(wider, "--set", step.override)
		if got := w.simulated(w.run(append(wider, "--out", "widened")...)); got != step.want {
			t.Errorf("%s simulated %d runs, want %d", step.override, got, step.want)
		}
	}
	w.run(append(wider, "--out", "fresh")...)
	w.sameTables("widened", "fresh")
}

func TestOnlyAChangeOfMeaningRerunsAnything(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	const matrix, trace = "0.002 0.004\n0.001 0.002\n", "release_s,application,processors\n0,fft,4\n5,tar,2\n"
	w.write("a.txt", matrix)
	w.write("a.csv", trace)
	w.write("spec.yaml", "room: {matrix: a.txt}\nworkload: {trace: a.csv}\nservers: [{type: i7-4600U, count: 2}]\ngrid: {seeds: 3}")
	w.run("run", "spec.yaml", "--out", "out")
	ids := column(w.export("out", "runs"), "run_id")

	w.write("b.txt", matrix)
	w.write("b.csv", trace)
	w.write("spec.json", `{"grid": {"seeds": [1, 2, 3], "heuristic": "Energy-Aware", "fuzzy": 0.7}, "slurm": {"cpus": 4},
		"servers": [{"type": "i7-4600u"}, {"type": "i7-4600U", "base_w": 130.0}],
		"workload": {"trace": "b.csv"}, "room": {"matrix": "./b.txt", "redline_c": 25.0}}`)
	if got := w.simulated(w.run("run", "spec.json", "--out", "out")); got != 0 || !slices.Equal(column(w.export("out", "runs"), "run_id"), ids) {
		t.Errorf("a cosmetic edit simulated %d runs, or changed their run_ids", got)
	}
	for name, content := range map[string]string{"b.txt": "0.002 0.004\n0.001 0.003\n", "b.csv": trace + "9,fft,1\n"} {
		w.write(name, content)
		if got := w.simulated(w.run("run", "spec.json", "--out", "out")); got != 3 {
			t.Errorf("a changed %s simulated %d runs, want 3", name, got)
		}
	}
}

func TestRunsOutsideTheSpecAreKeptApart(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", smallSpec)
	w.run("run", "spec.yaml", "--out", "out")
	w.expect(w.try("run", "spec.yaml", "--out", "out", "--set", "grid.load=0.2"), 0, "20 stored runs are outside this sweep", "previous")
	if loads := distinct(column(w.export("out", "runs"), "load")); !slices.Equal(loads, []string{"0.2"}) {
		t.Errorf("the table has loads %v", loads)
	}
	if earlier := w.glob("out/previous/*"); len(earlier) != 1 || len(w.export(earlier[0], "runs")) != 40 {
		t.Errorf("the earlier tables are not whole in %v", earlier)
	}
	if got := w.simulated(w.run("run", "spec.yaml", "--out", "out")); got != 0 {
		t.Errorf("going back simulated %d runs", got)
	}
}

func TestMergeRefusesAnIncompleteSweep(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", smallSpec)
	done := w.simulated(w.run("run", "spec.yaml", "--out", "out", "--shard", "0/2"))
	w.expect(w.try("merge", "out"), exitFailure, fmt.Sprintf("%d of 40 runs are missing", 40-done),
		"load=0.6 heuristic=energy-aware placement=loc", "heatsweep run --resume --out out")
	w.expect(w.try("export", "out"), exitBadInput)
	if s := w.status("out"); s.Done != int64(done) || s.Published || w.exists("out/runs.parquet") {
		t.Errorf("after %d runs the status is %+v", done, s)
	}
	if done <= 20 {
		t.Errorf("the shard with the light load got only %d of the 40 runs", done)
	}
	w.run("run", "spec.yaml", "--out", "out", "--shard", "1/2")
	// Neither the spec nor the folder's old name is needed.
	w.check(os.Remove(w.path("spec.yaml")))
	w.check(os.Rename(w.path("out"), w.path("moved")))
	w.run("merge", "moved")
	if s := w.status("moved"); s.Missing != 0 || !s.Published {
		t.Errorf("after the merge the status is %+v", s)
	}
}

func TestDamageIsSetAsideAndMadeGood(t *testing.T) {
	t.Parallel()
	truncate := func(content string) string { return content[:len(content)/2] }
	flip := func(content string) string {
		return content[:len(content)/2] + string([]byte{^content[len(content)/2]}) + content[len(content)/2+1:]
	}
	for name, test := range map[string]struct {
		pattern string
		spoil   func(string) string
		inParts bool
	}{
		"a truncated part":     {"parts/runs-*", truncate, true},
		"one changed byte":     {"parts/runs-*", flip, true},
		"an empty placement":   {"parts/placements-*", func(string) string { return "" }, true},
		"a truncated table":    {"runs.parquet", truncate, false},
		"a truncated manifest": {"manifest.json", truncate, false},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorkspace(t)
			w.write("spec.yaml", smallSpec)
			w.run("run", "spec.yaml", "--out", "clean")
			w.run("run", "spec.yaml", "--out", "out", "--shard", "0/2")
			w.run("run", "spec.yaml", "--out", "out")
			victim := strings.TrimPrefix(w.glob("out/" + test.pattern)[0], w.dir)
			w.write(victim, test.spoil(w.read(victim)))
			if test.inParts {
				w.expect(w.try("merge", "out"), exitFailure, "set aside", "incomplete")
				if len(w.glob("out/parts/damaged/*")) != 1 {
					t.Error("the damaged part was not kept")
				}
			}
			if again := w.simulated(w.run("run", "spec.yaml", "--out", "out")); (again > 0) != test.inParts || again == 40 {
				t.Errorf("%d of 40 runs were simulated again", again)
			}
			w.sameTables("out", "clean")
		})
	}
}

func TestAFinishedFolderNeedsNoParts(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", smallSpec)
	w.run("run", "spec.yaml", "--out", "out")
	w.check(os.RemoveAll(w.path("out/parts")))
	w.run("merge", "out")
	if again := w.simulated(w.run("run", "spec.yaml", "--out", "out")); again != 0 || w.status("out").Done != 40 {
		t.Errorf("%d runs were simulated again", again)
	}
}

func TestTwoProcessesShareAFolder(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", everythingSpec)
	w.run("run", "spec.yaml", "--out", "alone")
	_, waitForFirst := w.start(binary, "run", "spec.yaml", "--out", "shared")
	_, waitForSecond := w.start(binary, "run", "spec.yaml", "--out", "shared")
	w.expect(waitForFirst(), 0)
	w.expect(waitForSecond(), 0)
	w.sameTables("shared", "alone")
	if s := w.status("shared"); !s.Published {
		t.Errorf("status %+v", s)
	}
}

func TestANewerFormatIsRefusedByName(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", smallSpec)
	w.run("run", "spec.yaml", "--out", "out")
	newer := strings.Replace(w.read("out/manifest.json"), fmt.Sprint(`"format_version": `, output.FormatVersion), `"format_version": 99`, 1)
	w.write("out/manifest.json", newer)
	for _, call := range []string{"run spec.yaml --out out", "status out", "merge out", "export out", "report out"} {
		w.expect(w.try(strings.Fields(call)...), exitBadInput, "format_version 99")
	}
	if w.read("out/manifest.json") != newer {
		t.Error("the newer manifest was changed")
	}
}
