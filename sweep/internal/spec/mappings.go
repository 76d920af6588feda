package spec

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/trace"
)

// mappingKeyOf returns the key that a path such as workload.where.Partition gives one entry of, or "".
func mappingKeyOf(path string) string {
	if strings.HasPrefix(path, trace.ValuesKey+".") {
		return trace.ValuesKey
	}
	if name, _, found := strings.Cut(path, "where."); found && slices.Contains(Keys(), name+"where") {
		return name + "where"
	}
	return ""
}

// These forms keep a list or a mapping as one text, so that it can be an axis and a column.
var (
	aCell     = map[string]any{"type": []string{"string", "number", "boolean"}}
	someCells = map[string]any{"type": []string{"string", "number", "boolean", "array"}, "items": aCell}
	aColumn   = map[string]any{"type": []string{"string", "integer"}}

	someIDs        = form[string]{orEmpty(parseValues), someCells}
	someConditions = aMapping("each column once, with its values, such as {Partition: gpu}", someCells, parseCondition)
	someValues     = aMapping("each name once, with its column, such as {use: cpu_usage}", aColumn, parseJobValue)
)

// aMapping reads {b: 2, a: 1}, or its one spelling as text: a=1;b=2. It leaves out an entry that parses to nothing.
func aMapping(want string, entrySchema map[string]any, parseEntry func(name string, raw any) (string, error)) form[string] {
	schema := map[string]any{"type": []string{"object", "string"}, "additionalProperties": entrySchema}
	return form[string]{schema: schema, parse: orEmpty(func(raw any) (string, error) {
		mapping, isMapping := asMapping(raw)
		if !isMapping {
			return "", fmt.Errorf("want %s; got %s", want, describe(raw))
		}
		var entries []string
		var errs []error
		for _, name := range slices.Sorted(maps.Keys(mapping)) {
			value, err := parseEntry(name, mapping[name])
			if value != "" {
				entries = append(entries, name+"="+value)
			}
			errs = append(errs, prefixed(name, err))
		}
		return strings.Join(entries, ";"), errors.Join(errs...)
	})}
}

// parseCondition reads the values that a column may have.
func parseCondition(column string, raw any) (string, error) {
	values, err := parseValues(raw)
	switch {
	case err != nil:
	case values == "" || column == "":
		err = errors.New("want a column and at least one value")
	case strings.ContainsAny(column, ";=") || strings.Contains(values, ";"):
		err = errors.New(`leave ";" and "=" out of a column's name, and write * for ";" in a value`)
	}
	return values, err
}

// parseJobValue reads the column that a name of workload.values stands for.
func parseJobValue(name string, raw any) (string, error) {
	if raw == nil { // a later source has taken it out
		return "", nil
	}
	column, err := parseText(raw)
	if strings.Contains(column, ";") {
		err = errors.New(`want the name of a column, without any ";" that it has`)
	}
	return strings.TrimSpace(column), cmp.Or(err, checkParam(name), policy.CheckValue(name))
}

// parseValues reads a list, or one text with commas, and joins its values by commas in one order.
func parseValues(raw any) (string, error) {
	texts, err := parseTexts(raw)
	var values []string
	for value := range strings.SplitSeq(strings.Join(texts, ","), ",") {
		if value = strings.TrimSpace(value); value != "" {
			values = append(values, value)
		}
	}
	slices.Sort(values)
	return strings.Join(slices.Compact(values), ","), err
}

// asMapping returns a mapping, which may be spelled a=1;b=2.
func asMapping(raw any) (_ map[string]any, isMapping bool) {
	if mapping, isMapping := raw.(map[string]any); isMapping {
		return mapping, true
	}
	text, _ := raw.(string)
	mapping := map[string]any{}
	for entry := range strings.SplitSeq(text, ";") {
		name, value, found := strings.Cut(entry, "=")
		if _, repeated := mapping[strings.TrimSpace(name)]; !found || repeated {
			return nil, false
		}
		mapping[strings.TrimSpace(name)] = value
	}
	return mapping, true
}

// conditionsIn returns what a value of the form someConditions asks of a row.
func conditionsIn(text string) (conditions []sheet.Condition) {
	for condition := range strings.SplitSeq(text, ";") {
		if column, values, found := strings.Cut(condition, "="); found {
			conditions = append(conditions, sheet.Condition{Column: column, Values: strings.Split(values, ",")})
		}
	}
	return conditions
}

// valuesIn returns the columns that a value of the form someValues asks for.
func valuesIn(text string) (values []trace.Value) {
	for value := range strings.SplitSeq(text, ";") {
		if name, column, found := strings.Cut(value, "="); found {
			values = append(values, trace.Value{Name: name, Column: column})
		}
	}
	return values
}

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
