package choice

import (
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
	"github.com/heatsweep/heatsweep/sim/internal/random"
)

// Chooser applies a rule to one decision after another, without allocating.
type Chooser struct {
	Decision

	rule       Rule
	randomTies bool
	ties       random.Stream
	decisions  uint64       // so far, the present one included
	evaluated  []evaluation // by stage
	sums       []float64    // of a weighted sum
}

// evaluation is the costs that a stage last gave.
type evaluation struct {
	decision       uint64
	costs, scratch []float64
}

// Reset readies c for a run on the given number of servers.
func (c *Chooser) Reset(rule Rule, servers int, randomTies bool, seed int64) {
	c.rule, c.randomTies, c.ties, c.Err = rule, randomTies, random.New(seed, random.Ties), nil
	padded := kernel.Padded(servers)
	if len(c.peaksC) != padded {
		c.durationS, c.peaksC, c.sums, c.evaluated = make([]float64, padded), make([]float64, padded), make([]float64, padded), nil
		c.Spare, c.Candidates = make([]float64, padded), kernel.NewSet(servers)
	}
	for len(c.evaluated) < len(rule.stages) {
		c.evaluated = append(c.evaluated, evaluation{scratch: make([]float64, padded)})
	}
}

// Choose returns one of the decision's candidates, of which there are count.
func (c *Chooser) Choose(count int) int {
	count = c.narrow(count)
	if count > 1 && c.randomTies {
		return c.Candidates.Nth(c.ties.Below(count))
	}
	return c.Candidates.First()
}

// narrow drops all candidates but those tied for best, and returns their number.
func (c *Chooser) narrow(count int) int {
	if count == 1 {
		return count
	}
	c.hasDurations, c.hasPeakRise = false, false
	c.decisions++
	stages := c.rule.stages
	switch c.rule.method {
	case fuzzyPriority:
		for i := 0; i < len(stages) && count > 1; i++ {
			count = c.keep(i, stages[i].factor, count)
		}
		if len(stages) == 1 {
			return count
		}
	case weightedSum:
		count = c.Candidates.Keep(c.weigh(c.costs(0), c.costs(1), stages[0].factor), 0)
	case constraint:
		if costs := c.costs(0); costs != nil {
			lo, hi := c.Candidates.Extremes(costs)
			count = c.Candidates.KeepWithin(costs, lo, float64(stages[0].factor*math.Abs(lo))+kernel.Slack(lo, hi, 0))
		}
		count = c.keep(1, 0, count)
	}
	for i := 0; i < len(stages) && count > 1; i++ {
		count = c.keep(i, 0, count)
	}
	return count
}

// costs returns a stage's costs, computing them once for a decision. They are nil if all are the same.
func (c *Chooser) costs(stage int) []float64 {
	e, evaluate := &c.evaluated[stage], c.rule.stages[stage].objective.Costs
	if evaluate == nil {
		return nil
	}
	if e.decision != c.decisions {
		e.decision, e.costs = c.decisions, evaluate(&c.Decision, e.scratch)
	}
	return e.costs
}

// keep drops the candidates that lie beyond a share of the range of a stage's costs.
func (c *Chooser) keep(stage int, share float64, count int) int {
	if rank := c.rule.stages[stage].objective.Ranking; rank != nil && share == 0 {
		if ranking := rank(&c.Decision); ranking != nil {
			return ranking.keepBest(c.Candidates)
		}
	}
	if costs := c.costs(stage); costs != nil {
		return c.Candidates.Keep(costs, share)
	}
	return count
}

// weigh returns (1 - weight) × first + weight × second, each scaled to 0..1 over the candidates.
func (c *Chooser) weigh(first, second []float64, weight float64) []float64 {
	clear(c.sums)
	c.addNormalised(first, 1-weight)
	c.addNormalised(second, weight)
	return c.sums
}

func (c *Chooser) addNormalised(costs []float64, weight float64) {
	if costs == nil {
		return
	}
	lo, hi := c.Candidates.Extremes(costs)
	if hi-lo <= kernel.Slack(lo, hi, 0) {
		return
	}
	scale := weight / (hi - lo)
	for server := range c.Candidates.All {
		c.sums[server] += float64((costs[server] - lo) * scale)
	}
}

// Best returns the candidates that a rule leaves tied for best, where
// costs[stage][candidate] stands in for its objectives.
func Best(rule Rule, costs [][]float64) []int {
	count := len(costs[0])
	rule.stages = slices.Clone(rule.stages)
	for i := range rule.stages {
		rule.stages[i].objective = Objective{Costs: func(_ *Decision, scratch []float64) []float64 {
			copy(scratch, costs[i])
			return scratch
		}}
	}
	var c Chooser
	c.Reset(rule, count, false, 0)
	for candidate := range count {
		c.Candidates.Add(candidate)
	}
	c.narrow(count)
	return slices.Collect(c.Candidates.All)
}
