package spec

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/trace"
)

const whereKey = "workload.where"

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

// The forms of workload.where and workload.skip_jobs. Each value is kept as one
// text, so that it can be an axis and a column.
var (
	aCell          = map[string]any{"type": []string{"string", "number", "boolean"}}
	someCells      = map[string]any{"type": []string{"string", "number", "boolean", "array"}, "items": aCell}
	someConditions = form[string]{orEmpty(parseConditions), map[string]any{
		"type": []string{"object", "string"}, "additionalProperties": someCells,
	}}
	someIDs = form[string]{orEmpty(parseValues), someCells}
)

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

// parseConditions reads {Partition: [a, b], State: c}, or its one spelling as text: Partition=a,b;State=c.
func parseConditions(raw any) (string, error) {
	byColumn, isMapping := asMapping(raw)
	if !isMapping {
		return "", fmt.Errorf("want each column once, with its values, such as {Partition: gpu}; got %s", describe(raw))
	}
	var conditions []string
	var errs []error
	for _, column := range slices.Sorted(maps.Keys(byColumn)) {
		values, err := parseValues(byColumn[column])
		switch {
		case err != nil:
		case values == "" || column == "":
			err = errors.New("want a column and at least one value")
		case strings.ContainsAny(column, ";=") || strings.Contains(values, ";"):
			err = errors.New(`leave ";" and "=" out of a column's name, and write * for ";" in a value`)
		}
		conditions, errs = append(conditions, column+"="+values), append(errs, prefixed(column, err))
	}
	return strings.Join(conditions, ";"), errors.Join(errs...)
}

// Conditions returns what workload.where asks of a row.
func (t Trace) Conditions() (conditions []sheet.Condition) {
	for condition := range strings.SplitSeq(t.Where, ";") {
		if column, values, found := strings.Cut(condition, "="); found {
			conditions = append(conditions, sheet.Condition{Column: column, Values: strings.Split(values, ",")})
		}
	}
	return conditions
}
