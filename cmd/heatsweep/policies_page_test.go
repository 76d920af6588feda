package main

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/sim/policy"
)

func TestThePageOnPoliciesRuns(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	simulated := w.carryOut(w.page("docs/policies.md"))
	if want := []int{50, 10, 1, 1}; !slices.Equal(simulated, want) {
		t.Errorf("the page's commands simulated %v runs, want %v", simulated, want)
	}
	if !w.exists("results/calm/report.html") {
		t.Error("the Go policy has no report")
	}
	edited := w.run("run", "known.yaml", "--out", "results/known", "--set", "objectives.edp=power_w * duration_s ** 3")
	if runs := w.simulated(edited); runs != 10 {
		t.Errorf("editing one formula simulated %d runs", runs)
	}
	ends := mapped(w.export("results/edf", "jobs"), func(r row) string { return r["job"] + " " + r["end_s"] })
	if want := []string{"0 3600", "2 7200", "1 10800"}; !slices.Equal(ends, want) {
		t.Errorf("by earliest deadline, the jobs end as %q", ends)
	}
	watts := map[string]float64{}
	for _, share := range w.export("results/joules", "jobs") {
		watts[share["job_id"]] += w.number(share["power_w"])
	}
	if !near(watts["1"], 100) || !near(watts["2"], 50) {
		t.Errorf("the measured jobs draw %v", watts)
	}
	w.run("run", "orders.yaml", "--out", "ageing", "--set", "output.jobs=true", "--set", "grid.seeds=1")
	longestS, runs := map[string]float64{}, w.export("ageing", "runs")
	for _, job := range w.export("ageing", "jobs") {
		longestS[job["run_id"]] = max(longestS[job["run_id"]], w.number(job["start_s"])-w.number(job["release_s"]))
	}
	if shortestFirstS, ageingS := longestS[runs[0]["run_id"]], longestS[runs[1]["run_id"]]; ageingS >= shortestFirstS {
		t.Errorf("the longest wait is %v s with ageing, and %v s without", ageingS, shortestFirstS)
	}
}

func TestThePageListsEveryName(t *testing.T) {
	table := newWorkspace(t).section("docs/policies.md", "Names")
	for _, name := range policy.ServerScope.Names() {
		if !strings.Contains(table, "`"+name+"`") {
			t.Errorf("docs/policies.md lacks %s", name)
		}
	}
}

func TestThePagesFormulasGiveTheBuiltInResults(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	_, table, _ := strings.Cut(w.page("docs/policies.md"), "| Objective | Formula |")
	table, _, _ = strings.Cut(table, "\n\n")
	args, heuristics := []string{"run", "--out", "out", "--set", "grid.seeds=1"}, []string{}
	for _, match := range regexp.MustCompile("`(.+)` \\| `(.+)`").FindAllStringSubmatch(table, -1) {
		args = append(args, "--set", "objectives.my-"+match[1]+"="+match[2])
		heuristics = append(heuristics, match[1], "my-"+match[1])
	}
	w.run(append(args, "--set", "grid.heuristic="+strings.Join(heuristics, ","))...)
	rows := w.export("out", "runs")
	for pair := range slices.Chunk(rows, 2) {
		if pair[0]["total_energy_kwh"] != pair[1]["total_energy_kwh"] {
			t.Errorf("%s differs from its formula", pair[0]["heuristic"])
		}
	}
	if len(rows) != 2*len(policy.Names()) {
		t.Errorf("the page lists %v", heuristics)
	}
}
