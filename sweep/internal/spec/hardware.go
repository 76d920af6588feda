package spec

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/suggest"
)

const paperServersOfEachType = 10

// applicationColumns are the fields of an entry in the list of applications, and the columns of a table of them.
var applicationColumns = []sheet.Column{
	{Name: "application", Required: true}, {Name: "type", Aliases: []string{"server_type"}},
	numericColumn("runtime_s"), numericColumn("busy_w"),
}

// entry is one element of a list, or one row of a table.
type entry struct {
	*record
	place string
	list  string // the place of the whole list
}

func (e entry) typeName() string {
	name, _ := e.fields["type"].(string)
	return name
}

// entries returns the list that a key holds, or the rows of the file that it names.
func (s *Spec) entries(l *layers, name string, at origin, raw any, columns []sheet.Column) []entry {
	var known []string
	for _, column := range columns {
		known = append(known, column.Name)
	}
	var entries []entry
	list := at.place
	fail := func(err error) { l.failOnce(prefixed(at.place, err)) }
	switch raw := raw.(type) {
	case nil:
		return nil
	case []any:
		for i, element := range raw {
			entries = append(entries, entry{newRecord(element, known...), fmt.Sprintf("%s, entry %d", list, i+1), list})
		}
	case string:
		file := File{Key: name, Name: raw}
		fail(s.locate(file, at))
		rows, warnings, err := sheet.Read(s.Path(file), columns)
		if fail(err); err != nil {
			return nil
		}
		s.tables, s.Warnings = append(s.tables, file), append(s.Warnings, warnings...)
		for _, row := range rows {
			fields := map[string]any{}
			for column, cell := range row.Cells {
				fields[column] = cell
			}
			s.preferUsualWatts(file, fields)
			entries = append(entries, entry{newRecord(fields, known...), fmt.Sprintf("%s:%d", s.Path(file), row.Line), list})
		}
	default:
		fail(errors.New("want a list or the name of a CSV file, got a mapping"))
		return nil
	}
	if len(entries) == 0 {
		fail(errors.New("the list is empty; leave the key out for the paper's"))
	}
	return entries
}

// preferUsualWatts serves a table that has both of a pair, such as one that works busy_w out from full_w.
func (s *Spec) preferUsualWatts(file File, fields map[string]any) {
	for _, name := range otherWatts {
		if fields[name] != nil && fields[inPlaceOf[name]] != nil {
			delete(fields, name)
			note := fmt.Sprintf("%s: ignored %s where %s is given too", s.Path(file), name, inPlaceOf[name])
			if !slices.Contains(s.Warnings, note) {
				s.Warnings = append(s.Warnings, note)
			}
		}
	}
}

// measure works out once what every run asks of the hardware.
func (h *Hardware) measure() {
	for _, t := range h.Servers {
		h.processors += h.Types[t].Processors
	}
	for _, application := range h.Applications {
		for _, t := range h.Servers {
			h.meanDurationS += application.On(h.Types[t]).DurationS
		}
	}
	h.meanDurationS /= float64(len(h.Applications) * len(h.Servers))
	h.paperMix = h.runsAsThePaper()
}

// FirstServer returns hardware of one server, which no key changes.
func (h *Hardware) FirstServer() *Hardware {
	one := *h
	one.Servers, one.draft = h.Servers[:1], nil
	return &one
}

// HasPaperServers reports whether the servers are the paper's fifty, however the spec spells them.
func (h *Hardware) HasPaperServers() bool {
	paper := newDraft("", nil, nil).hardware
	return slices.Equal(h.Types, paper.Types) && slices.Equal(h.Servers, paper.Servers)
}

func sameName(known, name string) bool { return strings.EqualFold(known, strings.TrimSpace(name)) }

// findType returns the type of a name, whatever its letter case.
func findType(types []sim.ServerType, name string) int {
	return slices.IndexFunc(types, func(t sim.ServerType) bool { return sameName(t.Name, name) })
}

// TypeIndex returns the index of a server type, whatever its letter case.
func (h *Hardware) TypeIndex(name string) (int, error) {
	if index := findType(h.Types, name); index >= 0 {
		return index, nil
	}
	return 0, suggest.Unknown("server type", name, h.typeNames())
}

// addServers reads an entry. It returns an error only for a type whose busy_w nothing here gives; the record has the others.
func (h *Hardware) addServers(r *record, applications []entry) (noWatts error) {
	name, count := "", 1
	r.require("type")
	if field(r, "type", parseText, &name); name == "" {
		return nil
	}
	paper := Hardware{Types: sim.PaperServerTypes()}
	known := slices.Concat(h.Types, paper.Types)
	t := paper.Types[0] // whose speed is 1
	t.Name, t.BusyW = strings.TrimSpace(name), 0
	if index := findType(known, name); index >= 0 {
		t = known[index]
	} else if meanW, profiled := meanProfiledW(applications, t.Name); profiled {
		t.BusyW = meanW
	} else if !r.has("busy_w") && !r.has("full_w") {
		_, unknown := paper.TypeIndex(name)
		noWatts = fmt.Errorf("%w A type of your own needs busy_w or full_w", unknown)
	}
	field(r, "count", aServerCount.parse, &count)
	for _, f := range serverFields {
		f.read(r, &t)
	}
	readWatts(r, &t)

	index := findType(h.Types, name)
	if index < 0 && !r.has("boot_w") {
		t.BootW = t.BaseW
	}
	if index < 0 && !r.has("shutdown_w") {
		t.ShutdownW = t.BaseW
	}
	switch {
	case len(h.Servers)+count > MaxServers:
		r.fail("this makes %d servers, and the limit is %d", len(h.Servers)+count, MaxServers)
		return noWatts
	case index < 0:
		index, h.Types = len(h.Types), append(h.Types, t)
	case h.Types[index] != t:
		r.fail("type %q was given other values before; name this one differently", name)
	}
	h.Servers = append(h.Servers, slices.Repeat([]int{index}, count)...)
	return noWatts
}

// meanProfiledW returns the mean of the watts that applications give for a type.
func meanProfiledW(applications []entry, typeName string) (meanW float64, profiled bool) {
	var watts []float64
	for _, e := range applications {
		if busyW, err := parseFinite(e.fields["busy_w"]); err == nil && sameName(typeName, e.typeName()) {
			watts = append(watts, busyW)
		}
	}
	slices.Sort(watts) // so that the order of the rows cannot change the sum
	for _, busyW := range watts {
		meanW += busyW / float64(len(watts))
	}
	return meanW, len(watts) > 0
}
