package spec

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
)

// hardwareKey makes an [Axis] of the servers. It is not among keys, since
// hardware has its own decoder and its own part in the identity of runs.
var hardwareKey = &key{
	name: serversKey, effect: OnPlacement,
	store: func(s *Settings, value any) { s.Hardware = value.(*Hardware) },
	load:  func(s *Settings) any { return s.Hardware },
}

// ownHardwareName is the name of the spec's own list of servers, in a sweep where some scenarios have others.
const ownHardwareName = "default"

// finishHardware reads the spec's own servers, if any run has them, and gives all hardware its applications.
func (s *Spec) finishHardware(l *layers) {
	axis := s.axisSetting(serversKey)
	leavesAlone := func(each scenario) bool { return each.grid.values(hardwareKey) == nil }
	if s.own.values(hardwareKey) == nil && (axis == nil || slices.ContainsFunc(axis.scenarios, leavesAlone)) {
		raw, name := l.merged.Get(serversKey), ""
		if file, _ := raw.(string); axis != nil {
			name = cmp.Or(file, ownHardwareName)
		}
		h, err := s.hardwareNamed(l, name, serversKey, l.originOf(serversKey), raw, nil)
		l.failKey(serversKey, err)
		s.Settings.Hardware = h
		if axis != nil {
			s.own.Others = slices.Insert(s.own.Others, 0, Axis{key: hardwareKey, Values: []any{h}})
		}
	}
	var typeNames []string
	for _, d := range s.drafts {
		typeNames = append(typeNames, d.hardware.typeNames()...)
	}
	typeNames = Distinct(typeNames)
	s.checkServerKeys(l, typeNames)
	for _, d := range s.drafts {
		if !slices.ContainsFunc(s.serverKeys, givesWatts) {
			l.failOnce(d.noWatts)
			d.noWatts = nil
		}
		l.failOnce(d.finish(typeNames))
	}
	s.Settings.Hardware = cmp.Or(s.Settings.Hardware, s.drafts[0].hardware)
	_ = s.Settings.changeServers() // the plan reports what is wrong in the runs that it has
}

// decodeServers reads an axis of hardware. Each value is a file, or a mapping with a name, which is also how
// a manifest holds what the file did. A scenario may list its servers instead, and they take its name.
func (s *Spec) decodeServers(from gridSource) (axis []any) {
	raw := from.get(serversKey)
	values, isList := raw.([]any)
	if entries := mappingsIn(raw); isList && from.scenario != "" && entries != nil && entries[0]["type"] != nil {
		values = []any{map[string]any{nameField: from.scenario, serversKey: raw}}
	} else if !isList && raw != nil {
		values = []any{raw}
	} else if isList && len(values) == 0 {
		from.fail(serversKey, errEmptyAxis)
	}
	for _, value := range values {
		name, isFile := value.(string)
		servers, applications := value, any(nil)
		if !isFile {
			r := newRecord(value, nameField, serversKey, applicationsKey)
			r.require(nameField, serversKey)
			field(r, nameField, parseText, &name)
			if r.err() != nil {
				from.fail(serversKey, errors.New("each value is a file, or a mapping of name and servers"))
				continue
			}
			servers, applications = r.fields[serversKey], r.fields[applicationsKey]
		}
		h, err := s.hardwareNamed(from.layers, name, serversAxisKey, from.origin(serversKey), servers, applications)
		from.fail(serversKey, err)
		axis = append(axis, h)
	}
	return Distinct(axis)
}

// hardwareNamed reads the servers of a name the first time that it is given. Later the name alone will do.
func (s *Spec) hardwareNamed(l *layers, name, key string, at origin, servers, applications any) (*Hardware, error) {
	given := []any{servers, applications}
	if d := l.drafts[name]; d != nil {
		switch isName, isSame := servers == any(name), reflect.DeepEqual(given, d.given); {
		case !isName && !isSame:
			return d.hardware, fmt.Errorf("two values are named %q", name)
		case isName && isSame: // a file, which must be the same one
			return d.hardware, s.locate(File{Key: d.key, Name: name}, at)
		}
		return d.hardware, nil
	}
	own := s.applications
	if applications != nil {
		own = s.entries(l, key, at, applications, applicationColumns)
	}
	d := newDraft(name, s.entries(l, key, at, servers, serverColumns), own)
	d.key, d.given, l.drafts[name], s.drafts = key, given, d, append(s.drafts, d)
	return d.hardware, nil
}
