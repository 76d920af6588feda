package output

import (
	"cmp"
	"crypto/rand"
	"errors"
	"io/fs"
	"log"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"

	"github.com/heatsweep/heatsweep/output/internal/atomicfile"
	"github.com/heatsweep/heatsweep/output/internal/staging"
)

// Publication is a set of files for a result folder.
type Publication struct {
	// For, if not nil, is the manifest of the sweep that the files were made from.
	// They are refused if the folder has since been given to another.
	For *Manifest
	// Write makes the files, under their proper names, in an empty folder.
	Write func(staging string) error
	// Outdated, if set, names listed files that are to go unless they are written again.
	Outdated func(name string) bool
	// Amend, if set, makes further changes to the manifest.
	Amend func(*Manifest)
	// Notify is told of files that were in the way. Without it the standard logger is.
	Notify func(message string)
}

// Publish adds files to a result folder, and lists them in its manifest. It
// replaces or deletes only what the manifest lists with that very content.
// Anything else that is in the way is moved into previous/.
//
// It is for heatsweep's own commands. Files of your own need no entry in the manifest.
func Publish(dir string, p Publication) error {
	m, err := ReadManifest(dir)
	if err != nil && (p.For != nil || !errors.Is(err, fs.ErrNotExist)) {
		return err
	}
	release, err := Hold(dir, cmp.Or(p.For, &m).Plan)
	if err != nil {
		return err
	}
	defer release()
	stage := filepath.Join(dir, ".tmp-"+rand.Text())
	if err := p.checkOwner(dir, &m); err != nil {
		return err
	}
	if err := os.Mkdir(stage, 0o777); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(stage) }() // if it stays, releasing the folder removes it
	if err := p.Write(stage); err != nil {
		return err
	}
	return p.install(dir, stage)
}

func (p *Publication) checkOwner(dir string, now *Manifest) error {
	if p.For == nil || p.For.SameSweep(now) {
		return nil
	}
	return &FolderError{Path: dir, Problem: "has meanwhile been given to another sweep", Remedy: "choose a folder for each"}
}

func (p *Publication) install(dir, stage string) error {
	staged, err := staging.HashAll(stage)
	if err != nil {
		return err
	}
	before, err := ReadManifest(dir)
	hasManifest := err == nil
	if err := p.checkOwner(dir, &before); err != nil {
		return err
	}
	after := p.amended(before, staged)
	// The manifest is written before anything moves, so that a full disk changes nothing.
	rewrite := hasManifest && !reflect.DeepEqual(before, after)
	if rewrite {
		if err := WriteManifest(stage, after); err != nil {
			return err
		}
	}
	if err := p.makeRoom(dir, &before, &after, staged); err != nil {
		return err
	}
	// runs.parquet is last but for the manifest, so that it never stands for a failed write.
	names := slices.DeleteFunc(slices.Sorted(maps.Keys(staged)), func(name string) bool { return name == runsFile })
	if staged[runsFile] != "" {
		names = append(names, runsFile)
	}
	if rewrite {
		names = append(names, manifestFile)
	}
	return atomicfile.MoveAll(stage, dir, names)
}

// amended returns the manifest as it will be.
func (p *Publication) amended(m Manifest, staged map[string]string) Manifest {
	m.Tables, m.Files = maps.Clone(m.Tables), maps.Clone(m.Files)
	if p.Outdated != nil {
		maps.DeleteFunc(m.Files, func(name, _ string) bool { return p.Outdated(name) })
	}
	for name, hash := range staged {
		list := &m.Files
		if slices.Contains(finalTables, name) {
			list = &m.Tables
		}
		if *list == nil {
			*list = map[string]string{}
		}
		(*list)[name] = hash
	}
	if p.Amend != nil {
		p.Amend(&m)
	}
	return m
}

// makeRoom removes our outdated files, and moves others' out of the way of the staged ones.
func (p *Publication) makeRoom(dir string, before, after *Manifest, staged map[string]string) error {
	for name, listed := range before.Files {
		if after.Files[name] == "" && p.Outdated != nil && p.Outdated(name) {
			if err := staging.RemoveIfUnchanged(filepath.Join(dir, name), listed); err != nil {
				return err
			}
		}
	}
	notify := p.Notify
	if notify == nil {
		notify = func(message string) { log.Print(message) }
	}
	return staging.MoveAside(dir, staging.InTheWay(dir, staged, before.hashOf), notify)
}
