package output

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var temporaryName = regexp.MustCompile(`^\.tmp-([A-Z2-7]{26}|scratch-\d+)$`)

// tidyUp removes what killed processes have left in a folder, if this one is the last to leave it.
// Whoever writes there has a marker from before its first temporary file until after its last.
func (m marker) tidyUp(dir string) {
	if m.othersAtWork(dir) {
		return
	}
	litter := temporaryFiles(dir)
	if len(litter) == 0 || m.othersAtWork(dir) {
		return
	}
	// The Slurm tasks of earlier releases have no marker.
	if held, err := ReadManifest(dir); err != nil || (held.FormatVersion < 3 && !held.Complete) {
		return
	}
	for _, path := range litter {
		_ = os.RemoveAll(path) // litter that stays does no harm
	}
}

func (m marker) othersAtWork(dir string) bool {
	_, found := m.findAlive(dir, func(marker) bool { return true })
	return found
}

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
