package report

import (
	"slices"
	"strings"
)

// comparison holds each grid point against the one that has the baseline's
// settings and is otherwise the same.
type comparison struct {
	settings settings
	baseline string // the same, as AXIS=VALUE
	exact    string // and with every digit
	pairs    []entry
}

// compareWith resolves a baseline. By default it is the first value of the scenarios that
// compete, or else of the first axis of names that varies; with no such axis, there are no pairs.
func (g *grid) compareWith(baseline string) (comparison, error) {
	if baseline == "" {
		axes := g.axesWhere(func(a int) bool { return g.varies(a) && !g.axes[a].numeric })
		if len(axes) == 0 {
			return comparison{}, nil
		}
		a := axes[max(slices.IndexFunc(axes, g.namesRivals), 0)]
		return g.pairUp(settings{{a, g.axes[a].values[0]}}), nil
	}
	chosen, err := g.findBaseline(baseline)
	if err != nil {
		return comparison{}, err
	}
	c := g.pairUp(chosen)
	if len(c.pairs) == 0 {
		return c, &OptionError{"baseline", "no grid point differs from one with " + c.baseline + " in that alone"}
	}
	return c, nil
}

func (g *grid) pairUp(chosen settings) comparison {
	c := comparison{settings: chosen}
	var fixed []int
	var texts, exact []string
	for _, s := range chosen {
		axis := &g.axes[s.axis]
		fixed = append(fixed, s.axis)
		texts, exact = append(texts, axis.name+"="+axis.text(s.code)), append(exact, axis.name+"="+axis.exact(s.code))
	}
	c.baseline, c.exact = strings.Join(texts, ","), strings.Join(exact, ",")
	optional := g.axesWhere(func(a int) bool { return g.isOptional(a) && !slices.Contains(fixed, a) })
	byOptional := func(p, q entry) int { return g.compare(p.key, q.key, optional) }
	var bases []entry
	for _, alike := range g.groups(g.entries, g.varying(slices.Concat(fixed, optional)...)) {
		bases = slices.DeleteFunc(append(bases[:0], alike...), func(e entry) bool { return !chosen.match(g, e.key) })
		slices.SortStableFunc(bases, byOptional)
		for _, e := range alike {
			if chosen.match(g, e.key) {
				continue
			}
			candidates := bases
			if i, exact := slices.BinarySearchFunc(bases, e, byOptional); exact {
				candidates = bases[i : i+1]
			}
			for _, base := range candidates {
				if k, ok := g.commonKey(e.key, base.key, optional); ok {
					c.pairs = append(c.pairs, entry{k, pair{e.point, base.point}})
				}
			}
		}
	}
	slices.SortStableFunc(c.pairs, func(p, q entry) int { return int(p.point - q.point) })
	return c
}

// commonKey returns the key of a pair, unless the two have different values on an optional axis.
// So a heuristic with no fuzzy factor pairs with a chain at each of the chain's factors.
func (g *grid) commonKey(k, base key, optional []int) (key, bool) {
	for _, a := range optional {
		if own, other := g.code(k, a), g.code(base, a); own != other && own != null && other != null {
			return k, false
		}
	}
	for _, a := range optional {
		if g.code(k, a) == null && g.code(base, a) != null {
			k = g.with(k, a, g.code(base, a))
		}
	}
	return k, true
}

func (c comparison) section(g *grid, r roles, metrics, drawn []string) draft {
	d := draft{title: "Paired differences"}
	if len(c.pairs) == 0 {
		d.paragraphs = []string{"There is no second heuristic or placement to compare with. " +
			"--baseline AXIS=VALUE takes a value of any other axis."}
		return d
	}
	d.paragraphs = []string{"Each value is a run's minus that of the run with " + c.baseline +
		", the same seed and the same other settings. " +
		either(g.hasIntervals(), "Runs with one seed and one workload share their jobs, "+
			"so pairing removes the variation between seeds. "+
			"Unlike the findings, these intervals are not corrected for the number of comparisons. ", "") +
		differencesFile + " has every pair and every metric, over whole runs."}
	drawn = filtered(metrics, func(metric string) bool { return slices.Contains(drawn, metric) })
	d.figures = newCurves(g, r, c.pairs).figures("differences", drawn, "Minus "+c.baseline+". ")
	d.tables = []Table{g.table("Differences from "+c.baseline+"."+g.windowNote(metrics...), c.pairs, metrics)}
	return d
}
