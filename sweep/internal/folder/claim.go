package folder

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep/internal/disk"
	"github.com/heatsweep/heatsweep/sweep/internal/load"
	"github.com/heatsweep/heatsweep/sweep/internal/store"
)

var finalTables = []string{"runs.parquet", "summary.parquet", "summary.csv", "placements.parquet", "periods.parquet"}

// unlistedInFormat1 is what a folder of format 1 could hold beside its tables, with no word in its manifest.
var unlistedInFormat1 = []string{
	"decision.parquet", "processors.parquet", "claims.csv", "report.html", "sweep.html", "differences.csv", "figures",
}

// Claim makes dir a folder for this sweep, and destroys nothing that it holds.
// It keeps other sweeps out until release is called.
func Claim(p *load.Sweep, dir string, notify func(string)) (f *Folder, release func(), err error) {
	if info, err := os.Stat(dir); dir == "" || (err == nil && !info.IsDir()) {
		return nil, nil, load.BadInput(fmt.Errorf("%q is not a folder", dir))
	}
	f = For(p, dir, notify)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, nil, err
	}
	if release, err = disk.Hold(dir, p.Plan.ID); err != nil {
		return nil, nil, err
	}
	if err := f.takeOver(p); err != nil {
		release()
		return nil, nil, err
	}
	return f, release, nil
}

func (f *Folder) takeOver(p *load.Sweep) error {
	old, err := output.ReadManifest(f.Dir)
	same := err == nil && old.SameSweep(&f.Manifest)
	replaced := append(slices.Clone(finalTables), manifestName)
	if err == nil && !same {
		replaced = append(replaced, f.filesOf(&old)...)
	}
	for _, name := range replaced {
		if err := p.CheckOutput(filepath.Join(f.Dir, name)); err != nil {
			return err
		}
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		err = f.refuseForeignFiles()
	case err != nil && (old.FormatVersion > output.FormatVersion || !f.Store.HasParts()): // not ours to fix
	case err != nil:
		err = f.SetAside([]string{filepath.Join(f.Dir, manifestName)})
	case same:
		m := &f.Manifest
		m.Complete, m.Tables, m.Files = old.Complete, old.Tables, old.Files
		warnings := m.WarningList()
		for _, earlier := range old.WarningList() {
			warnings.Add(earlier.Kind, earlier.Text)
		}
		setWarnings(m, warnings)
		if !f.Store.Exists() && f.IsPublished() && !f.WantsDetails() {
			return nil // its parts were deleted to save space
		}
		if sameButForTheWriter(old, f.Manifest) {
			return f.Store.Create()
		}
	default:
		err = f.retire(&old)
	}
	if err != nil {
		return err
	}
	if err := f.Store.Create(); err != nil {
		return err
	}
	return WriteManifest(f.Dir, f.Manifest)
}

func (f *Folder) refuseForeignFiles() error {
	// The parts are looked for last: a process that started with us makes them before its tables.
	if present := f.existing(finalTables); len(present) > 0 && !f.Store.HasParts() {
		return load.BadInput(fmt.Errorf("%s holds a %s but no %s, so it is not a result folder; choose another",
			f.Dir, present[0], manifestName))
	}
	return nil
}

func (f *Folder) existing(names []string) []string {
	isAbsent := func(name string) bool { return !disk.Exists(filepath.Join(f.Dir, name)) }
	return slices.DeleteFunc(slices.Clone(names), isAbsent)
}

// filesOf returns what the folder holds that was derived from another sweep.
// The files of optional tables are not among them if this build can reuse them.
func (f *Folder) filesOf(old *output.Manifest) []string {
	names := slices.Sorted(maps.Keys(old.Tables))
	for _, name := range slices.Sorted(maps.Keys(old.Files)) {
		if !isDetail(name) {
			names = append(names, name)
		}
	}
	if old.FormatVersion == 1 {
		names = append(names, unlistedInFormat1...)
	}
	if !f.canReuse(old) {
		for _, t := range detailTables {
			files, _ := f.Store.Published(t.name) // a folder that cannot be listed fails the merge
			for _, file := range files {
				names = append(names, file.Name())
			}
		}
	}
	return f.existing(names)
}

func (f *Folder) canReuse(old *output.Manifest) bool {
	return store.WhyUnfit(old.Build, f.Manifest.Build) == "" && old.ModelVersion == f.Manifest.ModelVersion
}

// retire moves the tables and the report of another sweep into a folder of their own.
func (f *Folder) retire(old *output.Manifest) error {
	if old.ModelVersion != f.Manifest.ModelVersion {
		f.notify(fmt.Sprintf("The folder's runs are of model version %d, and this heatsweep has %d: "+
			"they are simulated again.", old.ModelVersion, f.Manifest.ModelVersion))
	}
	names := f.filesOf(old)
	if now, err := output.ReadManifest(f.Dir); len(names) == 0 || (err == nil && now.SameSweep(&f.Manifest)) {
		return nil // it never got as far as its tables, or another of our shards was quicker
	}
	archive, err := f.archiveFor(old)
	if err != nil {
		return err
	}
	// The files of optional tables that stay for reuse belong to the old tables too.
	for name := range old.Files {
		if isDetail(name) && f.canReuse(old) {
			if err := f.Store.Copy(filepath.Join(f.Dir, name), filepath.Join(archive, name)); err != nil {
				return err
			}
		}
	}
	for _, name := range names {
		if err := disk.Move(filepath.Join(f.Dir, name), disk.Unused(filepath.Join(archive, name))); err != nil {
			return err
		}
	}
	held := "another sweep"
	if old.Plan == f.Manifest.Plan {
		held = "this sweep, from another build of heatsweep"
	}
	f.notify(fmt.Sprintf("The folder held %s. Its tables are now in %s, and its runs are reused where they fit.",
		held, archive))
	return nil
}

// archiveFor returns a folder under previous/ that has this manifest and no earlier
// tables. Shards that start together, and a move that was cut short, find the same one.
func (f *Folder) archiveFor(old *output.Manifest) (string, error) {
	// The manifest's text must not choose where files go.
	first := filepath.Join(f.Dir, "previous", fmt.Sprintf("%.8s", filepath.Base(filepath.Clean("/"+old.Plan))))
	for number, archive := 2, first; ; number, archive = number+1, fmt.Sprint(first, "-", number) {
		switch there, err := output.ReadManifest(archive); {
		case errors.Is(err, fs.ErrNotExist):
			if err := os.MkdirAll(archive, 0o777); err != nil {
				return "", err
			}
			return archive, output.WriteManifest(archive, *old)
		case err == nil && reflect.DeepEqual(&there, old) && !f.hasBoth(archive):
			return archive, nil
		case err != nil && !isFolder(archive):
			return "", err
		}
	}
}

// hasBoth reports whether the folder and an archive each have a table of runs.
func (f *Folder) hasBoth(archive string) bool {
	return disk.Exists(filepath.Join(archive, finalTables[0])) && disk.Exists(filepath.Join(f.Dir, finalTables[0]))
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
