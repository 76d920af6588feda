package spec

import (
	"fmt"
	"path/filepath"
	"slices"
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

var aLoad = aNumber(0, 1e6)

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

// gridSource is where a grid is written: under "grid", or in a scenario. Keys have their names there.
type gridSource struct {
	*layers
	scenario string
	get      func(name string) any
	origin   func(name string) origin // whose place ends with the key
}

func (from gridSource) fail(name string, err error) { from.layers.fail(from.origin(name).place, err) }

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
	s.own.Others, given.Others = given.Others, nil
	s.own.overlay(&given, nil)
	for _, axis := range s.own.Others {
		l.origins[axis.Name()] = l.origins[gridPrefix+axis.Name()]
		if axis.key != hardwareKey { // a value that the axis hides is not in the manifest, so nothing may depend on it
			axis.key.store(&s.Settings, axis.key.fallback)
		}
	}
}

// decodeGrid reads the axes that a source has. Their wrong values are reported, and left out.
func (s *Spec) decodeGrid(from gridSource) Grid {
	g := Grid{
		Loads:      decodeAxis(from, "load", aLoad.parse),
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
		from.fail("seeds", err)
		if err == nil {
			g.Seeds = &seeds
		}
	}
	for _, k := range s.axisKeys {
		var values []any
		if k == hardwareKey {
			values = s.decodeServers(from)
		} else if from.get(k.name) != nil {
			values = decodeAxis(from, k.name, func(raw any) (any, error) { return s.parseValue(k, raw) })
		}
		for _, value := range values {
			if file, isFile := fileIn(value); isFile {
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
	from.fail(name, err)
	if isOne && err == nil {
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
