// Package world builds what a plan's simulations need from its input files:
// heat matrices, placements, datacenters and jobs. Each is built once and
// shared between runs, within a bounded amount of memory.
package world

import (
	"errors"
	"fmt"
	"slices"

	"github.com/heatsweep/heatsweep/placement"
	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/thermal"
	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/input/matrix"
	"github.com/heatsweep/heatsweep/sweep/internal/input/trace"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

const cacheBytes = 32 << 20 // for each kind of thing

// World holds a plan's inputs. Goroutines may share it.
type World struct {
	plan   *plan.Plan
	pathOf func(spec.File) string

	// Read by New, and unchanged after it. A nil value is a file that was refused.
	matrixFiles    map[spec.File]*matrix.Dense
	traces         map[onHardware[spec.Trace]]*Trace
	readings       map[traceReading]func() (*trace.Trace, error)
	traceOrder     []onHardware[spec.Trace]
	placementFiles map[onHardware[spec.File]]*PlacementFile
	series         []*Series

	// A matrix is computed from its key alone.
	matrices    *memo[matrixKey, *thermal.Matrix]
	placements  *memo[plan.CacheKey, *Placement]
	optima      *memo[plan.CacheKey, placement.Assignment]
	datacenters *memo[plan.CacheKey, *sim.Datacenter]
	workloads   *memo[plan.CacheKey, []workload.Job]
}

// onHardware is the key of an input that is checked against the servers.
type onHardware[T comparable] struct {
	input    T
	hardware *spec.Hardware
}

// New reads every file that has a hash in the plan, and checks every scenario.
// It reports all the problems that it finds.
func New(p *plan.Plan, pathOf func(spec.File) string) (*World, error) {
	datacenterBytes := 0
	w := &World{
		plan: p, pathOf: pathOf,
		matrixFiles: map[spec.File]*matrix.Dense{}, traces: map[onHardware[spec.Trace]]*Trace{},
		readings:       map[traceReading]func() (*trace.Trace, error){},
		placementFiles: map[onHardware[spec.File]]*PlacementFile{},
		matrices:       newMemo[matrixKey](cacheBytes, func(m *thermal.Matrix) int { return matrixBytes(m.Slots()) }),
		placements:     newMemo[plan.CacheKey](cacheBytes, func(p *Placement) int { return 24 * len(p.TypeBySlot) }),
		optima:         newMemo[plan.CacheKey](cacheBytes, func(a placement.Assignment) int { return 8 * len(a) }),
		// A datacenter keeps its matrix alive.
		datacenters: newMemo[plan.CacheKey](cacheBytes, func(*sim.Datacenter) int { return datacenterBytes }),
		workloads:   newMemo[plan.CacheKey](cacheBytes, func(jobs []workload.Job) int { return jobBytes * cap(jobs) }),
	}
	var found problems
	firstIn := map[int]string{} // the named scenarios that were the first to have a problem, by its index
	for s := range p.Scenarios() {
		bytes := matrixBytes(len(s.Settings.Hardware.Servers)) // a matrix file, which may have more slots, is not read yet
		if !s.Settings.HasHeatModel() {
			bytes = w.modelBytes(&s.Settings)
		}
		datacenterBytes = max(datacenterBytes, bytes)
		known := len(found)
		found.add(w.readPlacementFiles(s))
		found.add(w.checkRoom(&s.Settings, s.Placements()))
		found.add(w.checkWorkload(&s.Settings, s.Loads()))
		found.add(w.checkWindow(&s.Settings, s.LoadsOrNaN()))
		found.add(w.checkElectricity(&s.Settings, s.LoadsOrNaN()))
		found.add(w.checkSignalsGiven(&s.Settings, s.Heuristics()))
		found.add(w.checkValuesGiven(&s.Settings, s.Heuristics()))
		if len(found) > known && p.NamesOf(s) != "" {
			firstIn[len(found)-1] = p.NamesOf(s)
		}
	}
	for i, names := range firstIn {
		found[i] = fmt.Errorf("%w\n  with the settings of %s", found[i], names)
	}
	return w, errors.Join(found...)
}

// problems collects the first few errors. Scenarios repeat each other's, so each is kept once.
type problems []error

func (p *problems) add(err error) {
	const most = 20
	for _, problem := range spec.Problems(err) {
		if len(*p) < most && !slices.ContainsFunc(*p, func(known error) bool { return known.Error() == problem.Error() }) {
			*p = append(*p, problem)
		}
	}
}

// readable reports whether a file could be hashed. If not, that has been reported.
func (w *World) readable(file spec.File) bool { return w.plan.Hashes[file] != "" }

func (w *World) atKey(key string, err error) error { return w.plan.Spec().AtKey(key, err) }
