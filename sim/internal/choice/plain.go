package choice

import (
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// This file is the plain rule for choosing a server, as docs/model.md states it. The rest of
// the package gets the same answer faster, and tests hold it to this one. The costs are in package policy.

// choosePlainly prices every candidate, keeps the best, and picks one of them.
func (c *Chooser) choosePlainly() int {
	candidates := slices.Collect(c.Candidates.All)
	if len(candidates) == 1 {
		return candidates[0]
	}
	costs := make([][]float64, len(c.stages))
	for i := range c.stages {
		costs[i] = c.plainCosts(&c.stages[i].objective, candidates)
	}
	tied := c.rule.Best(costs, candidates)
	return tied[c.Draw(len(tied))]
}

// plainCosts returns an objective's costs, by server.
func (d *Decision) plainCosts(o *Objective, candidates []int) []float64 {
	costs := make([]float64, len(d.Free))
	for _, server := range candidates {
		switch {
		case o.Cost != nil:
			costs[server] = o.Cost(d, server)
		case o.AtPeak != nil:
			costs[server] = o.AtPeak(d, server, d.Room.PeakWith(server, d.PowerW(server)))
		case o.Costs != nil: // a formula, or a function of the caller's
			return o.Costs(d, costs)
		}
	}
	return costs
}

// Best returns those of some servers that are tied for best, given costs[stage][server]. It reuses their slice.
func (r Rule) Best(costs [][]float64, servers []int) []int {
	switch f := r.stages[0].factor; r.method {
	case fuzzyPriority:
		for i, s := range r.stages {
			servers = keep(costs[i], servers, s.factor) // the last stage's factor is 0
		}
	case weightedSum:
		sums := make([]float64, len(costs[0]))
		addScaled(sums, costs[0], servers, 1-f)
		addScaled(sums, costs[1], servers, f)
		servers = keep(sums, servers, 0)
	case constraint:
		// The limit is lo / (1 - f), so that 0..1 covers every limit from lo up.
		if lo, hi := extremes(costs[0], servers); f < 1 {
			servers = within(costs[0], servers, lo, float64(f/(1-f)*math.Abs(lo))+tolerance(lo, hi))
		}
		servers = keep(costs[1], servers, 0)
	}
	if len(r.stages) > 1 { // each objective in turn breaks ties
		for i := range r.stages {
			servers = keep(costs[i], servers, 0)
		}
	}
	return servers
}

// keep returns the servers whose costs lie within a share f of the range of all theirs.
func keep(costs []float64, servers []int, f float64) []int {
	lo, hi := extremes(costs, servers)
	return within(costs, servers, lo, float64(f*(hi-lo))+tolerance(lo, hi))
}

// tolerance is the difference within which costs count as equal, so that rounding never decides a tie.
func tolerance(lo, hi float64) float64 { return float64(kernel.TieTolerance * max(-lo, hi)) }

func within(costs []float64, servers []int, lo, slack float64) []int {
	return slices.DeleteFunc(servers, func(server int) bool { return costs[server]-lo > slack })
}

func extremes(costs []float64, servers []int) (lo, hi float64) {
	lo, hi = math.Inf(1), math.Inf(-1)
	for _, server := range servers {
		lo, hi = min(lo, costs[server]), max(hi, costs[server])
	}
	return lo, hi
}

// addScaled adds the servers' costs to sums, scaled to run from 0 to weight. Equal costs add nothing.
func addScaled(sums, costs []float64, servers []int, weight float64) {
	if lo, hi := extremes(costs, servers); hi-lo > tolerance(lo, hi) {
		for _, server := range servers {
			sums[server] += float64((costs[server] - lo) * (weight / (hi - lo)))
		}
	}
}
