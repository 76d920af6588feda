package output

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output/internal/busy"
)

// Hold keeps other sweeps out of a folder until release is called or the process
// ends, however it ends. Any number of processes may hold it for one plan.
// If another sweep is at work there, the error is a [*FolderError].
// A planID of "*" stands for work that is no sweep's rival.
//
// The last process to release a folder removes the temporary files of those that were killed.
//
// It is for heatsweep's own commands. Package sweep holds a folder while it works there.
func Hold(dir, planID string) (release func(), err error) {
	release, err = busy.Hold(dir, planID, func() []string { return leftovers(dir) })
	if errors.Is(err, busy.ErrInUse) {
		const remedy = "wait until that has ended, or choose another folder"
		err = &FolderError{Path: dir, Problem: "is in use by another sweep", Remedy: remedy}
	}
	return release, err
}

// leftovers returns the temporary files that may go once no process has a marker in the folder.
func leftovers(dir string) []string {
	paths := temporaryFiles(dir)
	if len(paths) == 0 {
		return nil
	}
	// The Slurm tasks of earlier releases have no marker.
	if held, err := ReadManifest(dir); err != nil || (held.FormatVersion < 3 && !held.Complete) {
		return nil
	}
	return paths
}

var temporaryName = regexp.MustCompile(`^\.tmp-([A-Z2-7]{26}|scratch-\d+)$`)

// temporaryFiles looks only where heatsweep writes.
func temporaryFiles(dir string) (paths []string) {
	_ = fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		top, _, _ := strings.Cut(name, "/")
		isTemporary := temporaryName.MatchString(entry.Name())
		if isTemporary {
			paths = append(paths, filepath.Join(dir, name))
		}
		ours := slices.Contains([]string{"parts", "slurm", "inputs", "previous"}, top)
		if _, isDetails := detailTables[entry.Name()]; entry.IsDir() && (isTemporary || isDetails || !ours) {
			return fs.SkipDir
		}
		return nil
	})
	return paths
}
