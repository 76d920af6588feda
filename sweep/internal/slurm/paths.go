package slurm

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"unicode"
)

// CheckPath refuses what Slurm cannot carry: a backslash turns off the job
// numbers in a log's name, and sbatch rejects some line ends in a script.
func CheckPath(path string) error {
	if strings.ContainsFunc(path, func(r rune) bool { return r == '\\' || unicode.IsControl(r) }) {
		return fmt.Errorf("%q: a path for Slurm cannot hold a backslash, a newline or another control character", path)
	}
	return nil
}

// NodeLocal reports whether an absolute path is in space that each node usually has to itself.
func NodeLocal(path string) bool {
	existing, rest := path, ""
	for existing != filepath.Dir(existing) {
		if resolved, err := filepath.EvalSymlinks(existing); err == nil {
			path = filepath.Join(resolved, rest)
			break
		}
		existing, rest = filepath.Dir(existing), filepath.Join(filepath.Base(existing), rest)
	}
	for _, dir := range []string{"/tmp", "/var/tmp", "/dev/shm", "/run", os.Getenv("TMPDIR"), os.Getenv("SLURM_TMPDIR")} {
		if dir != "" && strings.HasPrefix(path+"/", filepath.Clean(dir)+"/") {
			return true
		}
	}
	return false
}
