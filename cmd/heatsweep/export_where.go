package main

import (
	"errors"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/output/table"
)

// runWhere returns the run_id of the one run that meets every AXIS=VALUE.
func runWhere(dir string, conditions []string) (runID string, err error) {
	runs, err := table.Open(filepath.Join(dir, "runs.parquet"))
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, runs.Close()) }()
	names := mapped(runs.Columns(), func(c table.Column) string { return c.Name })
	names = names[:max(slices.Index(names, "jobs"), 1)] // run_id and the axes
	wanted := make([]string, len(names))
	for _, condition := range conditions {
		name, value, _ := strings.Cut(condition, "=")
		axis := slices.Index(names, name)
		if axis < 1 || value == "" || wanted[axis] != "" {
			return "", usagef("--where %q: want AXIS=VALUE, once for each of %s", condition, strings.Join(names[1:], ", "))
		}
		wanted[axis] = value
	}
	var first []table.Value
	for row, err := range runs.Rows() {
		switch {
		case err != nil:
			return "", err
		case !slices.EqualFunc(row[:len(names)], wanted, isWanted):
		case first == nil:
			first = slices.Clone(row)
		case row[0] != first[0]:
			axis := 1
			for axis < len(names)-1 && row[axis] == first[axis] {
				axis++
			}
			return "", usagef("several runs match; choose one, as with --where %s=%s", names[axis], first[axis])
		}
	}
	if first == nil {
		return "", usagef("no run has %s; --table runs lists them", strings.Join(conditions, " and "))
	}
	return first[0].Text(), nil
}

// isWanted takes any value for "", and compares numbers as numbers.
func isWanted(value table.Value, wanted string) bool {
	number, errValue := strconv.ParseFloat(value.String(), 64)
	wantedNumber, errWanted := strconv.ParseFloat(wanted, 64)
	return wanted == "" || value.String() == wanted || errValue == nil && errWanted == nil && number == wantedNumber
}
