package store

import (
	"os"
	"path/filepath"
)

// Mirror makes sound files appear in another folder, under the names that they would have once published.
func (d *Details) Mirror(files []Detail, root string) error {
	if err := os.MkdirAll(filepath.Join(root, d.table), 0o777); err != nil {
		return err
	}
	for _, file := range files {
		source, target := d.store.waiting(file), filepath.Join(root, file.Name())
		if _, err := os.Lstat(target); err == nil {
			continue // equal runs share a file
		}
		if _, err := os.Lstat(source); err != nil {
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
	if os.Link(source, target) == nil {
		return nil
	}
	absolute, err := filepath.Abs(source)
	if err != nil {
		return err
	}
	return os.Symlink(absolute, target)
}
