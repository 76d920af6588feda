package plan

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// agenda is all that is run in a scenario. Scenarios share one, unless they
// give other values to a parameter that a heuristic names too.
type agenda struct {
	loads            []loadGroup
	points, variants int64 // summed over loads
}

// loadGroup is one load and all that is run at it.
type loadGroup struct {
	load         float64 // NaN for a trace played as it is
	policies     *policies
	firstVariant int64 // the number of variants in the groups before it
}

// policies lists combinations of heuristic, parameters, fuzzy factor and placement.
type policies struct {
	labels   []label
	variants []Variant
	index    map[variantKey]int
}

// label is a combination as the tables show it.
type label struct {
	heuristic   string
	definitions string  // a hash of what the user's own objectives in it mean, if it has any
	params      binding // those that multiply it
	fuzzy       float64 // NaN where unused
	placement   string
	variant     int
}

// Variant is a combination as it is simulated. Several labels can mean one:
// "a/b" at f = -1 is "a".
type Variant struct {
	Heuristic policy.Heuristic
	Placement string // a method, or the name of a file
	key       variantKey
	labels    []int
}

type variantKey struct{ heuristic, placement string }

var unused = []float64{math.NaN()}

// fuzzyValues returns the factors that a heuristic runs with.
func fuzzyValues(heuristic spec.Heuristic, g *spec.Grid) []float64 {
	if heuristic.UsesFuzzy() {
		return g.Fuzzy
	}
	return unused
}

// UsesFuzzy reports whether some heuristic of a grid takes its fuzzy axis.
func UsesFuzzy(s *spec.Spec) bool {
	return slices.ContainsFunc(s.Grid.Heuristics, func(name string) bool {
		heuristic, _ := s.Heuristic(name, s.Params) // the spec has checked it
		return heuristic.UsesFuzzy()
	})
}

// Loads returns the plan's loads, with NaN for a trace played as it is.
func (p *Plan) Loads() []float64 {
	loads := make([]float64, len(p.loadOf))
	for i, group := range p.scenarios[0].agenda.loads {
		loads[i] = group.load
	}
	return loads
}

func loadsOf(s *spec.Spec) []float64 {
	switch {
	case s.Grid.Loads != nil:
		return s.Grid.Loads
	case slices.ContainsFunc(s.Files(), func(f spec.File) bool { return f.Key == "workload.trace" }):
		return unused
	}
	return []float64{spec.DefaultLoad}
}

// agendaFor returns the agenda of a scenario whose settings fix some parameters.
func (p *Plan) agendaFor(fixed binding) (a *agenda, err error) {
	fixed = maps.Clone(fixed)
	maps.DeleteFunc(fixed, func(name string, _ float64) bool { return !slices.Contains(p.heuristicParams, name) })
	key := fmt.Sprint(fixed) // sorted by name
	if p.agendas[key] == nil {
		p.agendas[key], err = p.newAgenda(fixed)
	}
	return p.agendas[key], err
}

// newAgenda gives each load the policies of the grids that have it.
func (p *Plan) newAgenda(fixed binding) (a *agenda, err error) {
	a, p.loadOf = &agenda{}, map[uint64]int{} // which is the same for every agenda
	for _, s := range p.Specs {
		extended := map[*policies]*policies{} // loads that shared their policies still do
		for _, load := range loadsOf(s) {
			index, seen := p.loadOf[floatKey(load)]
			if !seen {
				index, a.loads = len(a.loads), append(a.loads, loadGroup{load: load})
				p.loadOf[floatKey(load)] = index
			}
			before := a.loads[index].policies
			if extended[before] == nil {
				if extended[before], err = p.extend(before, s, fixed); err != nil {
					return nil, err
				}
			}
			a.loads[index].policies = extended[before]
		}
	}
	for i := range a.loads {
		group := &a.loads[i]
		group.firstVariant = a.variants
		a.variants += int64(len(group.policies.variants))
		a.points += int64(len(group.policies.labels))
	}
	return a, nil
}

// extend returns the policies of before, which may be nil, and then those that only s has.
func (p *Plan) extend(before *policies, s *spec.Spec, fixed binding) (*policies, error) {
	set := &policies{index: map[variantKey]int{}}
	if before != nil {
		for _, l := range before.labels {
			v := before.variants[l.variant]
			v.labels = nil
			set.add(l, v)
		}
	}
	for _, name := range s.Grid.Heuristics {
		first, _ := s.Heuristic(name, s.Params) // the spec has checked it
		axes := p.paramAxes(first.Params, fixed)
		if len(first.Params) > 0 {
			count := float64(axes.combinations() * float64(len(fuzzyValues(first, &s.Grid))*len(s.Grid.Placements)))
			if p.labels += count; p.labels > maxCombinations {
				return nil, tooManyCombinations("heuristic, params, fuzzy and placement", p.labels)
			}
		}
		for combination := range int(axes.combinations()) {
			if err := p.addHeuristic(set, s, label{heuristic: name, params: axes.at(combination)}, fixed); err != nil {
				return nil, err
			}
		}
	}
	return set, nil
}

// addHeuristic adds a label with each fuzzy factor and placement.
func (p *Plan) addHeuristic(set *policies, s *spec.Spec, l label, fixed binding) error {
	open, err := s.Heuristic(l.heuristic, p.params(fixed, l.params))
	if err != nil {
		return err
	}
	l.definitions = definitionsOf(open)
	for _, l.fuzzy = range fuzzyValues(open, &s.Grid) {
		h := open
		if !math.IsNaN(l.fuzzy) {
			if h.Heuristic, err = open.WithFuzzy(l.fuzzy); err != nil {
				return err
			}
		}
		for _, l.placement = range s.Grid.Placements {
			key := variantKey{h.String() + definitionsOf(h), p.placementID(l.placement)}
			set.add(l, Variant{Heuristic: h.Heuristic, Placement: l.placement, key: key})
		}
	}
	return nil
}

// definitionsOf returns what follows a heuristic's text in an identity. For built-in objectives that is nothing.
func definitionsOf(h spec.Heuristic) string {
	if text := h.Definitions(); text != "" {
		return " " + digest([]byte(text))
	}
	return ""
}

func (set *policies) add(l label, v Variant) {
	var seen bool
	if l.variant, seen = set.index[v.key]; !seen {
		l.variant, set.variants = len(set.variants), append(set.variants, v)
		set.index[v.key] = l.variant
	}
	variant := &set.variants[l.variant]
	for _, index := range variant.labels {
		if other := set.labels[index]; other.equals(l) {
			return
		}
	}
	variant.labels, set.labels = append(variant.labels, len(set.labels)), append(set.labels, l)
}

func (l label) equals(other label) bool {
	return l.heuristic == other.heuristic && l.definitions == other.definitions &&
		l.placement == other.placement && floatKey(l.fuzzy) == floatKey(other.fuzzy)
}

// placementID names a placement by what it is: a method, or a file's content.
func (p *Plan) placementID(name string) string {
	if file, isFile := spec.PlacementFile(name); isFile {
		return "sha256:" + p.Hashes[file]
	}
	return name
}
