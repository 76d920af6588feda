package store

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/heatsweep/heatsweep/output/table"
)

// Copy gives a file that never changes a second name, by a hard link where it can. It does nothing if that
// name is taken, or if the file is gone.
func (s *Store) Copy(from, to string) error {
	if _, err := os.Lstat(to); err == nil {
		return nil
	}
	source, err := os.Open(from)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	if err = os.MkdirAll(filepath.Dir(to), 0o777); err == nil && os.Link(from, to) != nil {
		err = table.WriteFile(to, func(w io.Writer) error {
			_, err := io.Copy(w, source)
			return err
		}, table.TempDir(s.root))
	}
	return errors.Join(err, source.Close())
}

// Import copies what another store holds, with its files of the optional tables, and changes nothing there.
func (s *Store) Import(other *Store, tables []string) error {
	names, err := list(other.dir)
	if err != nil {
		return err
	}
	for _, name := range names {
		if ownName.MatchString(name) || strings.HasSuffix(name, sharesSuffix) {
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
