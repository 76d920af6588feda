package spec

import (
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/suggest"
)

// Hardware is what the keys "servers" and "applications" describe.
type Hardware struct {
	Name         string // as a value of the servers axis
	Types        []sim.ServerType
	Servers      []int // the type of each, in the order of the list
	Applications []sim.Application

	draft         *draft
	processors    int
	meanDurationS float64
	paperMix      bool
}

// Processors returns the number of processors in all servers.
func (h *Hardware) Processors() int { return h.processors }

// MeanDurationS averages over all applications and all servers.
func (h *Hardware) MeanDurationS() float64 { return h.meanDurationS }

// RuntimeS returns a job's duration at speed 1.
func (h *Hardware) RuntimeS(job workload.Job) float64 {
	if job.Application == workload.NoApplication {
		return job.RuntimeS
	}
	return h.Applications[job.Application].RuntimeS
}

// typeNames returns the names of the server types.
func (h *Hardware) typeNames() []string {
	names := make([]string, len(h.Types))
	for i, t := range h.Types {
		names[i] = t.Name
	}
	return names
}

// PaperMix reports whether the applications run on these servers as the paper's
// five do, however the spec spells them. It follows from [Hardware.Meaning].
func (h *Hardware) PaperMix() bool { return h.paperMix }

func (h *Hardware) runsAsThePaper() bool {
	return slices.EqualFunc(h.Applications, sim.PaperApplications(), func(own, paper sim.Application) bool {
		differs := func(t sim.ServerType) bool { return own.On(t) != paper.On(t) }
		return own.Name == paper.Name && own.RuntimeS == paper.RuntimeS && !slices.ContainsFunc(h.Types, differs)
	})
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
