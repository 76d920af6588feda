package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/output"
)

// writeDays writes a trace with a job every three hours, over so many days.
func (w *workspace) writeDays(name string, days float64) {
	text := "release_s,runtime_s,processors\n"
	for i := 0; float64(i) <= days*8; i++ {
		text += fmt.Sprintf("%d,%d,%d\n", i*10800, 600+i*7919%20000, 1+i%9)
	}
	w.write(name, text)
}

// periodsSpec has runs with three periods, with one and with none. Under ties: first the seeds are one
// simulation, and two traces are equal, so that their runs share their run_ids.
const periodsSpec = `servers: [{type: node, count: 3, processors: 4, busy_w: 5}]
scheduler: {ties: first}
grid:
  workload.trace: [weeks.csv, hours.csv, same-weeks.csv, days.csv]
  heuristic: [perf-aware, min-hr]
  seeds: 2
`

func newPeriodsWorkspace(t *testing.T) *workspace {
	w := newWorkspace(t)
	w.write("spec.yaml", periodsSpec)
	for name, days := range map[string]float64{"weeks.csv": 23, "same-weeks.csv": 23, "hours.csv": 0.5, "days.csv": 3} {
		w.writeDays(name, days)
	}
	return w
}

var periodsOfTrace = map[string]int{"weeks.csv": 3, "same-weeks.csv": 3, "hours.csv": 0, "days.csv": 1}

// wantPeriodsInOrder checks that each run_id of a table of runs has its periods once, and that there are no others.
func (w *workspace) wantPeriodsInOrder(runs, periods []row) {
	w.Helper()
	var want []string
	for _, run := range runs {
		for period := range periodsOfTrace[run["workload.trace"]] {
			if key := run["run_id"] + " " + strconv.Itoa(period); !slices.Contains(want, key) {
				want = append(want, key)
			}
		}
	}
	if got := mapped(periods, func(r row) string { return r["run_id"] + " " + r["period"] }); !slices.Equal(got, want) || len(want) == 0 {
		w.Errorf("the periods are\n%q, want\n%q", got, want)
	}
}

func TestPeriodsAreTheSameHoweverTheSweepIsSplit(t *testing.T) {
	t.Parallel()
	w := newPeriodsWorkspace(t)
	if r := w.run("run", "spec.yaml", "--out", "whole", "--workers", "1"); !strings.Contains(r.stdout, "periods.parquet") {
		t.Errorf("the table is not named:\n%s", r.stdout)
	}
	w.wantPeriodsInOrder(w.export("whole", "runs"), w.export("whole", "periods"))

	w.run("run", "spec.yaml", "--out", "sharded", "--shard", "2/3")
	partial := func(table string) []row {
		return w.parseCSV(w.run("export", "sharded", "--table", table, "--partial").stdout)
	}
	w.wantPeriodsInOrder(partial("runs"), partial("periods"))
	w.run("run", "spec.yaml", "--out", "sharded", "--shard", "0/3", "--workers", "3")
	w.run("run", "spec.yaml", "--out", "sharded", "--shard", "1/3")
	w.run("merge", "sharded")
	w.sameTables("sharded", "whole")

	w.run("run", "spec.yaml", "--out", "widened", "--set", "grid.workload.trace=hours.csv")
	w.expect(w.try("export", "widened", "--table", "periods"), exitBadInput, "has no periods", "meter.period_s")
	w.run("run", "spec.yaml", "--out", "widened", "--set", "grid.workload.trace=days.csv")
	w.expect(w.try("run", "spec.yaml", "--out", "widened"), 0, "Simulated 2 runs and reused 4")
	w.sameTables("widened", "whole")
	w.run("run", "spec.yaml", "--out", "widened", "--set", "grid.workload.trace=hours.csv")
	if w.exists("widened/periods.parquet") {
		t.Error("another sweep's periods stayed beside runs that have none")
	}

	w.check(os.Remove(w.path("sharded/periods.parquet")))
	w.expect(w.try("export", "sharded", "--table", "periods"), exitBadInput, "is missing", "heatsweep merge sharded")
	w.expect(w.try("run", "spec.yaml", "--out", "sharded"), 0, "Simulated 0 runs")
	w.sameTables("sharded", "whole")
}

func TestEveryRunIsReadWithItsPeriods(t *testing.T) {
	t.Parallel()
	w := newPeriodsWorkspace(t)
	w.run("run", "spec.yaml", "--out", "out")
	periods := w.export("out", "periods")
	for _, open := range []func(string) (*output.Folder, error){output.Scan, output.Open} {
		folder, err := open(w.path("out"))
		w.check(err)
		runs := 0
		for run, err := range folder.Runs() {
			w.check(err)
			own := slices.DeleteFunc(slices.Clone(periods), func(r row) bool { return r["run_id"] != run.ID })
			if want := periodsOfTrace[run.Axes[0].Text()]; len(run.Periods) != want {
				t.Fatalf("a run of %s has %d periods, want %d", run.Axes[0], len(run.Periods), want)
			}
			for i, values := range run.Periods {
				w.wantAbout(own[i], "facility_energy_kwh", values[8], 0)
			}
			runs++
		}
		if runs != 16 {
			t.Errorf("%d runs were read", runs)
		}
	}
}

func TestPlanCountsThePeriodsInTheSize(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	flags := []string{"--set", "meter.period_s=60", "--set", "grid.seeds=20"}
	var outline struct {
		Bytes float64 `json:"size_bytes"`
	}
	w.check(json.Unmarshal([]byte(w.run(append([]string{"plan", "--json"}, flags...)...).stdout), &outline))
	w.run(append([]string{"run", "--out", "out"}, flags...)...)
	size := len(w.read("out/periods.parquet"))
	for _, part := range w.glob("out/parts/*") {
		size += len(w.read("out/parts", filepath.Base(part)))
	}
	if ratio := outline.Bytes / float64(size); ratio < 0.5 || ratio > 2 {
		t.Errorf("plan expects %v bytes, and there are %d", outline.Bytes, size)
	}
}
