package load

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep/internal/disk"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// Parts lists the files of an input by their paths below it. For one that is no folder, that is the empty path alone.
func Parts(path string) ([]string, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return text.Parts(path)
	}
	return []string{""}, nil
}

// Hash returns the SHA-256 of an input file. That of a folder is of the list that sha256sum would print for its parts.
func Hash(path string) (string, error) {
	parts, err := Parts(path)
	if err != nil {
		return "", err
	} else if parts[0] == "" {
		return disk.Hash(path)
	}
	list := sha256.New()
	for _, part := range parts {
		hash, err := disk.Hash(filepath.Join(path, part))
		if err != nil {
			return "", err
		}
		fmt.Fprintf(list, "%s  %s\n", hash, part)
	}
	return fmt.Sprintf("%x", list.Sum(nil)), nil
}

func hashInputs(specs []*spec.Spec) (hashes, paths map[spec.File]string, err error) {
	hashes, paths = map[spec.File]string{}, map[spec.File]string{}
	var errs []error
	for _, s := range specs {
		for _, file := range slices.Concat(s.Files(), s.Tables()) {
			if _, seen := paths[file]; seen {
				continue
			}
			paths[file] = s.Path(file)
			if hash, err := Hash(paths[file]); err == nil {
				hashes[file] = hash
			} else {
				errs = append(errs, s.AtKey(file.Key, err))
			}
		}
	}
	return hashes, paths, errors.Join(errs...)
}

// CopyPath returns where a result folder keeps its copy of an input file.
func CopyPath(dir, name, hash string) string {
	return filepath.Join(dir, "inputs", hash, filepath.Base(name))
}

// RecordOf returns what a manifest says of an input file, which is nothing if it has no such input.
func RecordOf(m *output.Manifest, file spec.File) output.InputFile {
	for _, input := range m.Inputs {
		if input.Key == file.Key && input.Path == file.Name {
			return input
		}
	}
	return output.InputFile{}
}

// FindInputs finds the files that a folder's plan reads, with the content that the manifest records: among the
// folder's copies, at the places given by name, or where they were. Tables of hardware are in the plan itself.
func FindInputs(dir string, m *output.Manifest, p *plan.Plan, given map[string]string) (map[spec.File]string, error) {
	paths := map[spec.File]string{}
	var errs []error
	for _, file := range p.Spec().Files() {
		if _, seen := paths[file]; seen {
			continue
		}
		input := RecordOf(m, file)
		if input.SHA256 == "" {
			return nil, fmt.Errorf("%s: %s is no input of the sweep in %s", file.Key, file.Name, dir)
		}
		// The command names its copies of the files of --file by the beginning of their hashes.
		places := []string{
			CopyPath(dir, file.Name, input.SHA256), CopyPath(dir, file.Name, fmt.Sprintf("%.12s", input.SHA256)),
			given[file.Name], input.Location, file.Name,
		}
		found := slices.IndexFunc(places, func(path string) bool {
			hash, err := Hash(path)
			return err == nil && hash == input.SHA256
		})
		paths[file] = places[max(found, 0)]
		if found < 0 {
			errs = append(errs, fmt.Errorf("%s: %s has changed or gone since the sweep began, and %s has no intact copy; "+
				"give the file as it was with %s, or run the spec anew",
				file.Key, file.Name, dir, output.ShellCommand("--file", file.Name+"=PATH")))
		}
	}
	return paths, errors.Join(errs...)
}
