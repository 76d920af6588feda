//go:build integration

package integration_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/output/table"
)

// compareReaders takes the columns' kinds from one file of the table at path.
func compareReaders(t *testing.T, path, oneFile, exported string) error {
	t.Helper()
	r, err := table.Open(oneFile)
	must(t, err)
	line := []string{python, "compare_readers.py", path, tempFile(t, "export.csv", exported)}
	for _, column := range r.Columns() {
		line = append(line, column.Kind.String())
	}
	must(t, r.Close())
	_, err = execute(t.Context(), line...)
	return err
}

func parquetFiles(t *testing.T, dir string) []string {
	t.Helper()
	files, err := filepath.Glob(filepath.Join(dir, "*.parquet"))
	if len(files) < 3 {
		t.Fatalf("%s holds only %v: %v", dir, files, err)
	}
	return files
}

func TestReadersAgreeWithExport(t *testing.T) {
	check := func(dir, path, oneFile string) {
		name := strings.TrimSuffix(filepath.Base(path), ".parquet")
		t.Run(filepath.Base(dir)+"/"+name, func(t *testing.T) {
			t.Parallel()
			must(t, compareReaders(t, path, oneFile, export(t, dir, name)))
		})
	}
	for _, dir := range []string{paperDir, sweepDir} {
		for _, path := range parquetFiles(t, dir) {
			check(dir, path, path)
		}
	}
	for _, name := range []string{"jobs", "timeline"} {
		path := filepath.Join(sweepDir, name)
		check(sweepDir, path, parquetFiles(t, path)[0])
	}
}

func TestReadersAgreeAcrossRowGroups(t *testing.T) {
	dir := t.TempDir()
	mustExecute(t, binary, "run", tempFile(t, "long.yaml", "workload: {hours: 0.02}\ngrid: {seeds: 17000}"), "--out", dir)
	path := filepath.Join(dir, "runs.parquet")
	must(t, compareReaders(t, path, path, export(t, dir, "runs")))
}

func TestReadersNoticeAWrongNull(t *testing.T) {
	path := filepath.Join(sweepDir, "runs.parquet")
	err := compareReaders(t, path, path, strings.Replace(export(t, sweepDir, "runs"), ",,", ",0,", 1))
	if err == nil || strings.Count(err.Error(), "no row is") != 3 {
		t.Errorf("want all three readers to object, got %v", err)
	}
}
