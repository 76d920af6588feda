// Package atomicfile writes files that appear whole or not at all.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
)

// File is a file being written under a temporary name. Its first error sticks,
// so that a file with a gap in it can never be committed.
type File struct {
	path      string
	temporary *os.File
	buffer    *bufio.Writer
	finished  bool
	ended     bool // committed or aborted
	err       error
}

// Create starts a file that will be named path. Until then it lives in
// tempDir, or beside path if tempDir is empty.
func Create(path, tempDir string) (*File, error) {
	if tempDir == "" {
		tempDir = filepath.Dir(path)
	}
	f := &File{path: path}
	// 128 random bits keep hosts that share a folder apart. Unlike
	// os.CreateTemp, this mode lets the umask decide who may read.
	name := filepath.Join(tempDir, ".tmp-"+rand.Text())
	temporary, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	if err != nil {
		return nil, f.fail(err)
	}
	f.temporary, f.buffer = temporary, bufio.NewWriterSize(temporary, 32<<10)
	return f, nil
}

// TempName returns where the file is until it is committed.
func (f *File) TempName() string { return f.temporary.Name() }

func (f *File) Write(p []byte) (int, error) {
	if f.finished {
		return 0, f.fail(fs.ErrClosed)
	}
	n, err := f.buffer.Write(p)
	return n, f.fail(err)
}

// Finish puts the content on the disk, still under the temporary name.
func (f *File) Finish() error {
	if f.finished {
		return f.err
	}
	f.finished = true
	if err := f.fail(f.buffer.Flush()); err == nil && syncs() {
		_ = f.fail(f.temporary.Sync())
	}
	return f.fail(f.temporary.Close())
}

// Commit finishes the file and gives it its name. On failure it removes the file.
func (f *File) Commit() error {
	if f.ended {
		return f.err
	}
	err := f.Finish()
	if err == nil {
		err = f.fail(os.Rename(f.TempName(), f.path))
	}
	if err != nil {
		f.Abort()
		return err
	}
	f.ended = true
	if !temporaryName.MatchString(f.path) { // or it has yet to move, which syncs the folder that it goes to
		syncFolder(filepath.Dir(f.path))
	}
	return nil
}

var temporaryName = regexp.MustCompile(`\.tmp-[A-Z2-7]{26}`)

// Abort removes the file, unless it has been committed.
func (f *File) Abort() {
	if f.ended {
		return
	}
	f.ended, f.finished = true, true
	_ = f.fail(errors.New("abandoned"))
	_ = f.temporary.Close()
	_ = os.Remove(f.TempName())
}

// fail records err, if it is the first, and returns the first. It names the
// final path: the temporary one means nothing to a user.
func (f *File) fail(err error) error {
	if f.err != nil || err == nil {
		return f.err
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	f.err = fmt.Errorf("writing %s: %w", f.path, err)
	return f.err
}

// syncs is false for a folder that would not outlive a power cut anyway, such as a private one of the Python package.
func syncs() bool { return os.Getenv("HEATSWEEP_NO_SYNC") != "1" }

// syncFolder makes a rename last through a power cut. Windows and some network
// file systems cannot sync a folder, and the file is whole either way.
func syncFolder(dir string) {
	if !syncs() {
		return
	}
	if folder, err := os.Open(dir); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
}

// MoveAll renames files from under one folder to the same names under another, in order.
func MoveAll(from, to string, names []string) error {
	folders := map[string]bool{}
	for _, name := range names {
		folder := filepath.Dir(filepath.Join(to, name))
		if !folders[folder] {
			if err := os.MkdirAll(folder, 0o777); err != nil {
				return err
			}
			folders[folder] = true
		}
		if err := os.Rename(filepath.Join(from, name), filepath.Join(to, name)); err != nil {
			return err
		}
	}
	for folder := range folders {
		syncFolder(folder)
	}
	return nil
}
