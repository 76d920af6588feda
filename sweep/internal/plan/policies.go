package plan

import (
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// policies lists combinations of heuristic, parameters, fuzzy factor and placement.
type policies struct {
	labels   []label
	variants []Variant
	index    map[variantKey]int
	size     size
	rows     int64
}

// label is a combination as the tables show it.
type label struct {
	heuristic   string
	definitions string  // a hash of what the user's own objectives in it mean, if it has any
	params      binding // those that multiply it
	fuzzy       float64 // NaN where unused
	placement   string
	seeds       *spec.Seeds
	variant     int
}

// Variant is a combination as it is simulated. Several labels can mean one:
// "a/b" at f = -1 is "a".
type Variant struct {
	Heuristic policy.Heuristic
	Placement string // a method, or the name of a file
	key       variantKey
	labels    []int
	seeds     *spec.Seeds // those of all its labels
	before    size        // that of the variants before it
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

// newPolicies lists those of a grid, in a scenario whose settings fix some parameters.
func (b *builder) newPolicies(g *spec.Grid, fixed binding) (*policies, error) {
	set := &policies{index: map[variantKey]int{}}
	for _, name := range g.Heuristics {
		first := b.spec.Heuristic(name)
		axes, err := paramAxesOf(g, first.Params, fixed)
		if err != nil {
			return nil, err
		}
		count := float64(axes.combinations() * float64(len(fuzzyValues(first, g))*len(g.Placements)))
		if len(first.Params) > 0 {
			b.withParams += count
		} else if b.spec.GridCount() > 1 {
			b.withNone += count
		}
		if most := max(b.withParams, b.withNone); most > maxCombinations {
			return nil, tooManyCombinations("heuristic, params, fuzzy and placement", most)
		}
		for combination := range int(axes.combinations()) {
			l := label{heuristic: name, params: axes.at(combination), seeds: g.Seeds}
			if err := b.addHeuristic(set, g, l, fixed); err != nil {
				return nil, err
			}
		}
	}
	set.measure()
	return set, nil
}

// joinPolicies returns the labels of all parts, each once, with the seeds that it has in any.
func (b *builder) joinPolicies(parts []*policies) (*policies, error) {
	set := &policies{index: map[variantKey]int{}}
	ofLabel, ofVariant := map[int][]*spec.Seeds{}, map[int][]*spec.Seeds{}
	for _, part := range parts {
		for _, l := range part.labels {
			index := set.add(l, part.variants[l.variant])
			if variant := set.labels[index].variant; l.seeds != set.variants[variant].seeds {
				ofVariant[variant] = append(ofVariant[variant], l.seeds)
			}
			if l.seeds != set.labels[index].seeds {
				ofLabel[index] = append(ofLabel[index], l.seeds)
			}
		}
	}
	for i, more := range ofLabel {
		set.labels[i].seeds = spec.JoinSeeds(slices.Insert(more, 0, set.labels[i].seeds))
	}
	for i, more := range ofVariant {
		set.variants[i].seeds = spec.JoinSeeds(slices.Insert(more, 0, set.variants[i].seeds))
	}
	set.measure()
	b.inJoins += float64(len(set.labels))
	if b.inJoins > 2*maxCombinations {
		return nil, tooManyCombinations("the scenarios' heuristic, params, fuzzy and placement", b.inJoins)
	}
	return set, nil
}

func (set *policies) measure() {
	for i := range set.variants {
		v := &set.variants[i]
		v.before, set.size = set.size, set.size.plus(size{1, v.seeds.Len()})
	}
	for _, l := range set.labels {
		set.rows += l.seeds.Len()
	}
}

// addHeuristic adds a label with each fuzzy factor and placement.
func (p *Plan) addHeuristic(set *policies, g *spec.Grid, l label, fixed binding) error {
	open, err := p.spec.BindHeuristic(l.heuristic, p.params(fixed, l.params))
	if err != nil {
		return err
	}
	l.definitions = definitionsOf(open)
	for _, l.fuzzy = range fuzzyValues(open, g) {
		h := open
		if !math.IsNaN(l.fuzzy) {
			if h.Heuristic, err = open.WithFuzzy(l.fuzzy); err != nil {
				return err
			}
		}
		for _, l.placement = range g.Placements {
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

// add returns the index of the label, or of an earlier one that equals it.
func (set *policies) add(l label, v Variant) int {
	var seen bool
	l.variant, seen = set.index[v.key]
	if !seen {
		v.labels, v.seeds = nil, l.seeds
		l.variant, set.variants = len(set.variants), append(set.variants, v)
		set.index[v.key] = l.variant
	}
	variant := &set.variants[l.variant]
	for _, index := range variant.labels {
		if other := set.labels[index]; other.equals(l) {
			return index
		}
	}
	variant.labels, set.labels = append(variant.labels, len(set.labels)), append(set.labels, l)
	return len(set.labels) - 1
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
