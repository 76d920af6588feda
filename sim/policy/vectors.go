package policy

import (
	"github.com/heatsweep/heatsweep/sim/internal/choice"
	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// This file has the costs of objectives.go again, for all servers at once.

// withVectors gives a loop over the candidates to each objective that has nothing faster.
func withVectors(objectives []choice.Objective) []choice.Objective {
	for i, o := range objectives {
		if o.Costs != nil || (o.Cost == nil && o.AtPeak == nil) {
			continue
		}
		objectives[i].Costs = func(d *choice.Decision, costs []float64) []float64 {
			for server := range d.Candidates.All {
				if o.Cost != nil {
					costs[server] = o.Cost(d, server)
				} else {
					costs[server] = o.AtPeak(d, server, d.PeakRiseC()[server])
				}
			}
			return costs
		}
	}
	return objectives
}

func recirculations(d *choice.Decision, _ []float64) []float64 { return d.Fleet.Recirculation }
func rises(d *choice.Decision, _ []float64) []float64          { return d.Room.RisesC() }
func durations(d *choice.Decision, _ []float64) []float64      { return d.DurationS() }
func peaks(d *choice.Decision, _ []float64) []float64          { return d.PeakRiseC() }

func leastRecirculating(d *choice.Decision) *choice.Ranking { return d.Fleet.LeastRecirculating }
func fastest(d *choice.Decision) *choice.Ranking            { return d.Demand.Fastest }

func cooledEnergies(d *choice.Decision, joules []float64) []float64 {
	kernel.CooledEnergy(joules, d.DurationS(), d.Demand.BusyW, d.PeakRiseC(), d.Width, d.Room.Chiller())
	return joules
}

func marginalEnergies(d *choice.Decision, joules []float64) []float64 {
	durationS, peakRiseC, chiller := d.DurationS(), d.PeakRiseC(), d.Room.Chiller()
	heatW, coolingW := d.Room.HeatW(), d.Room.CoolingW()
	for server := range d.Candidates.All {
		powerW := d.PowerW(server)
		joules[server] = durationS[server] * (powerW + (heatW+powerW)/chiller.CoP(peakRiseC[server]) - coolingW)
	}
	return joules
}

func freeProcessors(d *choice.Decision, processors []float64) []float64 {
	kernel.Floats(processors, d.Free)
	return processors
}
