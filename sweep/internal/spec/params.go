package spec

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sim/policy"
)

// The sections whose keys the user names.
const (
	paramsSection     = "params"
	paramAxesSection  = gridPrefix + paramsSection
	objectivesSection = "objectives"
)

var freeSections = []string{paramsSection, paramAxesSection, objectivesSection}

func isFreeKey(name string) bool {
	end := strings.LastIndexByte(name, '.')
	return end >= 0 && slices.Contains(freeSections, name[:end])
}

// namesIn returns the keys that have a value in a free section, sorted.
func (l *layers) namesIn(section string) []string {
	values, _ := l.merged.Get(section).(map[string]any)
	return slices.DeleteFunc(slices.Sorted(maps.Keys(values)), func(name string) bool { return values[name] == nil })
}

// decodeParams reads the parameters' own values, and declares a key for each that any source names.
func (s *Spec) decodeParams(l *layers) {
	s.Params, s.ownParams = map[string]float64{}, map[string]float64{}
	for _, path := range l.keysGiven(func(name string) bool { return strings.HasPrefix(name, paramsSection+".") }) {
		name := path[len(paramsSection)+1:]
		s.Params[name] = 1 // stands in until the axes are read
		s.paramKeys = append(s.paramKeys, &key{
			name: path, effect: OnRuns, store: func(*Settings, any) {},
			parse: func(raw any) (any, error) {
				value, err := parseFinite(raw)
				return value, errors.Join(checkParam(name), err)
			},
		})
		if raw := l.merged.Get(path); raw != nil {
			value, err := parseFinite(raw)
			if _, isText := raw.(string); !isText {
				err = fmt.Errorf("%w; for several values, set %s", err, gridPrefix+path)
			}
			l.addErrors(path, errors.Join(checkParam(name), err))
			s.Params[name], s.ownParams[name] = value, value
		}
	}
}

// settleParams gives each parameter that is an axis its first value.
func (s *Spec) settleParams() {
	for _, axis := range s.Grid.Others {
		if name, isParam := axis.Param(); isParam && len(axis.Values) > 0 {
			s.Params[name] = axis.Values[0].(float64)
		}
	}
}

func checkParam(name string) error {
	if name == none {
		return fmt.Errorf("%q stands for no formula", name)
	}
	return policy.CheckParam(name)
}

// Param returns the parameter that the axis gives values to, if it is such an axis.
func (a Axis) Param() (name string, isParam bool) {
	return strings.CutPrefix(a.key.name, paramsSection+".")
}

// fixedParams returns the parameters that have a value, and no axis in the spec's own grid.
func (s *Spec) fixedParams() map[string]any {
	fixed := map[string]any{}
	for name, value := range s.ownParams {
		if s.own.count(paramsSection+"."+name) == 0 {
			fixed[name] = value
		}
	}
	return fixed
}

// Unused returns a sentence for each objective, parameter and value of the jobs that changes no run.
func (s *Spec) Unused() (notes []string) {
	var params, idle []string
	runs := map[string]bool{}
	unnamed := slices.Clone(s.ValueNames)
	for _, text := range s.Grid.Heuristics {
		h, _ := s.Heuristic(text, s.Params) // it has been checked
		for _, name := range h.Objectives() {
			runs[name] = true
		}
		params, unnamed = append(params, h.Params...), slices.DeleteFunc(unnamed, h.Uses)
	}
	for _, f := range s.formulas() {
		params, unnamed = append(params, f.Params()...), slices.DeleteFunc(unnamed, f.Uses)
	}
	if len(unnamed) > 0 && s.Functions() == nil { // which may ask for any
		notes = append(notes, fmt.Sprintf("workload.values has %s, which no formula that runs names", strings.Join(unnamed, ", ")))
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
			notes = append(notes, fmt.Sprintf("%s.%s has no effect, since no formula that runs names it", paramsSection, name))
		}
	}
	return notes
}
