package world

import (
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/placement"
	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// The terms of the expected time on one core, in nanoseconds, from the benchmarks
// of packages sim and placement. All shards of a sweep must use the same terms.
const (
	runNS        = 4000
	jobNS        = 100
	easyNS       = 400   // more, under that queue
	backfillNS   = 4000  // and more again, times the square of the load up to 1
	resortNS     = 200   // for each waiting job, where scheduler.order names the present
	sleepNS      = 40    // for each pick, where servers sleep
	pickNS       = 45    // for each further server of a job
	groupedNS    = 30    // or, with no heat model and whether or not it sleeps, where ties are drawn
	inOrderNS    = 4     // or where they go to the first
	denseHeatNS  = 0.5   // for each pick and server, with a matrix from a file
	denseLeastNS = 2     // more, where the least peak is needed
	densePeakNS  = 0.008 // or for each pick and entry of that matrix, where all peaks are
	entryNS      = 80    // to build a matrix and a datacenter, for each entry that is not zero
	greedyNS     = 25    // for each pair of slots
	swapNS       = 1     // for each step of a search and each slot
	boundNS      = 0.8   // for each multiplication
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

// perServer is nanoseconds for each server: at a job's first pick, and at each further one, which keeps much of the work.
type perServer struct{ firstNS, furtherNS float64 }

func (p *perServer) add(firstNS, furtherNS float64) {
	p.firstNS, p.furtherNS = p.firstNS+firstNS, p.furtherNS+furtherNS
}

// choosing returns what a heuristic's picks take, and the heat that follows them.
func choosing(s *spec.Settings, heuristic policy.Heuristic) (ns perServer) {
	names, hasHeat, needsPeaks := heuristic.Objectives(), s.HasHeatModel(), false
	isAlone := len(names) == 1
	if !isAlone || names[0] != "consolidate" {
		ns.add(0.1, 0)
	}
	for _, name := range names {
		switch byPeak := risesWithPeak(name); {
		case name == "uniform", name == "perf-aware", name == "consolidate" && isAlone, name == "min-hr" && !hasHeat:
		case name == "energy-marginal" && !hasHeat:
			ns.add(0.1, 0.1)
		case byPeak && !hasHeat:
			ns.add(0.1, 0)
		case name == "min-hr":
			ns.add(0.1, 0.03)
		case name == "energy-aware" && isAlone:
			ns.add(1.2, 0.55)
		case name == "energy-marginal" && isAlone:
			ns.add(3.5, 0.9)
		case byPeak && isAlone:
			ns.add(3.5, 0.55)
		case hasHeat && (byPeak || heuristic.Uses("peak_c")):
			ns.add(2, 1.4)
			needsPeaks = true
		default:
			ns.add(0.4, 0.4)
		}
	}
	switch denseNS := float64(densePeakNS * float64(len(s.Hardware.Servers))); {
	case s.HasMatrix() && needsPeaks:
		ns.add(denseHeatNS+denseNS, denseHeatNS+denseNS)
	case s.HasMatrix() && isAlone && risesWithPeak(names[0]):
		ns.add(denseHeatNS+min(denseNS, denseLeastNS), denseHeatNS+min(denseNS, denseLeastNS))
	case s.HasMatrix():
		ns.add(denseHeatNS, denseHeatNS)
	case hasHeat:
		ns.add(0.1, 0.02)
	}
	return ns
}

func risesWithPeak(objective string) bool {
	return objective == "energy-aware" || objective == "thermal-aware" || objective == "energy-marginal"
}

func (w *World) simulationNS(g *plan.Group) float64 {
	s := &g.Scenario.Settings
	servers, ns := float64(len(s.Hardware.Servers)), choosing(s, g.Variant.Heuristic)
	firstNS, furtherNS := jobNS+float64(ns.firstNS*servers), float64(pickNS)
	if s.Sleeps() {
		firstNS, furtherNS = firstNS+sleepNS, furtherNS+sleepNS
	}
	if !s.HasHeatModel() && ns.furtherNS == 0 {
		if furtherNS = groupedNS; s.Ties != spec.RandomTies {
			furtherNS = inOrderNS
		}
	}
	furtherNS += float64(ns.furtherNS * servers)
	jobs, load := w.ExpectedJobs(s, g.Load), g.Load
	if math.IsNaN(load) {
		load = w.Trace(s).OfferedLoad
	}
	if !(load < greatestCostedLoad) { // as when all jobs are released at once
		load = greatestCostedLoad
	}
	if queues[s.Queue] == sim.EASY {
		firstNS += easyNS + float64(backfillNS*min(load, 1)*min(load, 1))
	}
	if order := s.Order.Bound; order.Uses("now_s") || order.Uses("carbon") || order.Uses("price") {
		firstNS += float64(resortNS * waitingJobs(jobs, load))
	}
	return runNS + float64(jobs*firstNS) + float64(jobs*(w.picksPerJob(s)-1)*furtherNS)
}

// greatestCostedLoad is one at which nearly all jobs wait.
const greatestCostedLoad = 100

// waitingJobs guesses the mean length of the queue: what bursts leave, and past a load of 1 a part of the excess.
// It is fitted to the KTH and Atlas logs under easy, and may be several times off.
func waitingJobs(jobs, load float64) float64 {
	const atFullLoad, shareOfExcess = 300, 0.1
	fromBursts := float64(atFullLoad)
	for range 8 { // a power, in the same bits on every processor
		fromBursts *= min(load, 1)
	}
	return min(fromBursts, float64(jobs/20)) + float64(shareOfExcess*jobs*(1-1/max(load, 1)))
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
		rows = append(rows, w.timelineRows(s, load))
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
