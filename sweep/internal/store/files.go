package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// list returns the sorted names in a folder, and none if there is no such folder.
func list(dir string) ([]string, error) {
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
		return nil, nil
	}
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = entry.Name()
	}
	return names, err
}

// Move renames a file, and makes the folder that it goes to. It is no error if
// the file is not there, as when another process has moved it first.
func Move(from, to string) error {
	if _, err := os.Lstat(from); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
		return err
	}
	if err := os.Rename(from, to); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// Unused returns path, or if that is taken, path with a number after it.
func Unused(path string) string {
	free := path
	for number := 2; ; number++ {
		if _, err := os.Lstat(free); err != nil {
			return free
		}
		free = fmt.Sprint(path, ".", number)
	}
}

// SetAside moves a damaged file out of the way, and returns where it now is.
func (s *Store) SetAside(path string) (string, error) {
	to := Unused(filepath.Join(s.dir, damagedName, filepath.Base(path)))
	return to, Move(path, to)
}
