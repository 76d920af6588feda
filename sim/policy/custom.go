package policy

import (
	"fmt"
	"math"

	"github.com/heatsweep/heatsweep/sim/internal/choice"
)

// Objective is a cost function of the caller's own, to be named in [Parse].
type Objective struct {
	Name string
	// Cost returns a finite cost, the lower the better. It is not called where
	// only one server is left to choose. Concurrent runs call it concurrently.
	Cost func(Candidate) float64
}

// Candidate is a server that could take a job now. It is valid only during
// the call that receives it.
type Candidate struct {
	decision *choice.Decision
	server   int
}

// Job returns the index of the job among those given to the simulation.
func (c Candidate) Job() int { return c.decision.Job }

// Slot returns the server's rack slot.
func (c Candidate) Slot() int { return c.decision.Fleet.Slot[c.server] }

// FreeProcessors returns the number of the server's idle processors.
func (c Candidate) FreeProcessors() int { return int(c.decision.Free[c.server]) }

// PowerW returns what the job would draw on the server.
func (c Candidate) PowerW() float64 { return c.decision.PowerW(c.server) }

// Cost returns the server's cost under a built-in objective, or NaN for an
// unknown name. So "perf-aware" gives the job's duration in seconds,
// "coolest-inlet" and "thermal-aware" rises in kelvin, and "energy-aware" joules.
func (c Candidate) Cost(objective string) float64 {
	for _, o := range builtIn {
		switch {
		case o.Name != objective:
		case o.Costs == nil:
			return 0
		default:
			return o.Costs(c.decision, c.decision.Spare)[c.server]
		}
	}
	return math.NaN()
}

func (o Objective) compile() choice.Objective {
	return choice.Objective{Name: o.Name, Costs: func(d *choice.Decision, costs []float64) []float64 {
		for server := range d.Candidates.All {
			cost := o.Cost(Candidate{d, server})
			if math.IsNaN(cost) || math.IsInf(cost, 0) {
				d.Err = fmt.Errorf("objective %q gave job %d a cost of %v in slot %d", o.Name, d.Job, cost, d.Fleet.Slot[server])
				cost = 0
			}
			costs[server] = cost
		}
		return costs
	}}
}
