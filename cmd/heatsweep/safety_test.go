package main

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/output"
)

const tinySpec = "workload: {hours: 0.5}\ngrid: {seeds: 2}\n"

// holding returns the files under a folder that have exactly this content.
func (w *workspace) holding(dir, content string) (names []string) {
	w.Helper()
	w.check(filepath.WalkDir(w.path(dir), func(path string, entry os.DirEntry, err error) error {
		if name := strings.TrimPrefix(path, w.dir+"/"); err == nil && !entry.IsDir() && w.read(name) == content {
			names = append(names, name)
		}
		return err
	}))
	return names
}

func TestSpellingOutADefaultChangesNeitherIDNorResult(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	const spec = `
servers: [{type: node, count: 50, processors: 18, base_w: 130, speed: 1, busy_w: 30}]
grid: {heuristic: uniform, seeds: 1}
applications:
  - {application: fft}
  - {application: c-ray}
  - {application: abinit}
  - {application: linpack}
  - {application: tar}
`
	w.write("a.yaml", spec)
	w.write("b.yaml", spec+"  - {application: fft, type: node, runtime_s: 3400, busy_w: 30}\n")
	w.write("c.yaml", spec+"  - {application: fft, type: node, runtime_s: 3401, busy_w: 30}\n")
	for _, name := range []string{"a", "b", "c"} {
		w.run("run", name+".yaml", "--out", name)
	}
	w.sameTables("a", "b")
	if a, c := w.export("a", "runs")[0], w.export("c", "runs")[0]; a["jobs"] != "803" || c["jobs"] == "803" || a["run_id"] == c["run_id"] {
		t.Errorf("the paper's mix gives %v, and another %v", a, c)
	}
}

func TestAlternatingSweepsLoseNoFile(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", tinySpec)
	run := func(load string) { w.run("run", "spec.yaml", "--out", "out", "--set", "grid.load="+load) }
	run("0.2")
	w.write("out/figures/mine.svg", "first")
	w.write("out/summary.csv", "saved by a spreadsheet")
	run("0.4")
	shelf := strings.TrimPrefix(w.glob("out/previous/*")[0], w.dir)
	w.write(shelf+"/figures/later.svg", "second")
	for _, load := range []string{"0.2", "0.4", "0.2"} {
		run(load)
	}
	for _, content := range []string{"first", "second", "saved by a spreadsheet"} {
		if len(w.holding("out", content)) != 1 {
			t.Errorf("the file that said %q is lost", content)
		}
	}
	for _, shelf := range w.glob("out/previous/*") {
		w.export(shelf, "runs")
	}
	if !w.exists("out/figures/mine.svg") || len(w.glob("out/previous/*")) != 4 {
		t.Errorf("the user's figure has moved, or the shelves are %v", w.glob("out/previous/*"))
	}
}

func TestAnotherSweepsReportLeavesWithItsTables(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("out/report.html", "my page")
	w.write("out/figures/fig08.svg", "my figure")
	w.write("out/notes.txt", "my notes")
	paper := []string{"paper", "--figure", "8", "--set", "grid.seeds=1", "--set", "workload.hours=0.1", "--out", "out"}
	if r := w.run(paper...); !strings.Contains(r.stdout+r.stderr, "previous/kept-1") {
		t.Errorf("no word of the files that were moved:\n%s%s", r.stdout, r.stderr)
	}
	if !slices.Equal(w.holding("out", "my page"), []string{"out/previous/kept-1/report.html"}) ||
		len(w.holding("out", "my figure")) != 1 || w.read("out/notes.txt") != "my notes" {
		t.Errorf("a file of the user's is lost: %v", w.glob("out/previous/*/*"))
	}
	for _, name := range []string{"report.html", "claims.csv", "figures/fig08.svg", "decision.parquet"} {
		if w.manifest("out").Files[name] != fmt.Sprintf("%x", sha256.Sum256([]byte(w.read("out/"+name)))) {
			t.Errorf("the manifest does not list %s as it is", name)
		}
	}
	w.write("spec.yaml", tinySpec)
	w.run("run", "spec.yaml", "--out", "out")
	if w.exists("out/report.html") || w.exists("out/figures/fig08.png") || !w.exists("out/notes.txt") {
		t.Errorf("the folder holds %v", w.glob("out/*"))
	}
}

func TestFilesThatOnlyHaveOurNamesAreNeitherReadNorLost(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	paper := []string{"paper", "--out", "out", "--figure", "2", "--figure", "5", "--set", "grid.seeds=1", "--set", "workload.hours=0.1"}
	w.run(append(paper, "--shard", "0/1")...)
	w.run("merge", "out")
	for _, name := range []string{"processors.parquet", "report.html", "figures/fig02.svg"} {
		w.write("out/"+name, "mine")
	}
	w.expect(w.try(paper...), 0, "moved to")
	for _, name := range []string{"processors.parquet", "previous/kept-1/report.html", "previous/kept-1/figures/fig02.svg"} {
		if w.read("out", name) != "mine" {
			t.Errorf("%s was replaced", name)
		}
	}
}

func TestAFolderNamedPartsIsNoResultFolder(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"summary.csv", "manifest.json"} {
		w := newWorkspace(t)
		w.write("spec.yaml", tinySpec)
		w.write("out/parts/bolt.txt", "")
		w.write("out/"+name, "mine")
		if w.expect(w.try("run", "spec.yaml", "--out", "out"), exitBadInput, name); w.read("out", name) != "mine" {
			t.Errorf("%s was replaced", name)
		}
	}
}

func TestAnOutputNeverReplacesAnInput(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("servers.csv", "type,count\ne5-2697v2,2\n")
	w.write("m.csv", "0.002,0.004\n0.001,0.002\n")
	w.write("now.csv", "slot,server_type\n0,e5-2697v2\n1,e5-2697v2\n")
	w.write("spec.yaml", "servers: servers.csv\nroom: {matrix: m.csv, scale: 2}\n"+tinySpec)
	w.check(os.Symlink("m.csv", w.path("link.csv")))
	w.run("run", "spec.yaml", "--out", "out")
	for call, input := range map[string]string{
		"room spec.yaml --out ./m.csv":                               "m.csv",
		"room spec.yaml --set room.matrix=link.csv --heatmap m.csv":  "m.csv",
		"place spec.yaml --out servers.csv":                          "servers.csv",
		"place spec.yaml --out spec.yaml":                            "spec.yaml",
		"place spec.yaml --from now.csv --out now.csv":               "now.csv",
		"place spec.yaml --set grid.placement=now.csv --out now.csv": "now.csv",
	} {
		before := w.read(input)
		if w.expect(w.try(strings.Fields(call)...), exitBadInput, "is an input"); w.read(input) != before {
			t.Errorf("%s replaced %s", call, input)
		}
	}
	w.write("out/summary.csv", w.read("servers.csv"))
	w.expect(w.try("run", "spec.yaml", "--set", "servers=out/summary.csv", "--out", "out"), exitBadInput, "is an input")
}

func TestABusyFolderRefusesAnotherSweep(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", tinySpec)
	w.run("run", "spec.yaml", "--out", "out")
	release, err := output.Hold(w.path("out"), w.manifest("out").Plan) //nolint:staticcheck // as another process would
	w.check(err)
	before := w.read("out/manifest.json")
	w.expect(w.try("run", "spec.yaml", "--out", "out", "--set", "grid.load=0.1"), exitBadInput, "in use by another sweep")
	if w.read("out/manifest.json") != before {
		t.Error("the refused sweep changed the manifest")
	}
	w.run("run", "spec.yaml", "--out", "out")
	release()
	w.run("run", "spec.yaml", "--out", "out", "--set", "grid.load=0.1")
}

func TestSweepsThatStartTogetherAreRefusedOrSurviveWhole(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", tinySpec)
	var waits []func() result
	for i := range 6 {
		_, wait := w.start(binary, "run", "spec.yaml", "--out", "out", "--set", fmt.Sprint("grid.load=", i+1))
		waits = append(waits, wait)
	}
	var succeeded, kept []string
	for i, wait := range waits {
		if r := wait(); r.code == 0 {
			succeeded = append(succeeded, fmt.Sprint(i+1))
		} else {
			w.expect(r, exitBadInput)
		}
	}
	if succeeded == nil { // on a busy machine each may give way to another, and must then leave the folder free
		w.run("run", "spec.yaml", "--out", "out")
	}
	for _, dir := range append(w.glob("out/previous/*"), "out") {
		kept = append(kept, distinct(column(w.export(dir, "runs"), "load"))...)
	}
	if len(kept) == 0 || slices.ContainsFunc(succeeded, func(load string) bool { return !slices.Contains(kept, load) }) {
		t.Errorf("the sweeps of loads %v succeeded, and the tables are of %v", succeeded, kept)
	}
}

func TestAChangedByteOfADetailIsFoundAndMended(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", tinySpec+"output: {jobs: true}")
	w.run("run", "spec.yaml", "--out", "out")
	w.write("out/jobs/notes.txt", "mine")
	want := w.run("export", "out", "--table", "jobs").stdout
	victim := strings.TrimPrefix(w.glob("out/jobs/*.parquet")[0], w.dir)
	sound := w.read(victim)
	for at := 7; at < len(sound); at += 31 {
		w.write(victim, sound[:at]+string([]byte{sound[at] ^ 1})+sound[at+1:])
		if err := output.Export(io.Discard, w.path("out"), "jobs"); err == nil {
			t.Fatalf("a change of byte %d was exported", at)
		}
	}
	w.follow(w.expect(w.try("export", "out", "--table", "jobs"), exitBadInput, "is damaged"))
	if w.run("export", "out", "--table", "jobs").stdout != want || w.read("out/jobs/notes.txt") != "mine" {
		t.Error("the table was not mended, or a file of the user's has moved")
	}
}

// follow pastes into a shell the first command in backquotes of an error.
func (w *workspace) follow(failed result) {
	w.Helper()
	w.paste(strings.Split(failed.stderr, "`")[1])
}

func (w *workspace) paste(command string) {
	w.Helper()
	_, wait := w.start("sh", "-c", "PATH="+output.ShellCommand(filepath.Dir(binary))+":$PATH\n"+command)
	w.expect(wait(), 0)
}

func TestTheHintForMissingDetailsRepairs(t *testing.T) {
	t.Parallel()
	for name, prepare := range map[string]func(*workspace){
		"an empty folder": func(w *workspace) {
			w.run("run", "spec.yaml", "--out", "out")
			w.check(os.Mkdir(w.path("out/jobs"), 0o777))
		},
		"switched off and widened": func(w *workspace) {
			w.run("run", "spec.yaml", "--out", "out", "--set", "output.jobs=true", "--set", "grid.seeds=1")
			w.expect(w.try("run", "spec.yaml", "--out", "out"), 0, "1 files of jobs/")
		},
		"switched off and deleted": func(w *workspace) {
			w.run("run", "spec.yaml", "--out", "out", "--set", "output.jobs=true")
			w.run("run", "spec.yaml", "--out", "out")
			w.export("out", "jobs")
			w.check(os.Remove(w.glob("out/jobs/*")[0]))
		},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorkspace(t)
			w.write("spec.yaml", tinySpec)
			prepare(w)
			w.follow(w.expect(w.try("export", "out", "--table", "jobs"), exitBadInput))
			if ids := distinct(column(w.export("out", "jobs"), "run_id")); len(ids) != 2 {
				t.Errorf("the jobs are of runs %v", ids)
			}
		})
	}
}

func TestPrintedCommandsCanBePasted(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", tinySpec)
	const out = "o$(touch X) 'y'"
	pasteAll := func(r result) {
		t.Helper()
		commands := regexp.MustCompile(`run: (heatsweep .*)`).FindAllStringSubmatch(r.stdout+r.stderr, -1)
		for _, command := range commands {
			w.paste(command[1])
		}
		if len(commands) == 0 || w.exists("X") {
			t.Fatalf("no command is printed, or one ran the folder's name:\n%s%s", r.stdout, r.stderr)
		}
	}
	pasteAll(w.run("run", "spec.yaml", "--out", out, "--shard", "0/1"))
	w.check(os.Remove(w.path(out, "runs.parquet")))
	pasteAll(w.run("status", out))
	pasteAll(w.run("merge", out))
}
