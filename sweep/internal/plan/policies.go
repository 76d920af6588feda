package plan

import (
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// loadGroup is one load and all that is run at it.
type loadGroup struct {
	load         float64 // NaN for a trace played as it is
	policies     *policies
	firstVariant int64 // the number of variants in the groups before it
}

// policies lists combinations of heuristic, fuzzy factor and placement.
type policies struct {
	labels   []label
	variants []Variant
	index    map[variantKey]int
}

// label is a combination as the tables show it.
type label struct {
	heuristic string
	fuzzy     float64 // NaN where unused
	placement string
	variant   int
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
func fuzzyValues(name string, g *spec.Grid) []float64 {
	if heuristic, _ := policy.Parse(name); heuristic.UsesFuzzy() {
		return g.Fuzzy
	}
	return unused
}

// UsesFuzzy reports whether some heuristic of a grid takes its fuzzy axis.
func UsesFuzzy(g *spec.Grid) bool {
	return slices.ContainsFunc(g.Heuristics, func(name string) bool { return !math.IsNaN(fuzzyValues(name, g)[0]) })
}

// Loads returns the plan's loads, with NaN for a trace played as it is.
func (p *Plan) Loads() []float64 {
	loads := make([]float64, len(p.loads))
	for i, group := range p.loads {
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

// groupLoads gives each load the policies of the grids that have it, and
// returns the number of points in one scenario.
func (p *Plan) groupLoads() (points int64, err error) {
	p.loadOf = map[uint64]int{}
	for _, s := range p.Specs {
		extended := map[*policies]*policies{} // loads that shared their policies still do
		for _, load := range loadsOf(s) {
			index, seen := p.loadOf[floatKey(load)]
			if !seen {
				index, p.loads = len(p.loads), append(p.loads, loadGroup{load: load})
				p.loadOf[floatKey(load)] = index
			}
			before := p.loads[index].policies
			if extended[before] == nil {
				if extended[before], err = p.extend(before, &s.Grid); err != nil {
					return 0, err
				}
			}
			p.loads[index].policies = extended[before]
		}
	}
	for i := range p.loads {
		group := &p.loads[i]
		group.firstVariant = p.allVariants
		p.allVariants += int64(len(group.policies.variants))
		points += int64(len(group.policies.labels))
	}
	return points, nil
}

// extend returns the policies of before, which may be nil, and then those that only g has.
func (p *Plan) extend(before *policies, g *spec.Grid) (*policies, error) {
	var labels []label
	if before != nil {
		labels = slices.Clone(before.labels)
	}
	for _, heuristic := range g.Heuristics {
		for _, fuzzy := range fuzzyValues(heuristic, g) {
			for _, placement := range g.Placements {
				labels = append(labels, label{heuristic: heuristic, fuzzy: fuzzy, placement: placement})
			}
		}
	}
	set := &policies{index: map[variantKey]int{}}
	for _, l := range labels {
		heuristic, err := policy.Parse(l.heuristic)
		if err == nil && !math.IsNaN(l.fuzzy) {
			heuristic, err = heuristic.WithFuzzy(l.fuzzy)
		}
		if err != nil {
			return nil, err
		}
		set.add(l, Variant{Heuristic: heuristic, Placement: l.placement, key: variantKey{heuristic.String(), p.placementID(l.placement)}})
	}
	return set, nil
}

func (set *policies) add(l label, v Variant) {
	var seen bool
	if l.variant, seen = set.index[v.key]; !seen {
		l.variant, set.variants = len(set.variants), append(set.variants, v)
		set.index[v.key] = l.variant
	}
	variant := &set.variants[l.variant]
	for _, index := range variant.labels {
		if other := set.labels[index]; other.heuristic == l.heuristic && other.placement == l.placement && floatKey(other.fuzzy) == floatKey(l.fuzzy) {
			return
		}
	}
	variant.labels, set.labels = append(variant.labels, len(set.labels)), append(set.labels, l)
}

// placementID names a placement by what it is: a method, or a file's content.
func (p *Plan) placementID(name string) string {
	if file, isFile := spec.PlacementFile(name); isFile {
		return "sha256:" + p.Hashes[file]
	}
	return name
}
