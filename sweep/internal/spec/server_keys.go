package spec

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sweep/internal/suggest"
)

// The keys server.FIELD and server.TYPE.FIELD change the servers in use, just as
// editing their list would. So they have no part of their own in the identity of runs.
const serverPrefix = "server."

// serverChange is the value of such a key.
type serverChange struct {
	key      string
	typeName string // empty for every type
	field    string
	value    any
	text     string // of the value
}

// splitServerKey returns the type and the field that a key names.
func splitServerKey(name string) (typeName string, f *serverField) {
	rest, inSection := strings.CutPrefix(name, serverPrefix)
	end := strings.LastIndexByte(rest, '.')
	i := slices.IndexFunc(givenServerFields, func(f serverField) bool { return f.name == rest[end+1:] })
	if !inSection || i < 0 || end == 0 {
		return "", nil
	}
	return rest[:max(end, 0)], &givenServerFields[i]
}

func isServerKey(name string) bool {
	_, f := splitServerKey(name)
	return f != nil
}

func unknownServerField(name string) error {
	field := name[strings.LastIndexByte(name, '.')+1:]
	return fmt.Errorf("%s: %w", name, suggest.Unknown("field", field, namesOf(givenServerFields)))
}

func newServerKey(name string) *key {
	typeName, f := splitServerKey(name)
	isOwn := func(c serverChange) bool { return c.key == name }
	k := &key{name: name, meaning: f.meaning, schema: f.schema, parse: f.parse, role: f.role, effect: OnPlacement}
	if f.applies != nil {
		k.effect = OnRuns
	}
	k.store = func(s *Settings, value any) {
		s.serverChanges = slices.DeleteFunc(slices.Clone(s.serverChanges), isOwn)
		if value != nil {
			s.serverChanges = append(s.serverChanges, serverChange{name, typeName, f.name, value, fmt.Sprint(value)})
		}
	}
	k.load = func(s *Settings) any {
		if i := slices.IndexFunc(s.serverChanges, isOwn); i >= 0 {
			return s.serverChanges[i].value
		}
		return nil
	}
	return k
}

var keysOfEveryType = serverKeysUnder(serverPrefix)

func serverKeysUnder(prefix string) (all []*key) {
	for _, f := range givenServerFields {
		all = append(all, newServerKey(prefix+f.name))
	}
	return all
}

// namesType lets an underscore stand for a hyphen, which an environment variable cannot have.
func namesType(inKey, typeName string) bool {
	return inKey == "" || sameName(inKey, typeName) || sameName(inKey, strings.ReplaceAll(typeName, "-", "_"))
}

// checkServerKeys reports the keys for a type that no servers have.
func (s *Spec) checkServerKeys(l *layers, typeNames []string) {
	for _, k := range s.serverKeys {
		inKey, _ := splitServerKey(k.name)
		if !slices.ContainsFunc(typeNames, func(name string) bool { return namesType(inKey, name) }) {
			l.failKey(k.name, suggest.Unknown("server type", inKey, typeNames))
		}
	}
}

func givesWatts(k *key) bool {
	return strings.HasSuffix(k.name, ".busy_w") || strings.HasSuffix(k.name, ".full_w")
}

// changeServers gives the settings the hardware that their keys under "server" make.
func (s *Settings) changeServers() (err error) {
	if d := s.Hardware.draft; d != nil {
		s.Hardware, err = d.changed(s.serverChanges)
	}
	return err
}

// changed returns the hardware as its entries give it, once the changes are made to them.
func (d *draft) changed(changes []serverChange) (*Hardware, error) {
	if len(changes) == 0 || d.isWrong {
		return d.hardware, d.noWatts
	}
	text := make([]byte, 0, 256)
	for _, c := range changes {
		text = append(append(append(append(text, c.key...), '='), c.text...), ' ')
	}
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if h := d.variants[string(text)]; h != nil {
		return h, nil
	}
	if len(d.variants) == maxHardware {
		return d.hardware, fmt.Errorf("the keys under server make over the limit of %d kinds of hardware", maxHardware)
	}
	// A key for one type goes over that for all.
	changes = slices.SortedFunc(slices.Values(changes), func(a, b serverChange) int {
		return cmp.Or(cmp.Compare(a.typeName, b.typeName), cmp.Compare(a.key, b.key))
	})
	servers := make([]entry, len(d.servers))
	for i, e := range d.servers {
		servers[i] = d.changedEntry(e, changes)
	}
	other := newDraft(d.hardware.Name, servers, d.applications)
	if err := errors.Join(other.noWatts, other.finish(d.typeNames)); err != nil {
		return d.hardware, err
	}
	h := other.hardware
	h.draft = d
	h.shareWith(d.hardware)
	d.variants[string(text)] = h
	return h, nil
}

func (d *draft) changedEntry(e entry, changes []serverChange) entry {
	typeName, r := strings.TrimSpace(e.typeName()), &record{fields: maps.Clone(e.fields)}
	var made []string
	for _, c := range changes {
		if !namesType(c.typeName, typeName) {
			continue
		}
		made, r.fields[c.field] = append(made, c.key+" = "+c.text), c.text
		// If both of a pair are set for the same types, both stay, and are refused.
		isPair := func(o serverChange) bool { return o.typeName == c.typeName && o.field == inPlaceOf[c.field] }
		if !slices.ContainsFunc(changes, isPair) {
			delete(r.fields, inPlaceOf[c.field])
		}
		if c.field == "count" && len(d.entriesOf(typeName)) > 1 {
			r.fail("the type has several entries, so it has no one count; list it once")
		}
	}
	if made == nil {
		return entry{record: r, place: e.place}
	}
	return entry{record: r, place: "with " + strings.Join(made, " and ") + ", type " + strconv.Quote(typeName)}
}

// valueOf returns what all the types that a key under "server" names have in its field, or nil if they differ.
func (h *Hardware) valueOf(name string) any {
	inKey, f := splitServerKey(name)
	var values []any
	for i, t := range h.Types {
		switch {
		case f == nil || !namesType(inKey, t.Name):
		case f.name == "count":
			ofType := slices.DeleteFunc(slices.Clone(h.Servers), func(other int) bool { return other != i })
			values = append(values, len(ofType))
		case f.name == "idle_w":
			values = append(values, t.BaseW)
		case f.name == "full_w":
			values = append(values, toDigits(t.BaseW+float64(t.BusyW*float64(t.Processors)), 12))
		default:
			values = append(values, f.load(&t))
		}
	}
	if values = Distinct(values); len(values) != 1 {
		return nil
	}
	return values[0]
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
