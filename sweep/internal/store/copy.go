package store

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/heatsweep/heatsweep/output/table"
	"github.com/heatsweep/heatsweep/sweep/internal/disk"
)

// Copy gives a file that never changes a second name, by a hard link where it can. It does nothing if that
// name is taken, or if the file is gone.
func (s *Store) Copy(from, to string) error {
	isGone := func() bool {
		_, err := os.Stat(from)
		return errors.Is(err, fs.ErrNotExist)
	}
	if disk.Exists(to) || isGone() {
		return nil
	}
	if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
		return err
	}
	err := os.Link(from, to)
	if err != nil {
		err = disk.Copy(from, to, table.TempDir(s.root))
	}
	if errors.Is(err, fs.ErrNotExist) && isGone() {
		return nil // another process has just moved it
	}
	return err
}

// Import copies what another store holds, with its files of the optional tables, and changes nothing there.
func (s *Store) Import(other *Store, tables []string) error {
	entries, err := disk.List(other.dir)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		if name := entry.Name(); ownName.MatchString(name) || strings.HasSuffix(name, sharesSuffix) {
			if err := s.Copy(filepath.Join(other.dir, name), filepath.Join(s.dir, name)); err != nil {
				return err
			}
		}
	}
	for _, name := range tables {
		for _, dir := range []string{other.dir, other.root} {
			files, err := detailsIn(dir, name)
			for i := 0; err == nil && i < len(files); i++ {
				err = s.Copy(filepath.Join(dir, files[i].Name()), s.waiting(files[i]))
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}
