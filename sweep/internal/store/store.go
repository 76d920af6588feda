// Package store keeps finished work in the parts folder of a result folder.
//
// A part is a Parquet table that never changes, named after the hash of its
// bytes. Any number of processes may add parts at once, with no lock: a part
// appears whole by one rename, and work that was done twice has the same bits.
// Rows are keyed by what they mean, so they serve every plan that covers them,
// as long as the build that made them computes the same.
package store

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/table"
	"github.com/heatsweep/heatsweep/sweep/internal/disk"
)

const (
	partsName   = "parts"
	damagedName = "damaged"
	partSuffix  = ".part"
)

// Store is the parts folder of one result folder, as one build of the program uses it.
type Store struct {
	root, dir string
	build     output.Build
	tag       string // of the build
}

// In returns the store of a result folder, which need not exist yet.
func In(root string, build output.Build) *Store {
	_, tag := encode(build)
	return &Store{root, filepath.Join(root, partsName), build, tag}
}

// Exists reports whether the parts folder is there.
func (s *Store) Exists() bool {
	_, err := os.Stat(s.dir)
	return err == nil
}

var ownName = regexp.MustCompile(`-[0-9a-f]{32}\.part$|^build-[0-9a-f]{16}\.json$`)

// HasParts reports whether the parts folder is ours, and not just one of that name.
func (s *Store) HasParts() bool {
	entries, _ := disk.List(s.dir)
	return slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return ownName.MatchString(e.Name()) })
}

// Create makes the parts folder, with the description of the build.
func (s *Store) Create() error {
	if err := os.MkdirAll(s.dir, 0o777); err != nil || s.tag == "" {
		return err
	}
	content, _ := encode(s.build)
	if stored, _ := os.ReadFile(s.buildPath(s.tag)); bytes.Equal(stored, content) {
		return nil
	}
	return disk.Write(s.buildPath(s.tag), content)
}

// SetAside moves a damaged file out of the way, and returns where it now is.
func (s *Store) SetAside(path string) (string, error) {
	to := disk.Unused(filepath.Join(s.dir, damagedName, filepath.Base(path)))
	return to, disk.Move(path, to)
}

func hexHash(content []byte) string { return fmt.Sprintf("%x", sha256.Sum256(content)) }

// ending returns how the name of a part with this content ends.
func ending(content []byte) string { return "-" + hexHash(content)[:32] + partSuffix }

// Rows passes each row of a table to add, which does not keep the slice.
type Rows func(add func(row []table.Value))

func (rows Rows) writeTo(w *table.Writer) error {
	rows(func(row []table.Value) { _ = w.Append(row) }) // the first error sticks
	return w.Close()
}

func (s *Store) save(stem string, columns []table.Column, rows Rows) error {
	var content bytes.Buffer
	writer, err := table.NewWriter(&content, columns)
	if err != nil {
		return err
	}
	if err := rows.writeTo(writer); err != nil {
		return err
	}
	return disk.Write(filepath.Join(s.dir, stem+"-by"+s.tag+ending(content.Bytes())), content.Bytes())
}

var (
	errDamaged  = errors.New("its content does not match its name")
	errNotAPart = errors.New("these are not the columns of a part")
)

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

// each calls visit with the name of every intact part that is wanted, and returns the paths of the damaged ones.
func (s *Store) each(wanted func(name string) bool, visit func(string, *table.Reader) error) ([]string, error) {
	var damaged []string
	entries, err := disk.List(s.dir)
	for _, entry := range entries {
		name := entry.Name()
		if !strings.HasSuffix(name, partSuffix) || !ownName.MatchString(name) || !wanted(name) {
			continue
		}
		path := filepath.Join(s.dir, name)
		part, err := openPart(path)
		if err == nil {
			err = visit(name, part)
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
