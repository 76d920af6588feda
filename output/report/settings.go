package report

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/internal/hardware"
)

// settingsTables lists what a manifest says of the sweep's inputs.
func settingsTables(m output.Manifest) []Table {
	spec := maps.Clone(m.Spec)
	delete(spec, "scenarios")
	rows, lists := settingRows("", spec)
	for _, axis := range hardware.Mappings(m.Spec["scenarios"]) {
		for _, name := range slices.Sorted(maps.Keys(axis)) {
			all, _ := axis[name].([]any)
			cut := either(len(all) > mostRows, fmt.Sprintf(": the first %d of %d", mostRows, len(all)), "")
			if t := listTable("scenarios."+name+cut, all[:min(len(all), mostRows)]); len(t.Header) > 0 {
				lists = append(lists, t)
			}
		}
	}
	tables := []Table{{Caption: "Settings, defaults included", Header: []string{"Key", "Value"}, Rows: rows}}
	tables = append(tables, lists...)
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
			inputs.Rows = append(inputs.Rows, []Cell{
				{input.Key, Name}, {Text: input.Path}, {Text: input.SHA256}, {Text: strings.Join(counts, ", ")},
			})
		}
		tables = append(tables, inputs)
	}
	return tables
}

// settingRows gives a row to each dotted key, but a table of its own to a list
// of mappings, such as the servers.
func settingRows(key string, value any) (rows [][]Cell, lists []Table) {
	if mapping, ok := value.(map[string]any); ok {
		for _, name := range slices.Sorted(maps.Keys(mapping)) {
			moreRows, moreLists := settingRows(strings.TrimPrefix(key+"."+name, "."), mapping[name])
			rows, lists = append(rows, moreRows...), append(lists, moreLists...)
		}
		return rows, lists
	}
	if items, ok := value.([]any); ok {
		if list := listTable(key, items); len(list.Header) > 0 {
			return nil, []Table{list}
		}
	}
	return [][]Cell{{{key, Name}, {Text: flow(value)}}}, nil
}

// listTable has a column for each key of the items, and none unless all are mappings.
func listTable(caption string, items []any) Table {
	names := map[string]any{}
	for _, item := range items {
		mapping, ok := item.(map[string]any)
		if !ok {
			return Table{}
		}
		maps.Copy(names, mapping)
	}
	t := Table{Caption: caption, Header: slices.Sorted(maps.Keys(names)), Folded: len(items) > mostOpenRows}
	// What names an item goes before what measures it.
	isText := func(name string) bool { _, ok := names[name].(string); return ok }
	slices.SortStableFunc(t.Header, func(p, q string) int {
		return cmp.Or(falseFirst(p != "name", q != "name"), falseFirst(!isText(p), !isText(q)))
	})
	for _, item := range items {
		row := make([]Cell, len(t.Header))
		for i, name := range t.Header {
			if value, ok := item.(map[string]any)[name]; ok {
				row[i] = Cell{flow(value), Name}
			}
		}
		t.Rows = append(t.Rows, row)
	}
	return t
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
		parts = mapped(value[:min(len(value), mostItems)], flow)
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
