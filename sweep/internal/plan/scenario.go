package plan

import (
	"fmt"
	"iter"
	"maps"
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// scenario is one combination of the other axes' values, those of named scenarios among them.
type scenario struct {
	position
	setup   *setup
	agenda  *agenda // of its rows
	repeats bool    // whether it has the very settings of the one before it
}

// position is the combination of named scenarios, that of the settings
// in their grid, and that of the parameters which the settings name.
type position struct{ grid, settings, params int }

// setup is what the scenarios whose settings mean the same have in common: their simulations.
type setup struct {
	key      string
	roomKey  string    // as key, for only the settings that bear on placement
	seeded   bool      // whether anything is drawn at random
	scenario int       // the first that has it
	parts    []*agenda // those of its scenarios, until they are joined
	agenda   *agenda   // all that any of them runs
	first    int64     // its first simulation
}

// Scenario is one combination of the other axes' values, with its settings. A plan keeps only its position.
type Scenario struct {
	Index    int
	Key      string        // a hash of the model version, the hardware and the settings
	Settings spec.Settings // only those that Key covers

	position
	setup  *setup
	runs   *agenda // its own; the first of a setup is simulated for all, and has theirs too
	values []any   // by axis; nil for a parameter
	params binding // the axes that the settings' formulas name
}

// NamesOf names the spec's scenarios that make up one of the plan's, as in "policy today, site de". There may be none.
func (p *Plan) NamesOf(s *Scenario) string { return p.spec.ScenarioNames(p.spec.GridAt(s.grid)) }

// Loads returns those that run with these settings. It is nil for a trace played as it is.
func (s *Scenario) Loads() []float64 { return s.runs.givenLoads }

// LoadsOrNaN is [Scenario.Loads], and NaN too if a trace is played as it is.
func (s *Scenario) LoadsOrNaN() []float64 {
	if s.runs.at(math.NaN()) == nil {
		return s.Loads()
	}
	return slices.Concat(s.Loads(), unused)
}

// Heuristics returns those that run with these settings.
func (s *Scenario) Heuristics() []string { return s.runs.heuristics }

// Placements returns those that run with these settings.
func (s *Scenario) Placements() []string { return s.runs.placements }

// countSettings returns how many combinations a grid's other axes make, but for the parameters.
func countSettings(g *spec.Grid) float64 {
	count := 1.0
	for _, axis := range g.Others {
		if _, isParam := axis.Param(); !isParam {
			count *= float64(len(axis.Values))
		}
	}
	return count
}

func (b *builder) listScenarios() error {
	for index := range int(b.spec.GridCount()) {
		g := b.spec.GridAt(index)
		for at, count := (position{grid: index}), int(countSettings(g)); at.settings < count; {
			s, axes, err := b.scenarioAt(g, at)
			if all := float64(len(b.scenarios)-at.params) + axes.combinations(); all > maxCombinations {
				return tooManyCombinations("the settings and parameters used as axes", all)
			}
			if err == nil {
				err = b.addScenario(s, g)
			}
			if err != nil && b.NamesOf(s) != "" {
				return fmt.Errorf("%w\n  in the scenario %s", err, b.NamesOf(s))
			} else if err != nil {
				return err
			}
			at.params++
			if at.params == int(axes.combinations()) {
				at = position{grid: index, settings: at.settings + 1}
			}
		}
	}
	return b.number()
}

// addScenario notes a scenario's rows, and what its setup must run for it.
func (b *builder) addScenario(s *Scenario, g *spec.Grid) error {
	own, err := b.agendaOf(g, s)
	if err != nil {
		return err
	}
	settings, repeats := &s.Settings, b.previous != nil && b.setSame(s, b.previous)
	if repeats {
		s.Key = b.previous.Key
	} else {
		s.Key = b.meaning(settings, spec.OnRuns)
	}
	for i, axis := range g.Others {
		if _, isParam := axis.Param(); !isParam && s.values[i] == nil && axis.Effect() == spec.OnRuns {
			b.unusedCells = fmt.Appendln(b.unusedCells, axis.Cell(nil, settings.Hardware))
		}
	}
	shared := b.setupOf[s.Key]
	if shared == nil {
		shared = &setup{
			key: s.Key, roomKey: b.meaning(settings, spec.OnPlacement), scenario: len(b.scenarios),
			seeded: !settings.HasTrace() || settings.Ties == spec.RandomTies,
		}
		b.setupOf[s.Key], b.setups = shared, append(b.setups, shared)
	}
	shared.parts, b.previous = append(shared.parts, own), s
	// Joined grids share the rows of the first.
	if s.grid == 0 || !b.spec.IsJoined() {
		b.scenarios = append(b.scenarios, scenario{s.position, shared, own, repeats})
	}
	return nil
}

// setSame reports whether two scenarios give the settings the same values, as the rows of a table often do.
func (b *builder) setSame(s, other *Scenario) bool {
	names := b.spec.NamedAxes()
	return slices.Equal(s.values[names:], other.values[names:]) && maps.Equal(s.params, other.params)
}

// number gives each setup its simulations, once all that it must run is known, and counts the rows.
func (b *builder) number() (err error) {
	for _, s := range b.setups {
		if s.agenda, err = joinOnce(b.agendas, s.parts, b.joinAgendas); err != nil {
			return err
		}
		s.first, s.parts = b.Simulations, nil
		b.Simulations += s.agenda.size.of(s.seeded)
	}
	for i := range b.scenarios {
		s := &b.scenarios[i]
		if b.spec.IsJoined() {
			s.agenda = s.setup.agenda
		}
		b.Rows += s.agenda.rows
		if b.Rows > spec.MaxRuns {
			return fmt.Errorf("grid: it has over the limit of %d runs; split it into several sweeps", spec.MaxRuns)
		}
		b.PointCount += s.agenda.points
	}
	return nil
}

func (p *Plan) meaning(settings *spec.Settings, least spec.Effect) string {
	h := settings.Hardware
	if p.hardware[h] == "" {
		p.hardware[h] = digest([]byte(h.Meaning()))
	}
	text := fmt.Appendf(nil, "model %d\nhardware %s\n", p.ModelVersion, p.hardware[h])
	covered := settings
	if least != spec.OnRuns { // to which they have been cut down
		covered = settings.Only(least)
	}
	text = h.AppendMeaning(text, covered)
	return digest(settings.AppendMeaning(text, "", least, p.Hashes))
}

// scenarioAt returns the scenario at a position in a grid, and the parameters' axes that multiply it.
func (p *Plan) scenarioAt(g *spec.Grid, at position) (*Scenario, paramAxes, error) {
	index := at.settings
	s := &Scenario{Settings: p.spec.Settings, position: at, values: make([]any, len(g.Others))}
	for i, axis := range slices.Backward(g.Others) {
		if _, isParam := axis.Param(); !isParam {
			choice := index % len(axis.Values)
			index, s.values[i] = index/len(axis.Values), axis.Values[choice]
			axis.Apply(&s.Settings, choice)
		}
	}
	if err := p.spec.CheckCooling(&s.Settings); err != nil {
		return s, nil, err
	}
	s.Settings = *s.Settings.Only(spec.OnRuns)
	used, err := p.spec.Bind(&s.Settings, p.spec.Params)
	named, missing := paramAxesOf(g, used, nil)
	if missing != nil {
		return s, nil, missing
	}
	if len(named) > 0 {
		s.params = named.at(at.params)
		_, err = p.spec.Bind(&s.Settings, p.params(s.params))
	}
	return s, named, err
}

func (p *Plan) scenario(index int) *Scenario {
	planned := &p.scenarios[index]
	s, _, _ := p.scenarioAt(p.spec.GridAt(planned.grid), planned.position) // listScenarios has seen any error
	s.Index, s.Key, s.setup, s.runs = index, planned.setup.key, planned.setup, planned.agenda
	if planned.setup.scenario == index {
		s.runs = planned.setup.agenda
	}
	return s
}

// Scenarios yields them in the order of the rows, but for those that only repeat the settings before them.
func (p *Plan) Scenarios() iter.Seq[*Scenario] {
	return func(yield func(*Scenario) bool) {
		for index := range p.scenarios {
			if !p.scenarios[index].repeats && !yield(p.scenario(index)) {
				return
			}
		}
	}
}
