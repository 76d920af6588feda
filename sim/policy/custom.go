package policy

import (
	"fmt"
	"math"

	"github.com/heatsweep/heatsweep/sim/internal/choice"
	"github.com/heatsweep/heatsweep/sim/internal/formula"
)

// Objective is a cost function of the caller's own, to be named in [Parse].
type Objective struct {
	Name string
	// Cost returns a finite cost, the lower the better. It is not called where
	// only one server is left to choose. Concurrent runs call it concurrently.
	Cost func(Candidate) float64
	// NewCost takes the place of Cost for a policy with a state. It is called at
	// the start of each run, and only that run calls the function that it returns.
	NewCost func() func(Candidate) float64
	// Version stands for the code of the cost in the identity of a sweep's runs.
	// Change it with the code, or the runs of the old code are taken as done.
	Version string

	formula Formula
}

func (o Objective) hasCost() bool { return o.Cost != nil || o.NewCost != nil || !o.formula.IsZero() }

func (o Objective) compile() choice.Objective {
	if o.Cost == nil && o.NewCost == nil {
		return formula.Formula(o.formula).Objective(o.Name)
	}
	return choice.Objective{Name: o.Name, Start: func(memory *any) choice.Objective {
		c, reused := (*memory).(*caller)
		if !reused {
			c = &caller{builtIn: newCaches(builtIn), names: newCaches(formula.Costs())}
			c.objective.Costs, *memory = c.costs, c
		}
		c.objective.Name, c.cost = o.Name, o.Cost
		if o.NewCost != nil {
			c.cost = o.NewCost()
		}
		return c.objective
	}}
}

// caller asks a function for the cost of each candidate, during one run.
type caller struct {
	objective      choice.Objective
	cost           func(Candidate) float64
	decision       *choice.Decision
	builtIn, names caches
}

func (c *caller) costs(d *choice.Decision, costs []float64) []float64 {
	c.decision = d
	for server := range d.Candidates.All {
		cost := c.cost(Candidate{c, server})
		if math.IsNaN(cost) || math.IsInf(cost, 0) {
			if d.Err == nil {
				d.Err = fmt.Errorf("objective %q gave job %d a cost of %v in slot %d",
					c.objective.Name, d.Job, cost, d.Fleet.Slot[server])
			}
			cost = 0
		}
		costs[server] = cost
	}
	return costs
}
