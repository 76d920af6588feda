package output

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/heatsweep/heatsweep/output/internal/staging"
)

// FolderError says that a result folder is missing, unfinished or damaged, or
// does not hold what was asked of it.
type FolderError struct {
	Path    string // the file at fault
	Problem string // continues a sentence that starts with Path
	Remedy  string // what the user can do
	Err     error  // the cause, if any
}

func (e *FolderError) Error() string { return e.Path + " " + e.Problem + ": " + e.Remedy }

// Unwrap returns the cause.
func (e *FolderError) Unwrap() error { return e.Err }

func unreadable(path string, err error, remedy string) *FolderError {
	if errors.Is(err, fs.ErrNotExist) {
		return &FolderError{Path: path, Problem: "is missing", Remedy: remedy, Err: err}
	}
	cause := strings.TrimPrefix(err.Error(), "reading "+path+": ")
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		cause = pathErr.Err.Error()
	}
	return &FolderError{Path: path, Problem: "cannot be read (" + cause + ")", Remedy: remedy, Err: err}
}

func runAgain(dir string) string {
	return fmt.Sprintf("run `heatsweep run SPEC --out %s` or `heatsweep paper --out %[1]s`", ShellCommand(dir))
}

// rebuild says how to get back a final table.
func rebuild(dir string, m *Manifest) string {
	return fmt.Sprintf("run `heatsweep merge %s`, or repeat `%s`", ShellCommand(dir), m.Command)
}

var finalTables = []string{runsFile, summaryFile, summaryCSVFile, placementsFile, periodsFile}

// HashTables returns the value of [Manifest.Tables] for the final tables in dir.
func HashTables(dir string) (map[string]string, error) {
	hashes := map[string]string{}
	for _, name := range finalTables {
		hash, err := staging.Hash(filepath.Join(dir, name))
		if name == periodsFile && errors.Is(err, fs.ErrNotExist) {
			continue
		} else if err != nil {
			return nil, err
		}
		hashes[name] = hash
	}
	return hashes, nil
}

// finishedManifest returns the manifest of a folder whose sweep is complete.
func finishedManifest(dir string) (Manifest, error) {
	m, err := ReadManifest(dir)
	m.Command = m.CommandFor(cmp.Or(m.PartOf, dir))
	if err == nil && !m.Complete {
		err = &FolderError{
			Path:    filepath.Join(dir, manifestFile),
			Problem: "says that the sweep is unfinished",
			Remedy: fmt.Sprintf("`heatsweep status %s` says how to go on, "+
				"or run `heatsweep merge %[1]s` if all its shards are done", ShellCommand(dir)),
		}
	}
	return m, err
}

// checkTable compares a table with its hash in the manifest, if it has one.
func checkTable(dir string, m *Manifest, name string) error {
	if m.Tables[name] == "" {
		return checkFile(dir, m, name, fmt.Sprintf("repeat `%s`", m.Command))
	}
	return checkFile(dir, m, name, rebuild(dir, m))
}

func checkFile(dir string, m *Manifest, name, remedy string) error {
	want := m.hashOf(name)
	if want == "" {
		return nil
	}
	path := filepath.Join(dir, name)
	hash, err := staging.Hash(path)
	if err != nil {
		return unreadable(path, err, remedy)
	}
	if hash != want {
		const problem = "is damaged (its SHA-256 is not the one in " + manifestFile + ")"
		return &FolderError{Path: path, Problem: problem, Remedy: remedy}
	}
	return nil
}
