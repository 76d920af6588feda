// Package folder looks after a result folder: whose it is, what it holds, saving
// finished work in it, and merging that into tables.
package folder

import (
	"fmt"
	"path/filepath"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep/internal/disk"
	"github.com/heatsweep/heatsweep/sweep/internal/load"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/store"
)

// Folder is a result folder and the plan that it is for.
type Folder struct {
	Dir      string
	Manifest output.Manifest
	Plan     *plan.Plan
	Store    *store.Store
	notify   func(message string)
}

// OrSilent returns notify, or for nil a function that does nothing.
func OrSilent(notify func(string)) func(string) {
	if notify == nil {
		return func(string) {}
	}
	return notify
}

// Open opens a folder for the plan that its manifest describes.
func Open(dir string, notify func(string)) (*Folder, error) { return OpenAs(dir, dir, notify) }

// OpenAs opens a folder for the plan of the manifest in another.
func OpenAs(dir, manifestDir string, notify func(string)) (*Folder, error) {
	m, err := output.ReadManifest(manifestDir)
	if err != nil {
		return nil, err
	}
	p, err := load.PlanOf(manifestDir, &m)
	return newFolder(dir, m, p, notify), err
}

// For returns a folder as it would serve a sweep. It writes nothing.
func For(p *load.Sweep, dir string, notify func(string)) *Folder {
	return newFolder(dir, describe(p), p.Plan, notify)
}

func newFolder(dir string, m output.Manifest, p *plan.Plan, notify func(string)) *Folder {
	return &Folder{Dir: dir, Manifest: m, Plan: p, Store: store.In(dir, m.Build), notify: OrSilent(notify)}
}

// IsPublished reports whether the final tables are those that the manifest names.
func (f *Folder) IsPublished() bool {
	if !f.Manifest.Complete || len(f.Manifest.Tables) == 0 {
		return false
	}
	for name, listed := range f.Manifest.Tables {
		if hash, err := disk.Hash(filepath.Join(f.Dir, name)); err != nil || hash != listed {
			return false
		}
	}
	return true
}

// SetAside moves damaged files out of the way, and says so.
func (f *Folder) SetAside(damaged []string) error {
	const mostNamed = 10
	for i, path := range damaged {
		now, err := f.Store.SetAside(path)
		switch {
		case err != nil:
			return err
		case i < mostNamed:
			f.notify(fmt.Sprintf("A damaged file was set aside as %s; what it held counts as missing.", now))
		case i == len(damaged)-1:
			f.notify(fmt.Sprintf("So were %d more.", len(damaged)-mostNamed))
		}
	}
	return nil
}
