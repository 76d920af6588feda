package report

import (
	"slices"

	"github.com/heatsweep/heatsweep/output"
)

// A sweep's tables have a column for each axis of scenarios, and one for each key that they set. Where
// a scenario's name implies a key's value, the report folds the value away: it then has no part in
// labels, figures or pairs, like the fuzzy factor of a heuristic with no use for one. CSV files keep it.

// markScenarios ties the keys that scenarios set to the axis of their names.
func markScenarios(axes []axis, m *output.Manifest) {
	for n := range axes {
		keys, isNames := m.Scenarios[axes[n].name]
		if !isNames {
			continue
		}
		axes[n].isNames, axes[n].numbered, axes[n].numeric = true, axes[n].numeric, false
		for a := range axes {
			if slices.Contains(keys, axes[a].name) {
				axes[a].setBy = n
			}
		}
	}
}

// keysOf returns the axes that the scenarios of an axis set.
func (g *grid) keysOf(names int) []int {
	return g.axesWhere(func(a int) bool { return g.axes[a].isOfScenarios() && g.axes[a].setBy == names })
}

func (a *axis) isOfScenarios() bool { return a.setBy > 0 } // the first axes are never names

func (g *grid) namesRivals(a int) bool { return g.axes[a].isNames && !g.isCondition(a) }

// isInner reports whether a key varies only within some scenarios, of several.
func (g *grid) isInner(a int) bool {
	return g.axes[a].isOfScenarios() && g.varies(g.axes[a].setBy) && g.isOptional(a)
}

// withItsScenarios returns an axis and, if scenarios set it, all that changes with it but conditions.
func (g *grid) withItsScenarios(a int) []int {
	if !g.axes[a].isOfScenarios() {
		return []int{a}
	}
	names := g.axes[a].setBy
	return append(slices.DeleteFunc(g.keysOf(names), g.isCondition), names, a)
}

// foldScenarios decides which axes of names are conditions, and folds the values that the
// names imply, but for keys that the options draw by. It returns the axis to draw against, if any.
func (g *grid) foldScenarios(o Options) (x string) {
	x = o.X
	for _, n := range g.axesWhere(func(a int) bool { return g.axes[a].isNames }) {
		names, keys := &g.axes[n], filtered(g.keysOf(n), func(a int) bool { return g.varies(a) || g.isOptional(a) })
		if slices.Contains(o.Compare, names.name) {
			for _, a := range keys {
				g.makeChoice(a)
			}
		} else if !slices.Contains(o.Given, names.name) {
			names.condition = !g.shareACase(n, filtered(keys, g.isCondition))
		}
		numeric := filtered(keys, func(a int) bool { return g.varies(a) && g.axes[a].numeric })
		if len(numeric) > 0 && x == "" && names.numbered && len(names.values) > mostCategories {
			x = g.axes[numeric[0]].name
		}
		for _, a := range keys {
			g.fold(a, n, slices.Contains(slices.Concat(o.Series, o.Facets, []string{x}), g.axes[a].name))
		}
	}
	g.collectValues()
	return x
}

// shareACase reports whether two scenarios of an axis agree in some conditions, and so compete.
func (g *grid) shareACase(names int, conditions []int) bool {
	return slices.ContainsFunc(g.groups(g.entries, conditions), func(alike group) bool {
		first := g.code(alike.key(), names)
		return slices.ContainsFunc(alike, func(e entry) bool { return g.code(e.key, names) != first })
	})
}

// fold hides a key in the scenarios that give it one value. A condition
// separates the cases, so it is hidden only if the names do that in its place.
func (g *grid) fold(a, names int, isDrawnBy bool) {
	const several = code(-1)
	implied := map[code]code{}
	for _, e := range g.entries {
		name, value := g.code(e.key, names), g.code(e.key, a)
		if earlier, seen := implied[name]; seen && earlier != value && g.uses(e, a) {
			implied[name] = several
		} else if g.uses(e, a) {
			implied[name] = value
		}
	}
	hasSeveral := func(e entry) bool { return implied[g.code(e.key, names)] == several }
	if g.isCondition(a) && (!g.isCondition(names) || slices.ContainsFunc(g.entries, hasSeveral)) {
		return
	}
	if isDrawnBy {
		g.axes[a].implied = !slices.ContainsFunc(g.entries, hasSeveral)
		return
	}
	for _, e := range g.entries {
		if !hasSeveral(e) {
			g.row(e.key)[a] *= -1
		}
	}
	g.axes[a].optional = true
}

// codesOf returns the values that entries have on an axis, folded ones too.
func (g *grid) codesOf(a int) []code {
	codes := slices.Clone(g.axes[a].values)
	for _, e := range g.entries {
		if c := g.row(e.key)[a]; c < null {
			codes = append(codes, -c)
		}
	}
	slices.Sort(codes)
	return slices.Compact(codes)
}

// axisOfBareName returns the axis of the scenario that has a name, or else that of the heuristic.
func (g *grid) axisOfBareName(name string) int {
	return max(heuristicAxis, slices.IndexFunc(g.axes, func(a axis) bool {
		return a.isNames && slices.ContainsFunc(a.values, func(c code) bool { return a.exact(c) == name })
	}))
}

// byScenario replaces folded values by the scenario of the first grid point that has all of some settings.
func (g *grid) byScenario(all settings) (named settings) {
	first := slices.IndexFunc(g.entries, func(e entry) bool {
		differs := func(s setting) bool { return g.value(e.key, s.axis) != g.axes[s.axis].byCode[s.code] }
		return !slices.ContainsFunc(all, differs)
	})
	for _, s := range all {
		if first >= 0 && (g.row(g.entries[first].key)[s.axis] < null || g.axes[s.axis].implied) {
			names := g.axes[s.axis].setBy
			s = setting{names, g.code(g.entries[first].key, names)}
		}
		named = append(named, s)
	}
	return distinct(named)
}

// scattered returns the numbered scenarios that set an axis. Against it they are dots, and need no series or panel.
func (g *grid) scattered(x int) []int {
	return g.axesWhere(func(n int) bool { return g.axes[n].numbered && slices.Contains(g.keysOf(n), x) })
}

// meaning continues the name of a grid point with the choices that its scenarios' numbers stand for.
func (g *grid) meaning(k key) string {
	const mostParts = 4
	var parts []string
	for a, c := range g.row(k) {
		axis := &g.axes[a]
		if (c < null || c > null && axis.implied) && !axis.condition && g.axes[axis.setBy].numbered {
			parts = append(parts, axis.name+" "+shortened(axis.exact(max(c, -c)), 3))
		}
	}
	if len(parts) == 0 {
		return ""
	}
	return " (" + firstOf(parts, mostParts) + ")"
}
