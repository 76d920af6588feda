package plan

import (
	"fmt"
	"iter"
	"slices"

	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// scenario is one combination of the other axes' values.
type scenario struct {
	position
	agenda  *agenda
	key     string
	roomKey string // as key, for only the settings that bear on placement
	seeded  bool   // whether anything is drawn at random
	first   int64  // its first simulation
	seeds   int64  // its simulations for each variant
}

// position is the combination of the axes that are settings, and that of the parameters which those name.
type position struct{ settings, params int }

// Scenario is one combination of the other axes' values, spelled out.
type Scenario struct {
	Index    int
	Key      string        // a hash of the model version, the hardware and the settings
	Settings spec.Settings // only those that Key covers

	position
	choices []int   // by axis, the index of its value; 0 for a parameter
	params  binding // the axes that the settings' formulas name
}

// FirstOfRoom reports whether no earlier scenario agrees with this one on every axis that bears on placement.
func (p *Plan) FirstOfRoom(s *Scenario) bool {
	for i, axis := range p.Spec().Grid.Others {
		if axis.Effect() != spec.OnPlacement && s.choices[i] != 0 {
			return false
		}
	}
	return s.position.params == 0
}

func (p *Plan) listScenarios() error {
	for _, s := range p.Specs {
		for _, name := range s.Grid.Heuristics {
			heuristic, _ := s.Heuristic(name, s.Params) // the spec has checked it
			p.heuristicParams = append(p.heuristicParams, heuristic.Params...)
		}
	}
	count := 1
	for _, axis := range p.Spec().Grid.Others {
		if _, isParam := axis.Param(); !isParam {
			count *= len(axis.Values)
		}
	}
	p.scenarioOf, p.agendas = map[string]int32{}, map[string]*agenda{}
	for at := (position{}); at.settings < count; {
		s, axes, err := p.spellOut(at)
		if all := float64(len(p.scenarios)-at.params) + axes.combinations(); all > maxCombinations {
			return tooManyCombinations("the settings and parameters used as axes", all)
		}
		if err == nil {
			err = p.addScenario(s)
		}
		if err != nil {
			return err
		}
		if at.params++; at.params == int(axes.combinations()) {
			at = position{settings: at.settings + 1}
		}
	}
	return nil
}

func (p *Plan) addScenario(spelled *Scenario) (err error) {
	settings := &spelled.Settings
	s := scenario{key: p.meaning(settings, spec.OnRuns), first: p.Simulations, seeds: 1}
	if earlier, seen := p.scenarioOf[s.key]; seen {
		s = p.scenarios[earlier]
	} else {
		if s.agenda, err = p.agendaFor(spelled.params); err != nil {
			return err
		}
		if s.seeded = !settings.HasTrace() || settings.Ties == spec.RandomTies; s.seeded {
			s.seeds = p.Seeds().Len()
		}
		s.roomKey = p.meaning(settings, spec.OnPlacement)
		p.scenarioOf[s.key], p.distinct = int32(len(p.scenarios)), append(p.distinct, int32(len(p.scenarios)))
		p.Simulations += s.agenda.variants * s.seeds
	}
	s.position = spelled.position
	p.scenarios = append(p.scenarios, s)
	if rows := float64(p.Rows) + float64(float64(s.agenda.points)*float64(p.Seeds().Len())); rows > spec.MaxRuns {
		return fmt.Errorf("grid: it has over the limit of %d runs; split it into several sweeps", spec.MaxRuns)
	}
	p.Rows += s.agenda.points * p.Seeds().Len()
	return nil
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

// spellOut returns the scenario at a position, and the parameters' axes that multiply it.
func (p *Plan) spellOut(at position) (*Scenario, paramAxes, error) {
	axes, index := p.Spec().Grid.Others, at.settings
	s := &Scenario{Settings: p.Spec().Settings, position: at, choices: make([]int, len(axes))}
	for i, axis := range slices.Backward(axes) {
		if _, isParam := axis.Param(); !isParam {
			index, s.choices[i] = index/len(axis.Values), index%len(axis.Values)
			axis.Apply(&s.Settings, s.choices[i])
		}
	}
	s.Settings = *s.Settings.Only(spec.OnRuns)
	used, err := p.Spec().Bind(&s.Settings, p.Spec().Params)
	named := p.paramAxes(used, nil)
	if s.params = named.at(at.params); at.params > 0 {
		_, err = p.Spec().Bind(&s.Settings, p.params(s.params))
	}
	return s, named, err
}

func (p *Plan) scenario(index int) *Scenario {
	s, _, _ := p.spellOut(p.scenarios[index].position) // listScenarios has seen any error
	s.Index, s.Key = index, p.scenarios[index].key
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
