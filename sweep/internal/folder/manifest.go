package folder

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"time"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep/internal/advice"
	"github.com/heatsweep/heatsweep/sweep/internal/load"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

const manifestName = "manifest.json"

// describe returns a manifest that describes the plan fully enough for planOf to rebuild it.
func describe(p *load.Sweep, build output.Build) output.Manifest {
	m := output.Manifest{
		FormatVersion: output.FormatVersion, ModelVersion: p.Plan.ModelVersion, ProgramVersion: p.Source.ProgramVersion,
		Experiment: p.Source.Experiment, Command: Command(p),
		Spec: p.Plan.Spec().Tree(), Room: p.Room(), Inputs: inputs(p), Plan: p.Plan.ID, Runs: p.Plan.Rows, Build: build,
		Conditions: p.Plan.Spec().Conditions(),
	}
	m.SetWarnings(advice.Warnings(p))
	for _, s := range p.Plan.Specs {
		m.Grids = append(m.Grids, s.GridTree())
	}
	if len(m.Grids) == 1 {
		m.Spec["grid"], m.Grids = m.Grids[0], nil
	}
	return m
}

// Command returns the command line, with the variables that bear on it.
func Command(p *load.Sweep) string {
	words := p.Source.Command
	if variables := spec.Variables(p.Source.Environment); len(variables) > 0 && len(words) > 0 {
		words = slices.Concat([]string{"env"}, variables, words)
	}
	if p.Source.CommandInput != "" {
		return output.ShellCommand(words...) + " < " + output.ShellCommand(p.Source.CommandInput)
	}
	return output.ShellCommand(words...)
}

// WriteManifest signs a manifest with this host and the time, and writes it.
func WriteManifest(dir string, m output.Manifest) error {
	sign(&m)
	return output.WriteManifest(dir, m)
}

func sign(m *output.Manifest) {
	m.Host, _ = os.Hostname() // a host with no name is recorded as such
	m.WrittenAt = time.Now().UTC().Truncate(time.Second)
}

func sameButForTheWriter(a, b output.Manifest) bool {
	a.Host, a.WrittenAt = b.Host, b.WrittenAt
	encodedA, errA := json.Marshal(a)
	encodedB, errB := json.Marshal(b)
	return errA == nil && errB == nil && bytes.Equal(encodedA, encodedB)
}

// inputs lists the input files. A trace stands once for each way that it is read.
func inputs(p *load.Sweep) []output.InputFile {
	inputs := []output.InputFile{}
	for _, file := range slices.SortedFunc(maps.Keys(p.Plan.Hashes), func(a, b spec.File) int {
		return cmp.Or(cmp.Compare(a.Key, b.Key), cmp.Compare(a.Name, b.Name))
	}) {
		input := output.InputFile{Key: file.Key, Path: file.Name, SHA256: p.Plan.Hashes[file]}
		for t, read := range p.World.Traces() {
			if t.File == file {
				input.Counts, input.Warnings = traceCounts(read), read.Warnings
				inputs = append(inputs, input)
			}
		}
		if input.Counts == nil {
			inputs = append(inputs, input)
		}
	}
	return slices.CompactFunc(inputs, func(a, b output.InputFile) bool { return reflect.DeepEqual(a, b) })
}

func traceCounts(t *world.Trace) map[string]int64 {
	counts := map[string]int64{"kept": int64(len(t.Jobs))}
	for _, note := range t.Notes {
		counts[note.Key] = note.Jobs
	}
	if t.TooWide > 0 {
		counts["wider_than_datacenter"] = t.TooWide
	}
	return counts
}

// planOf rebuilds the plan that the manifest in dir describes, without its input files.
func planOf(dir string, m *output.Manifest) (*plan.Plan, error) {
	path := filepath.Join(dir, manifestName)
	p, err := decodePlan(path, m)
	if err == nil && p.ID != m.Plan {
		err = fmt.Errorf("it gives plan %s, not %s", p.ID, m.Plan)
	}
	if err != nil {
		return nil, &output.FolderError{Path: path, Problem: "has been changed or damaged", Remedy: "run the sweep's command again", Err: err}
	}
	return p, nil
}

func decodePlan(path string, m *output.Manifest) (*plan.Plan, error) {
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
		if specs[i], err = spec.FromTree(path, encoded); err != nil {
			return nil, err
		}
	}
	hashes := map[spec.File]string{}
	for _, input := range m.Inputs {
		hashes[spec.File{Key: input.Key, Name: input.Path}] = input.SHA256
	}
	return plan.New(specs, hashes, m.ModelVersion)
}
