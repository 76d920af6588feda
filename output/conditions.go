package output

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output/internal/hardware"
)

// IsCondition reports whether an axis, named as its column is, is something that the user
// meets or assumes. Any other is a choice. Only grid points with equal conditions compete.
//
// The servers are a condition if the sweep assumes two things of one type. Whether
// they were all given the same jobs shows only in the runs.
func (m *Manifest) IsCondition(axis string) bool {
	switch {
	case axis == "servers":
		return describesATypeTwice(m.Spec)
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

// describesATypeTwice reports whether two of a spec's lists of servers give other watts, speeds or
// times to the same type of server or application. Types with other processors are other servers.
func describesATypeTwice(spec map[string]any) bool {
	described := map[string]string{}
	for _, each := range hardware.All(spec) {
		processors := map[any]any{}
		for _, entry := range slices.Concat(hardware.Mappings(each["servers"]), hardware.Mappings(each["applications"])) {
			entry = maps.Clone(entry)
			if entry["application"] == nil {
				processors[entry["type"]] = entry["processors"]
			}
			delete(entry, "count")
			name := fmt.Sprintln(entry["application"], entry["type"], processors[entry["type"]])
			numbers := fmt.Sprint(entry)
			if earlier, seen := described[name]; seen && earlier != numbers {
				return true
			}
			described[name] = numbers
		}
	}
	return false
}
