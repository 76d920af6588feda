package main

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

// Two independent implementations agree on these waits.
func TestMeanWaitsOfKTHUnderACap(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("cap.csv", "time_s,cap_w\n0,19000\n1209600,15000\n1468800,19000\n")
	w.write("spec.yaml", `
servers: [{type: node, count: 100, processors: 1, base_w: 95, busy_w: 95}]
workload: {max_jobs: 1500}
scheduler: {queue: easy}
grid: {power.cap_w: [none, cap.csv], seeds: 1}`)
	w.run("run", "spec.yaml", "--out", "out", "--set", "workload.trace="+sharedData(t, "swf/KTH-SP2.swf"))
	runs := w.export("out", "runs")
	for i, wantS := range []float64{3914.23, 7704.286} {
		if !near(w.number(runs[i]["mean_wait_s"]), wantS) {
			t.Errorf("under %s the mean wait is %s s, want %v", runs[i]["power.cap_w"], runs[i]["mean_wait_s"], wantS)
		}
	}
}

func TestThePagesEveningCutRuns(t *testing.T) {
	t.Parallel()
	w := inExampleCluster(t)
	section := w.section("docs/power.md", "A cut in the evening")
	w.carryOut(section)
	const firstReleaseS = (5*60+31)*60 + 23 // after midnight
	eveningW := map[string]float64{}
	timeline := w.export("results/cut", "timeline")
	for i, state := range timeline[:len(timeline)-1] {
		fromS, toS := w.number(state["time_s"])+firstReleaseS, w.number(timeline[i+1]["time_s"])+firstReleaseS
		cutS := 17*3600 + 86400*math.Floor((fromS-20*3600)/86400+1) // the start of the next cut to end
		if inCut := fromS >= cutS; state["cap_w"] != "" && inCut != (state["cap_w"] == "8250") {
			t.Fatalf("the cut is not in the evening: %v", state)
		} else if inCut || toS > cutS {
			eveningW[state["run_id"]] = max(eveningW[state["run_id"]], w.number(state["computing_power_w"]))
		}
	}
	for _, run := range w.export("results/cut", "runs") {
		frequency := run["power.cap_frequency"]
		if run["power.cap_w"] == "none" {
			frequency = "any"
		}
		line := fmt.Sprintf("| `%s` | %s | %.1f | %.1f | %.2f |", run["power.cap_w"], frequency,
			w.number(run["mean_wait_s"])/3600, w.number(run["mean_response_s"])/3600, eveningW[run["run_id"]]/1000)
		if !strings.Contains(section, line) || run["rejected_jobs"] != "0" {
			t.Errorf("docs/power.md lacks %s, or %s jobs were rejected", line, run["rejected_jobs"])
		}
	}
}

const oneServer = "servers: [{type: node, processors: 4, base_w: 100, busy_w: 10}], grid.seeds: 1, workload.trace: jobs.csv, "

func TestNoCapIsTheRunWithoutTheKey(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("jobs.csv", "release_s,runtime_s,processors\n0,50,1\n500,50,4\n")
	w.write("spec.yaml", "{"+oneServer+"output.timeline: true}")
	w.run("run", "spec.yaml", "--out", "out")
	r := w.expect(w.try("run", "spec.yaml", "--out", "out", "--set", "grid.power.cap_w=130,none"), 0,
		"In 1 runs with a power cap, up to 1 jobs never ran")
	got := mapped(w.export("out", "runs"), func(r row) string { return r["power.cap_w"] + " " + r["peak_computing_power_w"] })
	if w.simulated(r) != 1 || strings.Join(got, "; ") != "130 110; none 140" {
		t.Errorf("got %q after\n%s", got, r.stderr)
	}
	w.run("report", "out", "--run", w.export("out", "runs")[0]["run_id"])
	if !strings.Contains(w.read("out/figures/run-timeline.svg"), "Cap on computing power") {
		t.Error("the timeline's figure has no cap")
	}
}

func TestDoubtfulCapsAndValuesAreToldOf(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("jobs.csv", "release_s,runtime_s,processors,due\n0,50,1,900\n500,50,4,700\n")
	w.write("uneven.csv", "time_s,cap_w\n0,200\n61200,150\n72000,200\n")
	w.write("ended.csv", "start,end,cap_w\n2025-03-01 17:00,2025-03-01 20:00,150\n")
	for settings, want := range map[string]string{
		"power.cap_w: 0.14": "as low as 0.14 W, and the servers count as 100 W with no job",
		"power.cap_w: 0.15": "set power.cap_w_unit to kW",
		"power.cap_w: 120, power.sleep_after_s: 0, server.boot_w: 125":       "count as 125 W",
		"power.cap_w: uneven.csv, electricity.repeat: true":                  "uneven.csv repeats every 30 h",
		"power.cap_w: ended.csv":                                             "the last row holds for ever",
		"power.cap_frequency: 0.5":                                           "power.cap_frequency has no effect",
		"workload.values.due_s: due":                                         "workload.values has due_s, which no formula that runs names",
		"workload.values.due_s: due, scheduler.order: due_s, grid.load: 0.5": "not the plain numbers of workload.values.due_s",
	} {
		w.write("spec.yaml", "{"+oneServer+settings+"}")
		w.expect(w.try("plan", "spec.yaml"), 0, want)
	}
}

func TestWrongCapsAndValuesNameTheirKeys(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("jobs.csv", "release_s,runtime_s,processors,use\n0,900,4,1\n")
	w.write("cap.csv", "time_s,cap_w\n0,140\n1000,100\n")
	w.write("blank.csv", "time_s,cap_w\n0,\n1000,100\n2000,140\n")
	for settings, want := range map[string]string{
		"power.cap_w: blank.csv, electricity.repeat: true": "blank.csv:2: there is no cap in this row",
		"power.cap_w: -1":                                          "power.cap_w",
		"power.cap_w: 20 kW":                                       "give the unit in power.cap_w_unit",
		"workload.intensity: -1":                                   "workload.intensity: -1 is negative",
		"workload.intensity: 1 - processors":                       "workload.intensity: the formula `1 - processors` gives -3 for job 0",
		"workload.intensity: job_w":                                "workload.intensity: this formula cannot use job_w",
		"scheduler.defer_s: job_w":                                 "scheduler.defer_s: this formula cannot use job_w",
		"scheduler.order: heat_w":                                  "heat_w is a name of the room, which this formula cannot use",
		"scheduler.order: price":                                   "scheduler.order: the formula names price, but electricity.price is not set",
		"workload.values: {now_s: use}":                            `now_s: "now_s" is already a name of the room`,
		"workload.values: {job_w: use}":                            `"job_w" is already a name of the job`,
		"workload.values: {w: use}, params: {w: 1}":                `"w" is already the name of a parameter`,
		"workload.values: {a: usage}":                              `workload.values.a is "usage", but the columns are`,
		"grid.workload.values: [a=use, b=use], scheduler.order: a": "a formula names a, but workload.values lacks it in some runs",
		"power: {cap_w: cap.csv, frequency: 0.5 + 0 * now_s}, electricity.repeat: true": "job 0 (4 processors, released at 0 s) waited",
	} {
		w.write("spec.yaml", "{"+oneServer+settings+"}")
		w.expect(w.try("run", "spec.yaml", "--out", t.TempDir()), exitBadInput, want)
	}
	w.expect(w.try("plan", "--set", "workload.values.a=use", "--set", "objectives.o=a * slot", "--set", "grid.heuristic=o"),
		exitBadInput, "workload.trace is not set")
}

func TestADateKeepsItsDistanceFromItsReleaseUnderALoad(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("jobs.csv", "at,runtime_s,processors,due\n2025-03-01 08:00,60,1,2025-03-01 08:10\n2025-03-01 09:00,60,1,2025-03-01 09:20\n")
	w.write("spec.yaml", "{"+oneServer+"workload: {fields.release: at, values.due_s: due, intensity: (due_s - release_s) / 600}, "+
		"grid.load: [0.1, 0.01], output.jobs: true}")
	w.run("run", "spec.yaml", "--out", "out")
	for _, job := range w.export("out", "jobs") {
		if !near(w.number(job["power_w"]), 10+10*w.number(job["job"])) {
			t.Errorf("got %v", job)
		}
	}
}
