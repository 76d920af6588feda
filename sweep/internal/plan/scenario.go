package plan

import (
	"fmt"
	"iter"
	"slices"

	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// scenario is one combination of the other axes' values.
type scenario struct {
	key     string
	roomKey string // as key, for only the settings that bear on placement
	seeded  bool   // whether anything is drawn at random
	first   int64  // its first simulation
	seeds   int64  // its simulations for each variant
}

// Scenario is one combination of the other axes' values, spelled out.
type Scenario struct {
	Index    int
	Key      string        // a hash of the model version, the hardware and the settings
	Settings spec.Settings // only those that Key covers
	Choices  []int         // by axis, the index of its value
}

func (p *Plan) listScenarios() {
	count := 1
	for _, axis := range p.Spec().Grid.Others {
		count *= len(axis.Values)
	}
	p.scenarios, p.scenarioOf = make([]scenario, count), map[string]int32{}
	for index := range count {
		settings := p.scenario(index).Settings
		key := p.meaning(&settings, spec.OnRuns)
		if earlier, seen := p.scenarioOf[key]; seen {
			p.scenarios[index] = p.scenarios[earlier]
			continue
		}
		s := scenario{key: key, roomKey: p.meaning(&settings, spec.OnPlacement), first: p.Simulations, seeds: 1}
		if s.seeded = !settings.HasTrace() || settings.Ties == spec.RandomTies; s.seeded {
			s.seeds = p.Seeds().Len()
		}
		p.scenarios[index], p.scenarioOf[key] = s, int32(index)
		p.distinct = append(p.distinct, int32(index))
		p.Simulations += p.allVariants * s.seeds
	}
}

func (p *Plan) meaning(settings *spec.Settings, least spec.Effect) string {
	h := settings.Hardware
	if p.hardware[h] == "" {
		p.hardware[h] = digest([]byte(h.Meaning()))
	}
	text := fmt.Appendf(nil, "model %d\nhardware %s\n", p.ModelVersion, p.hardware[h])
	text = h.AppendMeaning(text, settings.Only(least))
	return digest(settings.AppendMeaning(text, least, p.Hashes))
}

func (p *Plan) scenario(index int) *Scenario {
	axes := p.Spec().Grid.Others
	s := &Scenario{Index: index, Key: p.scenarios[index].key, Settings: p.Spec().Settings, Choices: make([]int, len(axes))}
	for i, axis := range slices.Backward(axes) {
		index, s.Choices[i] = index/len(axis.Values), index%len(axis.Values)
		axis.Apply(&s.Settings, s.Choices[i])
	}
	s.Settings = *s.Settings.Only(spec.OnRuns)
	return s
}

// Scenarios yields every scenario, in the order of the rows.
func (p *Plan) Scenarios() iter.Seq[*Scenario] {
	return func(yield func(*Scenario) bool) {
		for index := range p.scenarios {
			if !yield(p.scenario(index)) {
				return
			}
		}
	}
}
