// Package disk writes, moves and hashes files in folders that several processes may share.
package disk

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"github.com/heatsweep/heatsweep/output/table"
)

// Exists reports whether a name is taken, even by a link that leads nowhere.
func Exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// Unused returns path, or if that is taken, path with a number after it.
func Unused(path string) string {
	free := path
	for number := 2; Exists(free); number++ {
		free = fmt.Sprint(path, ".", number)
	}
	return free
}

// List returns the sorted entries of a folder, and none if there is no such folder.
func List(dir string) ([]fs.DirEntry, error) {
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
		return nil, nil
	}
	return entries, err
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

// Write gives a file its whole content, or leaves it as it was.
func Write(path string, content []byte) error {
	return table.WriteFile(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

// Copy is [Write] with the content of another file. It makes the folder that the copy goes to.
func Copy(from, to string, options ...table.Option) error {
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer func() { _ = source.Close() }() // it was only read
	if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
		return err
	}
	return table.WriteFile(to, func(w io.Writer) error {
		_, err := io.Copy(w, source)
		return err
	}, options...)
}
