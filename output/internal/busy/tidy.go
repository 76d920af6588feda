package busy

import (
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// tidyUp removes what killed processes have left in a folder, if this one is the last to leave it.
// Whoever writes there has a marker from before its first temporary file until after its last.
func (m marker) tidyUp(dir string, allHold func() bool) {
	othersAtWork := func() bool {
		_, found := m.findAlive(dir, func(marker) bool { return true })
		return found
	}
	if othersAtWork() {
		return
	}
	paths := temporaryFiles(dir)
	if len(paths) == 0 || !allHold() || othersAtWork() {
		return
	}
	for _, path := range paths {
		_ = os.RemoveAll(path) // one that stays does no harm
	}
}

var temporaryName = regexp.MustCompile(`^\.tmp-([A-Z2-7]{26}|scratch-\d+)$`)

// writtenLevels says down to which level heatsweep makes temporary files in each of its folders.
var writtenLevels = map[string]int{"parts": 1, "slurm": 2, "previous": 2, "inputs": math.MaxInt}

// temporaryFiles looks only where heatsweep writes.
func temporaryFiles(dir string) (paths []string) {
	_ = fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		isTemporary := temporaryName.MatchString(entry.Name())
		if isTemporary {
			paths = append(paths, filepath.Join(dir, name))
		}
		if levels := strings.Split(name, "/"); entry.IsDir() && (isTemporary || len(levels) > writtenLevels[levels[0]]) {
			return fs.SkipDir
		}
		return nil
	})
	return paths
}
