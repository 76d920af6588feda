package spec

import (
	"errors"
	"fmt"
	"slices"

	"github.com/heatsweep/heatsweep/sweep/internal/suggest"
)

// hardwareKey makes an [Axis] of the servers. It is not among keys, since
// hardware has its own decoder and its own part in the identity of runs.
var hardwareKey = &key{
	name: serversKey, effect: OnPlacement,
	store: func(s *Settings, value any) { s.Hardware = value.(*Hardware) },
}

// decodeHardware reads the servers and the applications, once for each value of the servers axis if there is one.
func (s *Spec) decodeHardware(l *layers) {
	applications := s.entries(l, applicationsKey, l.merged.Get(applicationsKey), applicationColumns)
	drafts := s.draftServersAxis(l, applications)
	isAxis := len(drafts) > 0
	if !isAxis {
		drafts = []draft{newDraft("", s.entries(l, serversKey, l.merged.Get(serversKey), serverColumns), applications)}
	}
	var typeNames []string
	for _, d := range drafts {
		typeNames = append(typeNames, d.hardware.TypeNames()...)
	}
	axis := Axis{key: hardwareKey}
	for _, d := range drafts {
		d.finish(l, typeNames)
		axis.Values = append(axis.Values, d.hardware)
	}
	if axis.Apply(&s.Settings, 0); isAxis {
		s.Grid.Others = slices.Insert(s.Grid.Others, 0, axis)
	}
}

// draftServersAxis reads the values of the axis. Each is a file, or a mapping
// with a name, which is also how a manifest holds what the file did.
func (s *Spec) draftServersAxis(l *layers, applications []entry) (drafts []draft) {
	raw := l.merged.Get(serversAxisKey)
	values, isList := raw.([]any)
	if !isList && raw != nil {
		values = []any{raw}
	} else if isList && len(values) == 0 {
		l.addErrors(serversAxisKey, errEmptyAxis)
	}
	for _, value := range values {
		name, isFile := value.(string)
		servers, own := value, applications
		if !isFile {
			r := newRecord(value, "name", serversKey, applicationsKey)
			r.require("name", serversKey)
			if field(r, "name", parseText, &name); r.err() != nil {
				l.addErrors(serversAxisKey, errors.New("each value is a file, or a mapping of name and servers"))
				continue
			}
			if servers = r.fields[serversKey]; r.has(applicationsKey) {
				own = s.entries(l, serversAxisKey, r.fields[applicationsKey], applicationColumns)
			}
		}
		if !slices.ContainsFunc(drafts, func(d draft) bool { return d.hardware.Name == name }) {
			drafts = append(drafts, newDraft(name, s.entries(l, serversAxisKey, servers, serverColumns), own))
		} else if !isFile {
			l.addErrors(serversAxisKey, fmt.Errorf("two values are named %q", name))
		}
	}
	return drafts
}

// draft is hardware that has its servers, and not yet its applications.
type draft struct {
	hardware              *Hardware
	servers, applications []entry
}

func newDraft(name string, servers, applications []entry) draft {
	h := &Hardware{Name: name}
	for _, e := range servers {
		h.addServers(e.record, applications)
	}
	if len(h.Servers) == 0 {
		h.usePaperServers()
	}
	return draft{h, servers, applications}
}

// finish adds the applications, and reports what is wrong. A profile may be for
// any of typeNames, since all values of the axis share one list of applications.
func (d draft) finish(l *layers, typeNames []string) {
	for _, e := range d.applications {
		d.hardware.addApplication(e.record, typeNames)
	}
	for _, e := range slices.Concat(d.servers, d.applications) {
		if err := e.err(); err != nil {
			l.addOnce(prefixed(e.place, err))
			e.errs = nil
		}
	}
	if err := d.hardware.completeApplications(); err != nil {
		l.addOnce(prefixed(l.origins[applicationsKey].place+": "+applicationsKey, err))
	}
	d.hardware.measure()
}

func (l *layers) addOnce(err error) {
	if !slices.ContainsFunc(l.errs, func(known error) bool { return known.Error() == err.Error() }) {
		l.errs = append(l.errs, err)
	}
}

// profiledType returns the index of the type that a profile is for, or -1 if only other hardware has that type.
func (h *Hardware) profiledType(raw any, typeNames []string) (int, error) {
	name, err := parseText(raw)
	if err == nil && !slices.ContainsFunc(typeNames, func(known string) bool { return sameName(known, name) }) {
		err = suggest.Unknown("server type", name, typeNames)
	}
	return findType(h.Types, name), err
}
