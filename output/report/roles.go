package report

import "slices"

// More than this does not fit a figure that can still be read.
const (
	mostSeries     = 12
	mostPanels     = 12
	mostCategories = 16
)

// roles says how each axis is drawn. Every axis that varies has exactly one
// role, so that no picture averages over anything but seeds.
type roles struct {
	x              int
	series, facets []int
}

// chooseRoles gives axes the roles that the options name, and chooses the rest.
func (g *grid) chooseRoles(o Options) (roles, error) {
	var named []int
	resolve := func(flag string, names ...string) ([]int, error) {
		first := len(named)
		for _, name := range names {
			a, err := g.findAxis(flag, name)
			if err != nil {
				return nil, err
			}
			if slices.Contains(named, a) {
				return nil, &OptionError{flag, "the axis " + name + " is named twice among --x, --series and --facet"}
			}
			named = append(named, a)
		}
		return slices.Clone(named[first:]), nil
	}
	var r roles
	var err error
	if r.series, err = resolve("series", o.Series...); err != nil {
		return r, err
	}
	if r.facets, err = resolve("facet", o.Facets...); err != nil {
		return r, err
	}
	r.x = g.mainAxis(g.varying(named...))
	if o.X != "" {
		x, err := resolve("x", o.X)
		if err != nil {
			return r, err
		}
		r.x = x[0]
	}
	rest := g.varying(slices.Concat(named, []int{r.x}, g.scattered(r.x))...)
	switch {
	case len(r.series) > 0:
	case len(r.facets) > 0:
		r.series = rest
	default:
		r.series = g.seriesAxes(rest)
	}
	r.facets = append(r.facets, without(rest, r.series...)...)
	return r, nil
}

// mainAxis prefers the load, if it has enough values for a curve; then the
// numeric axis with the most values; then scenarios that compete; then the one with the shortest names, as
// a legend has more room for them than an axis.
func (g *grid) mainAxis(free []int) int {
	const valuesOfACurve = 4
	best := -1
	for _, a := range free {
		values := len(g.axes[a].values)
		if a == loadAxis && values >= valuesOfACurve {
			return a
		}
		if g.axes[a].numeric && !g.isInner(a) && (best < 0 || values > len(g.axes[best].values)) {
			best = a
		}
	}
	switch {
	case best >= 0:
		return best
	case slices.ContainsFunc(free, g.namesRivals):
		return free[slices.IndexFunc(free, g.namesRivals)]
	case len(free) > 0:
		return slices.MinFunc(free, func(a, b int) int { return g.longestValue(a) - g.longestValue(b) })
	default:
		return heuristicAxis
	}
}

// seriesAxes prefers scenarios that compete, and then the heuristic, with the axes that
// only some of those have if there is room; then an axis of names; then the first.
func (g *grid) seriesAxes(free []int) []int {
	first := heuristicAxis
	if i := slices.IndexFunc(free, g.namesRivals); i >= 0 {
		first = free[i]
	}
	if slices.Contains(free, first) {
		series := []int{first}
		for _, a := range free {
			if g.isOptional(a) && g.fitsLegend(append(series, a)) {
				series = append(series, a)
			}
		}
		return series
	}
	if i := slices.IndexFunc(free, func(a int) bool { return !g.axes[a].numeric }); i >= 0 {
		return []int{free[i]}
	}
	return slices.Clone(free[:min(len(free), 1)])
}
