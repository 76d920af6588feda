package store

import (
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/heatsweep/heatsweep/output/table"
)

const detailSuffix = ".parquet"

// Details is an optional table that has a file for each run. The files of
// planned runs are in the result folder; all others wait on a shelf among the parts.
type Details struct {
	store      Store
	dir, shelf string
}

// Details returns the table of a name, such as "jobs".
func (s Store) Details(name string) Details {
	return Details{s, filepath.Join(s.root, name), filepath.Join(s.dir, name)}
}

// Write stores the file of one run.
func (d Details) Write(runID string, columns []table.Column, write func(*table.Writer) error) error {
	if err := os.MkdirAll(d.dir, 0o777); err != nil {
		return err
	}
	writer, err := table.Create(filepath.Join(d.dir, runID+detailSuffix), columns, table.TempDir(d.store.dir))
	if err != nil {
		return err
	}
	defer writer.Abort()
	if err := write(writer); err != nil {
		return err
	}
	return writer.Close()
}

// Paths returns the path of each run's file, shelved or not, by its identifier.
func (d Details) Paths() (map[string]string, error) {
	paths := map[string]string{}
	for _, dir := range []string{d.shelf, d.dir} {
		names, err := list(dir)
		if err != nil {
			return nil, err
		}
		for _, name := range names {
			if runID, ok := strings.CutSuffix(name, detailSuffix); ok {
				paths[runID] = filepath.Join(dir, name)
			}
		}
	}
	return paths, nil
}

// Sound reports whether a run's file opens.
func Sound(path string) bool {
	reader, err := table.Open(path)
	return err == nil && reader.Close() == nil
}

// Publish leaves in the result folder the files of the given runs and no others.
func (d Details) Publish(runIDs func(yield func(string) bool)) error {
	paths, err := d.Paths()
	if err != nil || len(paths) == 0 {
		return err
	}
	var errs []error
	for runID := range runIDs {
		if filepath.Dir(paths[runID]) == d.shelf {
			errs = append(errs, Move(paths[runID], d.dir))
		}
		delete(paths, runID)
	}
	for _, path := range paths {
		if filepath.Dir(path) == d.dir {
			errs = append(errs, Move(path, d.shelf))
		}
	}
	return errors.Join(errs...)
}
