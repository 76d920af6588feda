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
func (p *Plan) First() Group { return p.group(p.scenario(0), &p.setups[0].agenda.loads[0], 0) }

// lastFrom returns the last of n things that starts at or before a simulation.
func lastFrom(n int, simulation int64, start func(i int) int64) int {
	return sort.Search(n, func(i int) bool { return start(i) > simulation }) - 1
}

// Groups yields the groups that make up some ranges.
func (p *Plan) Groups(ranges ...Range) iter.Seq[Group] {
	return func(yield func(Group) bool) {
		var current *Scenario
		for _, r := range ranges {
			for at := r.From; at < r.To; {
				s := p.setups[lastFrom(len(p.setups), at, func(i int) int64 { return p.setups[i].first })]
				if current == nil || current.Index != s.scenario {
					current = p.scenario(s.scenario)
				}
				loads := s.agenda.loads
				load := &loads[lastFrom(len(loads), at-s.first, func(i int) int64 { return loads[i].before.of(s.seeded) })]
				variants, inLoad := load.policies.variants, at-s.first-load.before.of(s.seeded)
				variant := lastFrom(len(variants), inLoad, func(i int) int64 { return variants[i].before.of(s.seeded) })
				g := p.group(current, load, variant)
				g.From, g.To = at, min(g.To, r.To)
				if !yield(g) {
					return
				}
				at = g.To
			}
		}
	}
}

// group takes a load of the agenda of the scenario's setup.
func (p *Plan) group(s *Scenario, load *loadGroup, variant int) Group {
	g := Group{Scenario: s, Load: load.load, Variant: &load.policies.variants[variant], plan: p, policies: load.policies}
	g.first = s.setup.firstOf(load, g.Variant)
	g.Range = Range{g.first, g.first + g.Seeds()}
	return g
}

func (s *setup) firstOf(load *loadGroup, v *Variant) int64 {
	return s.first + load.before.plus(v.before).of(s.seeded)
}

func (g *Group) seeded() bool { return g.Scenario.setup.seeded }

// Seeds returns the number of simulations that differ only in their seed, in the group or beside it.
func (g *Group) Seeds() int64 { return size{1, g.Variant.seeds.Len()}.of(g.seeded()) }

// Seed returns the seed of one of the group's simulations.
func (g *Group) Seed(simulation int64) int64 {
	if !g.seeded() {
		return 0
	}
	return g.Variant.seeds.At(simulation - g.first)
}

// Key returns the meaning of one of the group's simulations.
func (g *Group) Key(simulation int64) Key {
	return Key{g.Scenario.Key, g.Load, g.Variant.key.heuristic, g.Variant.key.placement, g.Seed(simulation)}
}

// SharesWorkload reports whether other groups play the same jobs.
func (g *Group) SharesWorkload() bool { return len(g.policies.variants) > 1 }

// Locate returns the number of the simulation that has a meaning, if it is planned.
func (p *Plan) Locate(key Key) (simulation int64, planned bool) {
	s := p.setupOf[key.Scenario]
	if s == nil || s.agenda.at(key.Load) == nil {
		return 0, false
	}
	load := s.agenda.at(key.Load)
	index, hasVariant := load.policies.index[variantKey{key.Heuristic, key.Placement}]
	variant, seed, hasSeed := &load.policies.variants[index], int64(0), true
	if s.seeded {
		seed, hasSeed = variant.seeds.Index(key.Seed)
	}
	return s.firstOf(load, variant) + seed, hasVariant && hasSeed
}
