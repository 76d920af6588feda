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
// (slowest), load, heuristic, the parameters that only its formulas name, fuzzy
// factor, placement and seed (fastest).
type Plan struct {
	// Specs differ only in their loads, heuristics, fuzzy factors and placements.
	Specs        []*spec.Spec
	Hashes       map[spec.File]string
	ModelVersion int

	// ID is a hash of the rows and their order.
	ID          string
	Rows        int64
	Simulations int64

	hardware   map[*spec.Hardware]string // hashes
	scenarios  []scenario
	distinct   []int32 // the scenarios that equal no earlier one
	scenarioOf map[string]int32
	loadOf     map[uint64]int

	cells           [][]any            // by axis: see [spec.Axis.Cells]
	heuristicParams []string           // those that the heuristics' formulas name
	agendas         map[string]*agenda // by the values that a scenario gives to those
	labels          float64            // in all agendas, of the heuristics that name parameters
}

// New plans the union of the specs' grids.
func New(specs []*spec.Spec, hashes map[spec.File]string, modelVersion int) (*Plan, error) {
	for i, s := range specs {
		if err := checkSize(s); err != nil {
			return nil, err
		}
		if i > 0 && !reflect.DeepEqual(shared(s), shared(specs[0])) {
			return nil, errors.New("the specs of one sweep may differ only in their loads, heuristics, fuzzy factors and placements")
		}
	}
	p := &Plan{Specs: specs, Hashes: hashes, ModelVersion: modelVersion, hardware: map[*spec.Hardware]string{}}
	for _, axis := range p.Spec().Grid.Others {
		p.cells = append(p.cells, axis.Cells())
	}
	err := p.listScenarios()
	if err != nil {
		return nil, err
	}
	p.ID, err = p.identify()
	return p, err
}

// Spec returns the spec whose settings, seeds and other axes all grids share.
func (p *Plan) Spec() *spec.Spec { return p.Specs[0] }

// Seeds returns the innermost axis.
func (p *Plan) Seeds() spec.Seeds { return p.Spec().Grid.Seeds }

func shared(s *spec.Spec) any {
	grid := s.GridTree()
	grid["load"], grid["heuristic"], grid["fuzzy"], grid["placement"] = nil, nil, nil, nil
	return []any{s.Tree(), grid}
}

func tooManyRuns(runs float64) error {
	return fmt.Errorf("grid: it has %.0f runs, and the limit is %d; split it into several sweeps", runs, spec.MaxRuns)
}

func tooManyCombinations(what string, count float64) error {
	return fmt.Errorf("grid: %s make %.0f combinations, and the limit is %d", what, count, maxCombinations)
}

// checkSize refuses a grid that is too large, even without its parameters, before anything is built for it.
func checkSize(s *spec.Spec) error {
	g, policies, scenarios := &s.Grid, 0.0, 1.0
	for _, name := range g.Heuristics {
		heuristic, _ := s.Heuristic(name, s.Params) // the spec has checked it
		policies += float64(len(fuzzyValues(heuristic, g)) * len(g.Placements))
	}
	for _, axis := range g.Others {
		if _, isParam := axis.Param(); !isParam {
			scenarios *= float64(len(axis.Values))
		}
	}
	switch runs := scenarios * float64(max(1, len(g.Loads))) * policies * float64(g.Seeds.Len()); {
	case runs > spec.MaxRuns:
		return tooManyRuns(runs)
	case policies > maxCombinations:
		return tooManyCombinations("heuristic, fuzzy and placement", policies)
	case scenarios > maxCombinations:
		return tooManyCombinations("the settings used as axes", scenarios)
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
		if err := json.NewEncoder(hash).Encode([]any{s.GridTree(), placements, layout.Rows, layout.Racks, layout.Height}); err != nil {
			return "", err
		}
		for _, name := range s.Grid.Heuristics {
			heuristic, _ := s.Heuristic(name, s.Params) // the grid's tree has the parameters' other values
			fmt.Fprint(hash, heuristic.Definitions())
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
