package choice

import (
	"math"
	"math/bits"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
	"github.com/heatsweep/heatsweep/sim/internal/random"
)

// Chooser applies a rule to one decision after another, without allocating. It gives what plain.go
// does, over vectors of costs and sets of bits, and where it can without working out the costs.
type Chooser struct {
	Decision

	rule       Rule
	randomTies bool
	ties       random.Stream
	filters    []filter
	stages     []evaluation

	isSimple  bool // whether the rule is a chain, and the room has at most 64 servers, so that one mask covers it
	tied      int  // how many candidates were tied in the last pick for a spanning job
	isSettled bool // whether the others of them would be tied again in the job's next pick
	walk      walk // through a ranking

	// Scratch space.
	sums     []float64
	servers  []int
	cheapest kernel.Set
}

// filter is one step of a rule. Each drops some candidates, and never all.
type filter struct {
	method method
	stage  int
	factor float64
	// ranking, if set, may find the candidates of least cost without their costs.
	ranking func(*Decision) *Ranking
	byPeak  bool // whether keepByPeak may
}

// evaluation is one stage's objective, and the costs that it last gave.
type evaluation struct {
	objective      Objective
	decision       uint64
	costs, scratch []float64
	memory         any // for Objective.Start
}

// Reset readies c for a run on the given number of servers, in the decision's room.
func (c *Chooser) Reset(rule Rule, servers int, randomTies bool, seed int64) {
	c.rule, c.randomTies, c.ties, c.Err = rule, randomTies, random.New(seed, random.Ties), nil
	padded := kernel.Padded(servers)
	c.durationS, c.durationsOf, c.sums = kernel.Unshared(c.durationS, padded), noPiece, kernel.Unshared(c.sums, padded)
	c.Candidates = kernel.Unshared(c.Candidates, kernel.Blocks(servers))
	c.cheapest, c.servers = kernel.Unshared(c.cheapest, len(c.Candidates)), kernel.Unshared(c.servers, servers)
	c.walk = walk{among: kernel.Unshared(c.walk.among, len(c.Candidates))}
	c.stages = kernel.Unshared(c.stages, len(rule.stages))
	for i, s := range rule.stages {
		e := &c.stages[i]
		e.objective, e.costs, e.scratch = s.objective, nil, kernel.Unshared(e.scratch, padded)
		if s.objective.Start != nil {
			e.objective = s.objective.Start(&e.memory)
		}
	}
	c.compile(rule)
	c.isSimple = len(c.Candidates) == 1 && rule.method == fuzzyPriority && !rule.plain
}

// compile spells a rule out as filters: its method first, and then each objective in turn to break ties.
func (c *Chooser) compile(rule Rule) {
	c.filters = c.filters[:0]
	switch rule.method {
	case fuzzyPriority:
		for i, s := range rule.stages {
			c.addKeep(i, s.factor)
		}
		if len(rule.stages) == 1 {
			return
		}
	case weightedSum:
		c.filters = append(c.filters, filter{method: weightedSum, factor: rule.stages[0].factor})
	case constraint:
		if f := rule.stages[0].factor; f < 1 && c.stages[0].objective.Costs != nil {
			c.filters = append(c.filters, filter{method: constraint, factor: f / (1 - f)})
		}
		c.addKeep(1, 0)
	}
	for i := range rule.stages {
		c.addKeep(i, 0)
	}
}

// addKeep adds the filter that keeps a share of the range of a stage's costs.
func (c *Chooser) addKeep(stage int, share float64) {
	objective := &c.stages[stage].objective
	f := filter{method: fuzzyPriority, stage: stage, factor: share}
	if share == 0 {
		f.ranking, f.byPeak = objective.Ranking, objective.AtPeak != nil
	}
	if objective.Costs != nil {
		c.filters = append(c.filters, f)
	}
}

// Choose returns one of the decision's candidates, of which there are count. It may drop others from the set.
func (c *Chooser) Choose(count int) int {
	c.number++
	if c.Spans || !c.isSimple {
		return c.chooseAmongMany(count)
	}
	// The paper's case: a chain, in a room whose candidates fit one mask.
	candidates := c.Candidates[:1]
	mask := candidates[0]
	for i := 0; mask&(mask-1) != 0 && i < len(c.filters); i++ {
		f := &c.filters[i]
		if f.ranking != nil {
			if levels := f.ranking(&c.Decision).levels; levels != nil {
				mask = levels.best(mask)
				continue
			}
		}
		candidates[0] = mask
		mask = kernel.Keep(c.costs(f.stage), mask, f.factor)
	}
	if mask&(mask-1) == 0 || !c.randomTies {
		return bits.TrailingZeros64(mask)
	}
	candidates[0] = mask
	return kernel.Nth(candidates, c.ties.Next().Below(bits.OnesCount64(mask)))
}

func (c *Chooser) chooseAmongMany(count int) int {
	c.isSettled = !c.rule.plain
	if c.rule.plain {
		return c.choosePlainly()
	}
	for i := 0; count > 1 && i < len(c.filters); i++ {
		kept, isSteady := c.keepUnpriced(&c.filters[i])
		if kept == 0 {
			kept = c.keep(&c.filters[i])
		}
		count, c.isSettled = kept, c.isSettled && isSteady
	}
	c.tied = count
	return c.breakTie()
}

// keepUnpriced applies a filter without the candidates' costs, and returns how many are left, or 0 if it
// cannot. It also reports whether the filter would leave the same ones at the job's next pick.
func (c *Chooser) keepUnpriced(f *filter) (count int, isSteady bool) {
	if f.ranking != nil {
		if levels := f.ranking(&c.Decision).levels; levels != nil {
			return levels.keepBest(c.Candidates), true
		}
	}
	isPriced := c.peaksOf == c.number // by an earlier filter, which has left the search nothing to save
	if f.byPeak && ((c.Room.PaysToSearch(c.Spans) && !isPriced) || !c.Room.HasTemperatures()) {
		objective := &c.stages[f.stage].objective
		count = c.keepByPeak(objective)
		return count, count > 0 && objective.Reads >= PieceAndPeaks && !c.Room.HasTemperatures()
	}
	return 0, false
}

// keep applies a filter to the costs of all candidates, and returns how many are left.
func (c *Chooser) keep(f *filter) int {
	costs := c.costs(f.stage)
	if f.ranking != nil && c.Spans && f == &c.filters[0] {
		return c.walk.keepBest(f.ranking(&c.Decision), costs, c.Candidates)
	}
	if f.method == weightedSum {
		costs = c.weigh(f.factor)
	}
	lo, hi := kernel.Extremes(costs, c.Candidates)
	slack := kernel.Slack(lo, hi, 0)
	switch f.method {
	case fuzzyPriority:
		slack = kernel.Slack(lo, hi, f.factor)
	case constraint:
		slack += float64(f.factor * math.Abs(lo))
	}
	if hi-lo > slack {
		kernel.KeepWithin(costs, c.Candidates, lo, slack)
	}
	return c.Candidates.Count()
}

// CanChooseAgain reports whether the job's next pick takes no more than breaking the last tie again.
func (c *Chooser) CanChooseAgain() bool { return c.isSettled && c.tied > 1 }

// ChooseAgain then gives what Choose would for the same candidates, but for the one last chosen.
func (c *Chooser) ChooseAgain(last int) int {
	c.Candidates.Remove(last)
	c.tied--
	return c.breakTie()
}

func (c *Chooser) breakTie() int {
	if n := c.Draw(c.tied); n > 0 {
		return kernel.Nth(c.Candidates, n)
	}
	return c.Candidates.First()
}

// Draw returns which of so many tied servers is picked, counting in the order of their slots.
func (c *Chooser) Draw(tied int) int {
	if tied > 1 && c.randomTies {
		return c.ties.Next().Below(tied)
	}
	return 0
}

// costs returns a stage's costs, computing them once for a decision. They are nil if all are the same.
func (c *Chooser) costs(stage int) []float64 {
	e := &c.stages[stage]
	if e.decision != c.number && e.objective.Costs != nil {
		e.costs, e.decision = e.objective.Costs(&c.Decision, e.scratch), c.number
	}
	return e.costs
}

// weigh returns the costs of a weighted sum.
func (c *Chooser) weigh(weight float64) []float64 {
	clear(c.sums)
	servers := c.servers[:0]
	for server := range c.Candidates.All {
		servers = append(servers, server)
	}
	for stage, weight := range [...]float64{1 - weight, weight} {
		if costs := c.costs(stage); costs != nil {
			addScaled(c.sums, costs, servers, weight)
		}
	}
	return c.sums
}
