package load

import (
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"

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
		return nil, &output.FolderError{
			Path: path, Problem: "has been changed or damaged", Remedy: "run the sweep's command again", Err: err,
		}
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
		return nil, fmt.Errorf("%s has the objective %q of a Go program, and only that program can go on with it",
			dir, names[0])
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
