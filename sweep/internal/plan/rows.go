package plan

import (
	"fmt"
	"iter"
	"strconv"
)

// Point is a point of the grid: a row for each seed.
type Point struct {
	// Group holds the simulations behind the rows.
	Group
	Heuristic string
	Fuzzy     float64 // NaN where unused
	Placement string

	params  binding // those that multiply its heuristic
	meaning []byte  // what the identifiers of its rows are a hash of, but for the seed
}

// Points yields every point, in the order of the rows.
func (p *Plan) Points() iter.Seq[*Point] {
	return func(yield func(*Point) bool) {
		for s := range p.Scenarios() {
			loads := p.scenarios[s.Index].agenda.loads
			for i := range loads {
				for _, l := range loads[i].policies.labels {
					if !yield(newPoint(p.group(s, &loads[i], l.variant), l)) {
						return
					}
				}
			}
		}
	}
}

func newPoint(g Group, l label) *Point {
	meaning := fmt.Appendln(nil, g.Scenario.Key, g.Load, l.heuristic+l.definitions, l.fuzzy, g.Variant.key.placement)
	return &Point{Group: g, Heuristic: l.heuristic, Fuzzy: l.fuzzy, Placement: l.placement, params: l.params, meaning: meaning}
}

// Cell returns the point's value on one of the other axes, as [spec.Axis.Cells]
// gives it, or nil for a parameter that the point has no use for.
func (p *Point) Cell(axis int) any {
	name, isParam := p.plan.Spec().Grid.Others[axis].Param()
	if !isParam {
		return p.plan.cells[axis][p.Scenario.choices[axis]]
	}
	for _, params := range []binding{p.Scenario.params, p.params} {
		if value, used := params[name]; used {
			return value
		}
	}
	return nil
}

// Simulation returns the simulation behind the row of the seed at an index.
func (p *Point) Simulation(seedIndex int64) int64 {
	if !p.seeded() {
		return p.first
	}
	return p.first + seedIndex
}

// RunID returns the identifier of the row with a seed: a hash of what it means.
func (p *Point) RunID(seed int64) string {
	var buffer [256]byte
	return digest(strconv.AppendInt(append(buffer[:0], p.meaning...), seed, 10))
}

// RunIDs returns the identifiers of the rows that one of the group's simulations serves.
func (g *Group) RunIDs(simulation int64) []string {
	var ids []string
	for _, index := range g.Variant.labels {
		point := newPoint(*g, g.policies.labels[index])
		if g.seeded() {
			ids = append(ids, point.RunID(g.Seed(simulation)))
			continue
		}
		for seeds, i := g.plan.Seeds(), int64(0); i < seeds.Len(); i++ {
			ids = append(ids, point.RunID(seeds.At(i)))
		}
	}
	return ids
}
