package spec

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/policy"
)

// KeysWithNoEffect returns the keys that the spec sets although, given the others, they have no effect.
func (s *Spec) KeysWithNoEffect() []string {
	var names []string
	for _, k := range keys {
		isSet := s.Grid.values(k) != nil || !reflect.DeepEqual(k.load(&s.Settings), k.fallback)
		if isSet && k.applies != nil && !k.arrangesPictures && !s.holdsSomewhere(k.applies) {
			names = append(names, k.name)
		}
	}
	for _, k := range s.serverKeys {
		inKey, f := splitServerKey(k.name)
		applies := f.applies
		if slices.Contains([]string{"speed", "busy_w", "full_w"}, f.name) {
			applies = func(s *Settings) bool { return s.HasTrace() || !s.Hardware.runsOnlyProfiles(inKey) }
		}
		if applies != nil && !s.holdsSomewhere(applies) {
			names = append(names, k.name)
		}
	}
	return names
}

// holdsSomewhere tries each value of each axis, and each scenario, with the other axes at their first.
func (s *Spec) holdsSomewhere(applies func(*Settings) bool) bool {
	start, stride := s.firstSettings(0), 1
	for _, axis := range slices.Backward(s.scenarioAxes) {
		for i := range axis.scenarios {
			if settings := s.firstSettings(i * stride); applies(&settings) {
				return true
			}
		}
		stride *= len(axis.scenarios)
	}
	for _, axis := range s.Grid.Others {
		settings := start
		for index := range axis.Values {
			axis.Apply(&settings, index)
			if applies(&settings) {
				return true
			}
		}
	}
	return applies(&start)
}

// runsOnlyProfiles reports whether the types that a key names are the paper's, with the paper's applications.
func (h *Hardware) runsOnlyProfiles(inKey string) bool {
	return len(h.draft.applications) == 0 && !slices.ContainsFunc(h.typeNames(), func(name string) bool {
		return namesType(inKey, name) && findType(sim.PaperServerTypes(), name) < 0
	})
}

// Unused returns a sentence for each objective, parameter and value of the jobs that changes no run.
func (s *Spec) Unused() (notes []string) {
	var params, idle []string
	runs := map[string]bool{}
	unnamed := slices.Clone(s.ValueNames)
	for _, text := range s.Grid.Heuristics {
		h := s.Heuristic(text)
		for _, name := range h.Objectives() {
			runs[name] = true
		}
		params, unnamed = append(params, h.Params...), slices.DeleteFunc(unnamed, h.Uses)
	}
	for _, f := range s.formulas() {
		params, unnamed = append(params, f.Params()...), slices.DeleteFunc(unnamed, f.Uses)
	}
	if len(unnamed) > 0 && s.Functions() == nil { // which may ask for any
		notes = append(notes, fmt.Sprintf("workload.values has %s, which no formula that runs names",
			strings.Join(unnamed, ", ")))
	}
	for _, o := range s.objectives {
		if !runs[o.name] {
			idle = append(idle, fmt.Sprintf("objective %s does not run, since %s does not name it", o.name, heuristicKey))
		} else if _, err := policy.ParseFormulaWithValues(o.text, policy.RoomScope, s.Params, s.ValueNames); err == nil {
			idle = append(idle, fmt.Sprintf("objective %s has no name of the server, so all servers tie; "+
				"to sort the queue, use scheduler.order", o.name))
		}
	}
	const mostTold = 10
	if more := len(idle) - mostTold; more > 1 {
		idle = append(idle[:mostTold], fmt.Sprintf("%d more objectives do not run, or let all servers tie", more))
	}
	notes = append(notes, idle...)
	for _, name := range slices.Sorted(maps.Keys(s.Params)) {
		if !slices.Contains(params, name) {
			notes = append(notes, fmt.Sprintf("%s.%s has no effect, since no formula that runs names it",
				paramsSection, name))
		}
	}
	return notes
}
