package main

import (
	"maps"
	"math"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func TestThePrintedCommandsRunTheLeadersOnFreshSeeds(t *testing.T) {
	t.Parallel()
	const out = "o$(touch X) 'a'"
	w := newWorkspace(t)
	w.write("spec.yaml", `{workload: {hours: 1, horizon_s: 30000}, electricity: {price: 0.25},
grid: {load: 0.2, heuristic: [uniform, min-hr, perf-aware, energy-aware], room.redline_c: [20, 22, 25], seeds: [3, 9, 4, 1, 2]}}`)
	w.run("run", "spec.yaml", "--out", out)
	printed := w.run("report", out, "--metric", "pue", "--limit", "mean_response_s<=+200%").stdout
	best := w.parseCSV(w.read(out, "ranking.csv"))[0]
	if best["heuristic"] != "energy-aware" || best["room.redline_c"] != "25" || best["verdict"] != "best" {
		t.Fatalf("got %v, and:\n%s", best, printed)
	}
	summary := w.export(out, "summary")
	wantKWh := w.number(summary[0]["facility_energy_kwh_mean"]) - w.number(summary[len(summary)-1]["facility_energy_kwh_mean"])
	if math.Abs(w.number(best["saving"])-wantKWh) > 1e-9 || math.Abs(w.number(best["electricity_cost_change"])+wantKWh/4) > 1e-9 {
		t.Errorf("got %v, want a saving of %v kWh at 0.25", best, wantKWh)
	}

	_, commands, _ := strings.Cut(printed, "fresh ones:\n")
	run, report, _ := strings.Cut(strings.TrimSpace(commands), "\n")
	shell := exec.Command("sh", "-ec", `heatsweep() { "$0" "$@"; }; `+run+";"+report+" --metric pue", binary)
	shell.Dir = w.dir
	if log, err := shell.CombinedOutput(); err != nil || w.exists("X") {
		t.Fatalf("%s\n%v: %s", commands, err, log)
	}
	runs := w.export(out+"-fresh", "runs")
	if first := runs[0]; len(runs) != 40 || first["heuristic"] != "uniform" || first["room.redline_c"] != "20" || first["seed"] != "10" {
		t.Errorf("got %d runs, starting with %v", len(runs), first)
	}
	if again := w.parseCSV(w.read(out+"-fresh", "ranking.csv"))[0]; again["heuristic"] != "energy-aware" || again["mean_response_s_mean"] == best["mean_response_s_mean"] {
		t.Errorf("on fresh seeds: %v", again)
	}
}

func TestPartialReportAndExport(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", "{workload: {hours: 0.5}, output: {jobs: true}, grid: {heuristic: [uniform, min-hr, perf-aware], seeds: 4}}")
	w.run("run", "spec.yaml", "--out", "out", "--shard", "0/2")
	w.expect(w.try("export", "out"), exitBadInput, "unfinished", "--partial")
	exported := w.run("export", "out", "--partial")
	early := w.parseCSV(exported.stdout)
	if len(early) != 6 || !strings.Contains(exported.stderr, "6 of its 12 runs") {
		t.Fatalf("got %d runs, and %q", len(early), exported.stderr)
	}
	jobs := w.parseCSV(w.run("export", "out", "--partial", "--table", "jobs", "--run", early[0]["run_id"]).stdout)
	printed := w.run("report", "out", "--partial", "--metric", "pue").stdout
	for name, text := range map[string]string{"terminal": printed, "page": w.read("out/report.html"), "figure": w.svgText("out/figures/run-gantt.svg")} {
		if !strings.Contains(text, "Unfinished sweep: 6 of its 12 runs.") {
			t.Errorf("the %s does not say that the sweep is unfinished", name)
		}
	}
	rows := slices.Concat(early, jobs, w.parseCSV(w.read("out/ranking.csv")), w.parseCSV(w.read("out/differences.csv")))
	if slices.ContainsFunc(rows, func(r row) bool { return r["partial"] != "true" }) {
		t.Error("a row is not marked as partial")
	}
	w.expect(w.try("report", "out"), exitBadInput, "unfinished")

	w.run("run", "spec.yaml", "--out", "out")
	whole := w.parseCSV(w.run("export", "out", "--partial").stdout)
	for _, run := range early {
		if delete(run, "partial"); !slices.ContainsFunc(whole, func(r row) bool { return maps.Equal(r, run) }) {
			t.Errorf("the finished sweep has no run %v", run)
		}
	}
	w.run("report", "out", "--metric", "pue")
	if strings.Contains(w.read("out/report.html"), "Unfinished") || w.exists("out/previous") {
		t.Error("the finished report did not simply replace the partial one")
	}
}

func TestBatsimExport(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("jobs.csv", "release_s,runtime_s,processors\n0,100,1\n0,50,5\n10,20,4\n")
	w.write("spec.yaml", `{workload: {trace: jobs.csv}, scheduler: {ties: first, queue: fcfs}, output: {jobs: true}, grid: {heuristic: perf-aware, seeds: 2},
servers: [{type: node, count: 2, processors: 4, base_w: 10, speed: 1, busy_w: 2}]}`)
	w.run("run", "spec.yaml", "--out", "out")
	id := w.export("out", "runs")[1]["run_id"]
	var got []string
	for _, job := range w.parseCSV(w.run("export", "out", "--table", "jobs", "--run", id[:6], "--format", "batsim").stdout) {
		got = append(got, strings.Join([]string{
			job["job_id"], job["requested_number_of_resources"], job["waiting_time"], job["finish_time"], job["consumed_energy"], job["allocated_resources"],
		}, "|"))
	}
	if want := []string{"0|1|0|100|200|3", "1|5|0|50|500|0-2 4-5", "2|4|40|70|160|4-7"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if rows := w.parseCSV(w.run("export", "out", "--run", id).stdout); len(rows) != 1 || rows[0]["seed"] != "2" {
		t.Errorf("got the runs %v", rows)
	}
	w.expect(w.try("export", "out", "--table", "jobs", "--format", "batsim"), exitBadInput, "several runs", "--run")
	w.expect(w.try("export", "out", "--run", "zz"), exitBadInput, `no run whose run_id starts with "zz"`)
	w.expect(w.try("export", "out", "--run", id, "--table", "summary"), exitBadInput, "no column run_id")
	w.expect(w.try("export", "out", "--format", "batsim"), exitBadInput, "--table jobs")
}
