package main

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestTheRouteThroughThePaper(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.carryOut(w.page("docs/reproduce.md"))
	claims, table := w.parseCSV(w.read("results/paper/claims.csv")), w.section("docs/paper.md", "Verdicts")
	if len(claims) != 22 {
		t.Errorf("%d claims were judged", len(claims))
	}
	for _, claim := range claims {
		_, line, _ := strings.Cut(table, "\n| "+claim["claim"]+" | ")
		if line, _, _ = strings.Cut(line, "\n"); !strings.Contains(line, claim["verdict"]) {
			t.Errorf("claim %s is %s, but docs/paper.md has %q", claim["claim"], claim["verdict"], line)
		}
	}
}

func TestTheRouteToAPolicy(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	if got, want := w.carryOut(w.page("docs/try-a-policy.md")), []int{50, 10, 20}; !slices.Equal(got, want) {
		t.Errorf("the page's commands simulated %v runs, want %v", got, want)
	}
}

func TestTheRouteToYourOwnCluster(t *testing.T) {
	t.Parallel()
	w := inExampleCluster(t)
	page := w.page("docs/own-cluster.md")
	w.carryOut(page)
	for _, r := range w.parseCSV(w.read("timeout", "ranking.csv")) {
		mean := func(metric string) float64 { return w.number(r[metric+"_mean"]) }
		want := fmt.Sprintf("| %s | %.0f | %.0f | %.0f | %.0f |\n", r["power.sleep_after_s"],
			mean("facility_energy_kwh"), mean("electricity_cost"), mean("mean_wait_s"), mean("boots"))
		if r["watts"] == "fitted" && !strings.Contains(page, want) {
			t.Errorf("the page lacks %s", want)
		}
		if r["watts"] == "fitted" && r["power.sleep_after_s"] == "3600" {
			likely := fmt.Sprintf("for an hour, %.0f to %.0f%%", w.number(r["next_pct_low"]), w.number(r["next_pct_high"]))
			if !strings.Contains(page, likely) {
				t.Errorf("the page lacks %q", likely)
			}
		}
	}
	// The page's sacct command is the one that a refusal names.
	w.write("short.txt", "JobID|State\n")
	_, cure, _ := strings.Cut(w.expect(w.try("trace", "short.txt"), exitBadInput).stderr, "TZ=")
	if cure == "" || !strings.Contains(page, "TZ="+cure) {
		t.Errorf("the page lacks %q", cure)
	}
}

func TestThePagesExampleOfYourOwnRoom(t *testing.T) {
	t.Parallel()
	w := inExampleCluster(t)
	w.carryOut(w.section("docs/room.md", "Your own room"))
	report := w.read("heat", "report.html")
	for _, name := range []string{"thermal-aware", "energy-aware/perf-aware", "gsp1", "<figure"} {
		if !strings.Contains(report, name) {
			t.Errorf("the report lacks %s", name)
		}
	}
}

func TestTheReadmesOwnSweep(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	commands, _, _ := strings.Cut(w.section("README.md", "Run a sweep"), "```python")
	if w.carryOut(commands); !w.exists("results/mine/report.html") {
		t.Error("there is no report")
	}
}
