package spec

import (
	"cmp"
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sweep/internal/input/series"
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

// Grid holds axes. In a scenario, those that it leaves alone are nil; otherwise only Loads can be.
type Grid struct {
	Loads      []float64
	Heuristics []string // each as policy.Parse reads it
	Fuzzy      []float64
	Placements []string
	Seeds      *Seeds
	Others     []Axis // the scenarios' names, the servers, the keys in their order, and the parameters by name
}

// values returns those of a key's axis, or nil.
func (g *Grid) values(k *key) []any {
	if i := slices.IndexFunc(g.Others, func(a Axis) bool { return a.key == k }); i >= 0 {
		return g.Others[i].Values
	}
	return nil
}

// count returns how many values a grid gives a key, by its name under grid. Seeds count as one.
func (g *Grid) count(name string) int {
	if i := slices.IndexFunc(g.Others, func(a Axis) bool { return a.Name() == name }); i >= 0 {
		return len(g.Others[i].Values)
	}
	return map[string]int{
		"load": len(g.Loads), "heuristic": len(g.Heuristics), "fuzzy": len(g.Fuzzy), "placement": len(g.Placements),
	}[name]
}

// Axis is a setting that takes several values, or the names of some scenarios. It is also a column.
type Axis struct {
	key    *key
	Values []any // of the setting's type

	// These are set only in [Spec.Grid].
	sample   any  // a cell that is not null
	isMixed  bool // whether it has both numbers and words, and so holds them all as text
	nullable bool
}

func newAxis(k *key, values []any) Axis {
	a := Axis{key: k, Values: values}
	_, a.nullable = a.Param()
	for _, value := range values {
		switch cell := k.cell(value); {
		case cell == nil:
			a.nullable = true
		case a.sample == nil:
			a.sample = cell
		case reflect.TypeOf(cell) != reflect.TypeOf(a.sample):
			a.isMixed = true
		}
	}
	if a.isMixed {
		a.sample = ""
	}
	return a
}

// cell is [Plain], but gives a formula or a cap that is not set as what means the same.
func (k *key) cell(value any) any {
	if f, isFormula := value.(Formula); isFormula && f.text == "" {
		value = Formula{text: cmp.Or(k.formula.neutral, none)}
	}
	if k.name == series.Cap.Key && value == (Rate{}) {
		return none
	}
	return Plain(value)
}

// Name returns the setting's key, which also names its column.
func (a Axis) Name() string { return a.key.name }

// Effect says what the setting can change.
func (a Axis) Effect() Effect { return a.key.effect }

// Column returns a value of the type that the axis's column has, and whether that may hold nulls.
func (a Axis) Column() (sample any, nullable bool) { return a.sample, a.nullable }

// Cell returns a value as the column holds it. A key under "server" that has none gets what the hardware has.
func (a Axis) Cell(value any, h *Hardware) any {
	cell := a.key.cell(value)
	if value == nil && h != nil {
		cell = h.valueOf(a.key.name)
	}
	if number, isNumber := cell.(float64); isNumber && a.isMixed {
		return strconv.FormatFloat(number, 'f', -1, 64)
	} else if cell != nil && a.isMixed {
		return fmt.Sprint(cell)
	}
	return cell
}

// Apply gives the setting its value at an index.
func (a Axis) Apply(s *Settings, index int) { a.key.store(s, a.Values[index]) }

// axisKeys returns the keys that [Grid.Others] may have, in their order.
func (s *Spec) axisKeys() []*key {
	if s.keysOfAxes == nil {
		s.keysOfAxes = slices.Concat([]*key{hardwareKey}, s.keys, s.paramKeys)
		s.keysOfAxes = slices.DeleteFunc(s.keysOfAxes, func(k *key) bool { return !k.canBeAxis() })
	}
	return s.keysOfAxes
}

// gridSource is where a grid is written: under "grid", or in a scenario. Keys have their names there.
type gridSource struct {
	*layers
	scenario string
	get      func(name string) any
	origin   func(name string) origin // whose place ends with the key
}

func (from gridSource) fail(name string, err error) {
	if err != nil {
		from.errs = append(from.errs, prefixed(from.origin(name).place, err))
	}
}

// decodeOwnGrid reads the section "grid", and gives the omitted axes their defaults.
func (s *Spec) decodeOwnGrid(l *layers) {
	given := s.decodeGrid(gridSource{
		layers: l,
		get:    func(name string) any { return l.merged.Get(storedAs(gridPrefix + name)) },
		origin: func(name string) origin { return l.originOf(gridPrefix + name) },
	})
	s.own = Grid{
		Heuristics: []string{"energy-aware"}, Fuzzy: []float64{0}, Placements: []string{LOC},
		Seeds: &Seeds{first: 1, step: 1, count: 10},
	}
	s.own.lay(&Grid{given.Loads, given.Heuristics, given.Fuzzy, given.Placements, given.Seeds, nil}, nil)
	s.own.Others = given.Others
	for _, axis := range given.Others {
		l.origins[axis.Name()] = l.origins[gridPrefix+axis.Name()]
	}
}

// decodeGrid reads the axes that a source has. Their wrong values are reported, and left out.
func (s *Spec) decodeGrid(from gridSource) Grid {
	g := Grid{
		Loads:      decodeAxis(from, "load", number(0, 1e6)),
		Heuristics: decodeAxis(from, "heuristic", s.parseHeuristic),
		Fuzzy:      decodeAxis(from, "fuzzy", parseFuzzy),
		Placements: decodeAxis(from, "placement", parsePlacement),
	}
	for _, placement := range g.Placements {
		if file, isFile := PlacementFile(placement); isFile {
			from.fail("placement", s.locate(file, from.origin("placement")))
		}
	}
	if raw := from.get("seeds"); raw != nil {
		seeds, err := parseSeeds(raw)
		if err == nil && from.scenario != "" && seeds.count > maxScenarioSeeds {
			err = fmt.Errorf("there are %d, and the limit in a scenario is %d", seeds.count, maxScenarioSeeds)
		}
		if from.fail("seeds", err); err == nil {
			g.Seeds = &seeds
		}
	}
	for _, k := range s.axisKeys() {
		var values []any
		if k == hardwareKey {
			values = s.decodeServers(from)
		} else if from.get(k.name) != nil {
			values = decodeAxis(from, k.name, func(raw any) (any, error) { return s.parseValue(k, raw) })
		}
		for _, value := range values {
			if file, isFile := unwrapped(value).(File); isFile && file != (File{}) {
				from.fail(k.name, s.locate(file, from.origin(k.name)))
			}
		}
		if values != nil {
			g.Others = append(g.Others, Axis{key: k, Values: values})
		}
	}
	return g
}

// decodeAxis returns the values of an axis that are right, or nil.
func decodeAxis[T comparable](from gridSource, name string, parse func(any) (T, error)) []T {
	raw := from.get(name)
	if raw == nil {
		return nil
	}
	// The rows of a table repeat their values. With one list for each, they share what is planned for it too.
	text, isOne := raw.(string)
	if values, seen := from.decoded[[2]string{name, text}].([]T); isOne && seen {
		return values
	}
	values, err := parseAxis(raw, parse)
	if from.fail(name, err); isOne && err == nil {
		from.decoded[[2]string{name, text}] = values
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
