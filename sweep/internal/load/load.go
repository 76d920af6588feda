// Package load says what a spec means: it reads the spec and every file that it
// names, checks them, and plans the runs. It writes nothing.
package load

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/warning"
	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sweep/internal"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

// SpecFile is a spec in YAML, or in TOML or JSON if its path ends so.
type SpecFile struct {
	Path string
	Text []byte // if not nil, it stands for the file's content
}

// Source says what to sweep.
type Source struct {
	// Specs is usually one file; with none, every key has its default. Several
	// make one sweep of the union of their grids, and may differ only in loads,
	// heuristics, fuzzy factors and placements.
	Specs []SpecFile
	// Environment, in the form of os.Environ, overrides the files through its HEATSWEEP_ variables.
	Environment []string
	// Overrides, each key=value, override the environment.
	Overrides []string
	// Objectives are the program's own, which grid.heuristic may name. Each needs a Version.
	Objectives []policy.Objective
	// Files says where to find files that the spec names, by those names. Tables still show the names.
	Files map[string]string
	// Resume, if set, is a result folder whose sweep and inputs stand in place of Specs and Environment.
	Resume string

	// These are recorded in the manifest. Command holds the words that repeat the sweep,
	// and CommandInput the file that they need on standard input, if any.
	Command                    []string
	CommandInput               string
	Experiment, ProgramVersion string
}

// Sweep is a checked sweep, with its inputs read.
type Sweep struct {
	Plan   *plan.Plan
	World  *world.World
	Source Source
	Paths  map[spec.File]string // where each input file is
	// Resumed is the manifest that the sweep was read from, if it was. Its tables of hardware then have no path.
	Resumed *output.Manifest

	// Checked lets package advice look over the inputs once.
	Checked struct {
		sync.Once
		Warnings warning.List
	}
}

// From reads and checks a sweep. Its error is an [*InputError].
func From(source Source) (*Sweep, error) {
	go internal.SourceHash() // on another core, while the inputs are read
	if source.Resume != "" {
		p, err := source.resume()
		if err != nil {
			return nil, BadInput(err)
		}
		return p, nil
	}
	specs, errs := source.readSpecs()
	if specs == nil {
		return nil, BadInput(errors.Join(errs...))
	}
	hashes, paths, err := hashInputs(specs)
	errs = append(errs, err)
	p := &Sweep{Source: source, Paths: paths}
	if p.Plan, err = plan.New(specs, hashes, plan.ModelVersion); err == nil {
		p.World, err = world.New(p.Plan, func(file spec.File) string { return paths[file] })
	}
	if err := errors.Join(append(errs, err)...); err != nil {
		return nil, BadInput(err)
	}
	return p, nil
}

// readSpecs returns no spec if one cannot be parsed. Otherwise, where keys are wrong, it returns both specs and errors.
func (source Source) readSpecs() (specs []*spec.Spec, errs []error) {
	files := source.Specs
	if len(files) == 0 {
		files = []SpecFile{{}}
	}
	for _, file := range files {
		s, err := spec.Load(spec.Source{
			Path: file.Path, Text: file.Text, Environment: source.Environment, Overrides: source.Overrides,
			Files: source.Files, Objectives: source.Objectives,
		})
		if s == nil {
			return nil, []error{err}
		}
		specs = append(specs, s)
		// The overrides go to each spec, and so would their errors.
		if err != nil && !slices.ContainsFunc(errs, func(known error) bool { return known.Error() == err.Error() }) {
			errs = append(errs, err)
		}
	}
	return specs, errs
}

// InputError says that a spec, a file that it names, or an option is wrong.
type InputError = spec.InputError

// BadInput marks an error as an [*InputError]. Nil stays nil.
func BadInput(err error) error {
	if err == nil {
		return nil
	}
	return &InputError{Err: err}
}

// Program returns slurm.program: nothing, a name to be found on the PATH, or an absolute path.
func (p *Sweep) Program() (string, error) {
	program := p.Plan.Spec().Settings.Slurm.Program
	if !strings.Contains(program, "/") {
		return program, nil
	}
	return filepath.Abs(p.Plan.Spec().Path(spec.File{Key: "slurm.program", Name: program}))
}
