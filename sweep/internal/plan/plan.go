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
	"errors"
	"fmt"
	"math"
	"reflect"

	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// ModelVersion changes whenever the same inputs would give other results, so
// that no run of an earlier model is reused.
const ModelVersion = 1

// maxCombinations bounds each of the lists that a plan does hold.
const maxCombinations = 1_000_000

// Plan is the union of one or more grids. Rows run through the other axes
// (slowest), load, heuristic, fuzzy factor, placement and seed (fastest).
type Plan struct {
	// Specs differ only in their loads, heuristics, fuzzy factors and placements.
	Specs        []*spec.Spec
	Hashes       map[spec.File]string
	ModelVersion int

	// ID is a hash of the rows and their order.
	ID          string
	Rows        int64
	Simulations int64

	hardware    map[*spec.Hardware]string // hashes
	scenarios   []scenario
	distinct    []int32 // the scenarios that equal no earlier one
	scenarioOf  map[string]int32
	loads       []loadGroup
	loadOf      map[uint64]int
	allVariants int64 // summed over loads
}

// New plans the union of the specs' grids.
func New(specs []*spec.Spec, hashes map[spec.File]string, modelVersion int) (*Plan, error) {
	for i, s := range specs {
		if err := checkSize(&s.Grid); err != nil {
			return nil, err
		}
		if i > 0 && !reflect.DeepEqual(shared(s), shared(specs[0])) {
			return nil, errors.New("the specs of one sweep may differ only in their loads, heuristics, fuzzy factors and placements")
		}
	}
	p := &Plan{Specs: specs, Hashes: hashes, ModelVersion: modelVersion, hardware: map[*spec.Hardware]string{}}
	points, err := p.groupLoads()
	if err != nil {
		return nil, err
	}
	p.listScenarios()
	p.Rows = int64(len(p.scenarios)) * points * p.Seeds().Len()
	if p.Rows > spec.MaxRuns {
		return nil, tooManyRuns(float64(p.Rows))
	}
	p.ID, err = p.identify()
	return p, err
}

// Spec returns the spec whose settings, seeds and other axes all grids share.
func (p *Plan) Spec() *spec.Spec { return p.Specs[0] }

// Seeds returns the innermost axis.
func (p *Plan) Seeds() spec.Seeds { return p.Spec().Grid.Seeds }

func shared(s *spec.Spec) any {
	return []any{&s.Settings, s.Grid.Seeds.Tree(), s.Grid.Others}
}

func tooManyRuns(runs float64) error {
	return fmt.Errorf("grid: it has %.0f runs, and the limit is %d; split it into several sweeps", runs, spec.MaxRuns)
}

// checkSize refuses a grid that is too large before anything is built for it.
func checkSize(g *spec.Grid) error {
	policies, scenarios := 0.0, 1.0
	for _, name := range g.Heuristics {
		policies += float64(len(fuzzyValues(name, g)) * len(g.Placements))
	}
	for _, axis := range g.Others {
		scenarios *= float64(len(axis.Values))
	}
	switch runs := scenarios * float64(max(1, len(g.Loads))) * policies * float64(g.Seeds.Len()); {
	case runs > spec.MaxRuns:
		return tooManyRuns(runs)
	case policies > maxCombinations:
		return fmt.Errorf("grid: heuristic, fuzzy and placement make %.0f combinations, and the limit is %d", policies, maxCombinations)
	case scenarios > maxCombinations:
		return fmt.Errorf("grid: the settings used as axes make %.0f combinations, and the limit is %d", scenarios, maxCombinations)
	}
	return nil
}

func (p *Plan) identify() (string, error) {
	hash := sha256.New()
	for _, s := range p.scenarios {
		fmt.Fprintln(hash, s.key)
	}
	for _, s := range p.Specs {
		placements := make([]string, len(s.Grid.Placements))
		for i, name := range s.Grid.Placements {
			placements[i] = p.placementID(name)
		}
		// The layout is in no run's meaning where a file gives the matrix, but it is in a table.
		layout := s.Settings.Room.Heat.Layout
		if err := json.NewEncoder(hash).Encode([]any{s.Grid.Tree(), placements, layout.Rows, layout.Racks, layout.Height}); err != nil {
			return "", err
		}
	}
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
