package output

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output/table"
)

// Export writes a table of a finished folder as CSV: the header first, floats
// that round-trip, null as an empty field, and text exactly as it is stored.
// The name is "jobs", "states" or "timeline", whose rows come in the order of the runs,
// or that of a Parquet file in the folder, such as "runs". Errors other than
// those of w are of type [*FolderError]. The tables of a snapshot gain a last
// column, "partial".
func Export(w io.Writer, dir, name string) error {
	m, err := finishedManifest(dir)
	if err != nil {
		return err
	}
	return (&Folder{Dir: dir, Manifest: m}).ExportRun(w, name, "")
}

// ExportRun is [Export] for the rows of one run, or of all if runID is empty.
func (f *Folder) ExportRun(w io.Writer, name, runID string) (err error) {
	if err := f.checkTableName(name); err != nil {
		return err
	}
	out := f.newExport(w)
	if _, ok := detailTables[name]; ok {
		err = f.stream(runsFile, func(_ []table.Column, runs rows) error { return f.exportDetails(out, name, ofRun(runs, runID)) })
	} else {
		err = f.stream(name+".parquet", func(columns []table.Column, all rows) error {
			if runID != "" && columnIndex(columns, runIDField.Name) != 0 {
				return &FolderError{Path: f.Dir, Problem: "has no column run_id in " + name, Remedy: "leave out --run"}
			}
			return writeCSV(out, columns, ofRun(all, runID))
		})
	}
	if err != nil {
		return err
	}
	return out.flush()
}

func (f *Folder) newExport(w io.Writer) *csvWriter {
	out := newCSVWriter(w, func(text string) string { return text })
	out.partial = f.Manifest.PartOf != ""
	return out
}

type rows = iter.Seq2[[]table.Value, error]

// ofRun keeps the rows that start with a run's ID, or all if that is empty.
func ofRun(all rows, runID string) rows {
	return func(yield func([]table.Value, error) bool) {
		for row, err := range all {
			if (err != nil || runID == "" || row[0].Text() == runID) && !yield(row, err) {
				return
			}
		}
	}
}

func writeCSV(out *csvWriter, columns []table.Column, all rows) error {
	if err := out.header(columns); err != nil {
		return err
	}
	return writeRows(out, all)
}

func writeRows(out *csvWriter, all rows) error {
	for row, err := range all {
		if err == nil {
			err = out.row(row)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// stream checks a table and hands it to use, with read errors, and no others, as a [*FolderError].
func (f *Folder) stream(file string, use func([]table.Column, rows) error) error {
	if err := checkTable(f.Dir, &f.Manifest, file); err != nil {
		return err
	}
	path, remedy := filepath.Join(f.Dir, file), rebuild(f.Dir, &f.Manifest)
	r, err := table.Open(path)
	if err != nil {
		return unreadable(path, err, remedy)
	}
	err = use(r.Columns(), func(yield func([]table.Value, error) bool) {
		for row, err := range r.Rows() {
			if err != nil {
				err = unreadable(path, err, remedy)
			}
			if !yield(row, err) {
				return
			}
		}
	})
	return errors.Join(err, r.Close())
}

// exportDetails joins the files of the runs, with the columns that they were written with.
// Equal runs share an ID and a file, which is given once, so that a join on run_id doubles nothing.
func (f *Folder) exportDetails(out *csvWriter, name string, runs rows) error {
	var columns []table.Column
	seen := map[string]bool{}
	for run, err := range runs {
		if err != nil {
			return err
		}
		id := run[0].Text()
		if seen[id] {
			continue
		}
		if seen[id] = true; columns == nil {
			if err := f.readDetails(name, id, func(r *table.Reader) error { columns = r.Columns(); return nil }); err != nil {
				return err
			}
			if err := out.header(columns); err != nil {
				return err
			}
		}
		if err := writeRows(out, f.details(name, id, columns)); err != nil {
			return err
		}
	}
	return nil
}

func (f *Folder) checkTableName(name string) error {
	entries, err := os.ReadDir(f.Dir)
	if err != nil {
		return unreadable(f.Dir, err, "name a result folder that you may read")
	}
	names := []string{"runs", "summary", "placements"}
	for _, entry := range entries {
		other, isTable := strings.CutSuffix(entry.Name(), ".parquet")
		if (isTable || detailTables[other].columns != nil) && !slices.Contains(names, other) {
			names = append(names, other)
		}
	}
	_, isDetails := detailTables[name]
	isListed := f.Manifest.Tables[name+".parquet"] != "" || isDetails && hasAny(&f.Manifest, name)
	switch {
	case isListed || slices.Contains(names, name):
		return nil
	case name == periodsTable:
		return &FolderError{Path: f.Dir, Problem: "has no periods", Remedy: periodsRemedy(&f.Manifest)}
	case isDetails:
		return &FolderError{Path: filepath.Join(f.Dir, name), Problem: "is missing", Remedy: detailsRemedy(&f.Manifest, name)}
	}
	remedy := "choose from " + strings.Join(names, ", ")
	return &FolderError{Path: f.Dir, Problem: fmt.Sprintf("has no table %q", name), Remedy: remedy}
}
