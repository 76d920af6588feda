package spec

import (
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sweep/internal/suggest"
)

func variableOf(name string) string {
	return "HEATSWEEP_" + strings.ToUpper(strings.NewReplacer(".", "_", "-", "_").Replace(name))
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
		owns := func(owner string) bool { return strings.HasPrefix(variableIn(entry)+"_", variableOf(owner)+"_") }
		return text == "" || !strings.HasPrefix(entry, "HEATSWEEP_") || !slices.ContainsFunc(owners, owns)
	})
}

// addEnvironment merges HEATSWEEP_ROOM_SCALE and its like.
func (l *layers) addEnvironment(environment []string) {
	for _, entry := range Variables(environment) {
		names := slices.Concat(allKeys, []string{scenariosSection}, l.freeKeysFor(variableIn(entry)))
		known := make([]string, len(names))
		for i, name := range names {
			known[i] = variableOf(name)
		}
		variable, text, _ := strings.Cut(entry, "=")
		if i := slices.Index(known, variableIn(entry)); i >= 0 {
			l.addText(variable, names[i], text)
		} else {
			l.errs = append(l.errs, suggest.Unknown("environment variable", variable, known))
		}
	}
}

// freeKeysFor returns the types' fields, axes of scenarios, parameters and objectives that a variable could mean:
// those that the spec has, and last a new one, in lower case.
func (l *layers) freeKeysFor(variable string) (names []string) {
	for _, section := range []string{serverPrefix, gridPrefix + serverPrefix} {
		rest, inSection := strings.CutPrefix(variable, variableOf(section))
		for _, f := range givenServerFields {
			if typeName, isField := strings.CutSuffix(strings.ToLower(rest), "_"+f.name); inSection && isField {
				names = append(names, section+typeName+"."+f.name)
			}
		}
	}
	if rest, inSection := strings.CutPrefix(variable, variableOf(scenariosPrefix)); inSection {
		for _, axis := range l.scenarios {
			names = append(names, axis.path())
		}
		names = append(names, scenariosPrefix+strings.ToLower(rest))
	}
	for _, section := range freeSections {
		rest, inSection := strings.CutPrefix(variable, variableOf(section)+"_")
		if !inSection || rest == "" {
			continue
		}
		given := slices.Concat(l.namesIn(paramsSection), l.namesIn(paramAxesSection))
		if section == objectivesSection {
			given, rest = l.namesIn(section), strings.ReplaceAll(rest, "_", "-")
		}
		for _, name := range append(given, strings.ToLower(rest)) {
			names = append(names, section+"."+name)
		}
	}
	return names
}
