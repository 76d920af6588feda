package output

import (
	"cmp"
	"errors"
	"io/fs"
	"maps"
	"reflect"
	"slices"

	"github.com/heatsweep/heatsweep/output/internal/staging"
)

// Publication is a set of files that [Publish] adds to a result folder.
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

// publish does what concerns the manifest, and leaves the files to package staging.
func (p *Publication) publish(dir string) error {
	before, err := ReadManifest(dir)
	if err != nil && (p.For != nil || !errors.Is(err, fs.ErrNotExist)) {
		return err
	}
	release, err := Hold(dir, cmp.Or(p.For, &before).Plan)
	if err != nil {
		return err
	}
	defer release()
	if err := p.checkOwner(dir, &before); err != nil {
		return err
	}
	stage := staging.In(dir)
	defer stage.Remove()
	if err := stage.Fill(p.Write); err != nil {
		return err
	}
	before, err = ReadManifest(dir) // another process may have published meanwhile
	hasManifest := err == nil
	if err := p.checkOwner(dir, &before); err != nil {
		return err
	}
	after := p.amended(before, stage.Hashes)
	// The manifest is written before anything moves, so that a full disk changes nothing.
	if hasManifest && !reflect.DeepEqual(before, after) {
		if err := WriteManifest(stage.Dir, after); err != nil {
			return err
		}
	}
	outdated := maps.Clone(before.Files)
	maps.DeleteFunc(outdated, func(name, _ string) bool {
		return after.Files[name] != "" || p.Outdated == nil || !p.Outdated(name)
	})
	if err := stage.MakeRoom(before.hashOf, outdated, p.Notify); err != nil {
		return err
	}
	// runs.parquet is last but for the manifest, so that it never stands for a failed write.
	return stage.Install(runsFile, manifestFile)
}

func (p *Publication) checkOwner(dir string, now *Manifest) error {
	if p.For == nil || p.For.SameSweep(now) {
		return nil
	}
	const problem = "has meanwhile been given to another sweep"
	return &FolderError{Path: dir, Problem: problem, Remedy: "choose a folder for each"}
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
