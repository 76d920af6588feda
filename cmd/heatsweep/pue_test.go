package main

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
)

const pueSpec = `
workload: {hours: 2}
power: {sleep_after_s: 60}
objectives: {flat: "duration_s * power_w * (1 + 1 / cop(-40))"}
grid: {load: 0.6, seeds: 1, heuristic: [energy-aware, flat], room.pue: [1, 1.4]}
output: {timeline: true}
`

// A shape of room brings temperatures, which change nothing else.
func TestCoolingFollowsThePUEWithOrWithoutAHeatModel(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", pueSpec)
	w.run("run", "spec.yaml", "--out", "bare")
	w.run("run", "spec.yaml", "--out", "shaped", "--set", "room.rows=2")
	shaped := w.export("shaped", "runs")
	for i, run := range w.export("bare", "runs") {
		pue, computing := w.number(run["room.pue"]), w.number(run["computing_energy_kwh"])
		if !near(w.number(run["pue"]), pue) || !near(w.number(run["total_energy_kwh"]), pue*computing) {
			t.Errorf("at a PUE of %v: %v", pue, run)
		}
		for _, column := range []string{"facility_energy_kwh", "mean_response_s"} {
			if run[column] != shaped[i][column] || run[column] != shaped[i^1][column] {
				t.Errorf("run %d: %s is %s, with a shape %s, and under the other heuristic %s",
					i, column, run[column], shaped[i][column], shaped[i^1][column])
			}
		}
	}
	for table, columns := range map[string][]string{
		"runs": {"mean_supply_temp_c", "min_supply_temp_c"}, "summary": {"mean_supply_temp_c_mean"},
		"placements": {"rise_c"}, "timeline": {"peak_rise_c", "supply_temp_c"},
	} {
		for _, dir := range []string{"bare", "shaped"} {
			for _, row := range w.export(dir, table) {
				for _, column := range columns {
					if cell, found := row[column]; !found || (cell == "") != (dir == "bare") {
						t.Fatalf("%s: %s of %s is %q", dir, column, table, cell)
					}
				}
			}
		}
	}
	w.run("report", "bare")
	if page := w.read("bare", "report.html"); strings.Contains(page, "Heat map of the room") {
		t.Error("the report draws a room, though there is none")
	}
}

func TestAPUEIsRefusedBesideACurveOrBelowOne(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.expect(w.try("plan", "--set", "room.pue=0.9"), 2, "room.pue")
	for _, curve := range []string{"room.cop.c=2", "grid.room.cop.a=[0.0068, 0.007]"} {
		w.expect(w.try("plan", "--set", "room.pue=1.2", "--set", curve), 2, "room.pue", "excludes room.cop")
	}
}

func TestOnlyARoomWithNoHeatModelMayHaveOverTenThousandServers(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	servers := func(count int) string { return fmt.Sprintf("servers=[{type: a, count: %d, busy_w: 9}]", count) }
	w.expect(w.try("plan", "--set", servers(10_001)), 2, "set room.pue")
	w.expect(w.try("plan", "--set", servers(200_001), "--set", "room.pue=1.2"), 2, "200000")
	w.run("run", "--out", "out", "--set", servers(200_000), "--set", "room.pue=1.2",
		"--set", "workload.hours=0.001", "--set", "grid.seeds=1")
	if run := w.export("out", "runs")[0]; w.number(run["jobs"]) == 0 || !near(w.number(run["pue"]), 1.2) {
		t.Errorf("got %v", run)
	}
}

func TestWhatNeedsTemperaturesIsToldThatThereAreNone(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", `{room.pue: 1.5, objectives.own: peak_c, power.frequency: "where(supply_c > 20, 1, 0.9)",
  grid: {heuristic: [energy-aware, perf-aware/min-hr, own], placement: [loc, gsp1]}}`)
	said := w.run("plan", "spec.yaml").stderr
	for _, subject := range []string{"heuristic perf-aware/min-hr", "heuristic own", "power.frequency", "placement gsp1"} {
		if !strings.Contains(said, subject+" needs temperatures") {
			t.Errorf("no warning of %s:\n%s", subject, said)
		}
	}
	if count := strings.Count(said, "needs temperatures"); count != 4 {
		t.Errorf("%d warnings, want 4:\n%s", count, said)
	}
	w.expect(w.try("room", "spec.yaml", "--out", "room.csv"), 2, "no room to draw or save")
	if printed := w.run("room", "spec.yaml").stdout; strings.Contains(printed, "°C") {
		t.Errorf("room gives temperatures:\n%s", printed)
	}
	// Cooling takes the same, whatever the placement.
	watts := regexp.MustCompile(`(\d+) W\.\n`).FindStringSubmatch(w.run("place", "spec.yaml", "--out", "slots.csv").stdout)
	if shaped := w.run("place", "spec.yaml", "--set", "room.rows=2").stdout; watts == nil || strings.Count(shaped, watts[1]+" W") != 2 {
		t.Errorf("without a shape, place gives %v, and with one:\n%s", watts, shaped)
	}
	w.run("place", "spec.yaml", "--from", "slots.csv", "--json")
}

func TestAWastefulRoomGetsAWarningUnlessItsPUEWasGiven(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", "{servers: [{type: a, count: 50, base_w: 1400, busy_w: 10}], workload.hours: 1, grid.seeds: 1}")
	w.expect(w.try("run", "spec.yaml", "--out", "out"), 0, "PUE over 2", "set room.pue")
	if said := w.run("run", "spec.yaml", "--out", "out", "--set", "room.pue=2.5").stderr; strings.Contains(said, "PUE over") {
		t.Error(said)
	}
}
