package main

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"
)

// referenceTolerance is relative. The reference files have twelve digits.
const referenceTolerance = 1e-9

func (w *workspace) reference(name string) []row {
	content, err := os.ReadFile(inCheckout(w, "sim/testdata/reference/"+name))
	w.check(err)
	return w.parseCSV(string(content))
}

func near(got, want float64) bool { return math.Abs(got-want) <= referenceTolerance*math.Abs(want) }

func TestMatchesTheIndependentImplementation(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", fmt.Sprintf(`
scheduler: {ties: first}
grid:
  workload.trace: [%q, %q]
  heuristic: [min-hr, coolest-inlet, perf-aware, energy-aware, thermal-aware, energy-marginal,
              energy-aware/perf-aware, min-hr/perf-aware, thermal-aware/perf-aware]
  fuzzy: [0, 0.3, 0.6, 1]
  placement: [loc, gsp1, gsp2, gsp3]
  seeds: 1
`, inCheckout(t, "sim/testdata/reference/light.csv"), inCheckout(t, "sim/testdata/reference/overloaded.csv")))
	w.run(append([]string{"run", "spec.yaml", "--out", "out"}, measuredRoom(t)...)...)

	ours := map[[4]string]row{}
	for _, r := range w.export("out", "runs") {
		trace := r["workload.trace"]
		ours[[4]string{trace[strings.LastIndexByte(trace, '/')+1:], r["placement"], r["heuristic"], r["fuzzy"]}] = r
	}
	theirs := w.reference("runs.csv")
	if len(theirs) != 144 || len(ours) != len(theirs) {
		t.Fatalf("%d rows, and the reference has %d", len(ours), len(theirs))
	}
	for _, want := range theirs {
		key := [4]string{want["trace"], want["placement"], want["heuristic"], want["fuzzy"]}
		for _, axis := range []string{"trace", "placement", "heuristic", "fuzzy"} {
			delete(want, axis)
		}
		for metric, value := range want {
			if got := ours[key][metric]; !near(w.number(got), w.number(value)) {
				t.Errorf("%v: %s = %s, want %s", key, metric, got, value)
			}
		}
	}

	types, peaksC := map[string][]string{}, map[string]float64{}
	for _, r := range w.export("out", "placements") {
		name := r["placement"]
		types[name], peaksC[name] = append(types[name], r["server_type"]), max(peaksC[name], w.number(r["rise_c"]))
	}
	for _, want := range w.reference("placements.csv") {
		name := want["placement"]
		if got := strings.Join(types[name], " "); got != want["server_type_by_slot"] || !near(peaksC[name], w.number(want["max_rise_c"])) {
			t.Errorf("%s peaks at %v with %s; want %v", name, peaksC[name], got, want)
		}
	}
}
