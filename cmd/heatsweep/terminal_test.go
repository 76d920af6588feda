package main

import (
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/heatsweep/heatsweep/output/table"
)

// fitsATerminal also checks that some long words are whole.
func (w *workspace) fitsATerminal(printed string, words ...string) {
	w.Helper()
	for line := range strings.Lines(printed) {
		if utf8.RuneCountInString(line) > terminalColumns+1 || strings.HasSuffix(line, "±\n") {
			w.Errorf("the line %q", line)
		}
	}
	for _, word := range words {
		if !strings.Contains(printed, word) {
			w.Errorf("%s is broken or missing in\n%s", word, printed)
		}
	}
}

func (w *workspace) summaryOnATerminal(dir string) string {
	w.Helper()
	summary, err := readSummary(w.path(dir))
	w.check(err)
	var printed strings.Builder
	summary.print(&printed, true)
	return printed.String()
}

const longHeuristic = "energy-aware@0.2/thermal-aware/perf-aware"

func TestTheTablesOfPlanAndRunFitATerminal(t *testing.T) {
	t.Parallel()
	for heuristic, axes := range map[string]string{
		"min-hr":      "",
		longHeuristic: "load: [0.2, 0.3], placement: [loc, gsp1], room.redline_c: [22, 25], scheduler.queue: [sjf, easy],",
	} {
		w := newWorkspace(t)
		w.write("spec.yaml", "{workload: {hours: 0.2, horizon_s: 1e9}, electricity: {carbon: 300, price: 0.2},\n"+
			"grid: {"+axes+" heuristic: [uniform, energy-aware/perf-aware, "+heuristic+"], seeds: 2}}")
		w.fitsATerminal(w.run("plan", "spec.yaml").stdout, heuristic)
		w.run("run", "spec.yaml", "--out", "out")
		printed := w.summaryOnATerminal("out")
		energyKWh, _, _ := strings.Cut(w.export("out", "summary")[0]["facility_energy_kwh_mean"], ".")
		w.fitsATerminal(printed, heuristic, " "+energyKWh[:5])
		if !regexp.MustCompile(`facility +carbon +cost +response +dynamic`).MatchString(printed) {
			t.Errorf("want the bill first:\n%s", printed)
		}
	}
}

func TestTheTablesOfPlaceFitATerminal(t *testing.T) {
	t.Parallel()
	const hot, cool = "dell-poweredge-r760xa-with-four-gpus", "supermicro-storage-server-with-36-disks"
	const file = "placements/as-built-in-the-second-machine-room-in-2024.csv"
	w := newWorkspace(t)
	w.write("spec.yaml", "{room: {rows: 1, racks: 20, height: 2}, placement: {steps: 100},\n"+
		"servers: [{type: "+hot+", count: 20, busy_w: 30}, {type: "+cool+", count: 20, busy_w: 3}]}")
	w.write(file, "")
	w.fitsATerminal(w.run("place", "spec.yaml", "--set", "grid.placement=gsp3", "--out", file).stdout, hot, cool)
	w.fitsATerminal(w.run("place", "spec.yaml", "--from", file).stdout, "("+hot+")", "("+cool+")")
}

// The lines are those that the first release printed.
func TestPipedRunGivesEachGridPointOneLine(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	args := withSettings([]string{"run", "--out", "out"}, "grid.heuristic=uniform,"+longHeuristic, "grid.load=0.2", "grid.seeds=2")
	const want = `load  heuristic                                  fuzzy  placement  response (s)  energy (kWh)  cooling (kWh)  supply (°C)
0.2   uniform                                           loc        2799 ± 1798   43.5 ± 18.4   10.9 ± 5.4     21.7 ± 0.8
0.2   energy-aware@0.2/thermal-aware/perf-aware  0      loc        3771 ± 1580   28.1 ± 20.7   5.9 ± 4.7      22.7 ± 0.4

In out: runs.parquet, summary.parquet, summary.csv, placements.parquet, manifest.json
`
	if got := w.run(args...).stdout; !strings.HasPrefix(got, want) {
		t.Errorf("got\n%s", got)
	}
	header, _, _ := strings.Cut(w.run(withSettings(args, "electricity.price=0.2")...).stdout, "\n")
	if !regexp.MustCompile(`supply \(°C\) +facility energy \(kWh\) +cost$`).MatchString(header) {
		t.Errorf("with a price, got %s", header)
	}
}

func TestRunShowsNoIntervalOverTheSeedsOfATrace(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("jobs.csv", "release_s,runtime_s,processors\n0,3600,4\n60,3600,8\n")
	piped := w.run("run", "--set", "workload.trace=jobs.csv", "--set", "grid.heuristic=uniform", "--out", "out").stdout
	if printed := piped + w.summaryOnATerminal("out"); strings.Contains(printed, "±") || w.export("out", "summary")[0]["count"] != "10" {
		t.Errorf("got\n%s", printed)
	}
}

func TestAColumnIsHiddenOnlyIfTheScenarioFixesIt(t *testing.T) {
	s := summaryStart{
		columns: []string{"site"}, scenarios: map[string][]string{"site": {"load"}},
		rows: [][]table.Value{{table.Text("de")}, {table.Text("de")}, {table.Text("fr")}},
	}
	if !s.isImplied("load", []string{"1", "1", "2"}) || s.isImplied("load", []string{"1", "2", "2"}) ||
		s.isImplied("fuzzy", []string{"1", "1", "2"}) {
		t.Error("want it hidden only if the scenarios set it, and it has one value in each")
	}
}
