package sim

import (
	"errors"
	"fmt"
	"math"

	"github.com/heatsweep/heatsweep/sim/workload"
)

// jobFacts is what a run must know of its jobs in advance.
type jobFacts struct {
	runnable        int
	widest          int32
	longestRuntimeS float64 // of those that have their own
}

func checkJobs(dc *Datacenter, jobs []workload.Job) (facts jobFacts, err error) {
	if len(jobs) > math.MaxInt32 {
		return facts, errors.New("a run takes fewer than 2^31 jobs")
	}
	facts.runnable = len(jobs)
	previousS, applications, allProcessors := 0.0, len(dc.typeDurationS), dc.allProcessors
	for index := range jobs {
		job := &jobs[index]
		if !(job.ReleaseS >= previousS && job.ReleaseS <= math.MaxFloat64) {
			return facts, fmt.Errorf("job %d: releases must be finite and run upwards from 0", index)
		}
		previousS, facts.widest = job.ReleaseS, max(facts.widest, job.Processors)
		if uint(job.Processors)-1 >= uint(allProcessors) {
			if job.Processors < 1 {
				return facts, fmt.Errorf("job %d needs at least one processor", index)
			}
			facts.runnable--
		}
		switch {
		case !nonNegative(job.RequestedS):
			return facts, fmt.Errorf("job %d needs a finite requested time", index)
		case uint(job.Application) < uint(applications):
		case job.Application != workload.NoApplication:
			return facts, fmt.Errorf("job %d has application %d, but there are %d", index, job.Application, applications)
		case !positive(job.RuntimeS):
			return facts, fmt.Errorf("job %d needs an application or a positive run time", index)
		case job.RuntimeS > facts.longestRuntimeS:
			facts.longestRuntimeS = job.RuntimeS
		}
	}
	return facts, nil
}

// defaultHorizonS returns the latest time at which a job would end if it started
// at its release on its slowest server, or leastS if that is later.
func defaultHorizonS(dc *Datacenter, jobs []workload.Job, longestRuntimeS, leastS float64) float64 {
	longestS := longestRuntimeS / dc.leastSpeed
	for _, durationS := range dc.longestS {
		longestS = max(longestS, durationS)
	}
	horizonS := leastS
	for index := len(jobs) - 1; index >= 0 && jobs[index].ReleaseS+longestS > horizonS; index-- {
		if job := &jobs[index]; !dc.rejects(job) {
			horizonS = max(horizonS, job.ReleaseS+dc.longestDurationS(job))
		}
	}
	return horizonS
}
