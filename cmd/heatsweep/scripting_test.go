package main

import (
	"encoding/json"
	"strings"
	"testing"
)

// shell runs a line of shell in which heatsweep is on the PATH.
func (w *workspace) shell(line string) result {
	w.Helper()
	_, wait := w.start("sh", "-c", `PATH="${0%/*}:$PATH"; `+line, binary)
	return wait()
}

func TestSpecFromFileStandardInputOrOverridesIsOneSweep(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", "grid: {load: [0.2, 0.4], seeds: 2}\nworkload: {hours: 1}\n")
	w.write("spec.json", "{\n\t\"grid\": {\"load\": [0.2, 0.4], \"seeds\": 2},\n\t\"workload.hours\": 1e0\n}\n")
	w.run("run", "spec.yaml", "--out", "file")
	w.expect(w.shell("heatsweep run - --out yaml < spec.yaml && heatsweep run - --out json < spec.json"), 0)
	w.run("run", "--set", "grid.load=0.2,0.4", "--set", "grid.seeds=2", "--set", "workload.hours=1")
	for _, dir := range []string{"yaml", "json", "results/sweep"} {
		w.sameTables(dir, "file")
	}
	w.expect(w.try("run"), exitBadInput, "give a spec file")
	w.expect(w.shell("printf '\\ngrid: {laod: 1}' | heatsweep run - --out wrong"), exitBadInput, "<stdin>:2", "grid.load")
	if w.exists("wrong") {
		t.Error("a wrong spec left a folder")
	}
}

func TestPlanAndRunPrintJSON(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	var e estimate
	w.check(json.Unmarshal([]byte(w.run("plan", "--json", "--set", "grid.load=0.1,0.2,0.3").stdout), &e))
	if e.Runs != 30 || e.Servers != 50 || e.Axes[0] != (estimateAxis{"load", 3, "0.1, 0.2, 0.3"}) || e.TimeS <= 0 {
		t.Errorf("plan gave %+v", e)
	}
	w.run("run", "--set", "grid.seeds=2", "--out", "o")
	var r runReceipt
	w.check(json.Unmarshal([]byte(w.run("run", "--json", "--set", "grid.seeds=3", "--out", "o").stdout), &r))
	if r.Path != "o" || r.Simulated != 1 || r.Reused != 2 || !r.Published || r.Warnings == nil {
		t.Errorf("run gave %+v", r)
	}
}

type anyEvent struct {
	Event, Message string
	Done, Total    int64
}

// events returns the lines of standard error by their kind.
func (w *workspace) events(r result) map[string][]anyEvent {
	w.Helper()
	events := map[string][]anyEvent{}
	for line := range strings.Lines(r.stderr) {
		var e anyEvent
		w.check(json.Unmarshal([]byte(line), &e))
		events[e.Event] = append(events[e.Event], e)
	}
	return events
}

func TestProgressAndMessagesAsJSONLines(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	events := w.events(w.run("run", "--progress", "json", "--set", "grid.seeds=3", "--set", "room.scale=30"))
	steps := events["progress"]
	if len(steps) < 2 || steps[0].Done != 0 || steps[len(steps)-1] != (anyEvent{Event: "progress", Done: 3, Total: 3}) {
		t.Errorf("progress was %+v", steps)
	}
	if len(events["warning"]) == 0 || len(events["note"]) == 0 || len(events["error"]) > 0 {
		t.Errorf("a room far too hot gave %+v", events)
	}
	for _, wrong := range [][]string{{"--set", "grid.load=x"}, {"--no-such-flag"}} {
		r := w.expect(w.try(append([]string{"run", "--progress", "json"}, wrong...)...), exitBadInput)
		if events := w.events(r); len(events) != 1 || len(events["error"]) != 1 {
			t.Errorf("%v gave %+v", wrong, events)
		}
	}
}

func TestRecordedCommandOutlivesStandardInputAndLentFiles(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("servers.csv", "type,count\ne5-2697v2,4\n")
	w.write("tmp/123", "release_s,runtime_s,processors\n0,100,2\n5,50,1\n")
	w.write("tmp/spec", "servers: servers.csv\ngrid: {workload.trace: [monday.csv], seeds: 2}\n")
	w.expect(w.shell(`heatsweep run - --file monday.csv=tmp/123 --out "it's kept" < tmp/spec && rm -r tmp`), 0)
	if first := w.export("it's kept", "runs")[0]; first["workload.trace"] != "monday.csv" || first["jobs"] != "2" {
		t.Errorf("the first run is %v", first)
	}
	command := w.status("it's kept").Command
	w.expect(w.shell(`cp -r "it's kept" before && cd "it's kept" && rm -r parts *.parquet *.csv manifest.json`), 0)
	if again := w.expect(w.shell(command), 0); w.simulated(again) != 2 {
		t.Errorf("%s said %s", command, again.stderr)
	}
	w.sameTables("it's kept", "before")
	if again := w.status("it's kept").Command; again != command {
		t.Errorf("the command was %s, and became %s", command, again)
	}
}

func TestRefusedFolderKeepsNoCopyOfTheSpec(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("theirs/summary.csv", "mine")
	w.expect(w.shell("echo 'grid.seeds: 1' | heatsweep run - --out theirs"), exitBadInput)
	w.expect(w.shell("echo 'grid.seeds: 1' | heatsweep run - --out theirs/summary.csv"), exitBadInput)
	if left := w.glob("theirs/*"); len(left) != 1 {
		t.Errorf("the folder holds %v", left)
	}
}
