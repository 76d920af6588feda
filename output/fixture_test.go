package output

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/output/table"
)

var (
	null     = math.NaN()
	testAxes = []table.Column{{Name: "workload.trace", Kind: table.String}}
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// testRun has 7 jobs and the given mean response time; its other metrics are -1.
func testRun(heuristic string, seed int64, responseS float64) Run {
	run := Run{
		ID: fmt.Sprintf("%x%d", heuristic, seed), Load: 0.3, Fuzzy: null, Heuristic: heuristic, Placement: "loc",
		Seed: seed, Axes: []table.Value{table.Text("=a,\"b\".csv")}, Metrics: []float64{7, responseS},
	}
	for len(run.Metrics) < len(metrics) {
		run.Metrics = append(run.Metrics, -1)
	}
	return run
}

func testRuns() []Run {
	return []Run{
		testRun("b", 1, 10), testRun("b", 2, 20), testRun("b", 3, 60),
		testRun("a", 3, 61), testRun("a", 2, null), testRun("a", 1, 13),
		testRun("c", 1, 0.1),
	}
}

func writeResults(dir string, runs []Run) error {
	w, err := CreateResults(dir, testAxes)
	if err != nil {
		return err
	}
	defer w.Abort()
	for _, run := range runs {
		if err := w.Append(run); err != nil {
			return err
		}
	}
	return w.Close()
}

func writeTable(t *testing.T, path string, columns []table.Column, rows ...[]table.Value) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o755))
	w, err := table.Create(path, columns)
	must(t, err)
	for _, row := range rows {
		must(t, w.Append(row))
	}
	must(t, w.Close())
}

// testFolder writes a finished folder with a timeline and no jobs.
func testFolder(t *testing.T, runs []Run) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "my results")
	text, n := table.Text, table.Int
	writeTable(t, filepath.Join(dir, placementsFile), PlacementColumns(columnsOf(loadField)),
		[]table.Value{text("loc"), {}, n(0), text("fast"), n(300), n(4), n(0), n(1), n(2)},
		[]table.Value{text("loc"), {}, n(1), {}, n(0), n(5), n(0), n(1), n(3)},
		[]table.Value{text("joint"), table.Float(0.3), n(0), {}, n(0), n(6), n(0), n(1), n(2)})
	for _, run := range runs {
		writeTable(t, filepath.Join(dir, "timeline", run.ID+".parquet"), TimelineColumns()[:9], // as format 1 has them
			[]table.Value{text(run.ID), n(0), n(1), n(0), n(4), n(500), n(90), n(3), n(22)})
	}
	must(t, writeResults(dir, runs))
	hashes, err := HashTables(dir)
	must(t, err)
	must(t, WriteManifest(dir, Manifest{FormatVersion: FormatVersion, Command: "heatsweep run s.yaml", Complete: true, Tables: hashes}))
	return dir
}

// records parses CSV into a map for each row.
func records(t *testing.T, text string) (rows []map[string]string) {
	t.Helper()
	lines, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	must(t, err)
	for _, line := range lines[1:] {
		row := map[string]string{}
		for i, name := range lines[0] {
			row[name] = line[i]
		}
		rows = append(rows, row)
	}
	return rows
}

func exported(t *testing.T, dir, name string) string {
	t.Helper()
	var out strings.Builder
	must(t, Export(&out, dir, name))
	return out.String()
}
