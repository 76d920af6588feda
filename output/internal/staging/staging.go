// Package staging makes room in a result folder for new files, and loses none of the user's.
// It knows heatsweep's own files by their hashes.
package staging

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/heatsweep/heatsweep/output/internal/atomicfile"
)

// Hash returns the SHA-256 of a file, in hexadecimal.
func Hash(path string) (string, error) {
	// A pipe could not be read again, and opening one may block.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return "", fmt.Errorf("%s is not a regular file", path)
	}
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	hash := sha256.New()
	_, err = io.Copy(hash, f)
	return hex.EncodeToString(hash.Sum(nil)), errors.Join(err, f.Close())
}

// HashAll returns the hash of each file under a folder, by its name with forward slashes.
func HashAll(root string) (map[string]string, error) {
	hashes := map[string]string{}
	return hashes, fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			hashes[name], err = Hash(filepath.Join(root, name))
		}
		return err
	})
}

// RemoveIfUnchanged removes a file if it still has its listed hash. One that was changed is the user's now.
func RemoveIfUnchanged(path, listed string) error {
	if hash, _ := Hash(path); hash != listed {
		return nil
	}
	if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// InTheWay returns the names of staged files under which dir has something that is neither that file nor the listed one.
func InTheWay(dir string, staged map[string]string, listed func(name string) string) (names []string) {
	for _, name := range slices.Sorted(maps.Keys(staged)) {
		hash, err := Hash(filepath.Join(dir, name))
		if !errors.Is(err, fs.ErrNotExist) && (err != nil || (hash != staged[name] && hash != listed(name))) {
			names = append(names, name)
		}
	}
	return names
}

// MoveAside moves files into a new folder under previous/, and says so first.
func MoveAside(dir string, names []string, notify func(message string)) error {
	if len(names) == 0 {
		return nil
	}
	if err := os.MkdirAll(filepath.Join(dir, "previous"), 0o777); err != nil {
		return err
	}
	var aside string
	for number, err := 1, fs.ErrExist; err != nil; number++ {
		aside = filepath.Join(dir, "previous", fmt.Sprint("kept-", number))
		if err = os.Mkdir(aside, 0o777); err != nil && !errors.Is(err, fs.ErrExist) {
			return err
		}
	}
	what := names[0] + " was"
	if len(names) > 1 {
		what = fmt.Sprintf("%s and %d more files were", names[0], len(names)-1)
	}
	notify(fmt.Sprintf("%s in the way, and not as manifest.json lists: moved to %s.", what, aside))
	return atomicfile.MoveAll(dir, aside, names)
}
