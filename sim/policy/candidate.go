package policy

import (
	"math"

	"github.com/heatsweep/heatsweep/sim/internal/choice"
	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// Candidate is a server that could take a job now. It is valid only during
// the call that receives it.
type Candidate struct {
	caller *caller
	server int
}

// Job returns the index of the job among those given to the simulation.
func (c Candidate) Job() int { return c.caller.decision.Job }

// Slot returns the server's rack slot.
func (c Candidate) Slot() int { return c.caller.decision.Fleet.Slot[c.server] }

// FreeProcessors returns the number of the server's idle processors.
func (c Candidate) FreeProcessors() int { return int(c.caller.decision.Free[c.server]) }

// PowerW returns what the job would draw on the server.
func (c Candidate) PowerW() float64 { return c.caller.decision.PowerW(c.server) }

// Cost returns the server's cost under a built-in objective, or NaN for an
// unknown name. So "perf-aware" gives the job's duration in seconds,
// "coolest-inlet" and "thermal-aware" rises in kelvin, and "energy-aware" joules.
func (c Candidate) Cost(objective string) float64 {
	return c.caller.builtIn.at(objective, c.caller.decision, c.server)
}

// Value returns what a name means in a [Formula], such as "now_s", "peak_c" or one of the job's own values.
// It is NaN for an unknown name, and for a signal that the run does not have.
func (c Candidate) Value(name string) float64 {
	if own := c.caller.decision.Value(name, c.Job()); !math.IsNaN(own) {
		return own
	}
	return c.caller.names.at(name, c.caller.decision, c.server)
}

// caches holds objectives, each of which prices all the candidates of a
// decision when it is asked about the first.
type caches []cache

type cache struct {
	choice.Objective
	decision       uint64
	costs, scratch []float64
}

func newCaches(objectives []choice.Objective) caches {
	all := make(caches, len(objectives))
	for i, objective := range objectives {
		all[i].Objective = objective
	}
	return all
}

func (all caches) at(name string, d *choice.Decision, server int) float64 {
	for i := range all {
		c := &all[i]
		if c.Name != name {
			continue
		}
		if c.Costs == nil {
			return 0
		}
		if c.decision != d.Number() {
			c.scratch = kernel.Unshared(c.scratch, len(d.Free))
			c.decision, c.costs = d.Number(), c.Costs(d, c.scratch)
		}
		return c.costs[server]
	}
	return math.NaN()
}
