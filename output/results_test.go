package output

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"
)

func TestSummary(t *testing.T) {
	rows := records(t, exported(t, testFolder(t, testRuns()), "summary"))
	if len(rows) != 3 {
		t.Fatalf("got %d grid points, want 3", len(rows))
	}
	// With t = 4.302653 and 12.706205 for two degrees of freedom and one.
	for i, want := range []map[string]string{
		{"heuristic": "b", "fuzzy": "", "count": "3", "jobs_sd": "0", "mean_response_s_mean": "30", "mean_response_s_sd": "26.45751…", "mean_response_s_ci95_high": "95.7241…"},
		{"heuristic": "a", "count": "3", "mean_response_s_mean": "37", "mean_response_s_ci95_low": "-267.9489…"},
		{"count": "1", "mean_response_s_mean": "0.1", "mean_response_s_sd": "", "mean_response_s_ci95_low": "", "mean_response_s_ci95_high": ""},
	} {
		for column, value := range want {
			got, ok := rows[i][column]
			prefix, cut := strings.CutSuffix(value, "…")
			if matches := got == value || cut && strings.HasPrefix(got, prefix); !ok || !matches {
				t.Errorf("row %d: %s is %q, want %q", i, column, got, value)
			}
		}
	}
}

func TestSummaryCSVDefusesTextAndKeepsNumbers(t *testing.T) {
	dir := testFolder(t, testRuns())
	data, err := os.ReadFile(filepath.Join(dir, summaryCSVFile))
	must(t, err)
	if want := strings.ReplaceAll(exported(t, dir, "summary"), `"=a`, `"'=a`); string(data) != want {
		t.Errorf("summary.csv is\n%s\nwant\n%s", data, want)
	}
	if row := records(t, string(data))[0]; row["workload.trace"] != `'=a,"b".csv` || row["pue_mean"] != "-1" {
		t.Errorf("got %v", row)
	}
}

func TestSpreadsheetText(t *testing.T) {
	for text, want := range map[string]string{
		"energy-aware@0.2/perf-aware": "energy-aware@0.2/perf-aware", "a+b": "a+b", "": "",
		"=1+1": "'=1+1", "+1": "'+1", "-1": "'-1", "@x": "'@x", "＝1": "'＝1",
		"\t =1": "\t '=1", "a;=1": "a;'=1", "a\r\n@x": "a\r\n'@x", `a;"=1`: `a;"'=1`,
	} {
		if got := SpreadsheetText(text); got != want {
			t.Errorf("SpreadsheetText(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestMeanAgreesWithGonum(t *testing.T) {
	const tolerance = 1e-6 // of values near 1e9, whose squares would lose every digit of the deviation
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfN(rapid.Float64Range(1e9, 1e9+10), 2, 5).Draw(t, "values")
		mean, sd := stat.MeanStdDev(values, nil)
		if got := Mean(append(values, null)); got.N != len(values) || math.Abs(got.Mean-mean) > tolerance || math.Abs(got.SD-sd) > tolerance {
			t.Fatalf("got %+v, want %v and %v", got, mean, sd)
		}
	})
}

func TestMeanOfEqualValuesIsExact(t *testing.T) {
	if got := Mean([]float64{0.1, 0.1, 0.1}); got != (Estimate{N: 3, Mean: 0.1, Low: 0.1, High: 0.1}) {
		t.Errorf("got %+v", got)
	}
}

func TestFailedRenameLeavesNoRunsTable(t *testing.T) {
	for _, blocked := range []string{summaryCSVFile, summaryFile, runsFile} {
		dir := t.TempDir()
		must(t, os.MkdirAll(filepath.Join(dir, blocked, "in the way"), 0o755))
		if err := writeResults(dir, testRuns()); err == nil || !strings.Contains(err.Error(), blocked) {
			t.Errorf("with %s blocked, got %v", blocked, err)
		}
		if info, err := os.Stat(filepath.Join(dir, runsFile)); err == nil && !info.IsDir() {
			t.Errorf("with %s blocked, runs.parquet was written", blocked)
		}
		if left, _ := filepath.Glob(filepath.Join(dir, ".tmp-*")); len(left) > 0 {
			t.Errorf("left %v", left)
		}
	}
}

func TestRefusedRunSpoilsClose(t *testing.T) {
	dir := t.TempDir()
	w, err := CreateResults(dir, testAxes)
	must(t, err)
	if w.Append(Run{}) == nil || w.Close() == nil {
		t.Error("a run with no metrics was accepted")
	}
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("left %v", left)
	}
}

func BenchmarkResults(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	runs := make([]Run, 4000)
	for i := range runs {
		runs[i] = testRun(fmt.Sprint("heuristic", i/10), int64(i%10), 0)
		runs[i].ID = fmt.Sprintf("%016x", random.Uint64())
		for m := range metrics {
			runs[i].Metrics[m] = 1000 * random.Float64()
		}
	}
	for _, repeats := range []int{1, 250} {
		b.Run(fmt.Sprint(repeats*len(runs), "runs"), func(b *testing.B) {
			b.ReportAllocs()
			dir := b.TempDir()
			for b.Loop() {
				w, err := CreateResults(dir, testAxes)
				must(b, err)
				for i := range repeats * len(runs) {
					_ = w.Append(runs[i%len(runs)]) // Close returns the first error.
				}
				must(b, w.Close())
			}
		})
	}
}
