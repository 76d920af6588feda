//go:build integration && linux

package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// edit is a change that a contributor might make: in a file of the checkout, a pattern and its replacement.
type edit struct{ file, pattern, replacement string }

// rebuiltWith returns a function that runs the program as it is after some edits.
func (w *workspace) rebuiltWith(edits ...edit) func(args ...string) result {
	w.Helper()
	replaced := map[string]string{}
	for _, e := range edits {
		path := inCheckout(w, e.file)
		source, err := os.ReadFile(path)
		w.check(err)
		pattern := regexp.MustCompile(e.pattern)
		if !pattern.Match(source) {
			w.Fatalf("%s no longer has %s", e.file, e.pattern)
		}
		w.write(filepath.Join("edited", e.file), pattern.ReplaceAllString(string(source), e.replacement))
		replaced[path] = w.path("edited", e.file)
	}
	overlay, err := json.Marshal(map[string]any{"Replace": replaced})
	w.check(err)
	w.write("overlay.json", string(overlay))
	w.check(build(w.path("rebuilt"), "GOFLAGS=-overlay="+w.path("overlay.json")))
	return func(args ...string) result {
		w.Helper()
		_, wait := w.start(w.path("rebuilt"), args...)
		return w.expect(wait(), 0)
	}
}

func TestAnEditedBuildReusesOnlyWhatItWouldComputeItself(t *testing.T) {
	w := newWorkspace(t)
	w.write("cost.yaml", "workload: {hours: 1}\ngrid: {heuristic: energy-marginal/perf-aware, seeds: 3}")
	w.write("default.yaml", "grid: {heuristic: uniform, seeds: 3}")
	w.write("timeline.yaml", "workload: {hours: 1}\ngrid: {seeds: 3}\noutput: {timeline: true}")
	for _, name := range []string{"cost", "default", "timeline"} {
		w.run("run", name+".yaml", "--out", name)
	}
	timeline := w.run("export", "timeline", "--table", "timeline").stdout
	rebuilt := w.rebuiltWith(
		edit{"sim/policy/energy_marginal.go", `func energyMarginal\(d \S+, (\w+) .*`, "$0\ndefer func() { for i := range $1 { $1[i] *= 1.5 } }()"},
		edit{"sweep/internal/spec/keys_workload.go", `"workload.hours", OnRuns, 8,`, `"workload.hours", OnRuns, 2,`},
		edit{"output/columns.go", `(?s)timelineFields = .*?runIDField,`, `$0 required("further", table.Int32, "", ""),`},
		edit{"sweep/internal/folder/recorder.go", `runID, table.Float\(s.TimeS\),`, `runID, count(7), table.Float(s.TimeS),`},
	)
	for _, dir := range []string{"cost", "default", "timeline"} {
		for _, command := range []string{"status", "merge", "report"} {
			rebuilt(command, dir)
		}
	}
	if rebuilt("export", "timeline", "--table", "timeline").stdout != timeline {
		t.Error("the old timeline is not exported as it was")
	}
	for _, step := range []struct{ call, says string }{
		{"cost.yaml --out cost", "other values for the objective energy-marginal.\nSimulated 3 runs and reused 0"},
		{"timeline.yaml --out timeline", "lack these columns of timeline: further.\nSimulated 3 runs and reused 0"},
		{"default.yaml --out default", "Simulated 3 runs and reused 0"},
		{"default.yaml --out default --set workload.hours=8", "Simulated 0 runs and reused 3"},
	} {
		w.expect(rebuilt(strings.Fields("run "+step.call)...), 0, step.says)
	}
	if rows := w.parseCSV(rebuilt("export", "timeline", "--table", "timeline").stdout); rows[0]["further"] != "7" {
		t.Errorf("the timeline starts with %v", rows[0])
	}
}

func TestRunsThatLackANewMetricAreSimulatedAgain(t *testing.T) {
	w := newWorkspace(t)
	w.write("spec.yaml", tinySpec)
	w.run("run", "spec.yaml", "--out", "out")
	summary := w.read("out/summary.csv")
	rebuilt := w.rebuiltWith(edit{
		"sim/result.go", `\n\t}\n}\n\nfunc definedIf`, "\n{\"twice_s\", \"\", \"\", \"\", false, func(r *Result) float64 { return 2 * r.MakespanS }},$0",
	})
	if rebuilt("merge", "out"); w.read("out/summary.csv") != summary {
		t.Error("a merge changed the old summary")
	}
	w.expect(rebuilt("run", "spec.yaml", "--out", "out", "--set", "grid.seeds=6"), 0, "lack these columns of runs: twice_s", "Simulated 6 runs")
	point := w.parseCSV(w.read("out/summary.csv"))[0]
	if point["count"] != "6" || w.number(point["twice_s_mean"]) != 2*w.number(point["makespan_s_mean"]) {
		t.Errorf("the summary is %v", point)
	}
}
