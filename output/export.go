package output

import (
	"cmp"
	"fmt"
	"io"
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
func (f *Folder) ExportRun(w io.Writer, name, runID string) error {
	return f.export(w, name, func(out *csvWriter) error {
		if _, isDetails := detailTables[name]; isDetails {
			return f.exportDetails(out, name, runID)
		}
		return f.exportTable(out, name, runID)
	})
}

// export checks that the folder has a table, and has write print it.
func (f *Folder) export(w io.Writer, name string, write func(*csvWriter) error) error {
	if err := f.checkTableName(name); err != nil {
		return err
	}
	out := newCSVWriter(w, func(text string) string { return text })
	out.partial = f.Manifest.PartOf != ""
	if err := write(out); err != nil {
		return err
	}
	return out.flush()
}

func (f *Folder) exportTable(out *csvWriter, name, runID string) error {
	if err := checkTable(f.Dir, &f.Manifest, name+".parquet"); err != nil {
		return err
	}
	var refusal error
	start := func(columns []table.Column) error {
		if runID != "" && columnIndex(columns, runIDField.Name) != 0 {
			refusal = &FolderError{Path: f.Dir, Problem: "has no column run_id in " + name, Remedy: "leave out --run"}
		} else {
			out.header(columns)
		}
		return refusal
	}
	err := f.read(name+".parquet", start, func(row []table.Value) bool {
		if runID != "" && row[0].Text() != runID {
			return true
		}
		return out.row(row)
	})
	return cmp.Or(refusal, err)
}

// exportDetails joins the files of the runs, with the columns that the first was written with.
func (f *Folder) exportDetails(out *csvWriter, name, runID string) error {
	var columns []table.Column
	choose := func(stored []table.Column) []table.Column {
		if columns == nil {
			columns = stored
			out.header(columns)
		}
		return columns
	}
	return f.eachRunID(out, runID, func(id string) error { return f.readDetails(name, id, choose, out.row) })
}

// eachRunID calls write with one run's ID, or with each if only is empty, until it or out fails.
// Equal runs share an ID and a file, which is given once, so that a join on run_id doubles nothing.
func (f *Folder) eachRunID(out *csvWriter, only string, write func(id string) error) (failure error) {
	if err := checkTable(f.Dir, &f.Manifest, runsFile); err != nil {
		return err
	}
	seen := map[string]bool{}
	err := f.read(runsFile, func([]table.Column) error { return nil }, func(run []table.Value) bool {
		if id := run[0].Text(); !seen[id] && (only == "" || id == only) {
			seen[id], failure = true, cmp.Or(write(id), out.out.Error())
		}
		return failure == nil
	})
	return cmp.Or(failure, err)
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
		path := filepath.Join(f.Dir, name)
		return &FolderError{Path: path, Problem: "is missing", Remedy: detailsRemedy(&f.Manifest, name)}
	}
	remedy := "choose from " + strings.Join(names, ", ")
	return &FolderError{Path: f.Dir, Problem: fmt.Sprintf("has no table %q", name), Remedy: remedy}
}
