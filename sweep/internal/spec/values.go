package spec

import (
	"fmt"
	"maps"
	"slices"

	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sweep/internal/input/trace"
)

// HasValue reports whether the jobs have a value of that name.
func (s *Settings) HasValue(name string) bool {
	values, _ := asMapping(s.Workload.Trace.OwnValues)
	return s.HasTrace() && values[name] != nil
}

// findValueNames notes every name that workload.values has in some run, before any formula is read.
func (s *Spec) findValueNames(l *layers) {
	given := []any{l.merged.Get(trace.ValuesKey), l.merged.Get(gridPrefix + trace.ValuesKey)}
	for _, axis := range l.scenarios {
		for _, each := range axis.scenarios {
			given = append(given, each.get(trace.ValuesKey))
		}
	}
	names := map[string]bool{}
	for len(given) > 0 {
		list, _ := given[0].([]any)
		byName, _ := asMapping(given[0])
		for name, column := range byName {
			names[name] = names[name] || column != nil && policy.CheckValue(name) == nil // the key reports any other
		}
		given = append(given[1:], list...)
	}
	for _, name := range slices.Sorted(maps.Keys(names)) {
		if _, isParam := s.Params[name]; isParam && names[name] {
			l.failKey(trace.ValuesKey, fmt.Errorf("%q is already the name of a parameter", name))
		} else if names[name] {
			s.ValueNames = append(s.ValueNames, name)
		}
	}
}
