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

// decodeParams reads the parameters, and adds the axes among them to the grid.
func (s *Spec) decodeParams(l *layers) {
	s.Params = map[string]float64{}
	for _, name := range l.namesIn(paramsSection) {
		path := paramsSection + "." + name
		value, err := parseFinite(l.merged.Get(path))
		if _, isText := l.merged.Get(path).(string); !isText {
			err = fmt.Errorf("%w; for several values, set %s", err, gridPrefix+path)
		}
		l.addErrors(path, errors.Join(checkParam(name), err))
		s.Params[name] = value
	}
	for _, name := range l.namesIn(paramAxesSection) {
		path := paramAxesSection + "." + name
		l.addErrors(path, checkParam(name))
		axis := Axis{key: &key{name: paramsSection + "." + name, effect: OnRuns, store: func(*Settings, any) {}}}
		for _, value := range decodeAxis(l, path, []float64{1}, parseFinite) {
			axis.Values = append(axis.Values, value)
		}
		s.Params[name], s.Grid.Others = axis.Values[0].(float64), append(s.Grid.Others, axis)
		l.origins[axis.Name()] = l.origins[path]
	}
}

func checkParam(name string) error {
	if name == noFormula {
		return fmt.Errorf("%q stands for no formula", name)
	}
	return policy.CheckParam(name)
}

// Param returns the parameter that the axis gives values to, if it is such an axis.
func (a Axis) Param() (name string, isParam bool) {
	return strings.CutPrefix(a.key.name, paramsSection+".")
}

// fixedParams returns the parameters that are no axis.
func (s *Spec) fixedParams() map[string]any {
	fixed := map[string]any{}
	for name, value := range s.Params {
		fixed[name] = value
	}
	for _, axis := range s.Grid.Others {
		if name, isParam := axis.Param(); isParam {
			delete(fixed, name)
		}
	}
	return fixed
}

// Unused returns a sentence for each objective and parameter that changes no run of some specs.
func Unused(specs []*Spec) (notes []string) {
	s := specs[0]
	var objectives, params []string
	for _, each := range specs {
		for _, text := range each.Grid.Heuristics {
			h, _ := each.Heuristic(text, each.Params) // it has been checked
			objectives, params = append(objectives, h.Objectives()...), append(params, h.Params...)
		}
	}
	for _, f := range s.formulas() {
		params = append(params, f.Params()...)
	}
	for _, o := range s.objectives {
		if !slices.Contains(objectives, o.name) {
			notes = append(notes, fmt.Sprintf("objective %s does not run, since %s does not name it", o.name, heuristicKey))
		} else if _, err := policy.ParseFormula(o.text, policy.RoomScope, s.Params); err == nil {
			notes = append(notes, fmt.Sprintf("objective %s has no name of the server, so all servers tie; "+
				"to sort the queue, use scheduler.order", o.name))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(s.Params)) {
		if !slices.Contains(params, name) {
			notes = append(notes, fmt.Sprintf("%s.%s has no effect, since no formula that runs names it", paramsSection, name))
		}
	}
	return notes
}
