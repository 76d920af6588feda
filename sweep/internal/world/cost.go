package world

import (
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/placement"
	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// The terms of the expected time on one core, in nanoseconds, from the benchmarks
// of packages sim and placement. All shards of a sweep must use the same terms.
const (
	runNS       = 4000
	jobNS       = 100
	easyNS      = 400  // more, under that queue
	pickNS      = 70   // for each further server of a job
	setNS       = 0.2  // for each job and server
	pricingNS   = 0.4  // for each pick, server, and objective whose costs change
	denseHeatNS = 0.5  // for each pick and server, with a matrix from a file
	densePeakNS = 0.01 // for each pick and entry of that matrix, where peaks are needed
	entryNS     = 25   // to build a matrix and a datacenter, for each entry that is not zero
	greedyNS    = 25   // for each pair of slots
	swapNS      = 1    // for each step of a search and each slot
	boundNS     = 0.8  // for each multiplication
	// A row of an optional table is written, and hashed twice.
	detailRowNS, detailFileNS = 1000, 3e6
)

// builtInReach is the number of slots that one warms in a large built-in room.
const builtInReach = 250

// RunS returns the expected time of each simulation of a group, once its datacenter stands.
func (w *World) RunS(g *plan.Group) float64 {
	s := &g.Scenario.Settings
	ns := w.simulationNS(g)
	for _, rows := range w.detailRows(s, g.Load) {
		ns += detailFileNS + float64(detailRowNS*rows)
	}
	return ns / 1e9
}

func (w *World) simulationNS(g *plan.Group) float64 {
	s, heuristic := &g.Scenario.Settings, g.Variant.Heuristic
	servers := float64(len(s.Hardware.Servers))
	// By server: for a job's first pick, and for each further one, which keeps much of the work.
	firstNS, furtherNS, needsPeaks := setNS, 0.0, false
	for _, name := range heuristic.Objectives() {
		switch name {
		case "uniform", "perf-aware":
		case "min-hr":
			firstNS, furtherNS = firstNS+pricingNS/2, furtherNS+pricingNS/8
		case "energy-aware":
			firstNS, furtherNS, needsPeaks = firstNS+2*pricingNS, furtherNS+1.5*pricingNS, true
		case "thermal-aware":
			firstNS, furtherNS, needsPeaks = firstNS+7*pricingNS, furtherNS+1.5*pricingNS, true
		default:
			if name == "energy-marginal" || heuristic.Uses("peak_c") {
				firstNS, furtherNS, needsPeaks = firstNS+6*pricingNS, furtherNS+4*pricingNS, true
			}
			firstNS, furtherNS = firstNS+pricingNS, furtherNS+pricingNS
		}
	}
	if s.HasMatrix() {
		denseNS := denseHeatNS
		if needsPeaks {
			denseNS += float64(densePeakNS * servers)
		}
		firstNS, furtherNS = firstNS+denseNS, furtherNS+denseNS
	}
	jobs := w.ExpectedJobs(s, g.Load)
	further := float64(jobs * (w.picksPerJob(s) - 1))
	eachNS := float64(jobNS)
	if queues[s.Queue] == sim.EASY {
		eachNS += easyNS
	}
	return runNS + float64(jobs*(eachNS+float64(firstNS*servers))) + float64(further*(pickNS+float64(furtherNS*servers)))
}

// picksPerJob returns how many servers a job takes on average.
func (w *World) picksPerJob(s *spec.Settings) float64 {
	if s.HasTrace() {
		return w.Trace(s).picksPerJob
	}
	const samples = 8
	picks, least, most := picksOn(s.Hardware), s.Workload.MinProcessors, s.Workload.MaxProcessors
	sum := 0.0
	for i := range samples {
		sum += picks(least + (most-least+1)*(2*i+1)/(2*samples))
	}
	return sum / samples
}

// picksOn returns a function that gives about how many servers a job of a width takes.
func picksOn(h *spec.Hardware) func(width int) float64 {
	all, widest := h.Processors(), 0
	for _, t := range h.Types {
		widest = max(widest, t.Processors)
	}
	return func(width int) float64 {
		if width <= widest || width > all {
			return 1
		}
		return math.Ceil(float64(width) * float64(len(h.Servers)) / float64(all))
	}
}

// detailRows returns the expected rows of each optional table of a run.
func (w *World) detailRows(s *spec.Settings, load float64) (rows []float64) {
	wanted := w.plan.Spec().Settings.Output
	if wanted.Jobs {
		rows = append(rows, float64(w.ExpectedJobs(s, load)*w.picksPerJob(s)))
	}
	if wanted.Timeline {
		rows = append(rows, 2*w.ExpectedJobs(s, load))
	}
	return rows
}

// DetailBytes returns the expected size of a run's optional tables on disk.
func (w *World) DetailBytes(g *plan.Group) (bytes float64) {
	const bytesPerRow = 35
	for _, rows := range w.detailRows(&g.Scenario.Settings, g.Load) {
		bytes += float64(bytesPerRow * rows)
	}
	return bytes
}

// entries returns how many of a room's matrix are not zero.
func (w *World) entries(s *spec.Settings) float64 {
	slots := float64(w.Slots(s))
	switch {
	case s.HasMatrix():
		return slots * slots
	case !s.HasHeatModel():
		return 40 * slots // a server takes as long as so many
	}
	return slots * min(slots, builtInReach)
}

// PlacingS returns the expected time of placing a group's servers by a method.
func (w *World) PlacingS(g *plan.Group, method string) float64 {
	s := &g.Scenario.Settings
	slots := float64(w.Slots(s))
	switch methodIn(s, method) {
	case spec.GSP1, spec.GSP2, spec.GSP3:
		return greedyNS * slots * slots / 1e9
	case spec.Opt:
		return w.searchS(s, s.Placement.Steps)
	case spec.Joint:
		pilotsNS := float64(jointPilots * pilotSeeds * w.simulationNS(g))
		return pilotsNS/1e9 + float64(jointRounds*w.searchS(s, jointStepsPerSlot*w.Slots(s)))
	}
	return 0
}

func (w *World) searchS(s *spec.Settings, steps int) float64 {
	slots := w.Slots(s)
	if steps == 0 {
		steps = placement.DefaultSteps(slots)
	}
	servers := s.Hardware.Servers
	if len(servers) == slots && slices.Min(servers) == slices.Max(servers) {
		steps = 0 // nothing can be swapped
	}
	return float64(slots) * (float64(swapNS*float64(steps)) + float64(greedyNS*float64(slots))) / 1e9
}

// BoundS returns the expected time of [placement.LowerBound].
func (w *World) BoundS(s *spec.Settings) float64 {
	const steps, mostWork = 4000, 3e9
	if !s.HasHeatModel() {
		return 0
	}
	slots := float64(w.Slots(s))
	return boundNS * min(steps*slots*(2*slots+100), mostWork) / 1e9
}

// Estimate is the expected time of the simulations that are not done yet.
type Estimate struct {
	RunS     float64 // which workers share
	PlacingS float64 // for which they wait, as for what follows
	RoomsS   float64 // to build matrices and datacenters

	world *World
	// placingS holds, for each placement that takes a while, its time for each simulation that it serves.
	placingS map[plan.CacheKey]float64
}

// Estimate looks at what is missing in some ranges.
func (w *World) Estimate(done *plan.Set, ranges ...plan.Range) *Estimate {
	e := &Estimate{world: w, placingS: map[plan.CacheKey]float64{}}
	served, optimized := map[plan.CacheKey]int64{}, map[plan.CacheKey]bool{}
	var lastRoom plan.CacheKey
	for g := range w.plan.Pending(done, ranges...) {
		e.RunS += float64(w.RunS(&g) * float64(g.Len()))
		method := g.Variant.Placement
		if g.RoomKey() != lastRoom {
			lastRoom, e.RoomsS = g.RoomKey(), e.RoomsS+entryNS*w.entries(&g.Scenario.Settings)/1e9
		}
		placingS := w.PlacingS(&g, method)
		if placingS < 1e-3 {
			continue
		}
		key := g.PlacementKey()
		if served[key] == 0 {
			// The joint placements of a room start from its opt, which is found once.
			if method == spec.Opt {
				placingS = 0
			}
			if (method == spec.Opt || method == spec.Joint) && !optimized[g.RoomKey()] {
				placingS, optimized[g.RoomKey()] = placingS+w.PlacingS(&g, spec.Opt), true
			}
			e.PlacingS, e.placingS[key] = e.PlacingS+placingS, placingS
		}
		served[key] += g.Len()
	}
	for key, simulations := range served {
		e.placingS[key] /= float64(simulations)
	}
	return e
}

// Cost is a [plan.Cost]: a simulation's own time, and its share of its placement's.
func (e *Estimate) Cost(g *plan.Group) float64 {
	if len(e.placingS) == 0 {
		return e.world.RunS(g)
	}
	return e.world.RunS(g) + e.placingS[g.PlacementKey()]
}

// WallS returns the time that so many workers take.
func (e *Estimate) WallS(workers int) float64 { return e.RunS/float64(workers) + e.PlacingS + e.RoomsS }
