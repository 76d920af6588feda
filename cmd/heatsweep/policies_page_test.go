package main

import (
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/sim/policy"
)

var fencedBlock = regexp.MustCompile("(?s)```(\\w+)\n(.*?)```")

func (w *workspace) page(name string) string {
	w.Helper()
	text, err := os.ReadFile(inCheckout(w, name))
	w.check(err)
	return string(text)
}

// carryOut saves, builds or runs each block of a text, in order. It returns how many runs each sweep simulated.
func (w *workspace) carryOut(text string) (simulated []int) {
	for _, block := range fencedBlock.FindAllStringSubmatch(text, -1) {
		first, rest, _ := strings.Cut(block[2], "\n")
		switch block[1] {
		case "yaml", "csv":
			w.write(strings.TrimPrefix(first, "# "), rest)
		case "sh":
			for line := range strings.Lines(block[2]) {
				if r := w.expect(w.shell(line), 0); strings.HasPrefix(line, "heatsweep run") {
					simulated = append(simulated, w.simulated(r))
				}
			}
		case "console":
			w.expect(w.shell(strings.TrimPrefix(first, "$ ")), exitBadInput, strings.TrimSpace(rest))
		case "go":
			w.write("main.go", block[2])
			if log, err := exec.Command("go", "build", "-ldflags=-w", "-o", w.path("own"), w.path("main.go")).CombinedOutput(); err != nil {
				w.Fatalf("%v\n%s", err, log)
			}
			w.expect(w.shell("./own"), 0)
		default:
			w.Errorf("a block of %s is not executed", block[1])
		}
	}
	return simulated
}

func TestThePageOnPoliciesRuns(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	simulated := w.carryOut(w.page("docs/policies.md"))
	if want := []int{180, 30, 40, 6, 1, 1}; !slices.Equal(simulated, want) {
		t.Errorf("the page's commands simulated %v runs, want %v", simulated, want)
	}
	if !w.exists("results/idea/report.html") || !w.exists("results/calm/report.html") {
		t.Error("a report is missing")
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
	w.run("run", "ageing.yaml", "--out", "ageing", "--set", "output.jobs=true", "--set", "grid.seeds=1")
	longestS, runs := map[string]float64{}, w.export("ageing", "runs")
	for _, job := range w.export("ageing", "jobs") {
		longestS[job["run_id"]] = max(longestS[job["run_id"]], w.number(job["start_s"])-w.number(job["release_s"]))
	}
	if shortestFirstS, ageingS := longestS[runs[0]["run_id"]], longestS[runs[1]["run_id"]]; ageingS >= shortestFirstS {
		t.Errorf("the longest wait is %v s with ageing, and %v s without", ageingS, shortestFirstS)
	}
}

func TestTheReadmesFormulaRuns(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	line := regexp.MustCompile(`heatsweep run .*objectives.*`).FindString(w.page("README.md"))
	if runs := w.simulated(w.expect(w.shell(line), 0)); runs != 20 {
		t.Errorf("%d runs", runs)
	}
}

func TestThePageListsEveryName(t *testing.T) {
	_, table, _ := strings.Cut(newWorkspace(t).page("docs/policies.md"), "## Names")
	table, _, _ = strings.Cut(table, "\n## ")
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
