package main

import (
	"math"
	"os"
	"slices"
	"strings"
	"testing"
)

const setUpsAtTwoSites = `
objectives: {timely: duration_s * (power_w + w)}
workload: {hours: 2, horizon_s: 20h}
grid: {load: 0.3, seeds: 5}
scenarios:
  site:
    de: {electricity.carbon: 380, room.pue: 1.4}
    fr: {electricity.carbon: 55, room.pue: 1.2}
  policy:
    today: {heuristic: uniform}
    packed: {heuristic: consolidate}
    sleepy: {heuristic: consolidate, power.sleep_after_s: 10m}
    slow: {power.frequency: 0.8}
    balanced: {heuristic: energy-aware/perf-aware, fuzzy: 0.6}
    mine: {heuristic: timely, params.w: 100}
`

// ranked reports on the folder "out", and returns the findings on one line and the ranking.
func (w *workspace) ranked(flags ...string) (findings string, rows []row) {
	w.Helper()
	printed := w.run(append([]string{"report", "out", "--metric", "carbon_kg"}, flags...)...).stdout
	return strings.Join(strings.Fields(printed), " "), w.parseCSV(w.read("out/ranking.csv"))
}

// cellsOf joins some columns of the rows that have a value in another.
func cellsOf(rows []row, where, value string, columns ...string) string {
	var cells []string
	for _, r := range rows {
		for _, column := range columns {
			if r[where] == value {
				cells = append(cells, r[column])
			}
		}
	}
	return strings.Join(cells, " ")
}

func TestSixSetUpsAreRankedByNameWithinEachSite(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", setUpsAtTwoSites)
	w.run("run", "spec.yaml", "--out", "out")
	findings, rows := w.ranked("--minimize", "carbon_kg")
	for _, site := range []string{"de", "fr"} {
		if ranks := cellsOf(rows, "site", site, "rank"); ranks != "1 2 3 4 5 6" {
			t.Errorf("at %s the ranks are %s", site, ranks)
		}
		if !strings.Contains(findings, "At site "+site+": “sleepy” saves most in carbon") {
			t.Errorf("the findings lack %s: %s", site, findings)
		}
	}
	if got := cellsOf(rows, "is_baseline", "true", "site", "policy", "heuristic", "room.pue"); got != "de today uniform 1.4 fr today uniform 1.2" {
		t.Errorf("the baselines are %s", got)
	}
	for _, figure := range []string{"energy", "pareto", "metrics"} {
		text := w.svgText("out/figures/" + figure + ".svg")
		lacks := func(name string) bool { return !strings.Contains(text, name) }
		if slices.ContainsFunc([]string{"today", "packed", "sleepy", "slow", "balanced", "mine", "site de", "site fr"}, lacks) ||
			!lacks("consolidate") || !lacks("room.pue") {
			t.Errorf("the figure %s should have the names, and not what they imply: %s", figure, text)
		}
	}

	_, rows = w.ranked("--minimize", "carbon_kg", "--compare", "site", "--baseline", "heuristic=consolidate,power.sleep_after_s=600")
	if got := cellsOf(rows, "rank", "1", "site", "policy") + ", " + cellsOf(rows, "is_baseline", "true", "site", "policy"); got != "fr sleepy, de sleepy" {
		t.Errorf("across the sites, the leader and the baseline are %s", got)
	}
}

func TestScenariosOfOneAxisCompeteOnlyUnderEqualConditions(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", `{workload: {hours: 1, horizon_s: 20h}, grid.seeds: 3, electricity.carbon: 100, scenarios.setup: {
  today: {}, sleepy: {power.sleep_after_s: [1m, 1h]}, hoped: {server.idle_w: 20}, both: {server.idle_w: 20, power.sleep_after_s: 1m},
  fewer: {server.count: 5}}}`)
	w.run("run", "spec.yaml", "--out", "out")
	_, rows := w.ranked("--baseline", "today")
	// Fewer servers get fewer jobs at a load, so they are a case of their own too.
	if got := cellsOf(rows, "rank", "1", "setup", "power.sleep_after_s"); got != "fewer never both 60 sleepy 60" {
		t.Errorf("the leaders are %s", got)
	}
	if got := cellsOf(w.parseCSV(w.read("out/differences.csv")), "metric", "jobs", "setup"); got != "sleepy sleepy" {
		t.Errorf("today is subtracted from %s", got)
	}
}

func TestAGoalMayBeAFormulaOrMaximized(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", setUpsAtTwoSites)
	w.run("run", "spec.yaml", "--out", "out", "--set", "scenarios.site.fr=null")
	means := map[string]float64{}
	for _, run := range w.export("out", "runs") {
		means[run["policy"]] += w.number(run["total_energy_kwh"]) * w.number(run["mean_response_s"]) / 5
	}
	const formula = "total_energy_kwh * mean_response_s"
	for flag, sign := range map[string]float64{"--minimize": 1, "--maximize": -1} {
		findings, rows := w.ranked(flag, formula)
		for i, row := range rows {
			mean, gain := means[row["policy"]], sign*(means["today"]-means[row["policy"]])
			if math.Abs(w.number(row["goal_mean"])/mean-1) > 1e-12 || math.Abs(w.number(row["saving"])-gain) > 1e-9*mean ||
				row["metric"] != formula || i > 0 && sign*mean < sign*means[rows[i-1]["policy"]] {
				t.Errorf("%s: row %d is %v, want a mean of %v and a saving of %v", flag, i, row, mean, gain)
			}
		}
		want := map[float64]string{1: "the lowest ", -1: "the highest "}[sign] + formula
		if !strings.Contains(findings, want) || !strings.Contains(findings, flag+" '"+formula+"'") {
			t.Errorf("%s: %s", flag, findings)
		}
	}
	for goal, want := range map[string]string{
		"carbon_kg * nothing": `unknown name "nothing"`, "1 + 2": "names no metric", "jobs / 0": "no finite value",
		"2 * electricity_cost": "no values for", "cop(jobs)": "needs a room", "nothing": `no metric "nothing"`,
	} {
		w.expect(w.try("report", "out", "--maximize", goal), exitBadInput, "--maximize", want)
	}
	w.expect(w.try("report", "out", "--maximize", "jobs", "--minimize", "pue"), exitBadInput, "one goal")
}

// writeDesign writes a spec whose table and scenarios name files, and run the same with other seeds.
func (w *workspace) writeDesign() {
	w.write("few.csv", "type,count\ni7-4600U,6\ne5-2697v2,6\n")
	w.write("jobs.csv", "release_s,application,processors\n0,fft,4\n5,tar,2\n")
	w.write("design.csv", "name,servers,workload.trace,server.idle_w\nplain,,,\nfew,few.csv,,100\nlogged,few.csv,jobs.csv,\n")
	w.write("spec.yaml", `{grid.seeds: 3, output.jobs: true, workload.hours: 0.2, scenarios: {point: design.csv,
  policy: {a: {heuristic: [uniform, min-hr]}, b: {heuristic: min-hr, seeds: [7, 2]}}}}`)
}

func TestScenariosShardAndResumeWithoutTheirTables(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.writeDesign()
	w.expect(w.try("run", "spec.yaml", "--out", "whole"), 0, "Simulated 21 runs")
	w.run("run", "spec.yaml", "--out", "out", "--shard", "1/3")
	if status := w.status("out"); status.Runs != 24 || status.Done != int64(len(w.parseCSV(w.run("export", "out", "--partial").stdout))) {
		t.Errorf("got %+v", status)
	}
	for _, name := range []string{"spec.yaml", "design.csv", "few.csv"} {
		w.check(os.Remove(w.path(name)))
	}
	w.run("run", "--resume", "--out", "out")
	for _, name := range []string{"runs.parquet", "summary.csv", "placements.parquet"} {
		if w.read("out", name) != w.read("whole", name) {
			t.Errorf("%s differs", name)
		}
	}
	if files := w.glob("out/jobs/*"); len(files) != 21 {
		t.Errorf("there are %d tables of jobs, want one for each run_id", len(files))
	}
}
