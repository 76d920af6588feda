package world

import (
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// The terms of the expected time of a simulation on one core, in nanoseconds,
// from the benchmarks of packages sim and placement. All shards of a sweep must
// use the same terms, and only their ratios matter there.
const (
	runNS        = 4000
	jobNS        = 110
	serverNS     = 0.5 // for each job, server and objective
	peakServerNS = 2   // more, where an objective needs the peak for each candidate
	swapNS       = 1.5 // for each step of a search and each slot
)

// Cost is a [plan.Cost].
func (w *World) Cost(g *plan.Group) (seconds float64) {
	perServerNS := 0.0
	heuristic := g.Variant.Heuristic
	for _, name := range heuristic.Objectives() {
		switch name {
		case "thermal-aware", "energy-aware", "energy-marginal":
			perServerNS += peakServerNS
		}
		perServerNS += serverNS
	}
	if heuristic.Uses("peak_c") {
		perServerNS += peakServerNS
	}
	servers := float64(len(g.Scenario.Settings.Hardware.Servers))
	perJobNS := jobNS + float64(perServerNS*servers)
	eachNS := runNS + float64(perJobNS*w.ExpectedJobs(&g.Scenario.Settings, g.Load))
	if g.Variant.Placement == spec.Joint {
		// Each point has a placement of its own, whose cost its seeds share.
		placingNS := float64(jointPilots*pilotSeeds*eachNS) + float64(jointRounds*jointStepsPerSlot*swapNS*servers*servers)
		eachNS += placingNS / float64(g.Seeds())
	}
	return eachNS / 1e9
}
