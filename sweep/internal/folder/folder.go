// Package folder looks after a result folder: whose it is, what it holds, saving
// finished work in it, and merging that into tables.
package folder

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep/internal/load"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/store"
)

// Folder is a result folder and the plan that it is for.
type Folder struct {
	Dir      string
	Manifest output.Manifest
	Plan     *plan.Plan
	Store    store.Store
	notify   func(message string)
}

const runsTable = "runs.parquet"

var finalTables = []string{runsTable, "summary.parquet", "summary.csv", "placements.parquet"}

// published lists what is derived from the parts of one plan, and so is out of
// date under another. The manifest is last, so that a move that was cut short is repeated.
var published = slices.Concat(finalTables, []string{
	"decision.parquet", "processors.parquet", "claims.csv", "report.html", "sweep.html", "differences.csv", "figures", manifestName,
})

// OrSilent returns notify, or for nil a function that does nothing.
func OrSilent(notify func(string)) func(string) {
	if notify == nil {
		return func(string) {}
	}
	return notify
}

// Open opens a folder for the plan that its manifest describes.
func Open(dir string, notify func(string)) (*Folder, error) {
	m, err := output.ReadManifest(dir)
	if err != nil {
		return nil, err
	}
	p, err := planOf(dir, &m)
	return &Folder{Dir: dir, Manifest: m, Plan: p, Store: store.In(dir), notify: OrSilent(notify)}, err
}

// Claim makes dir a folder for this plan, and destroys nothing that it holds.
func Claim(p *load.Sweep, dir string, notify func(string)) (*Folder, error) {
	f := &Folder{Dir: dir, Manifest: Describe(p), Plan: p.Plan, Store: store.In(dir), notify: OrSilent(notify)}
	if info, err := os.Stat(dir); dir == "" || (err == nil && !info.IsDir()) {
		return nil, load.BadInput(fmt.Errorf("%q is not a folder", dir))
	}
	old, err := output.ReadManifest(dir)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		err = f.refuseForeignFiles()
	case err != nil && (old.FormatVersion > output.FormatVersion || !f.Store.Exists()): // not ours to mend
	case err != nil:
		err = f.SetAside([]string{filepath.Join(dir, manifestName)})
	case old.Plan == f.Manifest.Plan:
		f.Manifest.Complete, f.Manifest.Tables, f.Manifest.Warnings = old.Complete, old.Tables, old.Warnings
		if !f.Store.Exists() && f.IsPublished() && !f.WantsDetails() {
			return f, nil // its parts were deleted to save space
		}
		if sameButForTheWriter(old, f.Manifest) {
			return f, f.Store.Create()
		}
	default:
		err = f.retire(&old)
	}
	if err != nil {
		return nil, err
	}
	if err := f.Store.Create(); err != nil {
		return nil, err
	}
	return f, WriteManifest(dir, f.Manifest)
}

func (f *Folder) refuseForeignFiles() error {
	if f.Store.Exists() {
		return nil
	}
	for _, name := range finalTables {
		if _, err := os.Lstat(filepath.Join(f.Dir, name)); err == nil {
			return load.BadInput(fmt.Errorf("%s holds a %s but no %s, so it is not a result folder; choose another", f.Dir, name, manifestName))
		}
	}
	return nil
}

// retire moves the tables and the report of another plan into a folder of their own.
func (f *Folder) retire(old *output.Manifest) error {
	if _, err := os.Lstat(filepath.Join(f.Dir, runsTable)); !old.Complete && errors.Is(err, fs.ErrNotExist) {
		return nil // it never got as far as its tables
	}
	// The manifest's text must not choose where files go.
	shelf := filepath.Join(f.Dir, "previous", fmt.Sprintf("%.8s", filepath.Base(filepath.Clean("/"+old.Plan))))
	for _, name := range published {
		if _, err := os.Lstat(filepath.Join(f.Dir, name)); err == nil && name == "figures" {
			// Rename replaces a file of the same plan, but not a folder.
			if err := os.RemoveAll(filepath.Join(shelf, name)); err != nil {
				return err
			}
		}
		if err := store.Move(filepath.Join(f.Dir, name), shelf); err != nil {
			return err
		}
	}
	f.notify(fmt.Sprintf("The folder held another sweep. Its tables are now in %s, and its runs are reused where they fit.", shelf))
	return nil
}

// IsPublished reports whether the final tables are those that the manifest names.
func (f *Folder) IsPublished() bool {
	if !f.Manifest.Complete {
		return false
	}
	hashes, err := output.HashTables(f.Dir)
	return err == nil && maps.Equal(hashes, f.Manifest.Tables)
}

// SetAside moves damaged files out of the way, and says so.
func (f *Folder) SetAside(damaged []string) error {
	for _, path := range damaged {
		now, err := f.Store.SetAside(path)
		if err != nil {
			return err
		}
		f.notify(fmt.Sprintf("A damaged file was set aside as %s; what it held counts as missing.", now))
	}
	return nil
}
