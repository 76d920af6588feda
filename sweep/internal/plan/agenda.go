package plan

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// agenda lists all that is run with some settings: the loads, and the policies at each.
// Scenarios share one where they can.
type agenda struct {
	loads  []loadGroup
	loadOf map[uint64]int // nil if there is one load

	size         size
	points, rows int64

	givenLoads             []float64
	heuristics, placements []string
}

// loadGroup is one load and all that is run at it.
type loadGroup struct {
	load     float64 // NaN for a trace played as it is
	policies *policies
	before   size // that of the groups before it
}

// size counts simulations: with one for each variant, and with one for each of its seeds.
type size struct{ variants, seeded int64 }

func (s size) of(seeded bool) int64 {
	if seeded {
		return s.seeded
	}
	return s.variants
}

func (s size) plus(other size) size {
	return size{s.variants + other.variants, s.seeded + other.seeded}
}

func newAgenda(loads []loadGroup) *agenda {
	a := &agenda{loads: loads}
	if len(loads) > 1 {
		a.loadOf = make(map[uint64]int, len(loads))
	}
	var sets []*policies
	for i := range loads {
		group := &loads[i]
		group.before, a.size = a.size, a.size.plus(group.policies.size)
		a.points, a.rows = a.points+int64(len(group.policies.labels)), a.rows+group.policies.rows
		if a.loadOf != nil {
			a.loadOf[floatKey(group.load)] = i
		}
		if !math.IsNaN(group.load) {
			a.givenLoads = append(a.givenLoads, group.load)
		}
		sets = append(sets, group.policies)
	}
	for _, set := range spec.Distinct(sets) {
		for _, l := range set.labels {
			a.heuristics, a.placements = append(a.heuristics, l.heuristic), append(a.placements, l.placement)
		}
	}
	a.heuristics, a.placements = slices.Clone(spec.Distinct(a.heuristics)), slices.Clone(spec.Distinct(a.placements))
	return a
}

// at returns the group of a load, or nil.
func (a *agenda) at(load float64) *loadGroup {
	if group := &a.loads[a.loadOf[floatKey(load)]]; floatKey(group.load) == floatKey(load) {
		return group
	}
	return nil
}

// builder holds what is needed only while a plan is made.
type builder struct {
	*Plan
	heuristicParams []string // those that the heuristics' formulas name
	previous        *Scenario
	// unusedCells has what columns such as server.boot_s show of the hardware. With no sleep, no key of a run has that.
	unusedCells []byte

	// Each is made once, and found by the addresses of what it is made of: lists have no bound on their length.
	policies map[string]*policies
	agendas  map[string]*agenda

	// The labels so far: of heuristics that name parameters, of the others, and in joins.
	withParams, withNone, inJoins float64
}

func newBuilder(p *Plan) *builder {
	b := &builder{Plan: p, policies: map[string]*policies{}, agendas: map[string]*agenda{}}
	for _, name := range p.spec.Grid.Heuristics {
		b.heuristicParams = append(b.heuristicParams, p.spec.Heuristic(name).Params...)
	}
	b.heuristicParams = spec.Distinct(b.heuristicParams)
	return b
}

var defaultLoads = []float64{spec.DefaultLoad}

// agendaOf returns what a grid runs in one of its scenarios.
func (b *builder) agendaOf(g *spec.Grid, s *Scenario) (_ *agenda, err error) {
	fixed := maps.Clone(s.params)
	maps.DeleteFunc(fixed, func(name string, _ float64) bool { return !slices.Contains(b.heuristicParams, name) })
	lists := fmt.Sprintf("%p %p %p %p %v", g.Heuristics, g.Fuzzy, g.Placements, g.Seeds, fixed)
	for _, axis := range g.Others {
		if name, isParam := axis.Param(); isParam && slices.Contains(b.heuristicParams, name) {
			lists += fmt.Sprintf(" %p", axis.Values)
		}
	}
	if b.policies[lists] == nil {
		if b.policies[lists], err = b.newPolicies(g, fixed); err != nil {
			return nil, err
		}
	}
	loads := g.Loads
	if loads == nil && s.Settings.HasTrace() {
		loads = unused
	} else if loads == nil {
		loads = defaultLoads
	}
	key := fmt.Sprintf("%p %p", b.policies[lists], loads)
	if b.agendas[key] == nil {
		groups := make([]loadGroup, len(loads))
		for i, load := range loads {
			groups[i] = loadGroup{load: load, policies: b.policies[lists]}
		}
		b.agendas[key] = newAgenda(groups)
	}
	return b.agendas[key], nil
}

// joinAgendas gives each load the policies of the agendas that have it.
func (b *builder) joinAgendas(agendas []*agenda) (_ *agenda, err error) {
	var groups []loadGroup
	parts := map[uint64][]*policies{} // by load
	for _, a := range agendas {
		for _, group := range a.loads {
			load := floatKey(group.load)
			if parts[load] == nil {
				groups = append(groups, group)
			}
			parts[load] = append(parts[load], group.policies)
		}
	}
	for i, group := range groups {
		if groups[i].policies, err = joinOnce(b.policies, parts[floatKey(group.load)], b.joinPolicies); err != nil {
			return nil, err
		}
	}
	return newAgenda(groups), nil
}

// joinOnce joins some parts, unless known has them joined. Many loads and setups have the same parts.
func joinOnce[T any](known map[string]*T, parts []*T, join func([]*T) (*T, error)) (_ *T, err error) {
	parts = spec.Distinct(parts)
	if len(parts) == 1 {
		return parts[0], nil
	}
	addresses := fmt.Sprint(parts)
	if known[addresses] == nil {
		known[addresses], err = join(parts)
	}
	return known[addresses], err
}

// Loads returns every load that is run, without the NaN of a trace played as it is.
func (p *Plan) Loads() (loads []float64) {
	agendas := make([]*agenda, len(p.scenarios))
	for i, s := range p.scenarios {
		agendas[i] = s.agenda
	}
	for _, a := range spec.Distinct(agendas) {
		loads = append(loads, a.givenLoads...)
	}
	return spec.Distinct(loads)
}
