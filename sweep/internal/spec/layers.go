package spec

import (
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
	place string // for messages
	dir   string // what its paths are relative to
}

// layers merges the sources of a spec, each over those before it.
type layers struct {
	merged    *koanf.Koanf
	origins   map[string]origin
	elsewhere map[string]string
	errs      []error
	warnings  []string

	functions    []policy.Objective // see Source.Objectives
	fromManifest bool
}

func newLayers() *layers { return &layers{merged: koanf.New("."), origins: map[string]origin{}} }

// add merges one source. locate gives the place of a dotted path in it.
func (l *layers) add(tree any, dir string, locate func(path string) string) {
	flat := map[string]any{}
	if _, isMapping := tree.(map[string]any); !isMapping && tree != nil {
		l.errs = append(l.errs, fmt.Errorf("%s: a spec is a mapping of keys such as grid and room, not a list or a lone value", locate("")))
		return
	}
	l.flatten(flat, "", tree, locate)
	stored := map[string]any{}
	for name, value := range flat {
		stored[storedAs(name)] = value
		// An axis from an earlier source would hide this value.
		if _, sameSource := flat[gridPrefix+name]; !sameSource && isKey(gridPrefix+name) {
			l.merged.Delete(storedAs(gridPrefix + name))
		}
		l.origins[axisOf(name)] = origin{locate(name), dir}
	}
	if err := l.merged.Load(confmap.Provider(stored, "."), nil); err != nil {
		l.errs = append(l.errs, fmt.Errorf("%s: %w", locate(""), err))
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
		if axis, cut := strings.CutSuffix(name, "."+bound); cut && strings.HasPrefix(axis, gridPrefix) && isKey(axis) && axis != placementKey {
			return axis
		}
	}
	return name
}

// flatten descends through sections, which may be nested or dotted, to the keys.
func (l *layers) flatten(flat map[string]any, path string, tree any, locate func(string) string) {
	mapping, isMapping := tree.(map[string]any)
	isSection := isSectionOfKeys[path] || isMapping && strings.HasPrefix(strings.TrimPrefix(path, gridPrefix), serverPrefix)
	var err error
	switch _, repeated := flat[path]; {
	case repeated:
		err = fmt.Errorf("key %q is given twice", path)
	case isKey(axisOf(path)) && tree == nil && strings.HasPrefix(path, gridPrefix):
		flat[path] = []any{} // an empty axis, not an omitted one
	case isKey(axisOf(path)) && (path != placementKey || !isMapping):
		flat[path] = withSeconds(axisOf(path), tree)
	case whereKeyOf(path) != "":
		flat[path], l.origins[whereKeyOf(path)] = tree, origin{place: locate(path)}
	case isSection && (isMapping || tree == nil):
		for _, name := range slices.Sorted(maps.Keys(mapping)) {
			l.flatten(flat, strings.TrimPrefix(path+"."+name, "."), mapping[name], locate)
		}
	case isSection:
		err = fmt.Errorf("%s is a section of keys, not %s", path, describe(tree))
	case strings.HasPrefix(path, gridPrefix+objectivesSection):
		err = fmt.Errorf("%s: give each formula a name under %s, and list the names in %s", path, objectivesSection, heuristicKey)
	case strings.HasPrefix(path, gridPrefix) && isKey(path[len(gridPrefix):]):
		err = fmt.Errorf("%s: only a single value that bears on results can be an axis", path)
	case strings.HasPrefix(strings.TrimPrefix(path, gridPrefix), serverPrefix):
		field := path[strings.LastIndexByte(path, '.')+1:]
		err = fmt.Errorf("%s: %w", path, suggest.Unknown("field", field, namesOf(givenServerFields)))
	case isMapping:
		err = suggest.Unknown("key", path, slices.Concat(sections(), allKeys))
	default:
		err = suggest.Unknown("key", path, allKeys)
	}
	if err != nil {
		l.errs = append(l.errs, fmt.Errorf("%s: %w", locate(path), err))
	}
}

func sections() []string {
	var names []string
	for _, name := range Keys() {
		if end := strings.LastIndexByte(name, '.'); end > 0 {
			names = append(names, name[:end])
		}
	}
	return append(slices.Compact(names), paramsSection, objectivesSection)
}

// addText merges one key whose value comes from a command line or the environment.
func (l *layers) addText(place, name, text string) {
	var tree any = text
	switch {
	case text == "null" && strings.HasPrefix(name, gridPrefix) && isKey(name):
		l.merged.Delete(storedAs(name))
		delete(l.origins, name)
		return
	case text == "" || text == "null":
		tree = nil
	case strings.HasPrefix(text, "[") || strings.HasPrefix(text, "{"):
		parsed, err := parseYAML(place+" "+name, []byte(text))
		if err != nil {
			l.errs = append(l.errs, err)
			return
		}
		tree = parsed.tree
	case strings.HasPrefix(name, gridPrefix) && strings.Contains(text, ","):
		tree = splitAtCommas(text)
	}
	l.add(map[string]any{name: tree}, "", func(string) string { return place })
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
			l.errs = append(l.errs, fmt.Errorf("--set %s: want key=value", override))
			continue
		}
		l.addText("--set", name, text)
	}
}

// addErrors keeps the errors of one key.
func (l *layers) addErrors(name string, err error) {
	if err != nil {
		l.errs = append(l.errs, prefixed(l.origins[name].place+": "+name, err))
	}
}

func (l *layers) err() error { return errors.Join(l.errs...) }
