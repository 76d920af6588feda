package output

import (
	"math"
	"path/filepath"
	"slices"

	"github.com/heatsweep/heatsweep/output/table"
)

// readTable shows a table's columns to start, and then its rows to visit until that returns false. With a nil
// visit it reads no row. Every error, also one from start, is a [*FolderError] that gives the remedy.
func readTable(path, remedy string, start func([]table.Column) error, visit func([]table.Value) bool) error {
	r, err := table.Open(path)
	if err != nil {
		return unreadable(path, err, remedy)
	}
	defer func() { _ = r.Close() }() // it was only read
	if err := start(r.Columns()); err != nil {
		return unreadable(path, err, remedy)
	}
	if visit == nil {
		return nil
	}
	for row, err := range r.Rows() {
		if err != nil {
			return unreadable(path, err, remedy)
		}
		if !visit(row) {
			break
		}
	}
	return nil
}

// read is readTable for one of the final tables.
func (f *Folder) read(name string, start func([]table.Column) error, visit func([]table.Value) bool) error {
	return readTable(filepath.Join(f.Dir, name), rebuild(f.Dir, &f.Manifest), start, visit)
}

func columnIndex(columns []table.Column, name string) int {
	return slices.IndexFunc(columns, func(c table.Column) bool { return c.Name == name })
}

// locate returns the index of each wanted column among the stored ones, or -1 if it is newer than the folder.
func locate(wanted, stored []table.Column) []int {
	indexes := make([]int, len(wanted))
	for i, column := range wanted {
		indexes[i] = columnIndex(stored, column.Name)
	}
	return indexes
}

// pickMetrics fills values from the located columns of a row, with NaN for those that it lacks.
func pickMetrics(values []float64, row []table.Value, located []int) []float64 {
	for i, column := range located {
		if values[i] = math.NaN(); column >= 0 {
			values[i] = row[column].Float()
		}
	}
	return values
}
