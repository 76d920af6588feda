package sim

import (
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/sim/internal/rank"
)

const (
	joulesPerKWh = 3.6e6
	// slowdownBoundS keeps very short jobs from dominating the mean slowdown.
	slowdownBoundS = 10
)

// tally sums what a Result reports.
type tally struct {
	responsesS []float64
	responseS  float64
	waitS      float64
	slowdown   float64
	processorS float64
	computingJ float64

	coolingJ   float64
	supplyCS   float64 // the integral of the supply temperature
	minSupplyC float64
}

func (t *tally) reset(jobs int) {
	*t = tally{responsesS: slices.Grow(t.responsesS[:0], jobs), minSupplyC: math.Inf(1)}
}

// start accounts for a whole job, since nothing interrupts one that has started.
func (t *tally) start(waitS, durationS, processors, powerW float64) {
	responseS := waitS + durationS
	t.responsesS = append(t.responsesS, responseS)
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

// hold accounts for a time in which the room does not change.
func (t *tally) hold(seconds, dynamicCoolingW, supplyC float64) {
	t.coolingJ += float64(dynamicCoolingW * seconds)
	t.supplyCS += float64(supplyC * seconds)
	if supplyC < t.minSupplyC {
		t.minSupplyC = supplyC
	}
}

func (t *tally) result(dc *Datacenter, makespanS float64, offeredJobs int) Result {
	jobs := len(t.responsesS)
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
		CoolingEnergyKWh:         t.coolingJ / joulesPerKWh,
		TotalEnergyKWh:           (t.computingJ + t.coolingJ) / joulesPerKWh,
		StaticComputingEnergyKWh: staticComputingJ / joulesPerKWh,
		StaticCoolingEnergyKWh:   staticCoolingJ / joulesPerKWh,
		PUE:                      (allComputingJ + t.coolingJ + staticCoolingJ) / allComputingJ,
		MeanSupplyTempC:          t.supplyCS / makespanS,
		MinSupplyTempC:           math.NaN(),
	}
	if jobs > 0 {
		r.P95ResponseS = rank.Nth(t.responsesS, (95*jobs+99)/100-1)
	}
	if makespanS > 0 {
		r.MinSupplyTempC = t.minSupplyC
	}
	return r
}
