package spec

import (
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sweep/internal/suggest"
)

// The placements that have a name. Any other value names a file.
const (
	LOC   = "loc"
	GSP1  = "gsp1"
	GSP2  = "gsp2"
	GSP3  = "gsp3"
	Opt   = "opt"
	Joint = "joint"
)

var placementMethods = []string{LOC, GSP1, GSP2, GSP3, Opt, Joint}

// PlacementFile returns the file that a value of the placement axis names, if it does.
func PlacementFile(placement string) (file File, isFile bool) {
	return File{Key: placementKey, Name: placement}, !slices.Contains(placementMethods, placement)
}

// DefaultLoad serves Poisson arrivals when the grid has no load.
const DefaultLoad = 0.5

// Grid holds the axes of a sweep. None is empty, but for Loads.
type Grid struct {
	Loads      []float64 // nil if the spec gives none
	Heuristics []string  // each as policy.Parse reads it
	Fuzzy      []float64
	Placements []string
	Seeds      Seeds
	Others     []Axis // the servers, the keys in their order, and the parameters by name
}

// Axis is a setting that takes several values.
type Axis struct {
	key    *key
	Values []any // of the setting's type
}

// Name returns the setting's key, which also names its column.
func (a Axis) Name() string { return a.key.name }

// IsServers reports whether the axis is that of the hardware.
func (a Axis) IsServers() bool { return a.key == hardwareKey }

// Effect says what the setting can change.
func (a Axis) Effect() Effect { return a.key.effect }

// Cells returns the values as a column holds them: all of one type, which is string if they are mixed.
func (a Axis) Cells() []any {
	cells, mixed := make([]any, len(a.Values)), false
	for i, value := range a.Values {
		cells[i] = Plain(value)
		mixed = mixed || reflect.TypeOf(cells[i]) != reflect.TypeOf(cells[0])
	}
	for i := 0; mixed && i < len(cells); i++ {
		if value, isNumber := cells[i].(float64); isNumber {
			cells[i] = strconv.FormatFloat(value, 'f', -1, 64)
		}
		cells[i] = fmt.Sprint(cells[i])
	}
	return cells
}

// Apply gives the setting its value at an index.
func (a Axis) Apply(s *Settings, index int) { a.key.store(s, a.Values[index]) }

// decodeGrid reads the axes that have a key of their own, and puts them before those of the parameters.
func (s *Spec) decodeGrid(l *layers) {
	g := Grid{
		Loads:      decodeAxis(l, loadKey, nil, number(0, 1e6)),
		Heuristics: decodeAxis(l, heuristicKey, []string{"energy-aware"}, s.parseHeuristic),
		Fuzzy:      decodeAxis(l, fuzzyKey, []float64{0}, parseFuzzy),
		Placements: decodeAxis(l, placementKey, []string{LOC}, parsePlacement),
		Seeds:      Seeds{first: 1, step: 1, count: 10},
	}
	if raw := l.merged.Get(seedsKey); raw != nil {
		seeds, err := parseSeeds(raw)
		if l.addErrors(seedsKey, err); err == nil {
			g.Seeds = seeds
		}
	}
	for _, k := range s.keys {
		if !k.canBeAxis() {
			continue
		}
		if values := decodeAxis(l, gridPrefix+k.name, nil, k.parse); values != nil {
			g.Others = append(g.Others, Axis{k, values})
			l.origins[k.name] = l.origins[gridPrefix+k.name]
		}
	}
	g.Others = append(g.Others, s.Grid.Others...)
	s.Grid = g
}

// decodeAxis returns the values of an axis that are right, or else fallback.
func decodeAxis[T comparable](l *layers, name string, fallback []T, parse func(any) (T, error)) []T {
	raw := l.merged.Get(storedAs(name))
	if raw == nil {
		return fallback
	}
	values, err := parseAxis(raw, parse)
	if l.addErrors(name, err); len(values) == 0 {
		return fallback
	}
	return values
}

func parseFuzzy(raw any) (float64, error) {
	fuzzy, err := parseFinite(raw)
	if err == nil {
		_, err = policy.Heuristic{}.WithFuzzy(fuzzy)
	}
	return fuzzy, err
}

func parsePlacement(raw any) (string, error) {
	text, err := parseText(raw)
	name := strings.ToLower(strings.TrimSpace(text))
	switch {
	case err != nil:
		return "", err
	case slices.Contains(placementMethods, name):
		return name, nil
	case filepath.Ext(text) == "" && filepath.Base(text) == text:
		return "", suggest.Unknown("placement", text, placementMethods)
	}
	return text, nil
}
