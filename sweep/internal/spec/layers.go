package spec

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/knadh/koanf/providers/confmap"
	"github.com/knadh/koanf/v2"

	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sweep/internal/suggest"
)

// origin is where a key got its value.
type origin struct {
	place      string // for messages
	dir        string // what its paths are relative to
	isOverride bool   // whether it is --set or the environment
}

// of puts the name of a key at the end of the place.
func (at origin) of(name string) origin {
	at.place += ": " + name
	return at
}

// source is a file, a variable of the environment or one --set.
type source struct {
	place      func(path string) string
	order      order
	dir        string
	isOverride bool
}

func (s *source) origin(path string) origin { return origin{s.place(path), s.dir, s.isOverride} }

// inOrder returns the names of the mapping at a path: as they are written where that matters, and otherwise sorted.
func (s *source) inOrder(path string, mapping map[string]any) []string {
	return slices.SortedFunc(maps.Keys(mapping), func(a, b string) int {
		return cmp.Or(s.order[below(path, a)]-s.order[below(path, b)], cmp.Compare(a, b))
	})
}

// layers merges the sources of a spec, each over those before it.
type layers struct {
	merged       *koanf.Koanf
	origins      map[string]origin
	scenarios    []*givenAxis
	drafts       map[string]*draft // by name
	decoded      map[[2]string]any // lists of one value, by key and text
	otherDesigns []otherDesign
	elsewhere    map[string]string
	errs         []error
	warnings     []string

	functions    []policy.Objective // see Source.Objectives
	fromManifest bool
}

func newLayers() *layers {
	return &layers{
		merged: koanf.New("."), origins: map[string]origin{}, drafts: map[string]*draft{}, decoded: map[[2]string]any{},
	}
}

// add merges one source.
func (l *layers) add(tree any, from *source) {
	if _, isMapping := tree.(map[string]any); !isMapping && tree != nil {
		l.fail(from.place(""), errors.New("a spec is a mapping of keys such as grid and room, not a list or a lone value"))
		return
	}
	flat := map[string]any{}
	l.flatten(flat, "", tree, from)
	byDepth := map[int]map[string]any{}
	for _, name := range slices.Sorted(maps.Keys(flat)) {
		depth := strings.Count(name, ".")
		if byDepth[depth] == nil {
			byDepth[depth] = map[string]any{}
		}
		byDepth[depth][storedAs(name)] = flat[name]
		// An axis from an earlier source would hide this value.
		if _, sameSource := flat[gridPrefix+name]; !sameSource && isKey(gridPrefix+name) {
			l.merged.Delete(storedAs(gridPrefix + name))
		}
		l.origins[axisOf(name)] = from.origin(name)
	}
	// A part such as grid.load.step goes over its key. In one map, the map's order would decide between them.
	for _, depth := range slices.Sorted(maps.Keys(byDepth)) {
		l.fail(from.place(""), l.merged.Load(confmap.Provider(byDepth[depth], "."), nil))
	}
}

// storedAs returns a key's path among the merged sources. The axes of the section
// "placement" get another, since they would be taken for a part of grid.placement.
func storedAs(name string) string {
	return strings.Replace(name, placementKey+".", placementKey+"/", 1)
}

// axisOf turns "grid.load.step" into "grid.load", and leaves other names alone.
func axisOf(name string) string {
	for _, bound := range rangeFields {
		axis, cut := strings.CutSuffix(name, "."+bound)
		if cut && strings.HasPrefix(axis, gridPrefix) && isKey(axis) && axis != placementKey {
			return axis
		}
	}
	return name
}

// flatten descends through sections, which may be nested or dotted, to the keys.
func (l *layers) flatten(flat map[string]any, path string, tree any, from *source) {
	mapping, isMapping := tree.(map[string]any)
	name, inGrid := strings.CutPrefix(path, gridPrefix)
	isSection := isSectionOfKeys[path] || isMapping && strings.HasPrefix(name, serverPrefix)
	design := findDesignKind(path, tree)
	var err error
	switch _, repeated := flat[path]; {
	case isOfScenarios(path):
		l.addScenarios(path, tree, from)
	case design != nil:
		l.otherDesigns = append(l.otherDesigns, otherDesign{path, from.place(path), tree, design})
	case repeated:
		err = fmt.Errorf("key %q is given twice", path)
	case isKey(axisOf(path)) && tree == nil && inGrid:
		flat[path] = []any{} // an empty axis, not an omitted one
	case isKey(axisOf(path)) && (path != placementKey || !isMapping):
		flat[path] = withSeconds(axisOf(path), tree)
	case mappingKeyOf(path) != "":
		flat[path], l.origins[mappingKeyOf(path)] = tree, origin{place: from.place(path)}
	case isSection && (isMapping || tree == nil):
		for _, inner := range from.inOrder(path, mapping) {
			l.flatten(flat, below(path, inner), mapping[inner], from)
		}
	case isSection:
		err = fmt.Errorf("%s is a section of keys, not %s", path, describe(tree))
	case inGrid && strings.HasPrefix(name, objectivesSection):
		err = fmt.Errorf("%s: give each formula a name under %s, and list the names in %s",
			path, objectivesSection, heuristicKey)
	case inGrid && isKey(name):
		err = fmt.Errorf("%s: only a single value that bears on results can be an axis", path)
	case strings.HasPrefix(name, serverPrefix):
		err = unknownServerField(path)
	case isMapping:
		err = suggest.Unknown("key", path, slices.Concat(sections(), allKeys))
	default:
		err = suggest.Unknown("key", path, append([]string{scenariosSection}, allKeys...))
	}
	l.fail(from.place(path), err)
}

func sections() []string {
	var names []string
	for _, name := range Keys() {
		if end := strings.LastIndexByte(name, '.'); end > 0 {
			names = append(names, name[:end])
		}
	}
	return append(slices.Compact(names), paramsSection, objectivesSection, scenariosSection)
}

// addText merges one key whose value comes from a command line or the environment.
func (l *layers) addText(place, name, text string) {
	var tree any = text
	isAxis := strings.HasPrefix(name, gridPrefix) || isOfScenarios(name) && strings.Count(name, ".") > 2
	from := &source{place: func(string) string { return place }, isOverride: true}
	switch {
	case text == "null" && strings.HasPrefix(name, gridPrefix) && isKey(name):
		l.merged.Delete(storedAs(name))
		delete(l.origins, name)
		return
	case text == "" || text == "null":
		tree = nil
	case strings.HasPrefix(text, "[") || strings.HasPrefix(text, "{"):
		parsed, err := parseYAML(place+" "+name, name, []byte(text))
		if err != nil {
			l.errs = append(l.errs, err)
			return
		}
		tree, from.order = parsed.tree, parsed.order
	case isAxis && strings.Contains(text, ","):
		tree = splitAtCommas(text)
	}
	l.add(map[string]any{name: tree}, from)
}

// splitAtCommas leaves alone the commas in parentheses, which are a formula's.
func splitAtCommas(text string) (list []any) {
	start, depth := 0, 0
	for i, r := range text {
		switch {
		case r == '(':
			depth++
		case r == ')':
			depth--
		case r == ',' && depth <= 0:
			list, start = append(list, strings.TrimSpace(text[start:i])), i+1
		}
	}
	return append(list, strings.TrimSpace(text[start:]))
}

func (l *layers) addOverrides(overrides []string) {
	for _, override := range overrides {
		name, text, ok := strings.Cut(override, "=")
		if name = strings.TrimSpace(name); !ok || name == "" {
			l.fail("--set "+override, errors.New("want key=value"))
			continue
		}
		l.addText("--set", name, text)
	}
}

func (l *layers) originOf(name string) origin { return l.origins[name].of(name) }

// keysGiven returns, sorted, those keys that pass a test and have a value: as a setting, in the grid or in a scenario.
func (l *layers) keysGiven(test func(name string) bool) []string {
	names := map[string]bool{}
	for name := range l.origins {
		if l.merged.Get(name) != nil {
			names[strings.TrimPrefix(name, gridPrefix)] = true
		}
	}
	for _, axis := range l.scenarios {
		for _, each := range axis.scenarios {
			for name := range each.values {
				names[name] = true
			}
		}
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(names)), func(name string) bool { return !test(name) })
}

// fail keeps any error, after its place.
func (l *layers) fail(place string, err error) {
	if err != nil {
		l.errs = append(l.errs, prefixed(place, err))
	}
}

func (l *layers) failKey(name string, err error) { l.fail(l.originOf(name).place, err) }

// failOnce keeps those of some errors that are new.
func (l *layers) failOnce(err error) {
	for _, problem := range Problems(err) {
		if !slices.ContainsFunc(l.errs, func(known error) bool { return known.Error() == problem.Error() }) {
			l.errs = append(l.errs, problem)
		}
	}
}
