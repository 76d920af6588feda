package spec

import (
	"fmt"
	"reflect"
	"strings"
)

// Tree returns every setting, defaults included, nested as in a spec file. It
// has no grid: see [Grid.Tree].
func (s *Spec) Tree() map[string]any {
	tree := map[string]any{serversKey: s.Hardware.serverList(), applicationsKey: s.Hardware.applicationList()}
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
	if file, ok := value.(File); ok {
		value = file.Name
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
		}
		tree[axis.Name()] = values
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
		list = append(list, map[string]any{
			"type": t.Name, "count": to - from, "processors": t.Processors, "base_w": t.BaseW, "speed": t.Speed, "busy_w": t.BusyW,
		})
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

// Meaning returns a text that is equal for equal hardware. Finished runs are
// known by a hash of it, so its form must not change.
func (h *Hardware) Meaning() string {
	var text strings.Builder
	for _, t := range h.Types {
		fmt.Fprintf(&text, "type %q %d %v %v %v\n", t.Name, t.Processors, t.BaseW, t.Speed, t.BusyW)
	}
	fmt.Fprintln(&text, "servers", h.Servers)
	for _, application := range h.Applications {
		fmt.Fprintf(&text, "application %q %v", application.Name, application.RuntimeS)
		for _, t := range h.Types {
			profile := application.On(t)
			fmt.Fprintf(&text, " %v %v", profile.DurationS, profile.BusyW)
		}
		fmt.Fprintln(&text)
	}
	return text.String()
}

// AppendMeaning appends a text that is equal for settings that are equal in
// every key that has at least the given effect. A file stands as its hash.
// Finished runs are known by a hash of it, so its form must not change.
func (s *Settings) AppendMeaning(text []byte, least Effect, hashes map[File]string) []byte {
	for _, k := range keys {
		if k.effect < least || (k.applies != nil && !k.applies(s)) {
			continue
		}
		value := k.load(s)
		if reflect.DeepEqual(value, k.fallback) {
			continue
		}
		if file, ok := value.(File); ok {
			value = hashes[file]
		}
		text = fmt.Appendf(text, "%s=%v\n", k.name, value)
	}
	return text
}

// Idle returns the keys that the spec sets although, given the others, they
// have no effect. The layout of a matrix from a file still serves its pictures.
func (s *Spec) Idle() []string {
	settings := s.Settings
	for _, axis := range s.Grid.Others {
		if _, isFile := axis.Values[0].(File); isFile {
			axis.Apply(&settings, 0)
		} else if axis.Name() == "room.matrix_kind" {
			settings.Room.Heat.Kind = CrossInterference
		}
	}
	var names []string
	for _, k := range keys {
		_, isAxis := s.Grid.axis(k)
		isLayout := k.name == "room.rows" || k.name == "room.racks" || k.name == "room.height"
		if k.applies != nil && !isLayout && !k.applies(&settings) && (isAxis || k.load(&settings) != k.fallback) {
			names = append(names, k.name)
		}
	}
	return names
}
