package output

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
)

// IsCondition reports whether an axis, named as its column is, is something that the user
// meets or assumes. Any other is a choice. Only grid points with equal conditions compete.
//
// The servers are a condition if the sweep assumes two things of one type. Whether
// they were all given the same jobs shows only in the runs.
func (m *Manifest) IsCondition(axis string) bool {
	switch {
	case axis == "servers":
		return describesATypeTwice(m.Spec["grid"])
	case m.Conditions == nil:
		return wasCondition(axis)
	}
	return slices.Contains(m.Conditions, axis)
}

// wasCondition stands for [Manifest.Conditions] in formats 1 and 2. It needs no later key.
func wasCondition(axis string) bool {
	section, _, _ := strings.Cut(axis, ".")
	return slices.Contains([]string{"load", "workload", "electricity", "room"}, section) && axis != "room.redline_c" ||
		axis == "power.alpha" || axis == "power.beta"
}

// describesATypeTwice reports whether two values of a grid's servers give other watts, speeds
// or times to the same type of server or application. Types with other processors are other servers.
func describesATypeTwice(grid any) bool {
	var axis struct {
		Servers []struct{ Servers, Applications []map[string]any }
	}
	if encoded, err := json.Marshal(grid); err != nil || json.Unmarshal(encoded, &axis) != nil {
		return false
	}
	described := map[string]string{}
	for _, hardware := range axis.Servers {
		processors := map[any]any{}
		for _, entry := range slices.Concat(hardware.Servers, hardware.Applications) {
			if entry["application"] == nil {
				processors[entry["type"]] = entry["processors"]
			}
			delete(entry, "count")
			name, numbers := fmt.Sprintln(entry["application"], entry["type"], processors[entry["type"]]), fmt.Sprint(entry)
			if earlier, seen := described[name]; seen && earlier != numbers {
				return true
			}
			described[name] = numbers
		}
	}
	return false
}
