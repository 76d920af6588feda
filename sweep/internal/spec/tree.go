package spec

import (
	"maps"
	"reflect"
	"slices"
	"strings"
)

// Tree returns every setting, defaults included, nested as in a spec file. It
// has no grid: see [Spec.GridTree].
func (s *Spec) Tree() map[string]any {
	tree := map[string]any{}
	if s.Grid.values(hardwareKey) == nil {
		tree = s.hardwareTree(s.Settings.Hardware)
	}
	if params := s.fixedParams(); len(params) > 0 {
		tree[paramsSection] = params
	}
	if len(s.objectives) > 0 {
		tree[objectivesSection] = s.objectivesTree()
	}
	if s.NamedAxes() > 0 {
		tree[scenariosSection] = s.scenariosTree()
	}
	for _, k := range slices.Concat(keys, s.serverKeys) {
		if s.own.values(k) != nil {
			continue
		}
		section, path := tree, strings.Split(k.name, ".")
		for _, name := range path[:len(path)-1] {
			if section[name] == nil {
				section[name] = map[string]any{}
			}
			section = section[name].(map[string]any)
		}
		section[path[len(path)-1]] = plain(k.load(&s.Settings))
	}
	return tree
}

// plain returns a setting's value as a spec would give it, and nil for none.
func plain(value any) any {
	value = unwrapped(value)
	switch v := value.(type) {
	case File:
		value = v.Name
	case *Hardware:
		value = v.Name
	case interface{ plain() any }:
		value = v.plain()
	}
	if value == "" {
		return nil
	}
	return value
}

// GridTree returns the section "grid" as a spec would give it.
func (s *Spec) GridTree() map[string]any { return s.gridTree(&s.own, map[*Hardware]bool{}) }

// GridTrees returns [Spec.GridTree], or that of each spec that was joined.
func (s *Spec) GridTrees() (trees []map[string]any) {
	if !s.IsJoined() {
		return []map[string]any{s.GridTree()}
	}
	for _, each := range s.scenarioAxes[0].scenarios {
		g := each.grid
		g.Seeds, g.Others = s.own.Seeds, s.own.Others
		trees = append(trees, s.gridTree(&g, map[*Hardware]bool{}))
	}
	return trees
}

// gridTree gives only the name of hardware that is listed already.
func (s *Spec) gridTree(g *Grid, listed map[*Hardware]bool) map[string]any {
	tree := map[string]any{"load": g.Loads, "heuristic": g.Heuristics, "fuzzy": g.Fuzzy, "placement": g.Placements}
	maps.DeleteFunc(tree, func(_ string, values any) bool { return reflect.ValueOf(values).IsNil() })
	if g.Seeds != nil {
		tree["seeds"] = g.Seeds.Tree()
	}
	for _, axis := range g.Others {
		values := make([]any, len(axis.Values))
		for i, value := range axis.Values {
			values[i] = plain(value)
			if h, ok := value.(*Hardware); ok && !listed[h] {
				values[i], listed[h] = s.hardwareTree(h), true
			}
		}
		tree[axis.Name()] = values
	}
	return tree
}

func (s *Spec) hardwareTree(h *Hardware) map[string]any {
	h = h.draft.hardware
	tree := map[string]any{serversKey: h.serverList(), applicationsKey: h.applicationList()}
	if len(s.serverKeys) > 0 {
		h.draft.leaveOpen(tree)
	}
	if h.Name != "" {
		tree[nameField] = h.Name
	}
	return tree
}

// leaveOpen takes from the hardware's tree what was worked out from other fields, since keys may change those.
func (d *draft) leaveOpen(tree map[string]any) {
	for _, listed := range tree[serversKey].([]map[string]any) {
		given := d.entriesOf(listed["type"].(string))[0]
		for _, name := range []string{"boot_w", "shutdown_w"} {
			if !given.has(name) {
				delete(listed, name)
			}
		}
		if given.has("full_w") || !given.has("busy_w") && d.noWatts != nil {
			delete(listed, "busy_w")
		}
		if given.has("full_w") {
			listed["full_w"], _ = parseFinite(given.fields["full_w"])
		}
	}
	var applications []map[string]any
	for _, e := range d.applications {
		given := maps.Clone(e.fields)
		for _, name := range []string{"runtime_s", "busy_w"} {
			if e.has(name) {
				given[name], _ = parseFinite(withSeconds(name, given[name]))
			}
		}
		applications = append(applications, given)
	}
	tree[applicationsKey] = applications
}

func (h *Hardware) serverList() []map[string]any {
	var list []map[string]any
	for from, to := 0, 0; from < len(h.Servers); from = to {
		for to < len(h.Servers) && h.Servers[to] == h.Servers[from] {
			to++
		}
		t := h.Types[h.Servers[from]]
		entry := map[string]any{"type": t.Name, "count": to - from}
		for _, f := range serverFields {
			entry[f.name] = f.load(&t)
		}
		list = append(list, entry)
	}
	return list
}

func (h *Hardware) applicationList() []map[string]any {
	var list []map[string]any
	for _, application := range h.Applications {
		list = append(list, map[string]any{"application": application.Name, "runtime_s": application.RuntimeS})
		for _, t := range h.Types {
			if profile, ok := application.Profiles[t.Name]; ok {
				list = append(list, map[string]any{
					"application": application.Name, "type": t.Name,
					"runtime_s": profile.DurationS, "busy_w": profile.BusyW,
				})
			}
		}
	}
	return list
}
