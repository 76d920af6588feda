package output

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/heatsweep/heatsweep/output/table"
)

func TestOpenGivesBackWhatWasWritten(t *testing.T) {
	f, err := Open(testFolder(t, testRuns()))
	must(t, err)
	var runs []Run
	for _, point := range f.Points {
		runs = append(runs, point.Runs...)
	}
	layouts := []Layout{
		{"loc", map[string]table.Value{}, []Slot{{"fast", 300, 4, 0, 1, 2}, {"", 0, 5, 0, 1, 3}}},
		{"joint", map[string]table.Value{"load": table.Float(0.3)}, []Slot{{"", 0, 6, 0, 1, 2}}},
	}
	got, want := []any{len(f.Points), f.Axes, runs, f.Layouts}, []any{3, testAxes, testRuns(), layouts}
	if diff := cmp.Diff(want, got, cmpopts.EquateNaNs(), cmpopts.EquateComparable(table.Value{})); diff != "" {
		t.Error(diff)
	}
}

func TestDifferencesArePairedBySeed(t *testing.T) {
	f, err := Open(testFolder(t, testRuns()))
	must(t, err)
	a, foundA := f.Find(0.3, "a", null, "loc")
	b, foundB := f.Find(0.3, "b", null, "loc")
	if _, found := f.Find(0.3, "a", 0, "loc"); found || !foundA || !foundB {
		t.Fatal("Find confuses null with 0")
	}
	// Seed 1 gives 13 - 10, seed 3 gives 61 - 60, and seed 2 is null.
	if got, want := a.Minus(b, "mean_response_s"), Mean([]float64{1, 3}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestExport(t *testing.T) {
	dir := testFolder(t, append(testRuns(), testRuns()[0]))
	const firstRun = `621,0.3,b,,loc,1,"=a,""b"".csv",7,10,-1,`
	if lines := strings.Split(exported(t, dir, "runs"), "\n"); !strings.HasPrefix(lines[1], firstRun) {
		t.Errorf("got %s, want %s...", lines[1], firstRun)
	}
	var ids []string
	for _, row := range records(t, exported(t, dir, "timeline")) {
		ids = append(ids, row["run_id"])
	}
	if want := []string{"621", "622", "623", "613", "612", "611", "631"}; !slices.Equal(ids, want) {
		t.Errorf("the timeline has the runs %v, want %v", ids, want)
	}
	writeTable(t, filepath.Join(dir, "extra.parquet"), []table.Column{{Name: "on", Kind: table.Bool}}, []table.Value{table.Flag(true)})
	if got := exported(t, dir, "extra"); got != "on\ntrue\n" {
		t.Errorf("got %q", got)
	}
}

func TestExportDoesNotBlameTheFolderForItsWriter(t *testing.T) {
	reader, writer := io.Pipe()
	must(t, reader.Close())
	err := Export(writer, testFolder(t, testRuns()), "runs")
	if _, blamed := errors.AsType[*FolderError](err); blamed || !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

func checkFolderError(t *testing.T, err error, words ...string) {
	t.Helper()
	if _, ok := errors.AsType[*FolderError](err); !ok {
		t.Fatalf("got %v, want a FolderError with %q", err, words)
	}
	for _, word := range words {
		if !strings.Contains(err.Error(), word) {
			t.Errorf("%q lacks %q", err, word)
		}
	}
}

func TestBrokenFoldersSayWhichFileAndWhatToRun(t *testing.T) {
	for _, test := range []struct{ file, content, problem, remedy string }{
		{manifestFile, "", "is missing", "heatsweep run SPEC --out '"},
		{manifestFile, "{", "cannot be read", "heatsweep run SPEC"},
		{manifestFile, "{}", "no format_version", "heatsweep run SPEC"},
		{manifestFile, `{"runs": [], "format_version": 99}`, "format_version 99", "newer heatsweep"},
		{manifestFile, `{"format_version": 1, "command": "heatsweep paper"}`, "unfinished", "`heatsweep status '"},
		{runsFile, "", "is missing", "my results'`"},
		{runsFile, "PAR1", "is damaged", "heatsweep merge '"},
	} {
		dir := testFolder(t, testRuns()[:1])
		path := filepath.Join(dir, test.file)
		must(t, os.Remove(path))
		if test.content != "" {
			must(t, os.WriteFile(path, []byte(test.content), 0o644))
		}
		_, err := Open(dir)
		checkFolderError(t, err, path, test.problem, test.remedy)
		checkFolderError(t, Export(io.Discard, dir, "runs"), path, test.problem, test.remedy)
		if missing := errors.Is(err, fs.ErrNotExist); missing != (test.content == "") {
			t.Errorf("%v matches ErrNotExist: %v", err, missing)
		}
	}
}

func TestExportOfWhatIsNotThere(t *testing.T) {
	dir := testFolder(t, testRuns()[:1])
	checkFolderError(t, Export(io.Discard, dir, "../runs"), "runs, summary, placements, timeline")
	checkFolderError(t, Export(io.Discard, dir, "jobs"), "output.jobs=true")
	checkFolderError(t, Export(io.Discard, dir, "periods"), "an earlier release wrote this folder")
	path := filepath.Join(dir, "timeline", "621.parquet")
	must(t, os.Truncate(path, 100))
	checkFolderError(t, Export(io.Discard, dir, "timeline"), path, "heatsweep run s.yaml --set output.timeline=true")
}

func TestAJobLastsFromItsFirstStartToItsLastEnd(t *testing.T) {
	dir := testFolder(t, testRuns()[:1])
	piece := func(slot, startS, endS int64) []table.Value {
		text, n := table.Text, table.Int
		return []table.Value{text("621"), n(0), {}, n(2), n(slot), text("fast"), n(1), n(startS), n(endS), n(10)}
	}
	path := filepath.Join(dir, "jobs", "621.parquet")
	writeTable(t, path, JobColumns()[:10], piece(0, 5, 20), piece(1, 4, 30), piece(2, 6, 25))
	f, err := Scan(dir)
	must(t, err)
	var out strings.Builder
	must(t, f.ExportPerJob(&out, ""))
	if _, got, _ := strings.Cut(out.String(), "\n"); got != "621,0,,6,1,4,30,30,,,,3,3\n" {
		t.Errorf("got\n%s", &out)
	}
}

func TestAnArchiveOfFormat2FindsTheDetailsThatItLeftBehind(t *testing.T) {
	home := testFolder(t, testRuns()[:1])
	archive, name := filepath.Join(home, "previous", "old"), "timeline/621.parquet"
	must(t, os.MkdirAll(archive, 0o777))
	hash, err := HashFile(filepath.Join(home, name))
	must(t, err)
	f := Folder{Dir: archive, Manifest: Manifest{FormatVersion: 2, Files: map[string]string{name: hash}}}
	rows := 0
	for _, err := range f.Details("timeline", "621") {
		must(t, err)
		rows++
	}
	if rows != 1 {
		t.Errorf("got %d rows", rows)
	}
	f.Manifest.Files[name] = "that of another file"
	for _, err := range f.Details("timeline", "621") {
		checkFolderError(t, err, "is missing")
	}
}
