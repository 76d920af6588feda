package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep"
)

const xdmodColumns = "JobID,JobIDRaw,Cluster,Partition,QOS,Account,Group,GID,User,UID,Submit,Eligible,Start,End,Elapsed," +
	"ExitCode,State,NNodes,NCPUS,ReqCPUS,ReqMem,ReqTRES,AllocTRES,Timelimit,NodeList,JobName"

func (w *workspace) traceCounts(dir string) map[string]int64 {
	w.Helper()
	var manifest output.Manifest
	w.check(json.Unmarshal([]byte(w.read(dir, "manifest.json")), &manifest))
	for _, input := range manifest.Inputs {
		if input.Key == "workload.trace" {
			return input.Counts
		}
	}
	w.Fatal("the manifest has no trace")
	return nil
}

func TestEveryRealFileRunsOrIsRefusedWithACure(t *testing.T) {
	t.Parallel()
	var paths []string
	for _, kind := range []string{"matrices", "swf", "sacct"} { // the other kinds have tests of their own
		found, _ := filepath.Glob(filepath.Join(sharedData(t, kind), "*"))
		paths = append(paths, found...)
	}
	if len(paths) < 11 {
		t.Fatalf("found only %q", paths)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			w := newWorkspace(t)
			w.write("spec.yaml", "servers: [{type: e5-2697v2, count: 40}]\ngrid: {seeds: 1}\n")
			key := "workload.trace"
			if filepath.Base(filepath.Dir(path)) == "matrices" {
				key = "room.matrix"
			}
			call := []string{"run", "spec.yaml", "--out", "out", "--set", key + "=" + path}
			switch filepath.Base(path) {
			case "4-columns.txt":
				w.expect(w.try(call...), exitBadInput, "4-columns.txt:1:", "sacct --allusers", "--format JobID,Submit,")
				return
			case "26-columns-no-header.txt":
				w.expect(w.try(call...), exitBadInput, "set workload.columns")
				call = append(call, "--set", "workload.columns="+xdmodColumns)
			}
			w.run(call...)
			runs := w.export("out", "runs")
			if len(runs) != 1 || w.number(runs[0]["jobs"]) < 2 || w.number(runs[0]["cooling_energy_kwh"]) <= 0 {
				t.Fatalf("got runs %v", runs)
			}
			if key == "workload.trace" {
				counts := w.traceCounts("out")
				if want := counts["kept"] - counts["wider_than_datacenter"]; runs[0]["jobs"] != fmt.Sprint(want) {
					t.Errorf("%s jobs ran, but the manifest counts %v", runs[0]["jobs"], counts)
				}
			}
		})
	}
}

// The figures are those of an independent implementation.
func TestMeanWaitOfKTHUnderFCFS(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", "servers: [{type: node, count: 100, processors: 1, speed: 1, busy_w: 10}]\nscheduler: {queue: fcfs}\ngrid: {seeds: 1, heuristic: uniform}\n")
	r := w.try("run", "spec.yaml", "--out", "out", "--set", "workload.trace="+sharedData(t, "swf/KTH-SP2.swf"))
	w.expect(r, 0, "28481 jobs kept", "8 left out: no positive run time")
	if run := w.export("out", "runs")[0]; run["jobs"] != "28481" || math.Abs(w.number(run["mean_wait_s"])-389900.7) > 0.05 {
		t.Errorf("got %s jobs and a mean wait of %s s", run["jobs"], run["mean_wait_s"])
	}
	if counts := w.traceCounts("out"); counts["kept"] != 28481 || counts["no_run_time"] != 8 {
		t.Errorf("the manifest counts %v", counts)
	}
}

var cleanInputs = map[string]string{
	"spec.yaml": "# Salle côté été\nroom:\n  matrix: room.csv\nservers: servers.csv\napplications: applications.csv\n" +
		"workload:\n  trace: jobs.csv\ngrid:\n  seeds: 1\n  placement: [gsp1, placement.csv]\n",
	"room.csv":         "inlet,a,b,c\na,0.001,0.0025,0\nb,0.0005,0.002,0.001\nc,0.003,0,0.0015\n",
	"servers.csv":      "type,count,processors,base_w,speed,busy_w\nvieux côté,2,4,120.5,0.75,9.5\nnew,1,8,90,1.125,6\n",
	"applications.csv": "application,type,runtime_s,busy_w\ncafé,new,1200.5,5.5\ncafé,vieux côté,1900,8\n",
	"jobs.csv":         "release_s,application,processors,runtime_s\n0,café,2,\n10.5,,6,1.125\n11,café,12,\n1250.25,,1,300.5\n",
	"placement.csv":    "slot,server_type\n0,vieux côté\n1,new\n2,vieux côté\n",
}

// tableForms change the layout of a table, and not its meaning.
var tableForms = map[string]func(string) string{
	"title and blank rows": func(s string) string { return "Saved by hand\n\n" + strings.ReplaceAll(s, "\n", "\n,,\n") },
	"decimal commas":       strings.NewReplacer(",", ";", ".", ",").Replace,
	"tabs and spaces":      strings.NewReplacer(",", " \t ").Replace,
	"capitals": func(s string) string {
		header, rows, _ := strings.Cut(s, "\n")
		return strings.ToUpper(header) + "\n" + rows
	},
	"last two columns swapped": func(s string) (moved string) {
		for line := range strings.Lines(s) {
			cells := strings.Split(strings.TrimSpace(line), ",")
			slices.Reverse(cells[len(cells)-2:])
			moved += strings.Join(cells, ",") + "\n"
		}
		return moved
	},
}

func TestFilesAsPeopleSaveThemGiveTheCleanResults(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	encoded := func(encode func(string) (string, error)) func(string) string {
		return func(s string) string {
			content, err := encode(strings.ReplaceAll(s, "\n", "\r\n"))
			w.check(err)
			return content
		}
	}
	forms := map[string]func(string) string{
		"byte-order mark": encoded(unicode.UTF8BOM.NewEncoder().String),
		"UTF-16":          encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String),
		"Windows-1252":    encoded(charmap.Windows1252.NewEncoder().String),
	}
	maps.Copy(forms, tableForms)
	results := func(form string, save func(string) string) string {
		for name, content := range cleanInputs {
			if name != "spec.yaml" || tableForms[form] == nil {
				content = save(content)
			}
			w.write(filepath.Join(form, name), content)
		}
		out := filepath.Join(form, "out")
		w.run("run", filepath.Join(form, "spec.yaml"), "--out", out)
		// Not the runs, whose identity covers the bytes of the files.
		return w.read(out, "summary.csv") + w.run("export", out, "--table", "placements").stdout
	}
	want := results("clean", strings.Clone)
	for form, save := range forms {
		if got := results(form, save); got != want {
			t.Errorf("%s: got\n%s\nwant\n%s", form, got, want)
		}
	}
}

func TestATraceIsReadOnceForTheWholeSweep(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("jobs.csv", "release_s,processors,runtime_s\n0,1,50\n10,2,60\n")
	w.write("spec.yaml", "workload: {trace: jobs.csv}\ngrid: {load: [0.2, 0.4], scheduler.queue: [sjf, easy], placement: [loc, gsp1], seeds: 2}\n")
	plan, err := sweep.Load(sweep.Source{Specs: []sweep.SpecFile{{Path: w.path("spec.yaml")}}})
	w.check(err)
	w.check(os.Remove(w.path("jobs.csv")))
	if outcome, err := plan.Run(t.Context(), w.path("out"), sweep.Options{}); err != nil || outcome.Simulated != 16 {
		t.Errorf("got %+v, %v", outcome, err)
	}
}

func TestSpecsThatWerePastedOrSavedInACodePage(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("pasted.yaml", "```yaml\ngrid:\n\u00a0\u00a0seeds:\u00a03\n```\n")
	if printed := w.run("plan", "pasted.yaml").stdout; !strings.Contains(printed, "1, 2, 3\n") {
		t.Errorf("got\n%s", printed)
	}
	w.write("western.yaml", "servers: [{type: caf\xe9, busy_w: 5}]\n")
	w.expect(w.try("plan", "western.yaml"), 0, "western.yaml:1: this is not UTF-8")
	w.write("tabs.yaml", "grid:\n\tseeds: 3\n")
	w.expect(w.try("plan", "tabs.yaml"), exitBadInput, "tabs.yaml:2:", "not tabs")
}
