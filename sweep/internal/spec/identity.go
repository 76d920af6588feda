package spec

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/heatsweep/heatsweep/sim/thermal"
)

// implied holds, for some keys, the value that a run's identity leaves out. For
// any other key that is the zero value. It stands apart from the defaults, so
// that a default can change and no finished run is taken for another.
//
// Never edit a line. A new key whose default is not zero may get one, with the
// value that gives the results from before the key: then those keep their run_id.
var implied = map[string]any{
	"room.matrix_kind":          "heat-distribution",
	"room.scale":                1.0,
	"room.flow_m3_s":            0.1,
	"room.density_kg_m3":        1.168,
	"room.heat_capacity_j_kg_k": 1004.0,
	"room.redline_c":            25.0,
	"room.cop.a":                0.0068,
	"room.cop.b":                0.0008,
	"room.cop.c":                0.458,
	"workload.hours":            8.0,
	"workload.min_processors":   1,
	"workload.max_processors":   8,
	"workload.resource":         "cpu",
	"workload.release":          "submit",
	"scheduler.ties":            "random",
	"scheduler.queue":           "sjf",
	"power.cap_frequency":       1.0,
}

// impliedValue is also the value of the key in a manifest that is older than the key.
func (k *key) impliedValue() any {
	if value, listed := implied[k.name]; listed {
		return value
	}
	return reflect.Zero(reflect.TypeOf(k.fallback)).Interface()
}

func (k *key) bearsOn(s *Settings, least Effect) bool {
	return k.effect >= least && (k.applies == nil || k.applies(s))
}

// Only returns the settings with the default in every key that [Settings.AppendMeaning]
// passes over, and the CoP that a PUE stands for. Whatever is computed from them can be kept under that meaning.
func (s *Settings) Only(least Effect) *Settings {
	only := *s
	for _, k := range keys {
		if !k.bearsOn(s, least) && !k.arrangesPictures {
			k.store(&only, k.fallback)
		}
	}
	if only.Room.PUE != 0 {
		only.Room.Cooling.CoP = thermal.ConstantPUE(float64(only.Room.PUE))
	}
	return &only
}

// AppendMeaning appends a text that is equal for settings that are equal in every key that
// starts with prefix and has at least the given effect. A file stands as its hash.
// Finished runs are known by a hash of it, so its form must not change.
func (s *Settings) AppendMeaning(text []byte, prefix string, least Effect, hashes map[File]string) []byte {
	for _, k := range keys {
		if !k.bearsOn(s, least) || !strings.HasPrefix(k.name, prefix) {
			continue
		}
		value := k.load(s)
		if reflect.DeepEqual(value, k.impliedValue()) {
			continue
		}
		value = unwrapped(value)
		if file, ok := value.(File); ok {
			value = hashes[file]
		}
		text = fmt.Appendf(text, "%s=%v\n", k.name, value)
	}
	return text
}

// Meaning returns a text that is equal for equal hardware, but for the fields
// that only some settings use. Finished runs are known by a hash of it, so its form must not change.
func (h *Hardware) Meaning() string {
	var text strings.Builder
	for _, t := range h.Types {
		fmt.Fprintf(&text, "type %q", t.Name)
		for _, f := range serverFields {
			if f.applies == nil {
				fmt.Fprint(&text, " ", f.load(&t))
			}
		}
		fmt.Fprintln(&text)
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

// AppendMeaning appends the fields that [Hardware.Meaning] leaves out, if these settings use them.
func (h *Hardware) AppendMeaning(text []byte, s *Settings) []byte {
	for _, f := range serverFields {
		if f.applies == nil || !f.applies(s) {
			continue
		}
		text = fmt.Append(text, "servers.", f.name)
		for _, t := range h.Types {
			text = fmt.Append(text, " ", f.load(&t))
		}
		text = append(text, '\n')
	}
	return text
}
