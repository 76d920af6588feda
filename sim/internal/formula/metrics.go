package formula

import (
	"errors"
	"slices"
	"strings"
)

// OfMetrics reads a formula whose only names are those given. It returns those that the
// formula uses, and a function of the values of all, which goroutines may not share.
func OfMetrics(text string, names []string) (value func(values []float64) float64, used []string, err error) {
	var current []float64
	source := source{text: text, scope: Job}
	for i, name := range names {
		source.variables = append(source.variables, ofJob(name, func(*decision) float64 { return current[i] }))
	}
	tree, err := source.parse()
	if err != nil {
		return nil, nil, errors.New(strings.Replace(err.Error(), "names of "+Job.String(), "metrics", 1))
	}
	if source.names("cop") {
		return nil, nil, errors.New("cop needs a room, and the metrics have none")
	}
	root := tree.simplified()
	value = func(values []float64) float64 {
		current = values
		return root.evaluate(nil)
	}
	return value, slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !source.names(name) }), nil
}
