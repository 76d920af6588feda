package main

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/table"
	"github.com/heatsweep/heatsweep/sweep"
)

// keptFile is an input that would be gone after the call: a spec from standard input, or a file of --file.
// The result folder gets a copy, so that the manifest's command can be repeated.
type keptFile struct {
	path string // of the copy
	from string // the original's path, or none for standard input
	text []byte // of standard input
}

func (k keptFile) copyTo(to io.Writer) error {
	if k.from == "" {
		_, err := to.Write(k.text)
		return err
	}
	from, err := os.Open(k.from)
	if err != nil {
		return err
	}
	_, err = io.Copy(to, from)
	return errors.Join(err, from.Close())
}

// planCopy returns the path that a file's copy will have. It is named by its content, so that it never
// replaces another sweep's.
func (f *specFlags) planCopy(file keptFile, dir, name string) (string, error) {
	hash := sha256.New()
	err := file.copyTo(hash)
	file.path = filepath.Join(dir, "inputs", fmt.Sprintf("%.6x", hash.Sum(nil)), filepath.Base(name))
	f.kept = append(f.kept, file)
	return file.path, err
}

// write makes the copy. It locks the folder, so that no other process removes its temporary file as a leftover.
func (k keptFile) write(dir string) error {
	release, err := output.Hold(dir, "*") //nolint:staticcheck // deprecated only for other programs
	if err != nil {
		return err
	}
	defer release()
	return table.WriteFile(k.path, k.copyTo)
}

// record sets the command that repeats the sweep into dir, starting with words.
// That command names copies of the inputs, which keep makes.
func (f *specFlags) record(source *sweep.Source, dir string, words ...string) (err error) {
	source.Command = append([]string{"heatsweep"}, words...)
	for _, override := range f.overrides {
		source.Command = append(source.Command, "--set", override)
	}
	for _, name := range slices.Sorted(maps.Keys(f.files)) {
		path, err := f.planCopy(keptFile{from: f.files[name]}, dir, name)
		if err != nil {
			return usagef("--file %s: %w", name, err)
		}
		source.Command = append(source.Command, "--file", name+"="+path)
	}
	source.Command = append(source.Command, "--out", dir)
	if len(source.Specs) > 0 && source.Specs[0].Path == stdinName {
		source.CommandInput, err = f.planCopy(keptFile{text: source.Specs[0].Text}, dir, "spec.yaml")
	}
	return err
}

// keep makes the copies that record has planned, then does work. If that refuses the folder, they are removed again.
func (f *specFlags) keep(dir string, work func() error) error {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return work() // which refuses the folder
	}
	var made []string
	for _, file := range f.kept {
		if _, err := os.Stat(file.path); err == nil {
			continue
		}
		if err := os.MkdirAll(filepath.Dir(file.path), 0o777); err != nil {
			return err
		}
		if err := file.write(dir); err != nil {
			return err
		}
		made = append(made, file.path)
	}
	err := work()
	if err == nil {
		return nil
	}
	manifest, _ := output.ReadManifest(dir) // with none, nothing needs the copies
	for _, path := range made {
		if !strings.Contains(manifest.Command, filepath.Base(filepath.Dir(path))) {
			// Remove leaves a folder that holds anything else.
			_, _, _ = os.Remove(path), os.Remove(filepath.Dir(path)), os.Remove(filepath.Dir(filepath.Dir(path)))
		}
	}
	return err
}
