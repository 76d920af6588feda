package spec

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sweep/internal/input/trace"
)

const whereKey = "workload.where"

// whereKeyOf returns the key that a path such as workload.where.Partition gives one condition of, or "".
func whereKeyOf(path string) string {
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
	someConditions = form[string]{parseConditions, map[string]any{
		"type": []string{"object", "string"}, "additionalProperties": someCells,
	}}
	someIDs = form[string]{parseValues, someCells}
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

// parseConditions reads {Partition: [a, b], State: c}, or its one spelling as text: Partition=a,b;State=c.
func parseConditions(raw any) (string, error) {
	byColumn, isMapping := raw.(map[string]any)
	if !isMapping {
		text, _ := raw.(string)
		byColumn = map[string]any{}
		for condition := range strings.SplitSeq(text, ";") {
			column, values, found := strings.Cut(condition, "=")
			if _, repeated := byColumn[strings.TrimSpace(column)]; !found || repeated {
				return "", fmt.Errorf("want each column once, with its values, such as {Partition: gpu}; got %s", describe(raw))
			}
			byColumn[strings.TrimSpace(column)] = values
		}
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
func (t Trace) Conditions() (conditions []trace.Condition) {
	for condition := range strings.SplitSeq(t.Where, ";") {
		if column, values, found := strings.Cut(condition, "="); found {
			conditions = append(conditions, trace.Condition{Column: column, Values: strings.Split(values, ",")})
		}
	}
	return conditions
}
