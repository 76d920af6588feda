package spec

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sweep/internal/input/trace"
)

// someValues is the form of workload.values. It is kept as one text, so that it can be an axis and a column.
var someValues = form[string]{orEmpty(parseJobValues), map[string]any{
	"type": []string{"object", "string"}, "additionalProperties": map[string]any{"type": []string{"string", "integer"}},
}}

// parseJobValues reads {use: cpu_usage, due_s: Deadline}, or its one spelling as text: due_s=Deadline;use=cpu_usage.
func parseJobValues(raw any) (string, error) {
	byName, isMapping := asMapping(raw)
	if !isMapping {
		return "", fmt.Errorf("want each name once, with its column, such as {use: cpu_usage}; got %s", describe(raw))
	}
	var values []string
	var errs []error
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		if byName[name] == nil { // a later source has taken it out
			continue
		}
		column, err := parseText(byName[name])
		if column = strings.TrimSpace(column); err == nil && (column == "" || strings.Contains(column, ";")) {
			err = errors.New(`want the name of a column, without any ";" that it has`)
		}
		err = cmp.Or(err, checkParam(name), policy.CheckValue(name))
		values, errs = append(values, name+"="+column), append(errs, prefixed(name, err))
	}
	return strings.Join(values, ";"), errors.Join(errs...)
}

// Values returns the columns that workload.values asks for.
func (t Trace) Values() (values []trace.Value) {
	for value := range strings.SplitSeq(t.OwnValues, ";") {
		if name, column, found := strings.Cut(value, "="); found {
			values = append(values, trace.Value{Name: name, Column: column})
		}
	}
	return values
}

// HasValue reports whether the jobs have a value of that name.
func (s *Settings) HasValue(name string) bool {
	return s.HasTrace() && slices.ContainsFunc(s.Workload.Trace.Values(), func(v trace.Value) bool { return v.Name == name })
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
			l.addErrors(trace.ValuesKey, fmt.Errorf("%q is already the name of a parameter", name))
		} else if names[name] {
			s.ValueNames = append(s.ValueNames, name)
		}
	}
}
