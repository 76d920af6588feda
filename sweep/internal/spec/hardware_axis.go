package spec

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/heatsweep/heatsweep/sim"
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
		drafts = []*draft{newDraft("", s.entries(l, serversKey, l.merged.Get(serversKey), serverColumns), applications)}
	}
	var typeNames []string
	for _, d := range drafts {
		typeNames = append(typeNames, d.hardware.TypeNames()...)
	}
	s.checkServerKeys(l, typeNames)
	axis := Axis{key: hardwareKey}
	for _, d := range drafts {
		if !slices.ContainsFunc(s.serverKeys(), givesWatts) {
			l.addOnce(d.noWatts)
			d.noWatts = nil
		}
		l.addOnce(d.finish(typeNames))
		axis.Values = append(axis.Values, d.hardware)
	}
	if axis.Apply(&s.Settings, 0); isAxis {
		s.Grid.Others = slices.Insert(s.Grid.Others, 0, axis)
	}
	_ = s.Settings.changeServers() // the plan reports what is wrong in the runs that it has
}

// draftServersAxis reads the values of the axis. Each is a file, or a mapping
// with a name, which is also how a manifest holds what the file did.
func (s *Spec) draftServersAxis(l *layers, applications []entry) (drafts []*draft) {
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
		if !slices.ContainsFunc(drafts, func(d *draft) bool { return d.hardware.Name == name }) {
			drafts = append(drafts, newDraft(name, s.entries(l, serversAxisKey, servers, serverColumns), own))
		} else if !isFile {
			l.addErrors(serversAxisKey, fmt.Errorf("two values are named %q", name))
		}
	}
	return drafts
}

// draft is hardware with the entries that describe it.
type draft struct {
	hardware              *Hardware
	servers, applications []entry
	typeNames             []string // those of all the sweep's hardware
	isWrong               bool
	noWatts               error // for types whose watts a key under "server" must give
	variants              variants
}

// newDraft adds the servers, and not yet the applications.
func newDraft(name string, servers, applications []entry) *draft {
	d := &draft{servers: servers, applications: applications, variants: variants{byChanges: map[string]*Hardware{}}}
	d.hardware = &Hardware{Name: name, draft: d}
	for _, e := range servers {
		d.noWatts = errors.Join(d.noWatts, prefixed(e.place, d.hardware.addServers(e.record, applications)))
	}
	if len(d.hardware.Servers) == 0 {
		for _, t := range sim.PaperServerTypes() {
			r := &record{fields: map[string]any{"type": t.Name, "count": strconv.Itoa(paperServersOfEachType)}}
			_ = d.hardware.addServers(r, nil)
			d.servers = append(d.servers, entry{record: r})
		}
	}
	return d
}

// finish adds the applications, and returns what is wrong. A profile may be for
// any of typeNames, since all values of the axis share one list of applications.
func (d *draft) finish(typeNames []string) error {
	d.typeNames = typeNames
	var errs []error
	for _, e := range d.servers {
		errs = append(errs, prefixed(e.place, e.err()))
	}
	for _, e := range d.applications {
		r := &record{fields: e.fields, errs: slices.Clone(e.errs)} // other drafts have the same entry
		d.hardware.addApplication(r, typeNames)
		errs = append(errs, prefixed(e.place, r.err()))
	}
	if err := d.hardware.completeApplications(); err != nil {
		errs = append(errs, prefixed(d.applications[0].list, err))
	}
	d.hardware.measure()
	err := errors.Join(errs...)
	d.isWrong = err != nil
	return err
}

func (d *draft) entriesOf(typeName string) []entry {
	return slices.DeleteFunc(slices.Clone(d.servers), func(e entry) bool { return !sameName(typeName, e.typeName()) })
}

// shareWith saves the memory of what a change has left as it was.
func (h *Hardware) shareWith(other *Hardware) {
	if slices.Equal(h.Servers, other.Servers) {
		h.Servers = other.Servers
	}
	if slices.EqualFunc(h.Applications, other.Applications, func(a, b sim.Application) bool {
		return a.RuntimeS == b.RuntimeS && maps.Equal(a.Profiles, b.Profiles)
	}) {
		h.Applications = other.Applications
	}
}

// addOnce keeps those of some errors that are new.
func (l *layers) addOnce(err error) {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, each := range joined.Unwrap() {
			l.addOnce(each)
		}
	} else if err != nil && !slices.ContainsFunc(l.errs, func(known error) bool { return known.Error() == err.Error() }) {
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
