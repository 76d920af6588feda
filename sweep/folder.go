package sweep

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/store"
)

// folder is a result folder and the plan that it is for.
type folder struct {
	dir      string
	manifest output.Manifest
	plan     *plan.Plan
	store    store.Store
	notify   func(message string)
}

const runsTable = "runs.parquet"

var finalTables = []string{runsTable, "summary.parquet", "summary.csv", "placements.parquet"}

// published lists what is derived from the parts of one plan, and so is out of
// date under another. The manifest is last, so that a move that was cut short is repeated.
var published = slices.Concat(finalTables, []string{
	"decision.parquet", "processors.parquet", "claims.csv", "report.html", "sweep.html", "differences.csv", "figures", manifestName,
})

func orSilent(notify func(string)) func(string) {
	if notify == nil {
		return func(string) {}
	}
	return notify
}

// openFolder opens a folder for the plan that its manifest describes.
func openFolder(dir string, notify func(string)) (*folder, error) {
	m, err := output.ReadManifest(dir)
	if err != nil {
		return nil, err
	}
	p, err := planOf(dir, &m)
	return &folder{dir: dir, manifest: m, plan: p, store: store.In(dir), notify: orSilent(notify)}, err
}

// claim makes dir a folder for this plan, and destroys nothing that it holds.
func (p *Plan) claim(dir string, notify func(string)) (*folder, error) {
	f := &folder{dir: dir, manifest: p.manifest(), plan: p.plan, store: store.In(dir), notify: orSilent(notify)}
	if info, err := os.Stat(dir); dir == "" || (err == nil && !info.IsDir()) {
		return nil, badInput(fmt.Errorf("%q is not a folder", dir))
	}
	old, err := output.ReadManifest(dir)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		err = f.refuseForeignFiles()
	case err != nil && (old.FormatVersion > output.FormatVersion || !f.store.Exists()): // not ours to mend
	case err != nil:
		err = f.setAside([]string{filepath.Join(dir, manifestName)})
	case old.Plan == f.manifest.Plan:
		f.manifest.Complete, f.manifest.Tables, f.manifest.Warnings = old.Complete, old.Tables, old.Warnings
		if !f.store.Exists() && f.isPublished() && !f.wantsDetails() {
			return f, nil // its parts were deleted to save space
		}
		if sameButForTheWriter(old, f.manifest) {
			return f, f.store.Create()
		}
	default:
		err = f.retire(&old)
	}
	if err != nil {
		return nil, err
	}
	if err := f.store.Create(); err != nil {
		return nil, err
	}
	return f, writeManifest(dir, f.manifest)
}

func (f *folder) refuseForeignFiles() error {
	if f.store.Exists() {
		return nil
	}
	for _, name := range finalTables {
		if _, err := os.Lstat(filepath.Join(f.dir, name)); err == nil {
			return badInput(fmt.Errorf("%s holds a %s but no %s, so it is not a result folder; choose another", f.dir, name, manifestName))
		}
	}
	return nil
}

// retire moves the tables and the report of another plan into a folder of their own.
func (f *folder) retire(old *output.Manifest) error {
	if _, err := os.Lstat(filepath.Join(f.dir, runsTable)); !old.Complete && errors.Is(err, fs.ErrNotExist) {
		return nil // it never got as far as its tables
	}
	// The manifest's text must not choose where files go.
	shelf := filepath.Join(f.dir, "previous", fmt.Sprintf("%.8s", filepath.Base(filepath.Clean("/"+old.Plan))))
	for _, name := range published {
		if _, err := os.Lstat(filepath.Join(f.dir, name)); err == nil && name == "figures" {
			// Rename replaces a file of the same plan, but not a folder.
			if err := os.RemoveAll(filepath.Join(shelf, name)); err != nil {
				return err
			}
		}
		if err := store.Move(filepath.Join(f.dir, name), shelf); err != nil {
			return err
		}
	}
	f.notify(fmt.Sprintf("The folder held another sweep. Its tables are now in %s, and its runs are reused where they fit.", shelf))
	return nil
}

// isPublished reports whether the final tables are those that the manifest names.
func (f *folder) isPublished() bool {
	if !f.manifest.Complete {
		return false
	}
	hashes, err := output.HashTables(f.dir)
	return err == nil && maps.Equal(hashes, f.manifest.Tables)
}

func (f *folder) setAside(damaged []string) error {
	for _, path := range damaged {
		now, err := f.store.SetAside(path)
		if err != nil {
			return err
		}
		f.notify(fmt.Sprintf("A damaged file was set aside as %s; what it held counts as missing.", now))
	}
	return nil
}
