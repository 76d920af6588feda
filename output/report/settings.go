package report

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output"
)

// settingsTables lists what a manifest says of the sweep's inputs.
func settingsTables(m output.Manifest) []Table {
	tables := []Table{{Caption: "Settings, defaults included", Header: []string{"Key", "Value"}, Rows: settingRows("", m.Spec)}}
	if len(m.Grids) > 0 {
		grids := Table{Caption: "Grids", Header: []string{"Grid", "Axes"}}
		for i, grid := range m.Grids {
			grids.Rows = append(grids.Rows, []Cell{{fmt.Sprint(i + 1), Number}, {Text: flow(grid)}})
		}
		tables = append(tables, grids)
	}
	if len(m.Inputs) > 0 {
		inputs := Table{Caption: "Input files", Header: []string{"Key", "File", "SHA-256", "Jobs"}}
		for _, input := range m.Inputs {
			var counts []string
			for _, reason := range slices.Sorted(maps.Keys(input.Counts)) {
				counts = append(counts, fmt.Sprintf("%s: %d", reason, input.Counts[reason]))
			}
			inputs.Rows = append(inputs.Rows, []Cell{{Text: input.Key}, {Text: input.Path}, {Text: input.SHA256}, {Text: strings.Join(counts, ", ")}})
		}
		tables = append(tables, inputs)
	}
	return tables
}

// settingRows gives a row to each dotted key, and to each item of a list of mappings.
func settingRows(key string, value any) (rows [][]Cell) {
	switch value := value.(type) {
	case map[string]any:
		for _, name := range slices.Sorted(maps.Keys(value)) {
			rows = append(rows, settingRows(strings.TrimPrefix(key+"."+name, "."), value[name])...)
		}
		return rows
	case []any:
		for i, item := range value {
			if _, isMapping := item.(map[string]any); isMapping {
				rows = append(rows, []Cell{{Text: fmt.Sprintf("%s[%d]", key, i)}, {Text: flow(item)}})
			}
		}
		if len(rows) > 0 && len(rows) == len(value) {
			return rows
		}
	}
	return [][]Cell{{{Text: key}, {Text: flow(value)}}}
}

// flow writes a value of the spec on one line, much as YAML would.
func flow(value any) string {
	const mostItems = 100
	var parts []string
	switch value := value.(type) {
	case string:
		return value
	case map[string]any:
		for _, name := range slices.Sorted(maps.Keys(value)) {
			parts = append(parts, name+": "+flow(value[name]))
		}
		return "{" + strings.Join(parts, ", ") + "}"
	case []any:
		for _, item := range value[:min(len(value), mostItems)] {
			parts = append(parts, flow(item))
		}
		if len(value) > mostItems {
			parts = append(parts, fmt.Sprintf("and %d more", len(value)-mostItems))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	}
	// JSON keeps 1000000 from becoming 1e+06.
	if text, err := json.Marshal(value); err == nil {
		return string(text)
	}
	return fmt.Sprint(value)
}
