package policy

import "github.com/heatsweep/heatsweep/sim/internal/choice"

// energyMarginal is what the job adds to the whole room's energy, in joules.
// Unlike energyAware, it charges a job for making all other cooling dearer.
func energyMarginal(d *choice.Decision, joules []float64) []float64 {
	durationS, peakRiseC, chiller := d.DurationS(), d.PeakRiseC(), d.Room.Chiller()
	heatW, coolingW := d.Room.HeatW(), d.Room.CoolingW()
	for server := range d.Candidates.All {
		powerW := d.PowerW(server)
		coolingWithJobW := (heatW + powerW) / chiller.CoP(peakRiseC[server])
		joules[server] = durationS[server] * (powerW + coolingWithJobW - coolingW)
	}
	return joules
}
