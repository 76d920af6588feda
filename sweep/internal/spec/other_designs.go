package spec

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// otherDesign is a design in the words of another tool, which is answered with the scenarios that do it.
type otherDesign struct {
	path, place string
	tree        any
	kind        *designKind
}

type designKind struct {
	words   []string
	advice  string
	example string
	// translate returns the scenarios that the user's own values ask for, or none if it cannot tell.
	translate func(l *layers, tree any) []map[string]any
}

var designKinds = []designKind{{
	[]string{"zip", "zip_keys", "zipped", "paired", "pairs"},
	"To pair values, write a scenario for each pair, and take those keys out of grid",
	"- {workload.trace: jan.csv, workload.to_s: 31d}\n      - {workload.trace: feb.csv, workload.to_s: 28d}",
	(*layers).zipped,
}, {
	[]string{"exclude", "excludes", "exclusions", "except"},
	"To leave combinations out, write the rest as scenarios, and take those keys out of grid",
	"- {load: 0.2, heuristic: [uniform, min-hr]}\n      - {load: 0.8, heuristic: min-hr}", (*layers).remaining,
}, {
	[]string{"grid", "grids", "include", "union"},
	"To join grids, write each as a scenario",
	"- {heuristic: uniform}\n      - {heuristic: energy-aware/perf-aware, fuzzy: [0.3, 0.6]}",
	func(_ *layers, tree any) []map[string]any { return mappingsIn(tree) },
}, sampling}

var sampling = designKind{
	words: []string{"sample", "samples", "sampler", "sampling", "num_samples", "n_samples", "random", "sobol", "lhs"},
	advice: "To sample, draw the points with SciPy or SALib, and give them as a frame or a table, " +
		"with a key for each column and a scenario in each row",
}

// findDesignKind returns what an unknown key, in the grid or beside it, asks for, or nil.
func findDesignKind(path string, tree any) *designKind {
	_, isList := tree.([]any)
	for i, kind := range designKinds {
		if slices.Contains(kind.words, path[strings.LastIndexByte(path, '.')+1:]) && (path != "grid" || isList) &&
			(!strings.Contains(path, ".") || strings.HasPrefix(path, gridPrefix)) && !isKey(path) {
			return &designKinds[i]
		}
	}
	return nil
}

func (l *layers) answer(d otherDesign) error {
	problem := fmt.Sprintf("there is no key %q", d.path)
	if d.path == "grid" {
		problem = "grid is one mapping of axes, not a list"
	}
	shown := designTable
	if d.kind.translate != nil {
		shown = "\n      " + d.kind.example
		if scenarios := d.kind.translate(l, d.tree); len(scenarios) > 0 && len(scenarios) <= mostShown {
			shown = ""
			for _, keys := range scenarios {
				shown += "\n      - " + flow(keys)
			}
		}
	}
	return fmt.Errorf("%s: %s. %s", d.place, problem, d.kind.show(shown))
}

const designTable = " design.csv"

func (k *designKind) show(scenarios string) string {
	return k.advice + ":\n  scenarios:\n    case:" + scenarios
}

const mostShown = 50

// mappingsIn returns the mappings of a list that holds nothing else, or one mapping.
func mappingsIn(tree any) (mappings []map[string]any) {
	for _, element := range asList(tree) {
		mapping, isMapping := element.(map[string]any)
		if !isMapping {
			return nil
		}
		mappings = append(mappings, mapping)
	}
	return mappings
}

// textsOf spells out an axis, or returns nothing.
func textsOf(name string, raw any) []any {
	list, isList := withSeconds(name, raw).([]any)
	if !isList {
		list, _ = parseAxis(withSeconds(name, raw), func(raw any) (any, error) { return parseText(raw) })
	}
	return list
}

// zipped reads a mapping of lists, a list of pairs, or the names of axes of the grid.
func (l *layers) zipped(tree any) (scenarios []map[string]any) {
	axes, isMapping := tree.(map[string]any)
	if pairs := mappingsIn(tree); !isMapping && pairs != nil {
		return pairs
	} else if names, err := parseTexts(tree); err == nil {
		axes = map[string]any{}
		for _, name := range names {
			axes[name] = l.merged.Get(gridPrefix + name)
		}
	}
	for name, raw := range axes {
		values := textsOf(name, raw)
		if len(values) == 0 || scenarios != nil && len(values) != len(scenarios) {
			return nil
		}
		for i, value := range values {
			if i == len(scenarios) {
				scenarios = append(scenarios, map[string]any{})
			}
			scenarios[i][name] = value
		}
	}
	return scenarios
}

// remaining returns grids that together have every point of the spec's but those that a list of mappings excludes.
func (l *layers) remaining(tree any) (grids []map[string]any) {
	exclusions, whole := mappingsIn(tree), map[string]any{}
	for _, excluded := range exclusions {
		for name := range excluded {
			whole[name] = textsOf(name, l.merged.Get(gridPrefix+name))
			if len(whole[name].([]any)) == 0 || name == "seeds" {
				return nil
			}
		}
	}
	grids = []map[string]any{whole}
	for _, excluded := range exclusions {
		var rest []map[string]any
		for _, grid := range grids[:min(len(grids), mostShown+1)] {
			rest = append(rest, without(grid, excluded)...)
		}
		grids = rest
		if len(grids) > mostShown {
			return nil
		}
	}
	return grids[:min(len(grids), len(exclusions)*mostShown)]
}

// without cuts a grid at each excluded key in turn: the other values stay, and the excluded ones go on to the next cut.
func without(grid, excluded map[string]any) (rest []map[string]any) {
	inside := maps.Clone(grid)
	for _, name := range slices.Sorted(maps.Keys(excluded)) {
		var kept, hit []any
		for _, value := range grid[name].([]any) {
			if slices.ContainsFunc(textsOf(name, excluded[name]), func(other any) bool { return sameText(value, other) }) {
				hit = append(hit, value)
			} else {
				kept = append(kept, value)
			}
		}
		if hit == nil {
			return []map[string]any{grid}
		}
		inside[name] = kept
		if kept != nil {
			rest = append(rest, maps.Clone(inside))
		}
		inside[name] = hit
	}
	return rest
}

func sameText(a, b any) bool {
	x, errX := parseFinite(a)
	y, errY := parseFinite(b)
	return flow(a) == flow(b) || errX == nil && errY == nil && x == y
}

var plainWord = regexp.MustCompile(`^[\w.][\w./@+~-]*$`)

// flow writes a tree as YAML on one line.
func flow(tree any) string {
	var parts []string
	switch tree := tree.(type) {
	case []any:
		for _, element := range tree {
			parts = append(parts, flow(element))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case map[string]any:
		for _, name := range slices.Sorted(maps.Keys(tree)) {
			parts = append(parts, flow(name)+": "+flow(tree[name]))
		}
		return "{" + strings.Join(parts, ", ") + "}"
	case string:
		if plainWord.MatchString(tree) {
			return tree
		}
		return strconv.Quote(tree)
	}
	return "null"
}
