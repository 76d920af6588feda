package sim

import (
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/sim/internal/rank"
)

const (
	joulesPerKWh   = 3.6e6
	gramsPerKg     = 1000
	secondsPerHour = 3600
	// slowdownBoundS keeps very short jobs from dominating the mean slowdown.
	slowdownBoundS = 10
)

// tally sums what a Result reports of the jobs.
type tally struct {
	jobs       int // that have been given their servers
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

// add accounts for a whole job, since nothing interrupts one that has its servers.
func (t *tally) add(waitS, durationS, processors, powerW float64) {
	responseS := waitS + durationS
	t.responsesS[t.jobs] = responseS
	t.jobs++
	t.responseS += responseS
	t.waitS += waitS
	t.slowdown += boundedSlowdown(waitS, durationS)
	t.processorS += float64(processors * durationS)
	t.computingJ += float64(powerW * durationS)
}

func boundedSlowdown(waitS, durationS float64) float64 {
	if waitS == 0 {
		return 1 // as below, without the division
	}
	return max(1, (waitS+durationS)/max(durationS, slowdownBoundS))
}

// result returns the metrics that end at the makespan. By then the room has
// been through the given reading, and the servers themselves have drawn staticJ.
func (t *tally) result(dc *Datacenter, room reading, staticJ, makespanS float64) Result {
	jobs := t.jobs
	// The meter counts cooling from the idle room's, of which sleep saves a part.
	savedCoolingJ := (float64(dc.idle.HeatW()*makespanS) - staticJ) / dc.idle.CoP()
	staticCoolingJ, coolingJ := float64(dc.idle.CoolingW()*makespanS)-savedCoolingJ, room.extraCoolingJ+savedCoolingJ
	allComputingJ := t.computingJ + staticJ
	r := Result{
		Jobs:                     jobs,
		MeanResponseS:            t.responseS / float64(jobs),
		MeanWaitS:                t.waitS / float64(jobs),
		MeanBoundedSlowdown:      t.slowdown / float64(jobs),
		P95ResponseS:             math.NaN(),
		MakespanS:                makespanS,
		Utilization:              t.processorS / (makespanS * float64(dc.allProcessors)),
		ComputingEnergyKWh:       t.computingJ / joulesPerKWh,
		CoolingEnergyKWh:         coolingJ / joulesPerKWh,
		TotalEnergyKWh:           (t.computingJ + coolingJ) / joulesPerKWh,
		StaticComputingEnergyKWh: staticJ / joulesPerKWh,
		StaticCoolingEnergyKWh:   staticCoolingJ / joulesPerKWh,
		PUE:                      (allComputingJ + coolingJ + staticCoolingJ) / allComputingJ,
		MeanSupplyTempC:          definedIf(dc.idle.HasTemperatures(), room.supplyCS/makespanS),
		MinSupplyTempC:           definedIf(dc.idle.HasTemperatures() && makespanS > 0, room.minSupplyC),
	}
	if jobs > 0 {
		r.P95ResponseS = rank.Nth(t.responsesS[:jobs], (95*jobs+99)/100-1)
	}
	return r
}
