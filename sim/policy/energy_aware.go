package policy

import (
	"github.com/heatsweep/heatsweep/sim/internal/choice"
	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// energyAware is the job's own energy and that of removing its heat, in
// joules: P × U × (1 + 1/CoP), at the supply temperature that the job leaves.
func energyAware(d *choice.Decision, joules []float64) []float64 {
	from, to := d.Stale.From, d.Stale.To
	kernel.CooledEnergy(joules[from:to], d.DurationS()[from:to], d.Demand.BusyW[from:to], d.PeakRiseC()[from:to], d.Width, d.Room.Chiller())
	return joules
}

func energyAwareAt(d *choice.Decision, server int, peakC float64) float64 {
	return d.DurationS()[server] * d.PowerW(server) * (1 + 1/d.Room.Chiller().CoP(peakC))
}
