package store

import (
	"cmp"
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"

	"github.com/heatsweep/heatsweep/output/table"
	"github.com/heatsweep/heatsweep/sweep/internal/disk"
)

const hashesKind = "hashes"

var (
	detailName  = regexp.MustCompile(`^[0-9a-f]{32}\.parquet$`)
	hashColumns = []table.Column{
		{Name: "table", Kind: table.String}, {Name: "run_id", Kind: table.String}, {Name: "sha256", Kind: table.String},
	}
)

// Detail is the file of one run in an optional table, such as "jobs".
type Detail struct{ Table, RunID, SHA256 string }

// Name returns the file's name within the result folder.
func (d Detail) Name() string { return d.Table + "/" + d.RunID + ".parquet" }

// A detail waits among the parts, and is in the result folder only while its run is in the tables there.
func (s *Store) waiting(d Detail) string   { return filepath.Join(s.dir, d.Name()) }
func (s *Store) published(d Detail) string { return filepath.Join(s.root, d.Name()) }

// WriteDetail stores the file of one run. It counts once its hash has been given to [Store.SaveHashes].
func (s *Store) WriteDetail(name, runID string, columns []table.Column, rows Rows) (Detail, error) {
	d := Detail{Table: name, RunID: runID}
	if err := os.MkdirAll(filepath.Dir(s.waiting(d)), 0o777); err != nil {
		return d, err
	}
	// It is hashed under a name of its own, which no other process will move.
	private := filepath.Join(s.dir, ".tmp-"+rand.Text())
	writer, err := table.Create(private, columns)
	if err != nil {
		return d, err
	}
	defer writer.Abort()
	if err := rows.writeTo(writer); err != nil {
		return d, err
	}
	if d.SHA256, err = disk.Hash(private); err != nil {
		return d, err
	}
	return d, os.Rename(private, s.waiting(d))
}

// SaveHashes adds a part with the hashes of some details.
func (s *Store) SaveHashes(details []Detail) error {
	return s.save(hashesKind, hashColumns, func(add func([]table.Value)) {
		for _, d := range details {
			add([]table.Value{table.Text(d.Table), table.Text(d.RunID), table.Text(d.SHA256)})
		}
	})
}

// Details is what a store knows of one optional table.
type Details struct {
	store *Store
	table string
	// fits says of each file that a build has written whether it serves this one.
	fits    map[Detail]bool
	hasHash map[string]bool   // by run, for a file that serves this build
	foundAt map[Detail]string // the first place at which Find met an intact file
	// WhyUnfit is a reason why some files do not serve.
	WhyUnfit string
}

// Details reads the hashes of an optional table, and returns the paths of damaged parts.
func (s *Store) Details(name string) (d *Details, damaged []string, err error) {
	d = &Details{store: s, table: name}
	d.fits, d.hasHash, d.foundAt = map[Detail]bool{}, map[string]bool{}, map[Detail]string{}
	wanted := func(partName string) bool { return strings.HasPrefix(partName, hashesKind) }
	damaged, err = s.each(wanted, func(partName string, part *table.Reader) error {
		if !slices.Equal(part.Columns(), hashColumns) {
			return errNotAPart
		}
		whyUnfit := s.whyUnfit(partName)
		for row, err := range part.Rows() {
			if err != nil {
				return err
			}
			switch detail := (Detail{row[0].Text(), row[1].Text(), row[2].Text()}); {
			case detail.Table != name:
			case whyUnfit == "":
				d.fits[detail], d.hasHash[detail.RunID] = true, true
			case !d.fits[detail]:
				d.fits[detail], d.WhyUnfit = false, whyUnfit
			}
		}
		return nil
	})
	return d, damaged, err
}

// Find returns the intact file of a run, with no hash if there is none, and the paths of damaged ones.
func (d *Details) Find(runID string) (found Detail, damaged []string) {
	found = Detail{Table: d.table, RunID: runID}
	unhashed := d.store.tag == "" // format 1
	if !d.hasHash[runID] && !unhashed {
		return found, nil
	}
	// In the order in which another process would move it.
	for _, path := range []string{d.store.waiting(found), d.store.published(found)} {
		hash, err := disk.Hash(path)
		fits, written := d.fits[Detail{d.table, runID, hash}]
		switch {
		case errors.Is(err, fs.ErrNotExist):
		case err == nil && (fits || (unhashed && opens(path))):
			found.SHA256 = hash
			d.foundAt[found] = cmp.Or(d.foundAt[found], path)
		case !written:
			damaged = append(damaged, path)
		}
	}
	return found, damaged
}

func opens(path string) bool {
	reader, err := table.Open(path)
	return err == nil && reader.Close() == nil
}

// Publish moves files that [Details.Find] gave into the result folder, and returns how many others it took
// out of there. It leaves alone whatever is not named as a run's file.
func (d *Details) Publish(files []Detail) (withdrawn int, err error) {
	wanted := map[string]bool{}
	for _, file := range files {
		wanted[file.Name()] = true
		if d.foundAt[file] != d.store.waiting(file) {
			continue // it is in place
		}
		if err := disk.Move(d.store.waiting(file), d.store.published(file)); err != nil {
			return 0, err
		}
	}
	present, err := d.store.Published(d.table)
	for _, file := range present {
		if !wanted[file.Name()] {
			withdrawn, err = withdrawn+1, errors.Join(err, d.withdraw(file))
		}
	}
	// An empty folder would promise a table. Rmdir spares one with files in it, and a link.
	_ = syscall.Rmdir(filepath.Join(d.store.root, d.table))
	return withdrawn, err
}

// withdraw moves a file back among the parts, where a later sweep may use it.
func (d *Details) withdraw(file Detail) error {
	if !disk.Exists(d.store.waiting(file)) {
		return disk.Move(d.store.published(file), d.store.waiting(file))
	}
	_, err := d.store.SetAside(d.store.published(file))
	return err
}

// Published lists the runs' files of a table in the result folder, without their hashes.
func (s *Store) Published(table string) ([]Detail, error) { return detailsIn(s.root, table) }

func detailsIn(dir, table string) (files []Detail, err error) {
	entries, err := disk.List(filepath.Join(dir, table))
	for _, entry := range entries {
		if name := entry.Name(); detailName.MatchString(name) {
			files = append(files, Detail{Table: table, RunID: strings.TrimSuffix(name, ".parquet")})
		}
	}
	return files, err
}

// Mirror makes intact files appear in another folder, under the names that they would have once published.
func (d *Details) Mirror(files []Detail, root string) error {
	if err := os.MkdirAll(filepath.Join(root, d.table), 0o777); err != nil {
		return err
	}
	for _, file := range files {
		source, target := d.store.waiting(file), filepath.Join(root, file.Name())
		if disk.Exists(target) {
			continue // equal runs share a file
		}
		if !disk.Exists(source) {
			source = d.store.published(file)
		}
		if err := link(source, target); err != nil {
			return err
		}
	}
	return nil
}

// link prefers a hard link, which still holds if a merge moves the file.
func link(source, target string) error {
	if err := os.Link(source, target); err == nil {
		return nil
	}
	absolute, err := filepath.Abs(source)
	if err != nil {
		return err
	}
	return os.Symlink(absolute, target)
}
