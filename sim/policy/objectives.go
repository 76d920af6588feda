package policy

import "github.com/heatsweep/heatsweep/sim/internal/choice"

// builtIn lists the objectives that have a name. To add one, write its cost below and give it a line
// here, with Cost or AtPeak. The other fields allow short cuts, which a test holds to the cost.
var builtIn = withVectors([]choice.Objective{
	{Name: "uniform", Reads: choice.NoInlets},
	{Name: "min-hr", Cost: minHR, Costs: recirculations, Reads: choice.NoInlets, Ranking: leastRecirculating},
	{Name: "coolest-inlet", Cost: coolestInlet, Costs: rises},
	{Name: "perf-aware", Cost: perfAware, Costs: durations, Reads: choice.NoInlets, Ranking: fastest},
	{Name: "energy-aware", AtPeak: energyAware, Costs: cooledEnergies, Reads: choice.PieceAndPeaks},
	{Name: "thermal-aware", AtPeak: thermalAware, Costs: peaks, Reads: choice.PeaksOnly},
	{Name: "energy-marginal", AtPeak: energyMarginal, Costs: marginalEnergies, Reads: choice.NoInlets},
	{Name: "consolidate", Cost: consolidate, Costs: freeProcessors, Reads: choice.FreeOnly},
})

// Names returns the names of the built-in objectives.
func Names() []string {
	names := make([]string, len(builtIn))
	for i, objective := range builtIn {
		names[i] = objective.Name
	}
	return names
}

// minHR is the heat that each watt on a server recirculates to all inlets.
func minHR(d *choice.Decision, server int) float64 { return d.Fleet.Recirculation[server] }

// coolestInlet is the present rise at the server's own inlet.
func coolestInlet(d *choice.Decision, server int) float64 { return d.Room.RisesC()[server] }

// perfAware is the job's duration.
func perfAware(d *choice.Decision, server int) float64 { return d.DurationOn(server) }

// energyAware is the job's own energy and that of removing its heat, in
// joules: P × U × (1 + 1/CoP), at the supply temperature that the job leaves.
func energyAware(d *choice.Decision, server int, peakC float64) float64 {
	return d.DurationOn(server) * d.PowerW(server) * (1 + 1/d.Room.Chiller().CoP(peakC))
}

// thermalAware is the room's peak rise with the job running.
func thermalAware(_ *choice.Decision, _ int, peakC float64) float64 { return peakC }

// energyMarginal is what the job adds to the whole room's energy, in joules.
// Unlike energyAware, it charges a job for making all other cooling more costly.
func energyMarginal(d *choice.Decision, server int, peakC float64) float64 {
	powerW := d.PowerW(server)
	coolingWithJobW := (d.Room.HeatW() + powerW) / d.Room.Chiller().CoP(peakC)
	return d.DurationOn(server) * (powerW + coolingWithJobW - d.Room.CoolingW())
}

// consolidate is the server's free processors, so that the fullest server that fits is best.
func consolidate(d *choice.Decision, server int) float64 { return float64(d.Free[server]) }
