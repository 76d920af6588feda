package report

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/table"
)

// The axes of every sweep, as indices into a key. The sweep's own follow.
const (
	loadAxis = iota
	heuristicAxis
	fuzzyAxis
	placementAxis
)

// key holds a value for each axis.
type key []table.Value

// id returns a string that is equal for keys that agree on these axes.
func (k key) id(axes []int) string {
	var id []byte
	for _, a := range axes {
		id = strconv.AppendQuote(id, k[a].String())
	}
	return string(id)
}

// entry is a place in the grid with what was measured there: a grid point's
// metrics, or their paired differences from those of a baseline.
type entry struct {
	key      key
	point    *output.Point
	baseline *output.Point // nil but for differences
}

func (e entry) estimate(metric string) output.Estimate {
	if e.baseline != nil {
		return e.point.Minus(*e.baseline, metric)
	}
	return e.point.Mean(metric)
}

type axis struct {
	name    string
	numeric bool
	values  []table.Value // distinct: numbers ascending, and text in plan order
}

// grid is the part of a sweep that is reported.
type grid struct {
	axes    []axis
	entries []entry
}

func newGrid(f *output.Folder) *grid {
	g := &grid{axes: []axis{{name: "load", numeric: true}, {name: "heuristic"}, {name: "fuzzy", numeric: true}, {name: "placement"}}}
	for _, column := range f.Axes {
		g.axes = append(g.axes, axis{name: column.Name, numeric: column.Kind != table.String && column.Kind != table.Bool})
	}
	for i := range f.Points {
		p := &f.Points[i]
		k := key{table.Float(p.Load), table.Text(p.Heuristic), table.Float(p.Fuzzy), table.Text(p.Placement)}
		g.entries = append(g.entries, entry{key: append(k, p.Axes...), point: p})
	}
	g.collectValues()
	return g
}

func (g *grid) collectValues() {
	for a := range g.axes {
		// A null fuzzy factor is no value: the heuristic is the same at all of them.
		seen := map[table.Value]bool{{}: a == fuzzyAxis}
		var values []table.Value
		for _, e := range g.entries {
			if !seen[e.key[a]] {
				seen[e.key[a]] = true
				values = append(values, e.key[a])
			}
		}
		if g.axes[a].numeric {
			slices.SortFunc(values, func(v, w table.Value) int { return cmp.Compare(v.Float(), w.Float()) })
		}
		g.axes[a].values = values
	}
}

// axesWhere returns the axes for which the test holds.
func (g *grid) axesWhere(test func(a int) bool) (axes []int) {
	for a := range g.axes {
		if test(a) {
			axes = append(axes, a)
		}
	}
	return axes
}

func (g *grid) all() []int { return g.axesWhere(func(int) bool { return true }) }

func (g *grid) varies(a int) bool { return len(g.axes[a].values) > 1 }

// changesJobs reports whether an axis changes the work to be done, not how it is done.
func (g *grid) changesJobs(a int) bool {
	return a == loadAxis || strings.HasPrefix(g.axes[a].name, "workload.")
}

// longestValue returns the length of the longest name among an axis's values.
func (g *grid) longestValue(a int) (length int) {
	for _, value := range g.axes[a].values {
		length = max(length, len(value.String()))
	}
	return length
}

// varying returns the axes with several values, but for those given.
func (g *grid) varying(except ...int) []int {
	return g.axesWhere(func(a int) bool { return g.varies(a) && !slices.Contains(except, a) })
}

func (g *grid) names(axes []int) (names []string) {
	for _, a := range axes {
		names = append(names, g.axes[a].name)
	}
	return names
}

// label names a key's values on some axes, such as "min-hr, load 0.5".
func (g *grid) label(k key, axes []int) string {
	var parts []string
	for _, a := range axes {
		switch {
		case k[a].IsNull():
		case a == heuristicAxis || a == placementAxis:
			parts = append(parts, k[a].String())
		default:
			parts = append(parts, g.axes[a].name+" "+k[a].String())
		}
	}
	return strings.Join(parts, ", ")
}

// group is the entries that agree on some axes.
type group struct {
	label   string
	key     key // of the first entry
	entries []entry
}

// groups splits entries by their values on some axes, in the order of those values.
func (g *grid) groups(entries []entry, axes []int) []group {
	var groups []group
	index := map[string]int{}
	for _, e := range entries {
		id := e.key.id(axes)
		if _, ok := index[id]; !ok {
			index[id] = len(groups)
			groups = append(groups, group{label: g.label(e.key, axes), key: e.key})
		}
		groups[index[id]].entries = append(groups[index[id]].entries, e)
	}
	slices.SortStableFunc(groups, func(p, q group) int { return g.compare(p.key, q.key, axes) })
	return groups
}

func (g *grid) compare(p, q key, axes []int) int {
	for _, a := range axes {
		if p[a] == q[a] {
			continue
		}
		if g.axes[a].numeric {
			return cmp.Compare(p[a].Float(), q[a].Float())
		}
		return slices.Index(g.axes[a].values, p[a]) - slices.Index(g.axes[a].values, q[a])
	}
	return 0
}

// atEveryFuzzy repeats the entries that have no use for a fuzzy factor at each of its values.
func (g *grid) atEveryFuzzy(entries []entry) (repeated []entry) {
	for _, e := range entries {
		if !e.key[fuzzyAxis].IsNull() || len(g.axes[fuzzyAxis].values) == 0 {
			repeated = append(repeated, e)
			continue
		}
		for _, fuzzy := range g.axes[fuzzyAxis].values {
			e.key = slices.Clone(e.key)
			e.key[fuzzyAxis] = fuzzy
			repeated = append(repeated, e)
		}
	}
	return repeated
}
