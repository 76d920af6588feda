// Package staging adds a set of files to a result folder, and loses none of the user's.
// It knows heatsweep's own files by their hashes.
package staging

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log"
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

// Stage is a temporary folder in which files are made before they move into the result folder.
type Stage struct {
	Dir string
	// Hashes has the hash of each file that [Stage.Fill] found, by its name with forward slashes.
	Hashes map[string]string
	home   string
}

// In names a stage in a result folder.
func In(home string) *Stage {
	return &Stage{Dir: filepath.Join(home, ".tmp-"+rand.Text()), Hashes: map[string]string{}, home: home}
}

// Remove deletes what is left of the stage. If that fails, the last process to release the folder does it.
func (s *Stage) Remove() { _ = os.RemoveAll(s.Dir) }

// Fill has write make the files, and hashes them.
func (s *Stage) Fill(write func(dir string) error) error {
	if err := os.Mkdir(s.Dir, 0o777); err != nil {
		return err
	}
	if err := write(s.Dir); err != nil {
		return err
	}
	return fs.WalkDir(os.DirFS(s.Dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			s.Hashes[name], err = Hash(filepath.Join(s.Dir, name))
		}
		return err
	})
}

// MakeRoom removes the outdated files that still have the given hashes: one that was changed is the user's now.
// It moves aside whatever has the name of a staged file, and is neither that file nor the one with the listed hash.
func (s *Stage) MakeRoom(listed func(name string) string, outdated map[string]string, notify func(string)) error {
	for name, want := range outdated {
		path := filepath.Join(s.home, name)
		if hash, _ := Hash(path); hash != want {
			continue
		}
		if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	inTheWay := slices.DeleteFunc(slices.Sorted(maps.Keys(s.Hashes)), func(name string) bool {
		hash, err := Hash(filepath.Join(s.home, name))
		return errors.Is(err, fs.ErrNotExist) || err == nil && (hash == s.Hashes[name] || hash == listed(name))
	})
	if len(inTheWay) == 0 {
		return nil
	}
	if notify == nil {
		notify = func(message string) { log.Print(message) }
	}
	return moveAside(s.home, inTheWay, notify)
}

// Install moves the hashed files into the result folder, and after them those of last that are on the stage.
func (s *Stage) Install(last ...string) error {
	names := slices.Sorted(maps.Keys(s.Hashes))
	names = slices.DeleteFunc(names, func(name string) bool { return slices.Contains(last, name) })
	for _, name := range last {
		if _, err := os.Lstat(filepath.Join(s.Dir, name)); !errors.Is(err, fs.ErrNotExist) {
			names = append(names, name)
		}
	}
	return atomicfile.MoveAll(s.Dir, s.home, names)
}

// moveAside moves files into a new folder under previous/, and says so first.
func moveAside(dir string, names []string, notify func(message string)) error {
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
