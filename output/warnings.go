package output

import (
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output/warning"
)

// WarningList returns all that the sweep warned of or assumed, whichever release wrote the manifest.
func (m *Manifest) WarningList() warning.List {
	list := slices.Clone(m.Notices)
	for _, text := range m.Warnings {
		list.Add(kindOfOldWarning(text), text)
	}
	// Older releases listed some warnings only under their file.
	for _, input := range m.Inputs {
		for _, text := range input.Warnings {
			if !slices.ContainsFunc(list, func(w warning.Warning) bool { return strings.Contains(w.Text, text) }) {
				list.Add(warning.Input, input.Path+": "+text)
			}
		}
	}
	return list
}

// kindOfOldWarning knows the words of the releases that recorded no kinds, which can no longer change.
func kindOfOldWarning(text string) warning.Kind {
	switch {
	case strings.HasPrefix(text, "Runs with the same jobs are metered over spans that differ"):
		return warning.UnequalSpans
	case strings.Contains(text, "below the CoP curve's lowest point"):
		return warning.ColdSupply
	}
	return warning.Unknown
}
