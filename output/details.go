package output

import (
	"errors"
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output/internal/staging"
	"github.com/heatsweep/heatsweep/output/table"
)

// detailTable is an optional table, which has a file for each run.
type detailTable struct {
	columns []table.Column
	key     string // in the spec's section "output", that asks for it
}

var detailTables = map[string]detailTable{
	"jobs":     {JobColumns(), "jobs"},
	"states":   {StateColumns(), "jobs"},
	"timeline": {TimelineColumns(), "timeline"},
}

// Details yields the rows of one run in the table "jobs", "states" or "timeline", with
// the columns of [JobColumns], [StateColumns] or [TimelineColumns]. A column that is newer
// than the folder is null. The slice is reused.
func (f *Folder) Details(name, runID string) iter.Seq2[[]table.Value, error] {
	return func(yield func([]table.Value, error) bool) {
		columns := func([]table.Column) []table.Column { return detailTables[name].columns }
		visit := func(row []table.Value) bool { return yield(row, nil) }
		if err := f.readDetails(name, runID, columns, visit); err != nil {
			yield(nil, err)
		}
	}
}

// readDetails checks the file of one run, and visits its rows with the columns that choose returns for the stored ones.
func (f *Folder) readDetails(
	name, runID string, choose func(stored []table.Column) []table.Column, visit func([]table.Value) bool,
) error {
	file := name + "/" + runID + ".parquet"
	dir, remedy := f.holderOf(file), detailsRemedy(&f.Manifest, name)
	if err := checkFile(dir, &f.Manifest, file, remedy); err != nil {
		return err
	}
	var located []int
	var picked []table.Value
	start := func(stored []table.Column) error {
		if !slices.Contains(stored, runIDField.Column) {
			return errors.New("its columns are not those of " + name)
		}
		located = locate(choose(stored), stored)
		picked = make([]table.Value, len(located))
		return nil
	}
	return readTable(filepath.Join(dir, file), remedy, start, func(row []table.Value) bool {
		for i, column := range located {
			if column >= 0 {
				picked[i] = row[column]
			}
		}
		return visit(picked)
	})
}

// holderOf returns the folder under which a run's file is. When the release of format 2 moved
// a sweep's tables to previous/ID, it left these files behind, for the next sweep to reuse.
func (f *Folder) holderOf(file string) string {
	if _, err := os.Lstat(filepath.Join(f.Dir, file)); err != nil && f.Manifest.FormatVersion == 2 {
		home := filepath.Join(f.Dir, "..", "..")
		for _, dir := range []string{home, filepath.Join(home, "parts")} {
			if hash, err := staging.Hash(filepath.Join(dir, file)); err == nil && hash == f.Manifest.Files[file] {
				return dir
			}
		}
	}
	return f.Dir
}

// detailsRemedy gives the command that writes what an optional table lacks.
func detailsRemedy(m *Manifest, name string) string {
	key := detailTables[name].key
	asked, _ := m.Spec["output"].(map[string]any)
	switch {
	case name == "states" && asked[key] == true && !hasAny(m, name):
		return "only a sweep with power.sleep_after_s has that table"
	case m.Command == "":
		return fmt.Sprintf("run the sweep with `--set output.%s=true`", key)
	case asked[key] == true:
		return fmt.Sprintf("repeat `%s`", m.Command)
	}
	return fmt.Sprintf("run `%s --set output.%s=true`", m.Command, key)
}

func hasAny(m *Manifest, table string) bool {
	for name := range m.Files {
		if strings.HasPrefix(name, table+"/") {
			return true
		}
	}
	return false
}
