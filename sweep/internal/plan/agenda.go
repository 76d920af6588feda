package plan

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// agenda is all that is run with some settings: loads, and policies at each. Scenarios share one where they can.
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
	isNew := TrackSeen()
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
		if !isNew(group.policies) {
			continue
		}
		for _, l := range group.policies.labels {
			if isNew([2]string{l.heuristic}) {
				a.heuristics = append(a.heuristics, l.heuristic)
			}
			if isNew([2]string{1: l.placement}) {
				a.placements = append(a.placements, l.placement)
			}
		}
	}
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
	heuristics      map[string]spec.Heuristic // at the parameters' first values
	heuristicParams []string                  // those that their formulas name

	previous *Scenario
	// unusedCells has what columns such as server.boot_s show of the hardware. With no sleep, no key of a run has that.
	unusedCells []byte

	policies     map[string]*policies
	agendas      map[agendaKey]*agenda
	policyChains chains[*policies]
	agendaChains chains[*agenda]

	// The labels so far: of heuristics that name parameters, of the others, and in joins.
	withParams, withNone, inJoins float64
}

type agendaKey struct {
	policies *policies
	loads    *float64 // grids that leave the loads alone share their list
}

func newBuilder(p *Plan) *builder {
	b := &builder{
		Plan: p, heuristics: map[string]spec.Heuristic{}, policies: map[string]*policies{}, agendas: map[agendaKey]*agenda{},
		policyChains: chains[*policies]{}, agendaChains: chains[*agenda]{},
	}
	for _, name := range p.spec.Grid.Heuristics {
		b.heuristics[name], _ = p.spec.Heuristic(name, p.spec.Params) // the spec has checked it
		for _, param := range b.heuristics[name].Params {
			if !slices.Contains(b.heuristicParams, param) {
				b.heuristicParams = append(b.heuristicParams, param)
			}
		}
	}
	return b
}

var defaultLoads = []float64{spec.DefaultLoad}

// agendaOf returns what a grid runs in one of its scenarios.
func (b *builder) agendaOf(g *spec.Grid, s *Scenario) (_ *agenda, err error) {
	fixed := maps.Clone(s.params)
	maps.DeleteFunc(fixed, func(name string, _ float64) bool { return !slices.Contains(b.heuristicParams, name) })
	// Lists stand by their address, since their length has no bound.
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
	key := agendaKey{b.policies[lists], &loads[0]}
	if b.agendas[key] == nil {
		groups := make([]loadGroup, len(loads))
		for i, load := range loads {
			groups[i] = loadGroup{load: load, policies: key.policies}
		}
		b.agendas[key] = newAgenda(groups)
	}
	return b.agendas[key], nil
}

// joinAgendas gives each load the policies of the agendas that have it.
func (b *builder) joinAgendas(agendas []*agenda) (_ *agenda, err error) {
	var groups []loadGroup
	indexOf, joined := map[uint64]int{}, map[int]*chain[*policies]{}
	for _, a := range agendas {
		for _, group := range a.loads {
			if i, seen := indexOf[floatKey(group.load)]; !seen {
				indexOf[floatKey(group.load)], groups = len(groups), append(groups, group)
			} else if group.policies != groups[i].policies {
				joined[i] = b.policyChains.extend(joined[i], groups[i].policies, group.policies)
			}
		}
	}
	for i := range groups {
		if joined[i] != nil {
			if groups[i].policies, err = joined[i].join(b.joinPolicies); err != nil {
				return nil, err
			}
		}
	}
	return newAgenda(groups), nil
}

// chain is a list of things to join. Equal lists are one chain, so each is joined once,
// and a list of n takes time and memory in proportion to n.
type chain[T comparable] struct {
	link[T]
	joined T
}

type link[T comparable] struct {
	before *chain[T]
	last   T
}

type chains[T comparable] map[link[T]]*chain[T]

// extend appends to a chain. If there is none yet, it starts with first.
func (all chains[T]) extend(c *chain[T], first, next T) *chain[T] {
	add := func(l link[T]) *chain[T] {
		if all[l] == nil {
			all[l] = &chain[T]{link: l}
		}
		return all[l]
	}
	if c == nil {
		c = add(link[T]{last: first})
	}
	if c.last == next {
		return c
	}
	return add(link[T]{c, next})
}

func (c *chain[T]) join(parts func([]T) (T, error)) (_ T, err error) {
	var none T
	if c.joined == none {
		var list []T
		for at := c; at != nil; at = at.before {
			list = append(list, at.last)
		}
		slices.Reverse(list)
		c.joined, err = parts(list)
	}
	return c.joined, err
}

// Loads returns every load that is run, without the NaN of a trace played as it is.
func (p *Plan) Loads() (loads []float64) {
	isNew := TrackSeen()
	for _, s := range p.scenarios {
		if !isNew(s.agenda) {
			continue
		}
		for _, load := range s.agenda.givenLoads {
			if isNew(load) {
				loads = append(loads, load)
			}
		}
	}
	return loads
}
