package load

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

// PlanOf rebuilds the plan that the manifest in dir describes, without its input files.
func PlanOf(dir string, m *output.Manifest) (*plan.Plan, error) {
	path := filepath.Join(dir, "manifest.json")
	p, err := decodePlan(path, m, m.ModelVersion, nil)
	if err == nil && p.ID != m.Plan {
		err = fmt.Errorf("it gives plan %s, not %s", p.ID, m.Plan)
	}
	if err != nil {
		return nil, &output.FolderError{Path: path, Problem: "has been changed or damaged", Remedy: "run the sweep's command again", Err: err}
	}
	return p, nil
}

func decodePlan(path string, m *output.Manifest, modelVersion int, overrides []string) (*plan.Plan, error) {
	trees := []map[string]any{m.Spec}
	if len(m.Grids) > 0 {
		trees = nil
	}
	for _, grid := range m.Grids {
		tree := map[string]any{"grid": grid}
		maps.Copy(tree, m.Spec)
		trees = append(trees, tree)
	}
	specs := make([]*spec.Spec, len(trees))
	for i, tree := range trees {
		encoded, err := json.Marshal(tree)
		if err != nil {
			return nil, err
		}
		if specs[i], err = spec.FromTree(path, encoded, overrides...); err != nil {
			return nil, err
		}
	}
	hashes := map[spec.File]string{}
	for _, input := range m.Inputs {
		hashes[spec.File{Key: input.Key, Name: input.Path}] = input.SHA256
	}
	return plan.New(specs, hashes, modelVersion)
}

// resume loads the sweep that a result folder holds, with the very inputs that it had.
func (source Source) resume() (*Sweep, error) {
	dir := source.Resume
	m, err := output.ReadManifest(dir)
	if err != nil {
		return nil, err
	}
	held, err := PlanOf(dir, &m)
	if err != nil {
		return nil, err
	}
	if names := held.Spec().Functions(); len(names) > 0 {
		return nil, fmt.Errorf("%s has the objective %q of a Go program, and only that program can go on with it", dir, names[0])
	}
	source.Experiment = m.Experiment
	p := &Sweep{Source: source, Resumed: &m}
	if p.Plan, err = decodePlan(filepath.Join(dir, "manifest.json"), &m, plan.ModelVersion, source.Overrides); err != nil {
		return nil, err
	}
	if p.Paths, err = FindInputs(dir, &m, p.Plan, source.Files); err != nil {
		return nil, err
	}
	p.World, err = world.New(p.Plan, func(file spec.File) string { return p.Paths[file] })
	return p, err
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

// Program returns slurm.program: nothing, a name to be found on the PATH, or an absolute path.
func (p *Sweep) Program() (string, error) {
	program := p.Plan.Spec().Settings.Slurm.Program
	if !strings.Contains(program, "/") {
		return program, nil
	}
	return filepath.Abs(p.Plan.Spec().Path(spec.File{Key: "slurm.program", Name: program}))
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
		if paths[file] = places[max(found, 0)]; found < 0 {
			errs = append(errs, fmt.Errorf("%s: %s has changed or gone since the sweep began, and %s has no sound copy; "+
				"give the file as it was with %s, or run the spec anew",
				file.Key, file.Name, dir, output.ShellCommand("--file", file.Name+"=PATH")))
		}
	}
	return paths, errors.Join(errs...)
}
