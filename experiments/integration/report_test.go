//go:build integration

package integration_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// firstRow returns the first row of a CSV table, by column.
func firstRow(t *testing.T, text string) func(column string) string {
	t.Helper()
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	must(t, err)
	return func(column string) string { return records[1][slices.Index(records[0], column)] }
}

func parsed(t *testing.T, text string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(text, 64)
	must(t, err)
	return x
}

func TestPointingAndTogglingInChromium(t *testing.T) {
	const hostile = `"><img src=x onerror=alert(1)>&amp;'高速.csv`
	dir := t.TempDir()
	for name, content := range map[string]string{
		hostile:     "type,count,processors,base_w,speed,busy_w\n</title><script>alert(2)</script>,3,4,90,1,5\n",
		"plain.csv": "type,count,processors,base_w,speed,busy_w\nplain,3,4,120,1,9\n",
		"jobs.csv":  "release_s,runtime_s,processors\n0,600,3\n90,3000,6\n200,900,1\n",
		"spec.yaml": fmt.Sprintf(`{workload: {trace: jobs.csv}, output: {jobs: true, timeline: true},
grid: {servers: [%q, plain.csv], room.redline_c: [22, 25], heuristic: uniform, seeds: 3}}`, hostile),
	} {
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o644))
	}
	out := filepath.Join(dir, "out")
	mustExecute(t, binary, "run", filepath.Join(dir, "spec.yaml"), "--out", out)
	mustExecute(t, binary, "report", out)
	page := filepath.Join(out, "report.html")
	mustExecute(t, python, "open_report.py", page)
	said := mustExecute(t, python, "use_report.py", page, "metrics", "servers "+hostile)
	energyKWh := parsed(t, firstRow(t, export(t, out, "summary"))("facility_energy_kwh_mean"))
	if want := fmt.Sprintf("%s\nroom.redline_c: 22\nFacility energy: %.5g kWh", hostile, energyKWh); strings.Count(said, want) != 2 {
		t.Errorf("want %q at both widths, got:\n%s", want, said)
	}
}

func TestEvalysDrawsTheBatsimExport(t *testing.T) {
	out := filepath.Join(t.TempDir(), "out")
	mustExecute(t, binary, "run", "../own-cluster/sweep.yaml", "--out", out, "--set", "output.jobs=true", "--set", "grid.seeds=1",
		"--set", "workload.max_jobs=400") // evalys takes minutes to draw all ten weeks
	run := firstRow(t, export(t, out, "runs"))
	jobs := tempFile(t, "jobs.csv", mustExecute(t, binary, "export", out, "--table", "jobs", "--run", run("run_id")[:8], "--format", "batsim"))
	picture := filepath.Join(t.TempDir(), "jobs.png")
	var count, boxes, busyS float64
	_, err := fmt.Sscan(mustExecute(t, python, "draw_with_evalys.py", jobs, picture), &count, &boxes, &busyS)
	must(t, err)
	const processors = 1120
	wantS := parsed(t, run("utilization")) * processors * parsed(t, run("makespan_s"))
	if count != parsed(t, run("jobs")) || boxes < count || math.Abs(busyS/wantS-1) > 1e-9 {
		t.Errorf("evalys has %v jobs in %v boxes, for %v processor-seconds; want %s jobs and %v", count, boxes, busyS, run("jobs"), wantS)
	}
	_, err = os.Stat(picture)
	must(t, err)
}
