package spec

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/suggest"
)

// applicationColumns are the fields of an entry in the list of applications, and the columns of a table of them.
var applicationColumns = []sheet.Column{
	{Name: "application", Required: true}, {Name: "type", Aliases: []string{"server_type"}},
	numericColumn("runtime_s"), numericColumn("busy_w"),
}

func findApplication(applications []sim.Application, name string) int {
	return slices.IndexFunc(applications, func(a sim.Application) bool { return strings.EqualFold(a.Name, name) })
}

// addApplication reads one entry: an application's time at speed 1, or its profile on one type.
func (h *Hardware) addApplication(r *record, typeNames []string) {
	name := ""
	r.require("application")
	field(r, "application", parseText, &name)
	if name == "" {
		return
	}
	name = strings.TrimSpace(name)
	index := findApplication(h.Applications, name)
	if index < 0 {
		index = len(h.Applications)
		h.Applications = append(h.Applications, sim.Application{Name: name, Profiles: map[string]sim.Profile{}})
	}
	application := &h.Applications[index]
	if !r.has("type") {
		if r.has("busy_w") {
			r.fail("busy_w belongs to a profile on one type of server: give the type")
		} else if r.has("runtime_s") && application.RuntimeS != 0 {
			r.fail("%q already has a run time", name)
		}
		field(r, "runtime_s", parsePositive, &application.RuntimeS)
		return
	}
	typeIndex := -1
	r.require("runtime_s")
	field(r, "type", func(raw any) (int, error) { return h.profiledType(raw, typeNames) }, &typeIndex)
	if typeIndex < 0 {
		return
	}
	t := h.Types[typeIndex]
	if _, repeated := application.Profiles[t.Name]; repeated {
		r.fail("%q already has a profile on %q", name, t.Name)
	}
	profile := sim.Profile{DurationS: 1, BusyW: t.BusyW}
	field(r, "runtime_s", parsePositive, &profile.DurationS)
	field(r, "busy_w", anAmount.parse, &profile.BusyW)
	application.Profiles[t.Name] = profile
}

// completeApplications fills in what the entries left open, from the paper's
// application of the same name or else from the profiles.
func (h *Hardware) completeApplications() error {
	paper := sim.PaperApplications()
	for _, application := range paper {
		maps.DeleteFunc(application.Profiles, func(typeName string, _ sim.Profile) bool {
			return findType(h.Types, typeName) < 0
		})
	}
	if len(h.Applications) == 0 {
		h.Applications = paper
	}
	if len(h.Applications) > maxApplications {
		return fmt.Errorf("there are %d applications, and the limit is %d", len(h.Applications), maxApplications)
	}
	var errs []error
	for i := range h.Applications {
		application := &h.Applications[i]
		if application.RuntimeS != 0 {
			continue
		}
		if index := findApplication(paper, application.Name); index >= 0 {
			profiles := maps.Clone(paper[index].Profiles)
			maps.Copy(profiles, application.Profiles)
			*application = sim.Application{Name: paper[index].Name, RuntimeS: paper[index].RuntimeS, Profiles: profiles}
			continue
		}
		application.RuntimeS = h.impliedRuntimeS(application.Profiles)
		if application.RuntimeS == 0 {
			application.RuntimeS = 1
			errs = append(errs, fmt.Errorf("%q is not one of the paper's, so it needs a runtime_s", application.Name))
		}
	}
	return errors.Join(errs...)
}

// impliedRuntimeS returns the time at speed 1 that follows from the profile on
// the paper's first type, or else on the first that has one, or else 0.
func (h *Hardware) impliedRuntimeS(profiles map[string]sim.Profile) float64 {
	for _, t := range slices.Concat(sim.PaperServerTypes()[:1], h.Types) {
		if profile, ok := profiles[t.Name]; ok {
			return profile.DurationS * t.Speed
		}
	}
	return 0
}

// profiledType returns the index of the type that a profile is for, or -1 if only other hardware has that type.
func (h *Hardware) profiledType(raw any, typeNames []string) (int, error) {
	name, err := parseText(raw)
	if err == nil && !slices.ContainsFunc(typeNames, func(known string) bool { return sameName(known, name) }) {
		err = suggest.Unknown("server type", name, typeNames)
	}
	return findType(h.Types, name), err
}
