package report

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/output/table"
)

// The axes of every sweep, as indices into the grid's. The sweep's own follow.
const (
	loadAxis = iota
	heuristicAxis
	fuzzyAxis
	placementAxis
)

// code stands for a value of an axis. Codes are in the order of the values:
// null, then numbers ascending, or text in plan order. A folded value is kept as its negative: see [grid.fold].
type code int32

const null code = 0

// key stands for a value on each axis. A million grid points must fit in
// memory, so it is only the number of a row of codes.
type key int32

// entry is a place in the grid with what was measured there: a grid point's
// metrics, or their paired differences from those of a baseline.
type entry struct {
	key key
	pair
}

// pair is a grid point and the one that it is compared with, or noPoint.
type pair struct{ point, baseline point }

func (p pair) isBaseline() bool { return p.point == p.baseline }

// point is the number of a grid point, in plan order.
type point int32

const noPoint point = -1

type axis struct {
	name    string
	numeric bool
	// optional says that null means "has no use for this axis", as with the fuzzy factor of a plain heuristic.
	optional bool
	// condition says that the axis is something that the user meets or assumes, and not a choice.
	condition      bool
	givesOtherJobs bool // it changes the servers, and with them the jobs that make up a load
	digits         int  // to which long numbers are rounded in labels; 0 for none
	byCode         []table.Value
	values         []code // those that the entries have, ascending

	isNames  bool // its values are the names of scenarios
	numbered bool // and those names are numbers
	setBy    int  // the axis of the scenarios that set this key, or 0
	implied  bool // the scenario's name implies its value, but figures are drawn by it all the same
}

// exact returns a value as the user would write it.
func (a *axis) exact(c code) string {
	if c == null && !a.optional {
		return "none"
	}
	return a.byCode[c].String()
}

// text returns a value for a label.
func (a *axis) text(c code) string { return shortened(a.exact(c), either(a.isNames, 0, a.digits)) }

// shortened rounds a long number with a fraction, unless digits is 0.
func shortened(text string, digits int) string {
	const short = len("0.0625")
	if digits == 0 || len(text) <= short {
		return text
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || x == math.Trunc(x) || math.IsNaN(x) {
		return text
	}
	return table.Float(rounded(x, digits)).String()
}

// chooseDigits takes the fewest, from three, that give each value a label of its own.
func (a *axis) chooseDigits() {
	const mostDigits = 15
	for a.digits = 3; a.digits <= mostDigits; a.digits++ {
		seen := map[string]bool{}
		if !slices.ContainsFunc(a.values, func(c code) bool {
			text := a.text(c)
			repeats := seen[text]
			seen[text] = true
			return repeats
		}) {
			return
		}
	}
	a.digits = 0
}

// grid is the part of a sweep that is reported.
type grid struct {
	axes    []axis
	codes   []code // for each key, one for each axis
	entries []entry
	measurements
	comparesConditions bool // the user has asked that points with other conditions compete
}

func (g *grid) row(k key) []code { return g.codes[int(k)*len(g.axes):][:len(g.axes)] }

func (g *grid) code(k key, a int) code { return max(g.codes[int(k)*len(g.axes)+a], null) }

// value is what the tables have, folded or not.
func (g *grid) value(k key, a int) table.Value {
	c := g.row(k)[a]
	return g.axes[a].byCode[max(c, -c)]
}

// with returns a new key that differs from k on one axis.
func (g *grid) with(k key, a int, c code) key {
	g.codes = append(g.codes, g.row(k)...)
	changed := key(len(g.codes)/len(g.axes) - 1)
	g.row(changed)[a] = c
	return changed
}

func (g *grid) collectValues() {
	for a := range g.axes {
		axis := &g.axes[a]
		seen := make([]bool, len(axis.byCode))
		for _, e := range g.entries {
			seen[g.code(e.key, a)] = true
		}
		axis.values = nil
		for c := range code(len(seen)) {
			if seen[c] && (c != null || !axis.optional) {
				axis.values = append(axis.values, c)
			}
		}
		axis.chooseDigits()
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

// axisNamed returns an axis's index, or -1.
func (g *grid) axisNamed(name string) int {
	return slices.IndexFunc(g.axes, func(a axis) bool { return a.name == name })
}

func (g *grid) all() []int { return g.axesWhere(func(int) bool { return true }) }

func (g *grid) varies(a int) bool { return len(g.axes[a].values) > 1 }

func (g *grid) isOptional(a int) bool { return g.axes[a].optional }

// uses reports whether an entry has a use for an axis.
func (g *grid) uses(e entry, a int) bool { return !g.isOptional(a) || g.code(e.key, a) != null }

func (g *grid) isCondition(a int) bool { return g.axes[a].condition }

// choices returns the axes on which the grid points of one case differ.
func (g *grid) choices() []int { return slices.DeleteFunc(g.varying(), g.isCondition) }

// conditions returns the axes on which cases differ.
func (g *grid) conditions() []int { return g.varying(g.choices()...) }

// longestValue returns the length of the longest name among an axis's values.
func (g *grid) longestValue(a int) (length int) {
	for _, c := range g.axes[a].values {
		length = max(length, len(g.axes[a].text(c)))
	}
	return length
}

// varying returns the axes with several values, but for those given.
func (g *grid) varying(except ...int) []int {
	return g.axesWhere(func(a int) bool { return g.varies(a) && !g.axes[a].implied && !slices.Contains(except, a) })
}

func (g *grid) names(axes []int) []string {
	return mapped(axes, func(a int) string { return g.axes[a].name })
}

// label names a key's values on some axes, such as "min-hr, load 0.5".
func (g *grid) label(k key, axes []int) string {
	var names, parts []string
	for _, a := range axes {
		switch axis, c := &g.axes[a], g.code(k, a); {
		case c == null && (axis.optional || !g.varies(a)):
		case axis.isNames && !axis.numbered && !axis.condition:
			names = append(names, axis.text(c))
		case axis.isNames:
			names = append(names, axis.name+" "+axis.text(c))
		case a == heuristicAxis || a == placementAxis:
			parts = append(parts, axis.text(c))
		default:
			parts = append(parts, axis.name+" "+axis.text(c))
		}
	}
	return strings.Join(append(names, parts...), ", ")
}

// group is the entries that agree on some axes.
type group []entry

func (p group) key() key { return p[0].key }

// groups splits entries by their values on some axes, in the order of those
// values. Within a group they are in plan order.
func (g *grid) groups(entries []entry, axes []int) (groups []group) {
	sorted := slices.Clone(entries)
	slices.SortFunc(sorted, func(p, q entry) int {
		return cmp.Or(g.compare(p.key, q.key, axes), int(p.point-q.point), int(p.key-q.key))
	})
	for first, next := 0, 0; first < len(sorted); first = next {
		for next < len(sorted) && g.compare(sorted[first].key, sorted[next].key, axes) == 0 {
			next++
		}
		groups = append(groups, sorted[first:next:next])
	}
	return groups
}

// fitsLegend reports whether the values on some axes have few enough combinations to be series.
func (g *grid) fitsLegend(axes []int) bool {
	var seen []key
	for _, e := range g.entries {
		if !slices.ContainsFunc(seen, func(k key) bool { return g.compare(k, e.key, axes) == 0 }) {
			seen = append(seen, e.key)
		}
		if len(seen) > mostSeries {
			return false
		}
	}
	return true
}

func (g *grid) compare(p, q key, axes []int) int {
	for _, a := range axes {
		if order := g.code(p, a) - g.code(q, a); order != 0 {
			return int(order)
		}
	}
	return 0
}

// atEveryValue repeats each entry that has no use for one of some axes, such as a parameter, at each of its values.
func (g *grid) atEveryValue(entries []entry, axes []int) []entry {
	for _, a := range axes {
		if !g.isOptional(a) || len(g.axes[a].values) == 0 {
			continue
		}
		repeated := make([]entry, 0, len(entries))
		for _, e := range entries {
			if g.uses(e, a) {
				repeated = append(repeated, e)
				continue
			}
			for _, c := range g.axes[a].values {
				repeated = append(repeated, entry{g.with(e.key, a, c), e.pair})
			}
		}
		entries = repeated
	}
	return entries
}
