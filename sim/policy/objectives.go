package policy

import (
	"github.com/heatsweep/heatsweep/sim/internal/choice"
	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// builtIn lists the objectives that have a name. To add one, write its cost
// function in a file of its own and give it a line here.
var builtIn = []choice.Objective{
	{Name: "uniform", Reads: choice.PieceOnly},
	{Name: "min-hr", Costs: minHR, Reads: choice.PieceOnly, Ranking: leastRecirculating},
	{Name: "coolest-inlet", Costs: coolestInlet},
	{Name: "perf-aware", Costs: perfAware, Reads: choice.PieceOnly, Ranking: fastest},
	{Name: "energy-aware", Costs: energyAware, Reads: choice.PieceAndPeaks, AtPeak: energyAwareAt},
	{Name: "thermal-aware", Costs: thermalAware, Reads: choice.PeaksOnly, AtPeak: thermalAwareAt},
	{Name: "energy-marginal", Costs: energyMarginal, Reads: choice.NoInlets},
	{Name: "consolidate", Costs: consolidate, Reads: choice.NoInlets},
}

// Names returns the names of the built-in objectives.
func Names() []string {
	names := make([]string, len(builtIn))
	for i, objective := range builtIn {
		names[i] = objective.Name
	}
	return names
}

// minHR is the heat that each watt on a server recirculates to all inlets.
func minHR(d *choice.Decision, _ []float64) []float64 { return d.Fleet.Recirculation }

func leastRecirculating(d *choice.Decision) *choice.Ranking { return d.Fleet.LeastRecirculating }

// coolestInlet is the present rise at the server's own inlet.
func coolestInlet(d *choice.Decision, _ []float64) []float64 { return d.Room.RisesC() }

// perfAware is the job's duration.
func perfAware(d *choice.Decision, _ []float64) []float64 { return d.DurationS() }

func fastest(d *choice.Decision) *choice.Ranking { return d.Demand.Fastest }

// thermalAware is the room's peak rise with the job running.
func thermalAware(d *choice.Decision, _ []float64) []float64 { return d.PeakRiseC() }

func thermalAwareAt(_ *choice.Decision, _ int, peakC float64) float64 { return peakC }

// consolidate is the server's free processors, so that the fullest server that fits is best.
func consolidate(d *choice.Decision, processors []float64) []float64 {
	kernel.Floats(processors, d.Free)
	return processors
}
