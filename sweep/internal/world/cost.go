package world

import (
	"strings"

	"github.com/heatsweep/heatsweep/sweep/internal/plan"
)

// The terms of the expected time of a simulation on one core, in nanoseconds,
// as BenchmarkRun in package sim shows them. Shards of one sweep must all use
// the same terms, and only their ratios matter there.
const (
	runNS        = 3000
	jobNS        = 80
	serverNS     = 0.4 // for each job, server and objective
	peakServerNS = 2   // more, where an objective needs the peak for each candidate
)

// Cost is a [plan.Cost].
func (w *World) Cost(g *plan.Group) (seconds float64) {
	perServerNS := 0.0
	for name := range strings.FieldsFuncSeq(g.Key(g.From).Heuristic, func(r rune) bool { return strings.ContainsRune("/+~@", r) }) {
		switch name {
		case "thermal-aware", "energy-aware", "energy-marginal":
			perServerNS += peakServerNS
		}
		perServerNS += serverNS
	}
	perJobNS := jobNS + float64(perServerNS*float64(len(w.hardware.Servers)))
	return (runNS + float64(perJobNS*w.ExpectedJobs(&g.Scenario.Settings, g.Load))) / 1e9
}
