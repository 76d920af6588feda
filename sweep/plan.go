package sweep

import (
	"context"
	"slices"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/load"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

type (
	// Source says what to sweep: Specs, then the HEATSWEEP_ variables of
	// Environment, then Overrides, each key=value.
	Source = load.Source
	// SpecFile is a spec in YAML, or in TOML or JSON if its Path ends so.
	// Text, if not nil, stands for the file's content.
	SpecFile = load.SpecFile
	// InputError says that a spec, a file that it names, or an option is wrong.
	// It joins all the problems that were found, one on each line.
	InputError = load.InputError
)

// Plan is a checked sweep, with its inputs read.
type Plan struct{ sweep *load.Sweep }

// Load reads and checks a sweep. It writes nothing. Its error is an [*InputError].
func Load(source Source) (*Plan, error) {
	loaded, err := load.From(source)
	if err != nil {
		return nil, err
	}
	return &Plan{loaded}, nil
}

// FirstRun returns the room and the jobs of the sweep's first run, for a
// program that wants to simulate them itself.
func (p *Plan) FirstRun(ctx context.Context) (sim.Room, []workload.Job, error) {
	first := p.sweep.Plan.First()
	room, err := p.sweep.World.Room(ctx, &first)
	if err != nil {
		return sim.Room{}, nil, err
	}
	jobs, err := p.sweep.World.Jobs(&first, first.Seed(0))
	return room, slices.Clone(jobs), err
}

// Schema returns the JSON Schema of a spec, ready for [encoding/json.Marshal].
// Its "$defs" hold each key by its dotted name.
func Schema() map[string]any { return spec.Schema() }
