// Package policy names the ways in which a scheduler picks a server for a job.
//
// An objective gives each candidate server a cost. A heuristic is one
// objective, or several joined by one of three signs:
//
//	a/b/c  fuzzy priority: keep the servers within a share f of the range of a,
//	       then of b, and take the best for c
//	a+b    weighted sum: the least (1-f)·a + f·b, each scaled to 0..1
//	a~b    constraint: the best for b, where a is at most its least over 1-f
//
// Writing a@0.2 pins the f of one stage; [Heuristic.WithFuzzy] gives it to the rest.
package policy

import (
	"fmt"
	"strings"

	"github.com/heatsweep/heatsweep/sim/internal/choice"
)

// Heuristic is a rule for picking a server. It never changes, so goroutines may share it.
type Heuristic choice.Rule

// UnknownObjectiveError reports a name that is not an objective.
type UnknownObjectiveError struct{ Name string }

func (e *UnknownObjectiveError) Error() string {
	return fmt.Sprintf("unknown objective %q (known: %s)", e.Name, strings.Join(Names(), ", "))
}

// Parse reads a heuristic, whose objectives are built in or among custom.
// Stages that are not pinned have f = 0 until [Heuristic.WithFuzzy] is called.
func Parse(text string, custom ...Objective) (Heuristic, error) {
	rule, err := choice.Parse(text, func(name string) (choice.Objective, error) {
		for _, objective := range custom {
			if objective.Name == name && objective.hasCost() {
				return objective.compile(), nil
			}
		}
		for _, objective := range builtIn {
			if objective.Name == name {
				return objective, nil
			}
		}
		return choice.Objective{}, &UnknownObjectiveError{name}
	})
	if err != nil {
		return Heuristic{}, err
	}
	return Heuristic(rule), nil
}

// UsesFuzzy reports whether the heuristic has a stage that is not pinned.
func (h Heuristic) UsesFuzzy() bool { return choice.Rule(h).Open() }

// Objectives returns the names of the heuristic's objectives, in order.
func (h Heuristic) Objectives() []string { return choice.Rule(h).Names() }

// Uses reports whether one of the objectives is a formula for which [Formula.Uses] holds.
func (h Heuristic) Uses(name string) bool { return choice.Rule(h).Uses(name) }

// WithFuzzy returns the heuristic with f given to each stage that is not
// pinned. f lies in 0..1, or is -1 for the first objective alone, or 2 for the last alone.
func (h Heuristic) WithFuzzy(f float64) (Heuristic, error) {
	rule, err := choice.Rule(h).With(f)
	return Heuristic(rule), err
}

// String returns the heuristic as [Parse] reads it. Equal heuristics give equal strings.
func (h Heuristic) String() string { return choice.Rule(h).String() }

// Best applies the heuristic to costs that the caller gives, one slice for
// each of its objectives with one element for each candidate. It returns the
// candidates that are tied for the pick, in ascending order.
func (h Heuristic) Best(costs ...[]float64) ([]int, error) {
	if len(costs) == 0 || len(costs) != choice.Rule(h).Stages() {
		return nil, fmt.Errorf("heuristic %q has %d objectives, but got costs for %d",
			h, choice.Rule(h).Stages(), len(costs))
	}
	for _, stage := range costs {
		if len(stage) == 0 || len(stage) != len(costs[0]) {
			return nil, fmt.Errorf("heuristic %q needs the same candidates, at least one, for each objective", h)
		}
	}
	candidates := make([]int, len(costs[0]))
	for i := range candidates {
		candidates[i] = i
	}
	return choice.Rule(h).Best(costs, candidates), nil
}
