package main

import (
	"encoding/json"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/output"
)

// everythingSpec takes each path of the engine: every objective, method and
// queue, rooms beyond one mask, empty slots, and jobs that span servers.
const everythingSpec = `
room: {rows: 3, racks: 5, height: 5}
servers:
  - {type: e5-2697v2, count: 30}
  - {type: i7-4600U, count: 30}
  - {type: small, count: 9, processors: 4, base_w: 60, speed: 0.7, busy_w: 21.5}
workload: {hours: 1.5, max_processors: 24}
grid:
  load: [0.4, 2]
  heuristic: [uniform, min-hr, coolest-inlet, perf-aware, energy-aware, thermal-aware, energy-marginal,
              energy-aware/perf-aware, min-hr@0.3/thermal-aware/perf-aware, energy-marginal+perf-aware, energy-aware~perf-aware]
  fuzzy: [-1, 0.3, 0.7]
  placement: [loc, gsp1]
  scheduler.queue: [sjf, fcfs, easy]
  seeds: 2
`

const smallSpec = `
workload: {hours: 1}
grid: {load: [0.2, 0.6], heuristic: [uniform, energy-aware], seeds: 10}
`

func (w *workspace) manifest(dir string) (m output.Manifest) {
	w.Helper()
	w.check(json.Unmarshal([]byte(w.read(dir, "manifest.json")), &m))
	return m
}

func column(rows []row, name string) []string {
	values := make([]string, len(rows))
	for i, r := range rows {
		values[i] = r[name]
	}
	return values
}

func distinct(values []string) []string { return slices.Compact(slices.Sorted(slices.Values(values))) }

func TestStarterSpecPlansAndRuns(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.run("init")
	w.expect(w.try("init"), exitBadInput, "sweep.yaml exists")
	if plan := w.run("plan", "sweep.yaml").stdout; !strings.Contains(plan, "0.2, 0.5, 0.8") || !strings.Contains(plan, " 180\n") || w.exists("results") {
		t.Errorf("plan wrote files, or printed:\n%s", plan)
	}
	if printed := w.run("run", "sweep.yaml").stdout; !strings.Contains(printed, "energy-aware/perf-aware") || !strings.Contains(printed, "results/sweep: runs.parquet") {
		t.Errorf("run printed:\n%s", printed)
	}
	header, _, _ := strings.Cut(w.run("export", "results/sweep").stdout, "\n")
	const promised = "run_id,load,heuristic,fuzzy,placement,seed,jobs,mean_response_s,mean_wait_s,p95_response_s,makespan_s,utilization," +
		"computing_energy_kwh,cooling_energy_kwh,total_energy_kwh,static_computing_energy_kwh,static_cooling_energy_kwh,pue," +
		"mean_supply_temp_c,min_supply_temp_c,mean_bounded_slowdown,rejected_jobs"
	if !strings.HasPrefix(header, promised) {
		t.Errorf("the columns are %s", header)
	}
	if ids := distinct(column(w.export("results/sweep", "runs"), "run_id")); len(ids) != 180 {
		t.Errorf("%d distinct run_ids, want 180", len(ids))
	}
}

func TestBytesDependOnNeitherWorkersNorShardsNorKernels(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", everythingSpec)
	w.run("run", "spec.yaml", "--out", "one", "--workers", "1")
	w.run("run", "spec.yaml", "--out", "seven", "--workers", "7")
	w.sameTables("seven", "one")

	for _, shard := range []string{"2/3", "0/3", "1/3"} {
		w.run("run", "spec.yaml", "--out", "shards", "--shard", shard)
	}
	w.run("merge", "shards")
	w.sameTables("shards", "one")

	w.env = []string{"GODEBUG=cpu.avx2=off"}
	w.run("run", "spec.yaml", "--out", "portable")
	w.sameTables("portable", "one")
}

func TestEqualRunsAreSimulatedOnce(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", `
workload: {hours: 1}
grid:
  load: [0.5, 0.50]
  heuristic: [energy-aware, perf-aware, energy-aware/perf-aware, energy-aware@0.5/perf-aware]
  fuzzy: [-1, 0.5, 2]
  seeds: [4]
`)
	if got := w.simulated(w.run("run", "spec.yaml", "--out", "out")); got != 3 {
		t.Errorf("simulated %d runs, want 3", got)
	}
	rows := w.export("out", "runs")
	energy := column(rows, "total_energy_kwh")
	if want := []string{energy[0], energy[1], energy[0], energy[3], energy[1], energy[3]}; !slices.Equal(energy, want) || len(distinct(energy)) != 3 {
		t.Errorf("energies are %v", energy)
	}
	if got := column(rows, "fuzzy"); !slices.Equal(got, []string{"", "", "-1", "0.5", "2", ""}) || len(distinct(column(rows, "jobs"))) != 1 {
		t.Errorf("fuzzy factors are %q, and jobs %v", got, column(rows, "jobs"))
	}
}

func TestARunWithNoJobsGivesNulls(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", "grid: {load: 0, seeds: 2}")
	w.run("run", "spec.yaml", "--out", "out")
	if r := w.export("out", "runs")[0]; r["jobs"] != "0" || r["mean_response_s"] != "" || r["pue"] != "" || strings.Contains(w.read("out", "summary.csv"), "NaN") {
		t.Errorf("got %v", r)
	}
}

func TestFreezingSupplyAirWarnsOnce(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", smallSpec)
	if r := w.run("run", "spec.yaml", "--out", "mild"); strings.Contains(r.stderr, "Warning") {
		t.Errorf("an ordinary room warns: %s", r.stderr)
	}
	r := w.expect(w.try("run", "spec.yaml", "--out", "out", "--set", "room.scale=1000"), 0, "room.scale")
	kept := strings.Join(w.manifest("out").Warnings, "\n")
	if strings.Count(r.stderr, "lowest point") != 1 || strings.Count(kept, "lowest point") != 1 {
		t.Errorf("want the warning once; printed %s\nand kept %s", r.stderr, kept)
	}
}

func TestAllErrorsComeAtOnceBeforeAnythingIsWritten(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("ragged.txt", "1 2\n3\n")
	w.write("infinite.txt", "1 2\n3 inf\n")
	w.write("small.txt", "1 2\n3 4\n")
	w.write("spec.yaml", `room:
  redline: 22
workload:
  trace: absent.csv
grid:
  load: {from: 0.1, to: 1, step: 0}
  heuristic: [enrgy-aware/perf-aware]
  fuzzy: [0.5, 1.5]
  placement: []
  room.matrix: [ragged.txt, infinite.txt, small.txt]
`)
	w.expect(w.try("run", "spec.yaml", "--out", "out", "--set", "scheduler.queue=esy"), exitBadInput,
		`spec.yaml:2: unknown key "room.redline"; did you mean "room.redline_c"?`,
		"spec.yaml:4: workload.trace", "absent.csv",
		"spec.yaml:6: grid.load: step is 0",
		`spec.yaml:7: grid.heuristic: unknown heuristic "enrgy-aware"; did you mean "energy-aware"?`,
		"spec.yaml:8: grid.fuzzy: fuzzy factor 1.5",
		"spec.yaml:9: grid.placement: the axis is empty",
		`--set: scheduler.queue: unknown value "esy"; did you mean "easy"?`,
		"ragged.txt:2", "infinite.txt:2", "small.txt has 2 slots, too few for the 50 servers")
	if w.exists("out") {
		t.Error("the result folder was made")
	}
}

func TestWrongCallsExitWithTwo(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", smallSpec)
	w.write("mine/runs.parquet", "somebody else's")
	for call, want := range map[string]string{
		"rnu":                                    "Did you mean",
		"run":                                    "heatsweep run --help",
		"run absent.yaml":                        "absent.yaml",
		"run spec.yaml --worker 2":               "unknown flag",
		"run spec.yaml --workers 0":              "--workers",
		"run spec.yaml --shard 3/3":              "--shard",
		"run spec.yaml --set seeds":              "key=value",
		"run spec.yaml --out spec.yaml":          "not a folder",
		"run spec.yaml --out mine":               "not a result folder",
		"run spec.yaml --set grid.seeds=1e9":     "4000000000 runs, and the limit is 1000000000",
		"run spec.yaml --set workload.hours=1e7": "the limit is 50000000",
		"paper --figure 14":                      "--figure",
		"status nowhere":                         "manifest.json",
		"merge nowhere":                          "manifest.json",
		"export nowhere":                         "manifest.json",
		"submit":                                 "give a spec file",
	} {
		w.expect(w.try(strings.Fields(call)...), exitBadInput, want)
	}
	if w.exists("results") || w.exists("nowhere") || w.read("mine/runs.parquet") != "somebody else's" {
		t.Error("a refused call wrote something")
	}
}

func TestPrecedenceAndRelativePaths(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("specs/jobs.csv", "release_s,application,processors\n0,fft,1\n")
	w.write("jobs.csv", "release_s,application,processors\n0,fft,1\n1,tar,2\n")
	w.write("specs/spec.toml", "[workload]\ntrace = 'jobs.csv'\n[room]\nredline_c = 21\nscale = 2\n[grid]\nseeds = 1\n")
	w.env = []string{"HEATSWEEP_ROOM_REDLINE_C=22", "HEATSWEEP_GRID_SEEDS=2"}
	w.run("run", "specs/spec.toml", "--out", "a", "--set", "grid.seeds=3")
	m, rows := w.manifest("a"), w.export("a", "runs")
	if room, _ := m.Spec["room"].(map[string]any); room["redline_c"] != 22.0 || room["scale"] != 2.0 || len(rows) != 3 || rows[0]["jobs"] != "1" || rows[0]["load"] != "" {
		t.Errorf("room %v, rows %v", room, rows)
	}
	if !strings.Contains(m.Command, "HEATSWEEP_ROOM_REDLINE_C=22") || len(m.Inputs) != 1 || m.Inputs[0].Counts["kept"] != 1 {
		t.Errorf("command %q, inputs %v", m.Command, m.Inputs)
	}
	w.run("run", "specs/spec.toml", "--out", "b", "--set", "workload.trace=jobs.csv")
	if got := w.export("b", "runs")[0]["jobs"]; got != "2" {
		t.Errorf("--set read a trace of %s jobs, want the 2 in the current folder", got)
	}
}

func TestALoadAxisStretchesATrace(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	// 2,000 processor-seconds over 100 s on 10 processors: an offered load of 2.
	w.write("jobs.csv", "release_s,runtime_s,processors\n0,100,10\n100,100,10\n")
	w.write("spec.yaml", "workload: {trace: jobs.csv}\nservers: [{type: a, processors: 10, busy_w: 5}]\ngrid: {load: [0.5, 4], seeds: 1}")
	w.run("run", "spec.yaml", "--out", "out")
	if rows := w.export("out", "runs"); !slices.Equal(column(rows, "makespan_s"), []string{"500", "200"}) || rows[1]["mean_wait_s"] != "25" {
		t.Errorf("got %v", rows)
	}
}

func TestOtherAxesBecomeColumns(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", "workload: {hours: 1}\ngrid: {room.redline_c: [22, 25], room: {scale: [1, 0.5]}, seeds: 1}")
	w.run("run", "spec.yaml", "--out", "out", "--set", "grid.heuristic=perf-aware")
	rows := w.export("out", "runs")
	if got := column(rows, "room.redline_c"); !slices.Equal(got, []string{"22", "25", "22", "25"}) ||
		!near(w.number(rows[1]["min_supply_temp_c"]), w.number(rows[0]["min_supply_temp_c"])+3) {
		t.Errorf("got %v", rows)
	}
	// The redline moves no server, and the scale changes every rise.
	if placements := w.export("out", "placements"); len(placements) != 100 || !near(w.number(placements[0]["rise_c"]), 2*w.number(placements[50]["rise_c"])) {
		t.Errorf("%d rows of placements, starting with %v", len(placements), placements[0])
	}
}

func TestDetailsAddUpToTheirRuns(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", "workload: {hours: 1}\noutput: {jobs: true, timeline: true}\ngrid: {heuristic: [min-hr, min-hr/perf-aware], fuzzy: [-1, 1], seeds: 2}")
	w.run("run", "spec.yaml", "--out", "out")
	jobs, joules, endS := map[string]int{}, map[string]float64{}, map[string]string{}
	for _, r := range w.export("out", "jobs") {
		jobs[r["run_id"]]++
		joules[r["run_id"]] += w.number(r["power_w"]) * (w.number(r["end_s"]) - w.number(r["start_s"]))
	}
	for _, r := range w.export("out", "timeline") {
		endS[r["run_id"]] = r["time_s"]
	}
	for _, r := range w.export("out", "runs") {
		if id := r["run_id"]; strconv.Itoa(jobs[id]) != r["jobs"] || !near(joules[id]/3.6e6, w.number(r["computing_energy_kwh"])) || endS[id] != r["makespan_s"] {
			t.Errorf("%d jobs, %v J and an end at %s s for %v", jobs[id], joules[id], endS[id], r)
		}
	}

	// A narrower sweep shelves the files that it does not cover, and the wider one gets them back.
	w.run("run", "spec.yaml", "--out", "out", "--set", "grid.seeds=1")
	if files := w.glob("out/jobs/*"); len(files) != 3 {
		t.Errorf("the narrower sweep has %d files of jobs, want 3", len(files))
	}
	if again := w.simulated(w.run("run", "spec.yaml", "--out", "out")); again != 0 || len(w.glob("out/jobs/*")) != 6 {
		t.Errorf("the wider sweep simulated %d runs again, and has %v", again, w.glob("out/jobs/*"))
	}
	w.check(os.Truncate(w.glob("out/timeline/*")[0], 100))
	if again := w.simulated(w.run("run", "spec.yaml", "--out", "out")); again != 1 {
		t.Errorf("one damaged file had %d runs simulated again", again)
	}
}
