package plan

import (
	"iter"
	"sort"
)

// Range is the simulations from From up to, but not including, To.
type Range struct {
	From int64 `json:"from"`
	To   int64 `json:"to"`
}

// Len returns the number of simulations.
func (r Range) Len() int64 { return r.To - r.From }

// Group is consecutive simulations that differ only in their seed.
type Group struct {
	Range
	Scenario *Scenario
	Load     float64 // NaN for a trace played as it is
	Variant  *Variant

	plan     *Plan
	policies *policies
	first    int64 // the simulation of the first seed, which may lie before From
}

// Key is what a simulation means, whatever the plan. Results are stored under it.
type Key struct {
	Scenario  string
	Load      float64
	Heuristic string
	Placement string
	Seed      int64 // 0 where it has no effect
}

// All returns the range of all simulations.
func (p *Plan) All() Range { return Range{0, p.Simulations} }

// First returns the group of the first simulation.
func (p *Plan) First() Group { return p.group(p.scenario(0), &p.scenarios[0].agenda.loads[0], 0) }

// Groups yields the groups that make up some ranges.
func (p *Plan) Groups(ranges ...Range) iter.Seq[Group] {
	return func(yield func(Group) bool) {
		var current *Scenario
		for _, r := range ranges {
			for at := r.From; at < r.To; {
				index := int(p.distinct[sort.Search(len(p.distinct), func(i int) bool { return p.scenarios[p.distinct[i]].first > at })-1])
				if current == nil || current.Index != index {
					current = p.scenario(index)
				}
				variant := (at - p.scenarios[index].first) / p.scenarios[index].seeds
				loads := p.scenarios[index].agenda.loads
				load := &loads[sort.Search(len(loads), func(i int) bool { return loads[i].firstVariant > variant })-1]
				g := p.group(current, load, int(variant-load.firstVariant))
				g.From, g.To = at, min(g.To, r.To)
				if !yield(g) {
					return
				}
				at = g.To
			}
		}
	}
}

func (p *Plan) group(s *Scenario, load *loadGroup, variant int) Group {
	seeds := p.scenarios[s.Index].seeds
	first := p.scenarios[s.Index].first + (load.firstVariant+int64(variant))*seeds
	return Group{
		Range: Range{first, first + seeds}, Scenario: s, Load: load.load, Variant: &load.policies.variants[variant],
		plan: p, policies: load.policies, first: first,
	}
}

func (g *Group) seeded() bool { return g.plan.scenarios[g.Scenario.Index].seeded }

// Seeds returns the number of simulations that differ only in their seed, in the group or beside it.
func (g *Group) Seeds() int64 { return g.plan.scenarios[g.Scenario.Index].seeds }

// Seed returns the seed of one of the group's simulations.
func (g *Group) Seed(simulation int64) int64 {
	if !g.seeded() {
		return 0
	}
	return g.plan.Seeds().At(simulation - g.first)
}

// Key returns the meaning of one of the group's simulations.
func (g *Group) Key(simulation int64) Key {
	return Key{g.Scenario.Key, g.Load, g.Variant.key.heuristic, g.Variant.key.placement, g.Seed(simulation)}
}

// SharesWorkload reports whether other groups play the same jobs.
func (g *Group) SharesWorkload() bool { return len(g.policies.variants) > 1 }

// Locate returns the number of the simulation that has a meaning, if it is planned.
func (p *Plan) Locate(key Key) (simulation int64, planned bool) {
	index, hasScenario := p.scenarioOf[key.Scenario]
	load, hasLoad := p.loadOf[floatKey(key.Load)]
	if !hasScenario || !hasLoad {
		return 0, false
	}
	s := p.scenarios[index]
	variant, hasVariant := s.agenda.loads[load].policies.index[variantKey{key.Heuristic, key.Placement}]
	seed, hasSeed := int64(0), true
	if s.seeded {
		seed, hasSeed = p.Seeds().Index(key.Seed)
	}
	return s.first + (s.agenda.loads[load].firstVariant+int64(variant))*s.seeds + seed, hasVariant && hasSeed
}
