package spec

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/heatsweep/heatsweep/sim"
)

const paperServersOfEachType = 10

// draft is hardware with the entries that describe it, from which the keys under "server" make other hardware.
type draft struct {
	hardware              *Hardware
	servers, applications []entry
	key                   string   // that gives them
	given                 []any    // the servers and the applications, as they are written
	typeNames             []string // those of all the sweep's hardware
	isWrong               bool
	noWatts               error // for types whose watts a key under "server" must give

	// variants holds that other hardware, by its changes. Each is made once,
	// since what is checked or read for hardware is kept by its address.
	variants map[string]*Hardware
	mutex    sync.Mutex
}

// newDraft adds the servers, and not yet the applications.
func newDraft(name string, servers, applications []entry) *draft {
	d := &draft{servers: servers, applications: applications, variants: map[string]*Hardware{}}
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

// addServers reads an entry. It returns an error only for a type whose busy_w nothing here gives;
// the record has the others.
func (h *Hardware) addServers(r *record, applications []entry) (noWatts error) {
	name, count := "", 1
	r.require("type")
	field(r, "type", parseText, &name)
	if name == "" {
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
