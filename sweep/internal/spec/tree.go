package spec

import "strings"

// Tree returns every setting, defaults included, nested as in a spec file. It
// has no grid: see [Grid.Tree].
func (s *Spec) Tree() map[string]any {
	tree := map[string]any{}
	if _, isAxis := s.Grid.axis(hardwareKey); !isAxis {
		tree = s.Settings.Hardware.tree()
	}
	if params := s.fixedParams(); len(params) > 0 {
		tree[paramsSection] = params
	}
	if len(s.objectives) > 0 {
		tree[objectivesSection] = s.objectivesTree()
	}
	for _, k := range keys {
		if _, isAxis := s.Grid.axis(k); isAxis {
			continue
		}
		section, path := tree, strings.Split(k.name, ".")
		for _, name := range path[:len(path)-1] {
			if section[name] == nil {
				section[name] = map[string]any{}
			}
			section = section[name].(map[string]any)
		}
		section[path[len(path)-1]] = Plain(k.load(&s.Settings))
	}
	return tree
}

// Plain returns a setting's value as a spec would give it, and nil for none.
func Plain(value any) any {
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

// Tree returns the grid as a spec would give it.
func (g *Grid) Tree() map[string]any {
	tree := map[string]any{"heuristic": g.Heuristics, "fuzzy": g.Fuzzy, "placement": g.Placements, "seeds": g.Seeds.Tree()}
	if g.Loads != nil {
		tree["load"] = g.Loads
	}
	for _, axis := range g.Others {
		values := make([]any, len(axis.Values))
		for i, value := range axis.Values {
			values[i] = Plain(value)
			if h, ok := value.(*Hardware); ok {
				values[i] = h.tree()
			}
		}
		tree[axis.Name()] = values
	}
	return tree
}

func (h *Hardware) tree() map[string]any {
	tree := map[string]any{serversKey: h.serverList(), applicationsKey: h.applicationList()}
	if h.Name != "" {
		tree["name"] = h.Name
	}
	return tree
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
					"application": application.Name, "type": t.Name, "runtime_s": profile.DurationS, "busy_w": profile.BusyW,
				})
			}
		}
	}
	return list
}
