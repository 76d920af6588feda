package sweep

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/shell"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

const manifestName = "manifest.json"

// manifest describes the plan fully enough for planOf to rebuild it.
func (p *Plan) manifest() output.Manifest {
	m := output.Manifest{
		FormatVersion: output.FormatVersion, ModelVersion: p.plan.ModelVersion, ProgramVersion: p.source.ProgramVersion,
		Experiment: p.source.Experiment, Command: p.command(),
		Spec: p.plan.Spec().Tree(), Room: p.room(), Inputs: p.inputs(), Plan: p.plan.ID, Runs: p.plan.Rows,
	}
	for _, s := range p.plan.Specs {
		m.Grids = append(m.Grids, s.Grid.Tree())
	}
	if len(m.Grids) == 1 {
		m.Spec["grid"], m.Grids = m.Grids[0], nil
	}
	return m
}

// command returns the command line, with the variables that bear on it.
func (p *Plan) command() string {
	variables := spec.Variables(p.source.Environment)
	if len(variables) == 0 || len(p.source.Command) == 0 {
		return shell.Join(p.source.Command)
	}
	return shell.Join(slices.Concat([]string{"env"}, variables, p.source.Command))
}

func writeManifest(dir string, m output.Manifest) error {
	m.Host, _ = os.Hostname() // a host with no name is recorded as such
	m.WrittenAt = time.Now().UTC().Truncate(time.Second)
	return output.WriteManifest(dir, m)
}

func sameButForTheWriter(a, b output.Manifest) bool {
	a.Host, a.WrittenAt = b.Host, b.WrittenAt
	encodedA, errA := json.Marshal(a)
	encodedB, errB := json.Marshal(b)
	return errA == nil && errB == nil && bytes.Equal(encodedA, encodedB)
}

// inputs lists the input files. A trace stands once for each way that it is read.
func (p *Plan) inputs() []output.InputFile {
	inputs := []output.InputFile{}
	for _, file := range slices.SortedFunc(maps.Keys(p.plan.Hashes), func(a, b spec.File) int {
		return cmp.Or(cmp.Compare(a.Key, b.Key), cmp.Compare(a.Name, b.Name))
	}) {
		input := output.InputFile{Key: file.Key, Path: file.Name, SHA256: p.plan.Hashes[file]}
		for t, read := range p.world.Traces() {
			if t.File == file {
				input.Counts, input.Warnings = traceCounts(read), read.Warnings
				inputs = append(inputs, input)
			}
		}
		if input.Counts == nil {
			inputs = append(inputs, input)
		}
	}
	return inputs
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

// room says in a sentence which room is simulated.
func (p *Plan) room() string {
	const mostNamed = 4
	var rooms []string
	for s := range p.plan.Scenarios() {
		if room := p.describeRoom(&s.Settings); !slices.Contains(rooms, room) {
			if len(rooms) == mostNamed {
				rooms = append(rooms, "and others")
				break
			}
			rooms = append(rooms, room)
		}
	}
	sentence := strings.Join(rooms, "; ")
	return strings.ToUpper(sentence[:1]) + sentence[1:] + "."
}

func (p *Plan) describeRoom(s *spec.Settings) string {
	heat := s.Room.Heat
	changes := ""
	if heat.Transpose {
		changes += ", transposed"
	}
	if heat.Scale != 1 {
		changes += fmt.Sprintf(", scaled by %v", heat.Scale)
	}
	slots := p.world.Slots(heat)
	if s.HasMatrix() {
		return fmt.Sprintf("the %s matrix in %s (%d slots%s)", heat.Kind, filepath.Base(heat.Matrix.Name), slots, changes)
	}
	l := p.world.Layout(heat)
	return fmt.Sprintf("the built-in room (%d × %d racks of %d%s), a calibrated model and not the authors' matrix", l.Rows, l.Racks, l.Height, changes)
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
