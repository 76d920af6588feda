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
	return f.details(name, runID, detailTables[name].columns)
}

func (f *Folder) details(name, runID string, columns []table.Column) rows {
	return func(yield func([]table.Value, error) bool) {
		err := f.readDetails(name, runID, func(r *table.Reader) error {
			stored, picked := r.Columns(), make([]table.Value, len(columns))
			from := make([]int, len(columns))
			for i, column := range columns {
				from[i] = columnIndex(stored, column.Name)
			}
			for row, err := range r.Rows() {
				if err != nil {
					return err
				}
				for i, index := range from {
					if index >= 0 {
						picked[i] = row[index]
					}
				}
				if !yield(picked, nil) {
					break
				}
			}
			return nil
		})
		if err != nil {
			yield(nil, err)
		}
	}
}

// readDetails checks the file of one run, and hands it to read.
func (f *Folder) readDetails(name, runID string, read func(*table.Reader) error) error {
	file := name + "/" + runID + ".parquet"
	dir := f.holderOf(file)
	path, remedy := filepath.Join(dir, file), detailsRemedy(&f.Manifest, name)
	if err := checkFile(dir, &f.Manifest, file, remedy); err != nil {
		return err
	}
	err := readTable(path, func(r *table.Reader) error {
		if !slices.Contains(r.Columns(), runIDField.Column) {
			return errors.New("its columns are not those of " + name)
		}
		return read(r)
	})
	if err != nil {
		return unreadable(path, err, remedy)
	}
	return nil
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
