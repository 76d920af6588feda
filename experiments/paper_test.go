package experiments_test

import (
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/heatsweep/heatsweep/experiments"
	"github.com/heatsweep/heatsweep/experiments/internal/shareddata"
	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep"
)

// simulate runs what some figures need, and returns the folder.
func simulate(t testing.TB, figures []int, overrides ...string) string {
	t.Helper()
	specs, err := experiments.PaperSpecs(figures...)
	if err != nil {
		t.Fatal(err)
	}
	source := sweep.Source{Overrides: overrides, Experiment: "paper", Command: []string{"heatsweep", "paper"}}
	for _, spec := range specs {
		source.Specs = append(source.Specs, sweep.SpecFile{Path: spec.Name, Text: spec.Text})
	}
	plan, err := sweep.Load(source)
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if _, err := plan.Run(t.Context(), dir, sweep.Options{}); err != nil {
		t.Fatal(err)
	}
	return dir
}

func reportOn(t testing.TB, dir string, figures ...int) *experiments.Report {
	t.Helper()
	r, err := experiments.ReportPaper(dir, figures...)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// records returns the rows of a CSV file, by the names of its columns.
func records(t *testing.T, path ...string) []map[string]string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(read(t, path...))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	named := make([]map[string]string, len(rows)-1)
	for i, row := range rows[1:] {
		named[i] = map[string]string{}
		for j, name := range rows[0] {
			named[i][name] = row[j]
		}
	}
	return named
}

// An independent implementation, with seeds of its own, gave these verdicts,
// except on claim 19. That one is too close for ten seeds to decide: it holds
// with seeds 1 to 1000, and fails with 1 to 10 by less than its interval.
func TestVerdictsInTheMeasuredRoom(t *testing.T) {
	matrix := shareddata.Path(t, "matrices/room50.txt")
	dir := simulate(t, nil, "room.matrix="+matrix, "room.scale=5.7", "room.transpose=true")
	r := reportOn(t, dir, 8)
	others := map[int]string{2: "fitted", 8: "fitted", 12: "fitted", 5: "differs", 7: "differs", 15: "differs", 17: "differs", 19: "differs"}
	rows := records(t, dir, "claims.csv")
	if len(rows) != 22 || len(r.Notes) > 0 {
		t.Fatalf("%d claims, with the notes %q", len(rows), r.Notes)
	}
	for i, row := range rows {
		want, ok := others[i+1]
		if !ok {
			want = "reproduced"
		}
		if row["claim"] != strconv.Itoa(i+1) || row["verdict"] != want || !strings.Contains(row["room"], "room50.txt") {
			t.Errorf("claim %d should be %s: %v", i+1, want, row)
		}
	}
	if c := r.Claims[18]; !(c.Low < 0 && c.Value < 0.5) {
		t.Errorf("claim 19 is no longer a matter of seeds: %s", c.Finding)
	}
}

func TestEachFigureIsWholeFromItsOwnSpecs(t *testing.T) {
	// The rows of each figure's CSV: panels times series times points.
	for number, want := range map[int]int{
		2: 5 + 5, 3: 6 * 6 * 10, 4: 6 * 10, 5: 3 * 2 * 13, 6: 3 * (11 + 6), 7: 3 * 3 * 11, 8: 4 * (50 + 1),
		9: 3 * 4 * 10, 10: 3 * 4 * 10, 11: 3 * 4 * 10, 12: 3 * 4 * 10, 13: 3 * 4 * 11,
	} {
		t.Run(strconv.Itoa(number), func(t *testing.T) {
			t.Parallel()
			dir := simulate(t, []int{number}, "workload.hours=0.5")
			r := reportOn(t, dir, number)
			if notes := strings.Join(r.Notes, " "); !slices.Equal(r.Figures, []int{number}) || strings.Contains(notes, "Figures") {
				t.Fatalf("drew %v: %s", r.Figures, notes)
			}
			if got := len(records(t, dir, "figures", fmt.Sprintf("fig%02d.csv", number))); got != want {
				t.Errorf("%d points, want %d", got, want)
			}
		})
	}
}

func TestFiguresShowTheSummary(t *testing.T) {
	dir := simulate(t, []int{6}, "workload.hours=0.5")
	reportOn(t, dir, 6)
	folder, err := output.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	point, _ := folder.Find(0.5, "energy-aware/perf-aware", 0.6, "loc")
	x, y := point.Mean("total_energy_kwh"), point.Mean("mean_response_s")
	rows := records(t, dir, "figures", "fig06.csv")
	row := rows[slices.IndexFunc(rows, func(row map[string]string) bool { return row["panel"] == "2" && row["point"] == "f = 0.6" })]
	for column, want := range map[string]float64{"x": x.Mean, "x_low": x.Low, "x_high": x.High, "y": y.Mean, "y_low": y.Low, "y_high": y.High} {
		if got, _ := strconv.ParseFloat(row[column], 64); got != want {
			t.Errorf("%s is %v, want %v", column, got, want)
		}
	}
}

func TestWhatTheTablesLackIsLeftOutAndNamed(t *testing.T) {
	dir := simulate(t, []int{5}, "workload.hours=0.5", "grid.seeds=1", "grid.load=0.5", "grid.room.redline_c=[22, 25]")
	r := reportOn(t, dir)
	var judged []string
	for _, row := range records(t, dir, "claims.csv") {
		judged = append(judged, row["claim"]+row["low"])
	}
	if diff := cmp.Diff([]string{"1", "8", "22"}, judged); diff != "" {
		t.Errorf("claims, with no interval (-want +got):\n%s", diff)
	}
	page := read(t, dir, "report.html")
	for _, want := range []string{
		"calibrated against a measured matrix", "only the runs with room.redline_c = 22.", "these results average 1.",
		"Claims not judged, because the tables do not cover them: 2, 3, 4, 5, 6, 7, 9,",
		"Figures not drawn, because the tables do not cover them: 1, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13.",
		"Figures drawn only in part, because the tables do not cover them: 5.",
	} {
		if !strings.Contains(strings.Join(r.Notes, " "), want) || !strings.Contains(page, want) {
			t.Errorf("the notes or the page lack %q: %q", want, r.Notes)
		}
	}
	if !strings.Contains(page, "load 0.2, 0.8.") || !strings.Contains(read(t, dir, "figures", "fig05.svg"), "built-in room") {
		t.Error("Figure 5 does not name its missing loads and its room")
	}
}

func TestBadFiguresAndFoldersAreErrors(t *testing.T) {
	if _, err := experiments.PaperSpecs(3, 14); err == nil || !strings.Contains(err.Error(), "no figure 14") {
		t.Errorf("figure 14: %v", err)
	}
	damaged := simulate(t, []int{1}, "workload.hours=0.5")
	spoil := func(dir string) error {
		return os.WriteFile(filepath.Join(dir, "decision.parquet"), []byte("PAR1"), 0o644)
	}
	//nolint:staticcheck // only it lists a damaged table as intact
	if err := output.Publish(damaged, output.Publication{Write: spoil}); err != nil {
		t.Fatal(err)
	}
	for dir, want := range map[string]string{t.TempDir(): "manifest.json", damaged: "decision.parquet"} {
		_, err := experiments.ReportPaper(dir)
		if problem, ok := errors.AsType[*output.FolderError](err); !ok || filepath.Base(problem.Path) != want {
			t.Errorf("got %v, want an error that names %s", err, want)
		}
	}
}

// BenchmarkReportPaper draws and judges everything but Figure 1, whose table the command writes.
func BenchmarkReportPaper(b *testing.B) {
	dir := simulate(b, nil)
	for b.Loop() {
		reportOn(b, dir)
	}
}

func TestWithNoHeatModelNoInletsAreDrawn(t *testing.T) {
	r := reportOn(t, simulate(t, []int{8}, "room.pue=1.4", "grid.seeds=1"), 8)
	if notes := strings.Join(r.Notes, " "); len(r.Figures) > 0 || strings.Contains(notes, "built-in room") {
		t.Errorf("drew the figures %v, with the notes: %s", r.Figures, notes)
	}
}
