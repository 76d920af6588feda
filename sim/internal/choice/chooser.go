package choice

import (
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
	"github.com/heatsweep/heatsweep/sim/internal/random"
)

// tieTolerance is the share of the costs' size within which they count as
// equal, so that rounding never decides a tie.
const tieTolerance = 1e-9

// Chooser applies a rule to one decision after another, without allocating.
type Chooser struct {
	Decision

	rule       Rule
	randomTies bool
	ties       random.Stream
	costs      [][]float64 // by stage, for the present decision
	scratch    [][]float64 // by stage, and one more for a weighted sum
}

// Reset readies c for a run on the given number of servers.
func (c *Chooser) Reset(rule Rule, servers int, randomTies bool, seed int64) {
	c.rule, c.randomTies, c.ties, c.Err = rule, randomTies, random.New(seed, random.Ties), nil
	padded := kernel.Padded(servers)
	if len(c.peaksC) != padded {
		c.durationS, c.peaksC, c.scratch = make([]float64, padded), make([]float64, padded), nil
		c.Spare, c.Candidates = make([]float64, padded), kernel.NewSet(servers)
	}
	for len(c.scratch) <= len(rule.stages) {
		c.scratch = append(c.scratch, make([]float64, padded))
	}
	c.costs = slices.Grow(c.costs[:0], len(rule.stages))[:len(rule.stages)]
}

// Choose returns one of the decision's candidates, of which there are count.
func (c *Chooser) Choose(count int) int {
	count = c.narrow(count)
	if count > 1 && c.randomTies {
		return c.Candidates.Nth(c.ties.Below(count))
	}
	return c.Candidates.Nth(0)
}

// narrow drops all candidates but those tied for best, and returns their number.
func (c *Chooser) narrow(count int) int {
	if count == 1 {
		return count
	}
	c.hasDurations, c.hasPeakRise = false, false
	stages := c.rule.stages
	switch c.rule.method {
	case fuzzyPriority:
		for i := 0; i < len(stages) && count > 1; i++ {
			count = c.keep(c.evaluate(i), stages[i].factor, count)
		}
		if len(stages) == 1 {
			return count
		}
	case weightedSum:
		count = c.keep(c.weigh(c.evaluate(0), c.evaluate(1), stages[0].factor), 0, count)
	case constraint:
		if costs := c.evaluate(0); costs != nil {
			lo, hi := c.Candidates.Extremes(costs)
			count = c.Candidates.KeepWithin(costs, lo, float64(stages[0].factor*math.Abs(lo))+tolerance(lo, hi))
		}
		count = c.keep(c.evaluate(1), 0, count)
	}
	for i := 0; i < len(stages) && count > 1; i++ {
		count = c.keep(c.costs[i], 0, count)
	}
	return count
}

// evaluate returns and remembers a stage's costs: nil if all are the same.
func (c *Chooser) evaluate(stage int) []float64 {
	c.costs[stage] = nil
	if costs := c.rule.stages[stage].objective.Costs; costs != nil {
		c.costs[stage] = costs(&c.Decision, c.scratch[stage])
	}
	return c.costs[stage]
}

// keep drops the candidates that lie beyond the given share of the range of their costs.
func (c *Chooser) keep(costs []float64, share float64, count int) int {
	if costs == nil {
		return count
	}
	lo, hi := c.Candidates.Extremes(costs)
	if lo == hi {
		return count
	}
	return c.Candidates.KeepWithin(costs, lo, float64(share*(hi-lo))+tolerance(lo, hi))
}

func tolerance(lo, hi float64) float64 {
	// As lo <= hi, this is the greater of their magnitudes.
	return float64(tieTolerance * max(-lo, hi))
}

// weigh returns (1 - weight) × first + weight × second, each scaled to 0..1 over the candidates.
func (c *Chooser) weigh(first, second []float64, weight float64) []float64 {
	sums := c.scratch[len(c.rule.stages)]
	clear(sums)
	c.addNormalised(sums, first, 1-weight)
	c.addNormalised(sums, second, weight)
	return sums
}

func (c *Chooser) addNormalised(sums, costs []float64, weight float64) {
	if costs == nil {
		return
	}
	lo, hi := c.Candidates.Extremes(costs)
	if hi-lo <= tolerance(lo, hi) {
		return
	}
	scale := weight / (hi - lo)
	for server := range c.Candidates.All {
		sums[server] += float64((costs[server] - lo) * scale)
	}
}

// Best returns the candidates that a rule leaves tied for best, where
// costs[stage][candidate] stands in for its objectives.
func Best(rule Rule, costs [][]float64) []int {
	count := len(costs[0])
	rule.stages = slices.Clone(rule.stages)
	for i := range rule.stages {
		rule.stages[i].objective.Costs = func(_ *Decision, scratch []float64) []float64 {
			copy(scratch, costs[i])
			return scratch
		}
	}
	var c Chooser
	c.Reset(rule, count, false, 0)
	for candidate := range count {
		c.Candidates.Add(candidate)
	}
	c.narrow(count)
	return slices.Collect(c.Candidates.All)
}
