// Package store keeps finished work in the parts folder of a result folder.
//
// A part is a Parquet table that never changes, named after the hash of its
// bytes. Any number of processes may add parts at once, with no lock: a part
// appears whole by one rename, and work that was done twice has the same bits.
// Rows are keyed by what they mean, so they serve every plan that covers them.
package store

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/heatsweep/heatsweep/output/table"
)

const (
	partsName   = "parts"
	damagedName = "damaged"
	partSuffix  = ".part"
)

// Store is the parts folder of one result folder.
type Store struct{ root, dir string }

// In returns the store of a result folder, which need not exist yet.
func In(root string) Store { return Store{root, filepath.Join(root, partsName)} }

// Exists reports whether the parts folder is there.
func (s Store) Exists() bool {
	_, err := os.Stat(s.dir)
	return err == nil
}

// Create makes the parts folder.
func (s Store) Create() error { return os.MkdirAll(s.dir, 0o777) }

// ending returns how the name of a part with this content ends.
func ending(content []byte) string {
	sum := sha256.Sum256(content)
	return "-" + hex.EncodeToString(sum[:16]) + partSuffix
}

func (s Store) save(stem string, columns []table.Column, rows iter.Seq[[]table.Value]) error {
	var content bytes.Buffer
	writer, err := table.NewWriter(&content, columns)
	if err != nil {
		return err
	}
	for row := range rows {
		if err := writer.Append(row); err != nil {
			return err
		}
	}
	if err := writer.Close(); err != nil {
		return err
	}
	return table.WriteFile(filepath.Join(s.dir, stem+ending(content.Bytes())), func(w io.Writer) error {
		_, err := w.Write(content.Bytes())
		return err
	})
}

var errDamaged = errors.New("its content does not match its name")

func openPart(path string) (*table.Reader, error) {
	content, err := os.ReadFile(path)
	// On NFS a file can be listed a moment before it can be opened.
	for try := 0; errors.Is(err, fs.ErrNotExist) && try < 3; try++ {
		time.Sleep(100 * time.Millisecond)
		content, err = os.ReadFile(path)
	}
	if err != nil {
		return nil, err
	}
	if !strings.HasSuffix(path, ending(content)) {
		return nil, errDamaged
	}
	return table.Decode(content)
}

// each calls visit for every sound part that is wanted, and returns the paths of the damaged ones.
func (s Store) each(wanted func(name string) bool, visit func(path string, part *table.Reader) error) (damaged []string, err error) {
	names, err := list(s.dir)
	for _, name := range names {
		if !strings.HasSuffix(name, partSuffix) || !wanted(name) {
			continue
		}
		path := filepath.Join(s.dir, name)
		part, err := openPart(path)
		if err == nil {
			err = visit(path, part)
		}
		switch {
		case errors.Is(err, errDamaged):
			damaged = append(damaged, path)
		case errors.Is(err, fs.ErrNotExist): // another process has set it aside
		case err != nil:
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	return damaged, err
}

// list returns the sorted names in a folder, and none if it does not exist.
func list(dir string) ([]string, error) {
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = entry.Name()
	}
	return names, err
}

// Move renames a file into a folder, which it makes. It is no error if the
// file is not there, as when another process has moved it first.
func Move(path, dir string) error {
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	if err := os.Rename(path, filepath.Join(dir, filepath.Base(path))); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// SetAside moves a damaged file out of the way, and returns where it now is.
func (s Store) SetAside(path string) (string, error) {
	dir := filepath.Join(s.dir, damagedName)
	return filepath.Join(dir, filepath.Base(path)), Move(path, dir)
}

// RemoveLitter deletes the temporary files that killed processes have left.
// Nothing says whether a file's writer is alive, so it spares the recent ones.
func (s Store) RemoveLitter() {
	const abandonedAfter = time.Hour
	for _, dir := range []string{s.root, s.dir} {
		entries, _ := os.ReadDir(dir) // litter that stays does no harm
		for _, entry := range entries {
			if !strings.HasPrefix(entry.Name(), ".tmp-") {
				continue
			}
			if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > abandonedAfter {
				_ = os.Remove(filepath.Join(dir, entry.Name()))
			}
		}
	}
}
