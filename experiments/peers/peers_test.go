//go:build integration

// Package peers_test checks that the peers simulate what heatsweep does. PYTHON
// names an interpreter with experiments/requirements.txt installed; g++,
// pkg-config and SimGrid must be installed too.
package peers_test

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/experiments/internal/shareddata"
)

const (
	reference = "../../sim/testdata/reference/"
	tolerance = 1e-9
)

var python = cmp.Or(os.Getenv("PYTHON"), "python3")

func execute(t *testing.T, line ...string) string {
	t.Helper()
	var stderr bytes.Buffer
	command := exec.CommandContext(t.Context(), line[0], line[1:]...)
	command.Stderr = &stderr
	stdout, err := command.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s", line[:2], err, &stderr)
	}
	return string(stdout)
}

func buildHeatsweep(t *testing.T) string {
	t.Helper()
	binary := filepath.Join(t.TempDir(), "heatsweep")
	execute(t, "go", "build", "-o", binary, "../../cmd/heatsweep")
	return binary
}

type row map[string]string

func parseRows(t *testing.T, text string) []row {
	t.Helper()
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil || len(records) < 2 {
		t.Fatalf("no table in %q: %v", text, err)
	}
	rows := make([]row, len(records)-1)
	for i, record := range records[1:] {
		rows[i] = row{}
		for j, field := range record {
			rows[i][records[0][j]] = field
		}
	}
	return rows
}

// compare checks the given columns: numbers to the tolerance, and text exactly.
func compare(t *testing.T, got, want row, columns ...string) {
	t.Helper()
	for _, column := range columns {
		if got[column] == want[column] {
			continue
		}
		a, errA := strconv.ParseFloat(got[column], 64)
		b, errB := strconv.ParseFloat(want[column], 64)
		if errA != nil || errB != nil || !(math.Abs(a-b) <= tolerance*math.Abs(b)) {
			t.Errorf("%s is %q, want %v", column, got[column], want)
		}
	}
}

// The benchmark stops unless each heuristic's waits and cooling agree.
func TestSimPyMatchesUsOnWideJobs(t *testing.T) {
	atlas := shareddata.Path(t, "swf/LLNL-Atlas.swf.gz")
	printed := execute(t, python, "bench_wide.py", "--heatsweep", buildHeatsweep(t), "--log", atlas, "--jobs", "1500")
	if !regexp.MustCompile(`(?s)1,500 jobs.*kernel takes [\d.]+.*\npue-and-sleep.*\nenergy-aware( +[\d.]+){5}`).MatchString(printed) {
		t.Errorf("got\n%s", printed)
	}
}

func TestSimPyMatchesTheReference(t *testing.T) {
	measuredRoom := shareddata.Path(t, "matrices/room50.txt")
	text, err := os.ReadFile(reference + "runs.csv")
	if err != nil {
		t.Fatal(err)
	}
	wanted := parseRows(t, string(text))
	line := []string{python, "simpy_peer.py", reference + "light.csv", reference + "overloaded.csv", "--matrix", measuredRoom}
	runs := parseRows(t, execute(t, append(line, strings.Fields(`
		--scale 5.7 --transpose --ties first --placement loc gsp1 gsp2 gsp3 --fuzzy 0 0.3 0.6 1
		--heuristic min-hr coolest-inlet perf-aware energy-aware thermal-aware energy-marginal
		energy-aware/perf-aware min-hr/perf-aware thermal-aware/perf-aware`)...)...))
	if len(runs) != 144 || len(wanted) != 144 {
		t.Fatalf("SimPy made %d runs and the reference has %d, want 144", len(runs), len(wanted))
	}
	key := func(r row) [4]string { return [4]string{r["trace"], r["placement"], r["heuristic"], r["fuzzy"]} }
	for _, want := range wanted {
		i := slices.IndexFunc(runs, func(run row) bool { return key(run) == key(want) })
		if i < 0 {
			t.Fatalf("SimPy did not run %v", key(want))
		}
		compare(t, runs[i], want, slices.Sorted(maps.Keys(want))...)
	}
}

func tempFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o755); err != nil {
		t.Fatal(err)
	}
	return path
}

// ourRuns plays a trace on heatsweep, in the built-in room with ties to the lowest slot.
func ourRuns(t *testing.T, heatsweep, trace, grid string) []row {
	t.Helper()
	spec := tempFile(t, "spec.yaml", "scheduler: {ties: first}\ngrid: {seeds: 1, "+grid+"}\n")
	dir := filepath.Join(t.TempDir(), "results")
	execute(t, heatsweep, "run", spec, "--out", dir, "--set", "workload.trace="+trace)
	return parseRows(t, execute(t, heatsweep, "export", dir, "--table", "runs"))
}

func TestSimPyMatchesUsWhereTheReferenceIsSilent(t *testing.T) {
	heatsweep, matrix := buildHeatsweep(t), filepath.Join(t.TempDir(), "room.txt")
	execute(t, heatsweep, "room", "--out", matrix)
	heuristics := []string{"uniform", "min-hr/coolest-inlet/energy-marginal", "energy-aware@0.2/thermal-aware/perf-aware"}
	line := []string{python, "simpy_peer.py", reference + "light.csv", "--matrix", matrix, "--ties", "first"}
	runs := parseRows(t, execute(t, slices.Concat(line, strings.Fields("--fuzzy -1 0.4 2 --heuristic"), heuristics)...))
	ours := ourRuns(t, heatsweep, reference+"light.csv", "fuzzy: [-1, 0.4, 2], heuristic: ["+strings.Join(heuristics, ", ")+"]")
	if len(runs) != 7 || len(ours) != 7 {
		t.Fatalf("SimPy made %d runs and heatsweep %d, want 7", len(runs), len(ours))
	}
	for i, run := range runs {
		compare(t, run, ours[i], "heuristic", "fuzzy", "mean_response_s", "total_energy_kwh", "min_supply_temp_c")
	}
}

// The overloaded trace has a long queue and many events that share an instant.
func TestSimGridMatchesOurResponseTime(t *testing.T) {
	heatsweep, peer := buildHeatsweep(t), filepath.Join(t.TempDir(), "peer")
	flags := strings.Fields(execute(t, "pkg-config", "--cflags", "--libs", "simgrid"))
	execute(t, append([]string{"g++", "-std=c++17", "-Wall", "-Wextra", "-Werror", "simgrid/peer.cpp", "-o", peer}, flags...)...)

	traces := []string{reference + "light.csv", reference + "overloaded.csv"}
	runs := parseRows(t, execute(t, append([]string{peer}, traces...)...))
	if len(runs) != len(traces) {
		t.Fatalf("SimGrid made %d runs, want %d", len(runs), len(traces))
	}
	for i, trace := range traces {
		compare(t, runs[i], ourRuns(t, heatsweep, trace, "heuristic: perf-aware")[0], "jobs", "mean_response_s")
	}
}

func TestTheBenchmarkRefusesAnEngineThatDisagrees(t *testing.T) {
	t.Setenv("ENGINE", buildHeatsweep(t))
	colder := tempFile(t, "colder", "#!/bin/sh\nHEATSWEEP_ROOM_REDLINE_C=24.999 exec \"$ENGINE\" \"$@\"\n")
	printed, err := exec.CommandContext(t.Context(), python, "bench.py", "--heatsweep", colder, "--quick").CombinedOutput()
	if err == nil || !bytes.Contains(printed, []byte("in SimPy and")) {
		t.Errorf("got %v:\n%s", err, printed)
	}
}

// This checks that every figure is printed, and not how large any is.
func TestTheBenchmarkRunsToItsEnd(t *testing.T) {
	printed := execute(t, python, "bench.py", "--heatsweep", buildHeatsweep(t), "--quick")
	for _, pattern := range []string{
		`SimPy agrees with heatsweep on 18 runs`,
		`SimGrid agrees with heatsweep on 2 runs`,
		`\nthermal-aware/perf-aware +[\d,]+ +[\d,]+ +[\d.]+ \(`,
		`\ngeometric mean +[\d.]+ \(`,
		`\nminimum +[\d.]+ \(`,
		`SimGrid +ratio\nperf-aware +[\d,]+ +[\d,]+ +[\d.]+ \(`,
		`\ntwo processes +[\d,]+|Only one CPU`,
	} {
		if !regexp.MustCompile(pattern).MatchString(printed) {
			t.Errorf("no %q in:\n%s", pattern, printed)
		}
	}
}
