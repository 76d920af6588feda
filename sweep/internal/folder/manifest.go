package folder

import (
	"bytes"
	"cmp"
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"time"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/warning"
	"github.com/heatsweep/heatsweep/sweep/internal/advice"
	"github.com/heatsweep/heatsweep/sweep/internal/load"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

const manifestName = "manifest.json"

// describe returns a manifest that describes the plan fully enough for [load.PlanOf] to rebuild it.
func describe(p *load.Sweep) output.Manifest {
	m := output.Manifest{
		FormatVersion: output.FormatVersion, ModelVersion: p.Plan.ModelVersion, ProgramVersion: p.Source.ProgramVersion,
		Experiment: p.Source.Experiment, Command: Command(p),
		Spec: p.Plan.Spec().Tree(), Room: p.Room(), Currency: advice.Currency(p),
		Inputs: inputs(p), Plan: p.Plan.ID, Runs: p.Plan.Rows, Build: thisBuild(p.World),
		Conditions: p.Plan.Spec().Conditions(), Scenarios: p.Plan.Spec().ScenarioKeys(),
	}
	setWarnings(&m, advice.Warnings(p))
	// The manifest stands in another folder than the spec.
	if program, err := p.Program(); err == nil && program != "" {
		m.Spec["slurm"].(map[string]any)["program"] = program
	}
	if m.Grids = p.Plan.Spec().GridTrees(); len(m.Grids) == 1 {
		m.Spec["grid"], m.Grids = m.Grids[0], nil
	}
	return m
}

// Command returns the command line, with the variables that bear on it.
func Command(p *load.Sweep) string {
	if p.Resumed != nil {
		command := p.Resumed.CommandFor(p.Source.Resume)
		for _, override := range p.Source.Overrides {
			if command != "" {
				command += " " + output.ShellCommand("--set", override)
			}
		}
		return command
	}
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

func setWarnings(m *output.Manifest, list warning.List) { m.Notices, m.Warnings = list, list.Texts() }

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
		input := output.InputFile{Key: file.Key, Path: file.Name, SHA256: p.Plan.Hashes[file], Location: location(p, file)}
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

func location(p *load.Sweep, file spec.File) string {
	if p.Resumed == nil {
		path, _ := filepath.Abs(p.Paths[file]) // it is only a hint
		return path
	}
	return load.RecordOf(p.Resumed, file).Location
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
