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
	{Name: "runtime_s", Numeric: true}, {Name: "busy_w", Numeric: true},
}

// entry is one element of a list, or one row of a table.
type entry struct {
	*record
	place string
}

// entries returns the list that a key holds, or the rows of the file that it names.
func (s *Spec) entries(l *layers, name string, raw any, columns []sheet.Column) []entry {
	var known []string
	for _, column := range columns {
		known = append(known, column.Name)
	}
	var entries []entry
	switch raw := raw.(type) {
	case nil:
		return nil
	case []any:
		for i, element := range raw {
			entries = append(entries, entry{newRecord(element, known...), fmt.Sprintf("%s: %s, entry %d", l.origins[name].place, name, i+1)})
		}
	case string:
		file := File{Key: name, Name: raw}
		rows, warnings, err := sheet.Read(s.Path(file), columns)
		if l.addErrors(name, err); err != nil {
			return nil
		}
		s.tables, s.Warnings = append(s.tables, file), append(s.Warnings, warnings...)
		for _, row := range rows {
			fields := map[string]any{}
			for column, cell := range row.Cells {
				fields[column] = cell
			}
			entries = append(entries, entry{newRecord(fields, known...), fmt.Sprintf("%s:%d", s.Path(file), row.Line)})
		}
	default:
		l.addErrors(name, errors.New("want a list or the name of a CSV file, got a mapping"))
		return nil
	}
	if len(entries) == 0 {
		l.addErrors(name, errors.New("the list is empty; leave the key out for the paper's"))
	}
	return entries
}

func (h *Hardware) usePaperServers() {
	h.Types = sim.PaperServerTypes()
	for i := range len(h.Types) * paperServersOfEachType {
		h.Servers = append(h.Servers, i/paperServersOfEachType)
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
	return 0, suggest.Unknown("server type", name, h.TypeNames())
}

func (h *Hardware) addServers(r *record, applications []entry) {
	name, count := "", 1
	r.require("type")
	if field(r, "type", parseText, &name); name == "" {
		return
	}
	paper := Hardware{Types: sim.PaperServerTypes()}
	known := slices.Concat(h.Types, paper.Types)
	t := paper.Types[0] // whose speed is 1
	t.Name, t.BusyW = strings.TrimSpace(name), 0
	if index := findType(known, name); index >= 0 {
		t = known[index]
	} else if meanW, profiled := meanProfiledW(applications, t.Name); profiled {
		t.BusyW = meanW
	} else if !r.has("busy_w") {
		_, unknown := paper.TypeIndex(name)
		r.errs = append(r.errs, fmt.Errorf("%w A type of your own needs busy_w", unknown))
	}
	field(r, "count", integer(1, MaxServers), &count)
	for _, f := range serverFields {
		f.read(r, &t)
	}

	index := findType(h.Types, name)
	if index < 0 && !r.has("boot_w") {
		t.BootW = t.BaseW
	}
	if index < 0 && !r.has("shutdown_w") {
		t.ShutdownW = t.BaseW
	}
	switch {
	case len(h.Servers)+count > MaxServers:
		r.errs = append(r.errs, fmt.Errorf("this makes %d servers, and the limit is %d", len(h.Servers)+count, MaxServers))
		return
	case index < 0:
		index, h.Types = len(h.Types), append(h.Types, t)
	case h.Types[index] != t:
		r.errs = append(r.errs, fmt.Errorf("type %q was given other values before; name this one differently", name))
	}
	h.Servers = append(h.Servers, slices.Repeat([]int{index}, count)...)
}

// meanProfiledW returns the mean of the watts that applications give for a type.
func meanProfiledW(applications []entry, typeName string) (meanW float64, profiled bool) {
	var watts []float64
	for _, e := range applications {
		name, _ := e.fields["type"].(string)
		if busyW, err := parseFinite(e.fields["busy_w"]); err == nil && strings.EqualFold(strings.TrimSpace(name), typeName) {
			watts = append(watts, busyW)
		}
	}
	slices.Sort(watts) // so that the order of the rows cannot change the sum
	for _, busyW := range watts {
		meanW += busyW / float64(len(watts))
	}
	return meanW, len(watts) > 0
}
