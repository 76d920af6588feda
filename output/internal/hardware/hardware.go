// Package hardware reads the servers that a manifest's spec describes.
package hardware

// All returns each description of hardware: the spec's own, and those that have a name, in its grid or its scenarios.
// Each has "servers" and "applications". The spec is as JSON decodes it.
func All(spec map[string]any) (all []map[string]any) {
	if spec["servers"] != nil {
		all = append(all, spec)
	}
	grid, _ := spec["grid"].(map[string]any)
	all = append(all, Mappings(grid["servers"])...)
	for _, axes := range Mappings(spec["scenarios"]) {
		for _, scenarios := range axes { // there is one
			for _, scenario := range Mappings(scenarios) {
				all = append(all, Mappings(scenario["servers"])...)
			}
		}
	}
	return all
}

// Mappings returns those in a list.
func Mappings(list any) (found []map[string]any) {
	items, _ := list.([]any)
	for _, item := range items {
		if mapping, ok := item.(map[string]any); ok {
			found = append(found, mapping)
		}
	}
	return found
}

// EachNumber visits the numbers in a section of a spec, with their dotted keys.
func EachNumber(key string, tree any, visit func(key string, value float64)) {
	switch tree := tree.(type) {
	case float64:
		visit(key, tree)
	case map[string]any:
		for name, inner := range tree {
			EachNumber(key+"."+name, inner, visit)
		}
	}
}
