package spec

import (
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
)

// A scenario is a grid of the keys that it sets. One scenario from each axis, laid over the
// spec's own grid, gives a plain grid, and a sweep is those grids one after another.
// So a spec with no scenarios is one grid, and joined specs are one axis with no name.

// scenarioAxis is one entry of the section "scenarios".
type scenarioAxis struct {
	name      string
	numbered  bool // whether the scenarios have numbers for names
	scenarios []scenario
	keys      []string // that any of them sets, as under grid
}

type scenario struct {
	name     any // a string, or an int
	position int // on its axis
	grid     Grid
}

// GridCount returns the number of combinations of scenarios. It is a float, which cannot overflow.
func (s *Spec) GridCount() float64 {
	count := 1.0
	for _, axis := range s.scenarioAxes {
		count *= float64(len(axis.scenarios))
	}
	return count
}

// GridAt returns the grid of one combination of scenarios. The last axis runs fastest.
// Its other axes are those of [Spec.Grid], each with the values that it has here.
func (s *Spec) GridAt(index int) *Grid {
	g := s.own
	g.Others = slices.Clone(s.leftAlone)
	for i, axis := range slices.Backward(s.scenarioAxes) {
		chosen := &axis.scenarios[index%len(axis.scenarios)]
		index /= len(axis.scenarios)
		if axis.name != "" {
			g.Others[i].Values = s.Grid.Others[i].Values[chosen.position:][:1]
		}
		g.overlay(&chosen.grid, s.columnOf)
	}
	return &g
}

// firstSettings returns those of one combination of scenarios, with each axis at its first value.
func (s *Spec) firstSettings(index int) Settings {
	settings := s.Settings
	for _, axis := range s.GridAt(index).Others {
		if len(axis.Values) > 0 {
			axis.Apply(&settings, 0)
		}
	}
	return settings
}

// overlay puts what a scenario sets in place of the grid's own values.
func (g *Grid) overlay(top *Grid, columnOf map[*key]int) {
	g.Loads, g.Heuristics = orElse(top.Loads, g.Loads), orElse(top.Heuristics, g.Heuristics)
	g.Fuzzy, g.Placements = orElse(top.Fuzzy, g.Fuzzy), orElse(top.Placements, g.Placements)
	if top.Seeds != nil {
		g.Seeds = top.Seeds
	}
	for _, axis := range top.Others {
		g.Others[columnOf[axis.key]] = axis
	}
}

func orElse[T any](values, fallback []T) []T {
	if values == nil {
		return fallback
	}
	return values
}

// Join makes one spec of several that differ only in their loads, heuristics, fuzzy factors and placements.
func Join(specs []*Spec) (*Spec, error) {
	if len(specs) == 1 {
		return specs[0], nil
	}
	axis := &scenarioAxis{keys: []string{"load", "heuristic", "fuzzy", "placement"}}
	shared := func(s *Spec) any {
		grid := s.GridTree()
		maps.DeleteFunc(grid, func(name string, _ any) bool { return slices.Contains(axis.keys, name) })
		return []any{s.Tree(), grid}
	}
	for _, s := range specs {
		if s.scenarioAxes != nil || !reflect.DeepEqual(shared(s), shared(specs[0])) {
			return nil, errors.New("the specs of one sweep may differ only in their loads, heuristics, fuzzy factors " +
				"and placements, and may have no scenarios; for more, write one spec with a scenario for each")
		}
		g := s.own
		g.Seeds, g.Others = nil, nil
		axis.scenarios = append(axis.scenarios, scenario{grid: g})
	}
	joined := *specs[0]
	joined.own.Loads, joined.scenarioAxes = nil, []*scenarioAxis{axis}
	joined.gatherGrid()
	return &joined, nil
}

// IsJoined reports whether the scenarios have no names. Then a point that several have gets one row.
func (s *Spec) IsJoined() bool { return len(s.scenarioAxes) > 0 && s.scenarioAxes[0].name == "" }

// NamedAxes returns how many of the first of [Grid.Others] hold the names of scenarios.
func (s *Spec) NamedAxes() int {
	if s.IsJoined() {
		return 0
	}
	return len(s.scenarioAxes)
}

// axisSetting returns the axis whose scenarios set a key, or nil.
func (s *Spec) axisSetting(name string) *scenarioAxis {
	if i := slices.IndexFunc(s.scenarioAxes, func(a *scenarioAxis) bool { return slices.Contains(a.keys, name) }); i >= 0 {
		return s.scenarioAxes[i]
	}
	return nil
}

// gather returns every value that a key has in some run, once, in the order of the scenarios.
func gather[T comparable](s *Spec, name string, own []T, of func(*Grid) []T) (all []T) {
	axis := s.axisSetting(name)
	if axis == nil {
		return own
	}
	for i := range axis.scenarios {
		all = append(all, orElse(of(&axis.scenarios[i].grid), own)...)
	}
	return Distinct(all)
}

// gatherGrid makes [Spec.Grid] of the spec's own grid and its scenarios, and gives the parameters their first values.
func (s *Spec) gatherGrid() {
	all := Grid{
		Loads:      gather(s, "load", s.own.Loads, func(g *Grid) []float64 { return g.Loads }),
		Heuristics: gather(s, "heuristic", s.own.Heuristics, func(g *Grid) []string { return g.Heuristics }),
		Fuzzy:      gather(s, "fuzzy", s.own.Fuzzy, func(g *Grid) []float64 { return g.Fuzzy }),
		Placements: gather(s, "placement", s.own.Placements, func(g *Grid) []string { return g.Placements }),
	}
	all.Seeds = JoinSeeds(gather(s, "seeds", []*Seeds{s.own.Seeds}, func(g *Grid) []*Seeds {
		if g.Seeds == nil {
			return nil
		}
		return []*Seeds{g.Seeds}
	}))
	s.leftAlone, s.columnOf = nil, map[*key]int{}
	for _, axis := range s.scenarioAxes[:s.NamedAxes()] {
		names := s.namesAxis(axis)
		all.Others, s.leftAlone = append(all.Others, names), append(s.leftAlone, names)
	}
	for _, k := range s.axisKeys {
		own := s.own.values(k)
		if own == nil && s.axisSetting(k.name) == nil {
			continue
		}
		own = orElse(own, s.ownValue(k))
		s.columnOf[k] = len(all.Others)
		axis := newAxis(k, gather(s, k.name, own, func(g *Grid) []any { return g.values(k) }))
		all.Others, s.leftAlone = append(all.Others, axis), append(s.leftAlone, Axis{key: k, Values: own})
		if name, isParam := axis.Param(); isParam && len(axis.Values) > 0 {
			s.Params[name] = axis.Values[0].(float64)
		}
	}
	s.Grid, s.heuristics = all, map[string]Heuristic{}
	for _, text := range all.Heuristics {
		s.heuristics[text], _ = s.BindHeuristic(text, s.Params) // the plan reports what the parameters make wrong
	}
}

// ownValue returns a key's value outside the grid, as a list of one. A parameter may have none.
func (s *Spec) ownValue(k *key) []any {
	if name, isParam := (Axis{key: k}).Param(); isParam {
		if value, given := s.ownParams[name]; given {
			return []any{value}
		}
		return nil
	}
	return []any{k.load(&s.Settings)}
}

// namesAxis returns the column of the scenarios' names, which changes nothing itself.
func (s *Spec) namesAxis(of *scenarioAxis) Axis {
	names := &key{name: of.name, effect: OnRuns, store: func(*Settings, any) {}}
	for _, k := range s.axisKeys {
		if slices.Contains(of.keys, k.name) {
			names.effect = max(names.effect, k.effect)
		}
	}
	values := make([]any, len(of.scenarios))
	for i, each := range of.scenarios {
		values[i] = each.name
	}
	return newAxis(names, values)
}

// ScenarioKeys returns, for each axis of scenarios by name, the keys that they set.
func (s *Spec) ScenarioKeys() map[string][]string {
	keys := map[string][]string{}
	for _, axis := range s.scenarioAxes[:s.NamedAxes()] {
		keys[axis.name] = append([]string{}, axis.keys...)
	}
	return keys
}

// ScenarioLabels returns all that decides the columns of a sweep with named scenarios, and nil for any other.
func (s *Spec) ScenarioLabels() []any {
	if s.NamedAxes() == 0 {
		return nil
	}
	labels := s.scenariosTree()
	for _, axis := range s.leftAlone[s.NamedAxes():] {
		if len(axis.Values) > 0 {
			labels = append(labels, plain(axis.Values[0]))
		}
	}
	return labels
}

// ScenarioNames names the scenarios of a grid from [Spec.GridAt], for a message. It is empty if there are none.
func (s *Spec) ScenarioNames(g *Grid) string {
	var names []string
	for _, axis := range g.Others[:s.NamedAxes()] {
		names = append(names, fmt.Sprint(axis.Name(), " ", axis.Values[0]))
	}
	return strings.Join(names, ", ")
}

// decodeScenarios gives the scenarios' values their types.
func (s *Spec) decodeScenarios(l *layers) {
	for _, given := range l.scenarios {
		axis := &scenarioAxis{name: given.name, numbered: given.numbered}
		if given.table != (File{}) {
			s.tables, s.dirs[given.table] = append(s.tables, given.table), given.origin.dir
			s.Warnings, l.origins[given.table.Key] = append(s.Warnings, given.warnings...), given.origin
		}
		before, used := len(l.errs), map[string]origin{}
		for i, each := range given.scenarios {
			const mostErrors = 10 // a wrong column is wrong in every row
			if len(l.errs) >= before+mostErrors {
				break
			}
			source := gridSource{layers: l, scenario: each.name, get: each.get, origin: each.origin}
			decoded := scenario{name: each.name, position: i, grid: s.decodeGrid(source)}
			if given.numbered {
				decoded.name = i
			}
			axis.scenarios = append(axis.scenarios, decoded)
			for name, value := range each.values {
				if _, seen := used[name]; !seen {
					used[name] = value.origin
				}
			}
		}
		for _, name := range slices.Sorted(maps.Keys(used)) {
			l.fail(used[name].place, s.checkOnlyAxis(l, name, given, used[name]))
			axis.keys = append(axis.keys, name)
		}
		s.scenarioAxes = append(s.scenarioAxes, axis)
	}
}

// checkOnlyAxis checks that an axis of scenarios is the only one to vary a key, which it first sets at some place.
func (s *Spec) checkOnlyAxis(l *layers, name string, by *givenAxis, first origin) error {
	if other := s.axisSetting(name); other != nil {
		return fmt.Errorf("%s.%s sets %s too, and only one axis may vary a key", scenariosSection, other.name, name)
	}
	if s.own.count(name) > 1 {
		return fmt.Errorf("%s%s has several values too, and only one axis may vary a key; "+
			"give it one, and move the list into the scenarios that are to have it", gridPrefix, name)
	}
	for _, path := range []string{gridPrefix + name, name} {
		switch at, isSet := l.origins[path]; {
		case !isSet:
			l.origins[path] = origin{place: by.origin.place}
		case at.isOverride && !first.isOverride:
			s.Warnings = append(s.Warnings, fmt.Sprintf("%s changes %s only in the scenarios of %s that do not set it. "+
				"To change one that does, set %s.%[3]s.NAME.%[2]s", at.place, name, by.name, scenariosSection))
			return nil
		}
	}
	return nil
}

// scenariosTree returns the section as lists, since the mappings of a manifest have no order.
func (s *Spec) scenariosTree() (axes []any) {
	listed := map[*Hardware]bool{}
	for _, h := range s.own.values(hardwareKey) {
		listed[h.(*Hardware)] = true
	}
	for _, axis := range s.scenarioAxes {
		scenarios := make([]any, len(axis.scenarios))
		for i, each := range axis.scenarios {
			tree := s.gridTree(&each.grid, listed)
			for name, values := range tree {
				// A lone null would leave the key alone.
				list := reflect.ValueOf(values)
				isOne := list.Kind() == reflect.Slice && list.Len() == 1
				if isOne && list.Index(0).Interface() != nil && name != serversKey {
					tree[name] = list.Index(0).Interface()
				}
			}
			scenarios[i] = tree
			if !axis.numbered {
				tree[nameField] = each.name
			}
		}
		axes = append(axes, map[string]any{axis.name: scenarios})
	}
	return axes
}
