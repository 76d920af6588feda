package spec

import (
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sweep/internal/suggest"
)

func variableOf(name string) string {
	return "HEATSWEEP_" + strings.ToUpper(strings.ReplaceAll(name, ".", "_"))
}

// variableIn returns the name of an entry, which may mark sections with two underscores.
func variableIn(entry string) string {
	variable, _, _ := strings.Cut(entry, "=")
	return strings.ReplaceAll(variable, "__", "_")
}

// Variables returns the entries of an environment that are meant for the spec,
// in order. A HEATSWEEP_ variable that names no section is somebody else's.
func Variables(environment []string) []string {
	owners := append(sections(), serversKey, applicationsKey)
	return slices.DeleteFunc(slices.Sorted(slices.Values(environment)), func(entry string) bool {
		_, text, _ := strings.Cut(entry, "=")
		return text == "" || !strings.HasPrefix(entry, "HEATSWEEP_") ||
			!slices.ContainsFunc(owners, func(owner string) bool { return strings.HasPrefix(variableIn(entry)+"_", variableOf(owner)+"_") })
	})
}

// addEnvironment merges HEATSWEEP_ROOM_SCALE and its like.
func (l *layers) addEnvironment(environment []string) {
	for _, entry := range Variables(environment) {
		known := make([]string, len(allKeys))
		for i, name := range allKeys {
			known[i] = variableOf(name)
		}
		variable, text, _ := strings.Cut(entry, "=")
		if i := slices.Index(known, variableIn(entry)); i >= 0 {
			l.addText(variable, allKeys[i], text)
		} else {
			l.errs = append(l.errs, suggest.Unknown("environment variable", variable, known))
		}
	}
}
