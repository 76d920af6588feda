package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// formulaSpec has every operation. The frequency carries the last bits of log, exp and ** into the metrics.
const formulaSpec = `
objectives:
  edp: power_w * duration_s ** 2
  Mixed-1: >
    where(0 < rise_c <= w or not slot, log(1 + server_w), sqrt(abs(peak_c - w))) * exp(-speed)
    + max(min(duration_s ** 0.7, 300), server_free != 3) / cop(supply_c + rise_c)
params: {v: 0.3}
power.frequency: 0.6 + v * exp(-log(2 + queued_jobs + processors) ** 1.3)
workload.hours: 1
grid:
  load: 4
  heuristic: [min-hr, edp, mixed-1/edp]
  fuzzy: 0.2
  params.w: [2, 5]
  scheduler.order: [none, "min(processors, w) * requested_s"]
  seeds: 3`

func columnOf(rows []row, column string) []string {
	return mapped(rows, func(r row) string { return r[column] })
}

func TestOnlyAChangeOfMeaningSimulatesAgain(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", formulaSpec)
	for _, step := range []struct {
		override  string
		simulated int
	}{
		{"params.v=0.3", 3 * (4 + 6)},
		{"objectives.edp=(power_w)*duration_s**2.0", 0},
		{"params.idle=7", 0},
		{"objectives.idle=slot", 0},
		{"objectives.edp=power_w * duration_s ** 3", 3 * (3 + 4)},
		{"grid.params.w=2,5,9", 3 * (1 + 3)},
		{"grid.scheduler.order=min(processors,w)*requested_s,-processors", 3 * 4},
		{"params.v=0.2", 3 * (4 + 6)},
	} {
		r := w.run("run", "spec.yaml", "--out", "out", "--set", step.override)
		if got := w.simulated(r); got != step.simulated {
			t.Errorf("with %s, %d runs were simulated, want %d", step.override, got, step.simulated)
		}
	}
}

func TestAParameterIsAColumnThatIsNullWhereUnused(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", formulaSpec)
	w.run("run", "spec.yaml", "--out", "out")
	var got []string
	for _, r := range w.export("out", "summary") {
		got = append(got, r["scheduler.order"][:3]+" "+r["heuristic"]+" "+r["params.w"])
	}
	want := []string{
		"non min-hr ", "non edp ", "non Mixed-1/edp 2", "non Mixed-1/edp 5",
		"min min-hr 2", "min edp 2", "min Mixed-1/edp 2", "min min-hr 5", "min edp 5", "min Mixed-1/edp 5",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}

	// Each row is the run that its values give by themselves.
	w.env = []string{"HEATSWEEP_PARAMS_W=5"}
	w.run("run", "spec.yaml", "--out", "one", "--set", "grid.heuristic=mixed-1/edp")
	all := w.export("out", "runs")
	for _, alone := range w.export("one", "runs") {
		at := slices.Index(columnOf(all, "run_id"), alone["run_id"])
		if at < 0 || all[at]["params.w"] != "5" || all[at]["total_energy_kwh"] != alone["total_energy_kwh"] {
			t.Errorf("the run %v is row %d of the sweep", alone, at)
		}
	}
}

func TestFormulasGiveTheSameBytesInShards(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", formulaSpec)
	w.run("run", "spec.yaml", "--out", "whole")
	for _, shard := range []string{"2/3", "0/3", "1/3"} {
		w.run("run", "spec.yaml", "--out", "shards", "--shard", shard, "--workers", "1")
	}
	w.run("merge", "shards")
	w.sameTables("shards", "whole")
}

func TestWrongFormulasAreRefusedBeforeAnythingRuns(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	for text, want := range map[string]string{
		"objectives:\n  a: slot + procesors":           "spec.yaml:2: objectives.a: unknown name \"procesors\"\n    slot + procesors\n           ^\n",
		"grid.scheduler.order: [min(processors, 4)]":   "a formula with a comma needs quotes",
		"objectives: {a: min(slot, 4)}":                "a formula with a comma needs quotes",
		"objectives: {min-hr: slot}":                   "objectives.min-hr: a built-in objective has this name",
		"objectives: {my+idea: slot}":                  "only letters, digits, hyphens and underscores",
		"objectives: {a: slot, A: speed}":              "another objective has this name",
		"objectives: {a: {version: 1}}":                "only that program can run it",
		"grid.objectives.a: [slot, speed]":             "list the names in grid.heuristic",
		"grid.heuristic: power_w * duration_s":         "give it a name under objectives",
		"grid.heuristic: best-fit":                     "the choices are uniform, min-hr,",
		"objectives.edp: slot\ngrid.heuristic: epd":    `did you mean "edp"?`,
		"params: {speed: 2}":                           `params.speed: "speed" is already a name of the server`,
		"grid.params.log: [1]":                         "already a word of the formula language",
		"params: {w: [1, 2]}":                          "for several values, set grid.params.w",
		"objectives.a: carbon\ngrid.heuristic: a":      "electricity.carbon",
		"power.frequency: f\ngrid.params.f: [1, 1.25]": "1.25",
	} {
		w.write("spec.yaml", text)
		if w.expect(w.try("run", "spec.yaml", "--out", "out"), exitBadInput, want); w.exists("out") {
			t.Fatalf("%q made a folder", text)
		}
	}
}

func TestAFormulaStaysText(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", `
objectives: {a: slot<script>speed}
params: {script: 1}
workload.hours: 1
grid: {heuristic: a, scheduler.order: [-processors, "processors<script>0"], seeds: 1}`)
	w.run("run", "spec.yaml", "--out", "out")
	w.run("report", "out")
	if page := w.read("out/report.html"); !strings.Contains(page, "slot&lt;script&gt;speed") || strings.Contains(page, "s<script>0") {
		t.Error("the report does not show the formulas as text")
	}
	if got := w.parseCSV(w.read("out/summary.csv"))[0]["scheduler.order"]; got != "'-processors" {
		t.Errorf("a spreadsheet would compute the cell %s", got)
	}
}

func TestNullRemovesAnAxis(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("jobs.csv", "release_s,runtime_s,processors\n0,100,3\n50,20,1\n")
	w.write("spec.yaml", "workload.trace: jobs.csv\ngrid: {load: {from: 1, to: 3}, room.scale: [1, 2], seeds: 1}")
	w.run("run", "spec.yaml", "--out", "out", "--set", "grid.load=null", "--set", "grid.room.scale=null")
	rows := w.export("out", "runs")
	if _, scaled := rows[0]["room.scale"]; len(rows) != 1 || rows[0]["load"] != "" || scaled {
		t.Errorf("got %v", rows)
	}
}

func TestAnAxisOfServersGivesWhatEachGivesAlone(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("in/old.csv", "type,count\ni7-4600U,3\ne5-2697v2,2\n")
	w.write("in/new.csv", "type,count,processors,speed,busy_w\nnode,30,4,2,5\n")
	w.write("in/jobs.csv", "release_s,application,processors\n0,fft,3\n50,cfd,8\n70,cfd,100\n")
	const common = `
applications:
  - {application: fft}
  - {application: cfd, runtime_s: 900}
%s
output.jobs: true
grid: {load: 0.7, placement: [loc, gsp1], seeds: 2%s}`
	const profile = "  - {application: cfd, type: node, runtime_s: 100}"
	w.write("in/both.yaml", fmt.Sprintf(common, profile, ", servers: [old.csv, new.csv]"))
	w.write("in/old.yaml", fmt.Sprintf(common, "servers: old.csv", ""))
	w.write("in/new.yaml", fmt.Sprintf(common, profile+"\nservers: new.csv", ""))
	for _, workload := range []string{"workload.hours=2", "workload.trace=in/jobs.csv"} {
		dir := w.TempDir()
		for _, shard := range []string{"0/2", "1/2"} {
			w.run("run", "in/both.yaml", "--set", workload, "--out", dir, "--shard", shard)
		}
		w.run("merge", dir) // from the manifest alone
		for _, name := range []string{"old", "new"} {
			w.run("run", "in/"+name+".yaml", "--set", workload, "--out", dir+name)
		}
		for _, table := range []string{"runs", "placements", "jobs"} {
			got, want := w.export(dir, table), append(w.export(dir+"old", table), w.export(dir+"new", table)...)
			if names := slices.Compact(columnOf(got, "servers")); table != "jobs" && strings.Join(names, " ") != "old.csv new.csv" {
				t.Errorf("%s has the servers %q", table, names)
			}
			for _, r := range got {
				delete(r, "servers")
			}
			if !slices.EqualFunc(got, want, maps.Equal) {
				t.Errorf("with %s, %s differs (-alone +together):\n%s", workload, table, cmp.Diff(want, got))
			}
		}
	}
}
