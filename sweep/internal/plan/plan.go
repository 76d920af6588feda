// Package plan turns specs into numbered rows and numbered simulations.
//
// A row is one line of runs.parquet: a point of the grid and a seed. A
// simulation is the work behind it, and rows that mean the same share one.
// Both are found from their number by arithmetic, so no list of them is held.
// A plan knows input files only by their hashes, and so can be rebuilt from a manifest.
package plan

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"math"

	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// ModelVersion changes whenever the same inputs would give other results, so
// that no run of an earlier model is reused.
const ModelVersion = 1

// maxCombinations bounds each of the lists that a plan does hold.
const maxCombinations = 1_000_000

// Plan is the rows of a spec. They run through its named scenarios (slowest), the other axes, load,
// heuristic, the parameters that only its formulas name, fuzzy factor, placement and seed (fastest).
type Plan struct {
	Hashes       map[spec.File]string
	ModelVersion int

	// ID is a hash of the rows and their order.
	ID          string
	Rows        int64
	PointCount  int64
	Simulations int64

	spec      *spec.Spec
	hardware  map[*spec.Hardware]string // hashes
	scenarios []scenario
	setups    []*setup // in the order of their simulations
	setupOf   map[string]*setup
}

// New plans a spec, or the union of the grids of several: see [spec.Join].
func New(specs []*spec.Spec, hashes map[spec.File]string, modelVersion int) (*Plan, error) {
	s, err := spec.Join(specs)
	if err != nil {
		return nil, err
	}
	p := &Plan{
		spec: s, Hashes: hashes, ModelVersion: modelVersion,
		hardware: map[*spec.Hardware]string{}, setupOf: map[string]*setup{},
	}
	b := newBuilder(p)
	if err := b.checkSize(); err != nil {
		return nil, err
	}
	if err := b.listScenarios(); err != nil {
		return nil, err
	}
	p.ID, err = p.identify(b.unusedCells)
	return p, err
}

// Spec returns what was planned.
func (p *Plan) Spec() *spec.Spec { return p.spec }

func tooManyCombinations(what string, count float64) error {
	return fmt.Errorf("grid: %s make %.0f combinations, and the limit is %d", what, count, maxCombinations)
}

// checkSize refuses a sweep that is too large, even without its parameters, before anything is built for it.
func (b *builder) checkSize() error {
	if grids := b.spec.GridCount(); grids > maxCombinations {
		return tooManyCombinations("the scenarios", grids)
	}
	var runs, scenarios float64
	for index := range int(b.spec.GridCount()) {
		g := b.spec.GridAt(index)
		policies, settings := 0.0, countSettings(g)
		for _, name := range g.Heuristics {
			policies += float64(len(fuzzyValues(b.spec.Heuristic(name), g)) * len(g.Placements))
		}
		if b.spec.IsJoined() { // its grids may overlap
			runs, scenarios = 0, 0
		}
		runs += float64(settings * float64(max(1, len(g.Loads))) * policies * float64(g.Seeds.Len()))
		scenarios += settings
		switch isLast := b.spec.IsJoined() || index == int(b.spec.GridCount())-1; {
		case isLast && runs > spec.MaxRuns:
			return fmt.Errorf("grid: it has %.0f runs, and the limit is %d; split it into several sweeps",
				runs, spec.MaxRuns)
		case policies > maxCombinations:
			return tooManyCombinations("heuristic, fuzzy and placement", policies)
		case isLast && scenarios > maxCombinations:
			return tooManyCombinations("the settings used as axes", scenarios)
		}
	}
	return nil
}

func (p *Plan) identify(unusedCells []byte) (string, error) {
	hash, s := sha256.New(), p.spec
	encoder := json.NewEncoder(hash)
	for _, each := range p.scenarios {
		fmt.Fprintln(hash, each.setup.key)
	}
	for index, tree := range s.GridTrees() {
		g := &s.Grid
		if s.IsJoined() {
			g = s.GridAt(index)
		}
		placements := make([]string, len(g.Placements))
		for i, name := range g.Placements {
			placements[i] = p.placementID(name)
		}
		// The layout is in no run's meaning where a file gives the matrix, but it is in a table.
		layout := s.Settings.Room.Heat.Layout
		if err := encoder.Encode([]any{tree, placements, layout.Rows, layout.Racks, layout.Height}); err != nil {
			return "", err
		}
		for _, name := range g.Heuristics {
			fmt.Fprint(hash, s.Heuristic(name).Definitions()) // the trees have the parameters' other values
		}
	}
	if labels := s.ScenarioLabels(); labels != nil {
		if err := encoder.Encode(labels); err != nil {
			return "", err
		}
	}
	hash.Write(unusedCells)
	return hex.EncodeToString(hash.Sum(nil)[:digestBytes]), nil
}

// digestBytes makes a collision among 10^9 runs less likely than 1 in 10^20.
const digestBytes = 16

func digest(text []byte) string {
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:digestBytes])
}

// floatKey makes a load or a fuzzy factor comparable, also the NaN of an unused one.
func floatKey(value float64) uint64 {
	if math.IsNaN(value) {
		return math.MaxUint64
	}
	return math.Float64bits(value)
}
