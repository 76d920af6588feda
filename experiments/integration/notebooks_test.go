//go:build integration

package integration_test

import (
	"cmp"
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/output"
)

// The grid points of each figure: six heuristics at ten loads; and those six
// with eleven fuzzy factors, at three loads.
const figure3Points, figure6Points = 6 * 10, (6 + 11) * 3

// checkNumbers compares a CSV of grid points under LOC with the summary. Each
// row's columns that are named after metrics hold means; so does "mean", of the
// metric in "metric".
func checkNumbers(t *testing.T, path string, wantValues int) {
	t.Helper()
	const tolerance = 1e-11 // R writes 15 digits
	folder, err := output.Open(paperDir)
	must(t, err)
	values := 0
	for _, row := range readCSV(t, path) {
		point, _ := folder.Find(number(row["load"]), row["heuristic"], number(row["fuzzy"]), "loc")
		for column, text := range row {
			e := point.Mean(cmp.Or(row["metric"], column))
			want, isValue := map[string]float64{"mean": e.Mean, "half_width": e.High - e.Mean}[column]
			if row["metric"] == "" {
				want, isValue = e.Mean, e.N > 0
			}
			if isValue && math.Abs(number(text)-want) <= tolerance*math.Abs(e.Mean) {
				values++
			} else if isValue {
				t.Errorf("%s of %v: want %v", column, row, want)
			}
		}
	}
	if values != wantValues {
		t.Errorf("%s has %d right values, want %d", filepath.Base(path), values, wantValues)
	}
}

func readCSV(t *testing.T, path string) []map[string]string {
	t.Helper()
	text, err := os.ReadFile(path)
	must(t, err)
	lines, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	must(t, err)
	rows := make([]map[string]string, len(lines)-1)
	for i := range rows {
		rows[i] = map[string]string{}
		for j, name := range lines[0] {
			rows[i][name] = lines[i+1][j]
		}
	}
	return rows
}

func number(text string) float64 {
	if x, err := strconv.ParseFloat(text, 64); err == nil {
		return x
	}
	return math.NaN()
}

func TestNotebookRedrawsFigures3And6(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("RESULTS", paperDir)
	t.Setenv("NUMBERS", dir)
	const saveNumbers = `means.to_csv(Path(os.environ["NUMBERS"], "means.csv"))
curves.assign(heuristic=CHAIN).to_csv(Path(os.environ["NUMBERS"], "curves.csv"))`
	if pictures := mustExecute(t, python, "run_notebook.py", "../notebooks/figures.ipynb", saveNumbers); pictures != "2\n" {
		t.Errorf("the notebook drew %s pictures", pictures)
	}
	checkNumbers(t, filepath.Join(dir, "means.csv"), 6*figure3Points)
	checkNumbers(t, filepath.Join(dir, "curves.csv"), 2*11*3)
}

func checkRScript(t *testing.T, runs string) {
	t.Helper()
	dir := t.TempDir()
	mustExecute(t, "Rscript", "../notebooks/figures.R", runs, dir)
	for figure, values := range map[string]int{"figure3": 2 * 6 * figure3Points, "figure6": 2 * figure6Points} {
		checkNumbers(t, filepath.Join(dir, figure+".csv"), values)
		if pdf, err := os.ReadFile(filepath.Join(dir, figure+".pdf")); !strings.HasSuffix(string(pdf), "%%EOF\n") {
			t.Errorf("%s.pdf is not whole: %v", figure, err)
		}
	}
}

func TestRScriptOnAnExport(t *testing.T) {
	checkRScript(t, tempFile(t, "runs.csv", export(t, paperDir, "runs")))
}

func TestRScriptOnParquet(t *testing.T) {
	const hasReader = `cat(requireNamespace("nanoparquet", quietly = TRUE) || requireNamespace("arrow", quietly = TRUE))`
	if mustExecute(t, "Rscript", "-e", hasReader) != "TRUE" {
		t.Skip("R has neither nanoparquet nor arrow")
	}
	checkRScript(t, filepath.Join(paperDir, "runs.parquet"))
}
