package sim

import (
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/sim/internal/heat"
	"github.com/heatsweep/heatsweep/sim/internal/rank"
)

const (
	joulesPerKWh = 3.6e6
	// slowdownBoundS keeps very short jobs from dominating the mean slowdown.
	slowdownBoundS = 10
)

// tally sums what a Result reports.
type tally struct {
	jobs       int // that have started
	responsesS []float64
	responseS  float64
	waitS      float64
	slowdown   float64
	processorS float64
	computingJ float64
}

func (t *tally) reset(jobs int) {
	*t = tally{responsesS: slices.Grow(t.responsesS[:0], jobs)[:jobs]}
}

// start accounts for a whole job, since nothing interrupts one that has started.
func (t *tally) start(waitS, durationS, processors, powerW float64) {
	responseS := waitS + durationS
	t.responsesS[t.jobs] = responseS
	t.jobs++
	t.responseS += responseS
	t.waitS += waitS
	if waitS == 0 {
		t.slowdown++ // as below, without the division
	} else {
		t.slowdown += max(1, responseS/max(durationS, slowdownBoundS))
	}
	t.processorS += float64(processors * durationS)
	t.computingJ += float64(powerW * durationS)
}

func (t *tally) result(dc *Datacenter, room heat.Totals, makespanS float64, offeredJobs int) Result {
	jobs := t.jobs
	staticComputingJ := float64(dc.idle.HeatW() * makespanS)
	staticCoolingJ := float64(dc.idle.CoolingW() * makespanS)
	allComputingJ := t.computingJ + staticComputingJ
	r := Result{
		Jobs:                     jobs,
		RejectedJobs:             offeredJobs - jobs,
		MeanResponseS:            t.responseS / float64(jobs),
		MeanWaitS:                t.waitS / float64(jobs),
		MeanBoundedSlowdown:      t.slowdown / float64(jobs),
		P95ResponseS:             math.NaN(),
		MakespanS:                makespanS,
		Utilization:              t.processorS / (makespanS * float64(dc.allProcessors)),
		ComputingEnergyKWh:       t.computingJ / joulesPerKWh,
		CoolingEnergyKWh:         room.CoolingJ / joulesPerKWh,
		TotalEnergyKWh:           (t.computingJ + room.CoolingJ) / joulesPerKWh,
		StaticComputingEnergyKWh: staticComputingJ / joulesPerKWh,
		StaticCoolingEnergyKWh:   staticCoolingJ / joulesPerKWh,
		PUE:                      (allComputingJ + room.CoolingJ + staticCoolingJ) / allComputingJ,
		MeanSupplyTempC:          room.SupplyCS / makespanS,
		MinSupplyTempC:           math.NaN(),
	}
	if jobs > 0 {
		r.P95ResponseS = rank.Nth(t.responsesS[:jobs], (95*jobs+99)/100-1)
	}
	if makespanS > 0 {
		r.MinSupplyTempC = room.MinSupplyC
	}
	return r
}
