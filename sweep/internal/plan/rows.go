package plan

import (
	"fmt"
	"iter"
	"strconv"

	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// Point is a point of the grid: a row for each seed.
type Point struct {
	// Group holds the simulations behind the rows.
	Group
	Heuristic string
	Fuzzy     float64 // NaN where unused
	Placement string
	// RowSeeds are those of its rows. The group has more if another scenario runs the same with other seeds.
	RowSeeds *spec.Seeds

	params  binding // those that multiply its heuristic
	meaning []byte  // what the identifiers of its rows are a hash of, but for the seed
}

// Points yields every point, in the order of the rows.
func (p *Plan) Points() iter.Seq[*Point] {
	return func(yield func(*Point) bool) {
		for index, planned := range p.scenarios {
			s := p.scenario(index)
			for _, own := range planned.agenda.loads {
				shared := s.setup.agenda.at(own.load)
				for _, l := range own.policies.labels {
					variant := l.variant
					if shared.policies != own.policies {
						variant = shared.policies.index[own.policies.variants[variant].key]
					}
					if !yield(newPoint(p.group(s, shared, variant), l)) {
						return
					}
				}
			}
		}
	}
}

func newPoint(g Group, l label) *Point {
	meaning := fmt.Appendln(nil, g.Scenario.Key, g.Load, l.heuristic+l.definitions, l.fuzzy, g.Variant.key.placement)
	return &Point{
		Group: g, Heuristic: l.heuristic, Fuzzy: l.fuzzy, Placement: l.placement, RowSeeds: l.seeds,
		params: l.params, meaning: meaning,
	}
}

// Cell returns the point's value on one of the other axes, as [spec.Axis.Cell]
// gives it, or nil for a parameter that the point has no use for.
func (p *Point) Cell(axis int) any {
	column := &p.plan.spec.Grid.Others[axis]
	name, isParam := column.Param()
	if !isParam {
		return column.Cell(p.Scenario.values[axis], p.Scenario.Settings.Hardware)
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
	if p.RowSeeds != p.Variant.seeds {
		seedIndex, _ = p.Variant.seeds.Index(p.RowSeeds.At(seedIndex))
	}
	return p.first + seedIndex
}

// MissingRows returns how many of the point's rows have a simulation that is not in done.
func (p *Point) MissingRows(done *Set) (missing int64) {
	if !p.seeded() || p.RowSeeds == p.Variant.seeds {
		return done.Missing(p.Range) * p.RowSeeds.Len() / p.Len()
	}
	for i := range p.RowSeeds.Len() {
		if !done.Has(p.Simulation(i)) {
			missing++
		}
	}
	return missing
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
			if _, hasRow := point.RowSeeds.Index(g.Seed(simulation)); hasRow {
				ids = append(ids, point.RunID(g.Seed(simulation)))
			}
			continue
		}
		for i := range point.RowSeeds.Len() {
			ids = append(ids, point.RunID(point.RowSeeds.At(i)))
		}
	}
	return ids
}
