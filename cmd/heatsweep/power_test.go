package main

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
)

// The expected values come from SPARS (github.com/RakaSP/SPARS-Pub), an outside simulator.
func TestSleepMatchesSPARS(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	const columns = "type,count,processors,base_w,busy_w,shutdown_s,shutdown_w,boot_s,boot_w,sleep_w\n"
	for i, test := range []struct {
		servers, firstS, releaseS int
		startS, joules            float64
	}{{1, 100, 160, 160, 49_400}, {1, 100, 170, 330, 70_170}, {1, 100, 500, 650, 73_370}, {2, 520, 500, 650, 169_090}} {
		w.write("servers.csv", fmt.Sprintf("%snode,%d,1,190,0,20,101,150,125,10\n", columns, test.servers))
		w.write("jobs.csv", fmt.Sprintf("release_s,runtime_s,processors\n0,%d,1\n%d,100,1\n", test.firstS, test.releaseS))
		w.write("spec.yaml", "{servers: servers.csv, workload.trace: jobs.csv, scheduler.queue: fcfs, "+
			"power.sleep_after_s: 60, grid.seeds: 1}")
		out := fmt.Sprint(i)
		w.run("run", "spec.yaml", "--out", out)
		run := w.export(out, "runs")[0]
		startS := float64(test.releaseS) + 2*w.number(run["mean_wait_s"])
		joules := 3.6e6 * (w.number(run["computing_energy_kwh"]) + w.number(run["static_computing_energy_kwh"]))
		if startS != test.startS || !near(joules, test.joules) {
			t.Errorf("%+v: the second job starts at %v s, and the servers use %v J", test, startS, joules)
		}
	}
}

func TestTheHorizonThatAWarningGivesFixesIt(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", "{workload.hours: 1, grid: {load: [0.1, 0.2], heuristic: min-hr, seeds: 3}}")
	// Seeds and loads differ in their spans, but not in their jobs too.
	if said := w.run("run", "spec.yaml", "--out", "out").stderr; strings.Contains(said, "Warning") {
		t.Errorf("a plain sweep got a warning:\n%s", said)
	}
	slowed := []string{"run", "spec.yaml", "--out", "out", "--set", "grid.power.frequency=[1, 'where(processors > 4, 0.3, 1)']"}
	said := w.expect(w.try(slowed...), 0, "In 6 runs power.frequency went down to 0.3").stderr
	remedy := regexp.MustCompile(`--set workload\.horizon_s=\d+`).FindString(said)
	if remedy == "" {
		t.Fatalf("no horizon in:\n%s", said)
	}
	mended := append(append(slowed, strings.Fields(remedy)...), "--set", "power.alpha=2")
	if said := w.run(mended...).stderr; strings.Contains(said, "Warning") {
		t.Errorf("with %s and an alpha of one's own:\n%s", remedy, said)
	}
	for _, run := range w.export("out", "runs") {
		if !strings.HasSuffix(remedy, "="+run["metered_s"]) {
			t.Errorf("with %s, metered_s = %s", remedy, run["metered_s"])
		}
	}
}

func TestWrongPowerSettingsNameTheirKeys(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("short.csv", "time_s,carbon\n0,1\n2000,2\n")
	for settings, want := range map[string]string{
		"power.sleep_after_s: soon":                             `power.sleep_after_s: want a finite number, got "soon"; give seconds, or never`,
		"power.frequency: 80":                                   "power.frequency: 80 is no share of the top frequency",
		"power.frequency: 1 / processors - 0.2":                 "power.frequency: the formula `1 / processors - 0.2` gives",
		"power.frequency: price > 0":                            "power.frequency: the formula names price, but electricity.price is not set",
		"objectives.a: carbon, grid.heuristic: a":               "a formula of a names carbon, but electricity.carbon is not set",
		"scheduler.defer_s: 60, electricity.price: 1":           "or set scheduler.defer_by to price",
		"scheduler.defer_s: -60":                                "scheduler.defer_s: -60 is negative",
		"scheduler: {queue: easy, order: 1 / (processors - 2)}": "scheduler.order: the formula",
		"electricity.carbon: short.csv":                         "or set electricity.repeat",
	} {
		w.write("spec.yaml", "{workload.hours: 1, grid.seeds: 1, "+settings+"}")
		w.expect(w.try("run", "spec.yaml", "--out", t.TempDir()), 2, want)
	}
}

func TestJointPlacementMinimisesFacilityEnergyWhereServersSleep(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	// The job goes to the lowest slot. On "lean" it draws less, but keeps far more base power awake.
	w.write("jobs.csv", "release_s,runtime_s,processors\n0,10000,1\n")
	w.write("spec.yaml", `
servers:
  - {type: small, processors: 1, base_w: 20, busy_w: 50}
  - {type: lean, processors: 1, base_w: 200, busy_w: 5}
workload: {trace: jobs.csv}
scheduler: {ties: first}
grid: {heuristic: uniform, placement: joint, power.sleep_after_s: [never, 0], seeds: 1}`)
	w.run("run", "spec.yaml", "--out", "out")
	runs := w.export("out", "runs")
	for i, wantW := range []float64{5, 50} {
		if gotW := w.number(runs[i]["computing_energy_kwh"]) * 360; !near(gotW, wantW) {
			t.Errorf("with sleep after %s the job draws %v W, want %v", runs[i]["power.sleep_after_s"], gotW, wantW)
		}
	}
}

func TestTheDetailTablesShowSleepFrequencyAndSignals(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("jobs.csv", "release_s,runtime_s,processors\n0,50,1\n500,50,1\n")
	w.write("carbon.csv", "time_s,carbon\n0,100\n400,300\n800,300\n")
	w.write("spec.yaml", `
servers: [{type: node, processors: 1, busy_w: 10, shutdown_s: 20}]
workload: {trace: jobs.csv, horizon_s: 900}
power: {frequency: 0.5}
electricity: {carbon: carbon.csv}
output: {jobs: true, timeline: true}
grid: {seeds: 1, power.sleep_after_s: 60}`)
	w.run("run", "spec.yaml", "--out", "out")
	for table, want := range map[string][2]string{
		"jobs":   {"start_s frequency boot_wait_s", "0 0.5 0; 650 0.5 150"},
		"states": {"state start_s end_s", "shutting_down 160 180; asleep 180 500; booting 500 650; shutting_down 810 830; asleep 830 900"},
		"timeline": {
			"time_s asleep_servers booting_servers carbon_g_per_kwh price_per_kwh",
			"0 0 0 100 ; 100 0 0 100 ; 160 0 0 100 ; 180 1 0 100 ; 400 1 0 300 ; 500 0 1 300 ; 650 0 0 300 ; " +
				"750 0 0 300 ; 800 0 0 300 ; 810 0 0 300 ; 830 1 0 300 ; 900 1 0 300 ",
		},
	} {
		got := mapped(w.export("out", table), func(r row) string {
			return strings.Join(mapped(strings.Fields(want[0]), func(column string) string { return r[column] }), " ")
		})
		if strings.Join(got, "; ") != want[1] {
			t.Errorf("%s of %s: got %q", want[0], table, got)
		}
	}
	w.run("report", "out")
	if !strings.Contains(w.read("out/figures/run-occupancy.svg"), "Asleep") {
		t.Error("the occupancy figure shows no sleep")
	}
	w.run("run", "spec.yaml", "--out", "awake", "--set", "grid.power.sleep_after_s=null")
	w.expect(w.try("export", "awake", "--table", "states"), exitBadInput, "only a sweep with power.sleep_after_s")
}
