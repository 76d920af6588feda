package choice

import (
	"math"
	"math/bits"
	"slices"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
	"github.com/heatsweep/heatsweep/sim/internal/random"
)

// Chooser applies a rule to one decision after another, without allocating.
type Chooser struct {
	Decision

	randomTies bool
	ties       random.Stream
	filters    []filter
	stages     []evaluation
	sums       []float64  // of a weighted sum
	summaries  []extremes // of all filters

	// A large room has short cuts, each of which leaves the candidates that comparing all costs would.
	settled int  // how many the last choice left tied, if it priced none
	walk    walk // through a ranking
	lowest  kernel.Set
	doubts  int // how often in a row keepLowestPeak has failed
	equalIn int // the stage under which it has left only equal costs, in this decision
}

const noStage = -1

// filter is one step of a rule. Each drops some candidates, and never all.
type filter struct {
	method method
	stage  int
	factor float64
	// ranking, if set, may find the candidates of least cost without their costs.
	ranking func(*Decision) *Ranking
	byPeak  bool // whether the candidates' least peak may tell their least cost
	summary summary
}

// evaluation is one stage's objective, and the costs that it last gave.
type evaluation struct {
	objective      Objective
	decision       uint64
	piece          Piece
	costs, scratch []float64
	memory         any // for Objective.Start
}

// Reset readies c for a run on the given number of servers, in the decision's room.
func (c *Chooser) Reset(rule Rule, servers int, randomTies bool, seed int64) {
	c.randomTies, c.ties, c.Err = randomTies, random.New(seed, random.Ties), nil
	padded := kernel.Padded(servers)
	c.durationS, c.durationsOf, c.sums = kernel.Unshared(c.durationS, padded), noPiece, kernel.Unshared(c.sums, padded)
	c.Candidates, c.Stale = kernel.Unshared(c.Candidates, kernel.Blocks(servers)), kernel.Span{To: padded}
	c.lowest, c.doubts = kernel.Unshared(c.lowest, len(c.Candidates)), 0
	c.walk = walk{among: kernel.Unshared(c.walk.among, len(c.Candidates))}
	c.stages = kernel.Unshared(c.stages, len(rule.stages))
	for i, s := range rule.stages {
		e := &c.stages[i]
		e.objective, e.piece, e.scratch = s.objective, noPiece, kernel.Unshared(e.scratch, padded)
		if s.objective.Start != nil {
			e.objective = s.objective.Start(&e.memory)
		}
	}
	c.compile(rule)
	blocks := len(c.Candidates)
	c.summaries = kernel.Unshared(c.summaries, len(c.filters)*blocks)
	for i := range c.filters {
		c.filters[i].summary = c.summaries[i*blocks:][:blocks]
	}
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
			// The limit is lo / (1 - f), so that 0..1 covers every limit from lo up.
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
		f.ranking = objective.Ranking
		f.byPeak = objective.AtPeak != nil && c.Room != nil && c.Room.HasShortCuts() && !c.mayReadPeaks(stage)
	}
	if objective.Costs != nil {
		c.filters = append(c.filters, f)
	}
}

// mayReadPeaks reports whether another stage, or a filter so far, may ask for all the peaks.
func (c *Chooser) mayReadPeaks(stage int) bool {
	for other := range c.stages {
		if other != stage && c.stages[other].objective.Reads != PieceOnly {
			return true
		}
	}
	return slices.ContainsFunc(c.filters, func(f filter) bool { return f.stage == stage || f.method == weightedSum })
}

// Choose returns one of the decision's candidates, of which there are count.
// It leaves in the set those that were tied with it.
func (c *Chooser) Choose(count int) int {
	c.number++
	c.equalIn, c.settled = noStage, count
	for i := 0; count > 1 && i < len(c.filters); i++ {
		f := &c.filters[i]
		if f.ranking != nil {
			if levels := f.ranking(&c.Decision).levels; levels != nil {
				count = levels.keepBest(c.Candidates)
				c.settled = min(c.settled, count)
				continue
			}
		}
		if c.settled = 0; len(c.Candidates) == 1 && f.method == fuzzyPriority {
			c.Candidates[0] = kernel.Keep(c.costs(f.stage), c.Candidates[0], f.factor)
			count = bits.OnesCount64(c.Candidates[0])
		} else if f.stage != c.equalIn {
			count = c.keep(f)
		}
	}
	if count == 1 {
		return c.Candidates.First()
	}
	return c.breakTie(count)
}

// keep applies a filter, by a short cut if it can, and returns how many candidates are left.
func (c *Chooser) keep(f *filter) int {
	if f.ranking != nil && c.Spans && f == &c.filters[0] {
		return c.walk.keepBest(f.ranking(&c.Decision), c.costs(f.stage), c.Candidates)
	}
	if f.byPeak && c.Spans {
		if count, ok := c.keepLowestPeak(&c.stages[f.stage].objective); ok {
			c.equalIn = f.stage
			return count
		}
	}
	switch f.method {
	case weightedSum:
		clear(f.summary)
		return f.summary.keep(c.Candidates, c.weigh(c.costs(0), c.costs(1), f.factor), 0)
	case constraint:
		lo, hi := f.summary.extremes(c.Candidates, c.costs(0))
		return f.summary.keepWithin(c.Candidates, c.costs(0), lo, float64(f.factor*math.Abs(lo))+kernel.Slack(lo, hi, 0))
	default:
		return f.summary.keep(c.Candidates, c.costs(f.stage), f.factor)
	}
}

// ChooseAgain gives what Choose would for the same job and the same candidates,
// but for the one last chosen, if that takes no more than breaking the tie again.
func (c *Chooser) ChooseAgain(last int) (server int, ok bool) {
	if c.settled < 2 {
		return 0, false
	}
	c.Candidates.Remove(last)
	c.settled--
	return c.breakTie(c.settled), true
}

func (c *Chooser) breakTie(count int) int {
	if count > 1 && c.randomTies {
		return kernel.Nth(c.Candidates, c.ties.Next().Below(count))
	}
	return c.Candidates.First()
}

// costs returns a stage's costs, computing them once for a decision. They are nil if all are the same.
func (c *Chooser) costs(stage int) []float64 {
	e := &c.stages[stage]
	if e.objective.Costs == nil {
		return nil
	}
	if e.decision == c.number {
		return e.costs
	}
	if len(c.Candidates) > 1 || c.filters[0].method != fuzzyPriority {
		c.findStale(e)
		for i := range c.filters {
			if f := &c.filters[i]; f.stage == stage && !c.Stale.IsEmpty() {
				clear(f.summary[c.Stale.From/kernel.Block : kernel.Blocks(c.Stale.To)])
			}
		}
	}
	if !c.Stale.IsEmpty() || e.objective.Reads == PieceOnly {
		e.costs = e.objective.Costs(&c.Decision, e.scratch)
	}
	e.decision = c.number
	return e.costs
}

// findStale sets the servers whose costs may differ from those that a stage last gave.
func (c *Chooser) findStale(e *evaluation) {
	c.Stale = kernel.Span{To: len(e.scratch)}
	switch reads := e.objective.Reads; {
	case e.piece != c.Piece:
		e.piece = c.Piece
	case reads == PieceOnly:
		c.Stale = kernel.Span{}
	case reads >= PieceAndPeaks && e.decision == c.peaksOf:
		c.PeakRiseC()
		c.Stale = c.peaksChanged
	}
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
	c.Choose(count)
	return slices.Collect(c.Candidates.All)
}
