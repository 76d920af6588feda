package sim

import (
	"errors"
	"fmt"
	"math"

	"github.com/heatsweep/heatsweep/sim/workload"
)

// checkJobs returns how many of the jobs can run, and the longest run time of those that have their own.
func checkJobs(dc *Datacenter, jobs []workload.Job) (runnable int, longestRuntimeS float64, err error) {
	if len(jobs) > math.MaxInt32 {
		return 0, 0, errors.New("a run takes fewer than 2^31 jobs")
	}
	runnable = len(jobs)
	previousS, applications, allProcessors := 0.0, len(dc.typeDurationS), dc.allProcessors
	for index := range jobs {
		job := &jobs[index]
		if !(job.ReleaseS >= previousS && job.ReleaseS <= math.MaxFloat64) {
			return 0, 0, fmt.Errorf("job %d: releases must be finite and run upwards from 0", index)
		}
		previousS = job.ReleaseS
		if uint(job.Processors)-1 >= uint(allProcessors) {
			if job.Processors < 1 {
				return 0, 0, fmt.Errorf("job %d needs at least one processor", index)
			}
			runnable--
		}
		switch {
		case !nonNegative(job.RequestedS):
			return 0, 0, fmt.Errorf("job %d needs a finite requested time", index)
		case uint(job.Application) < uint(applications):
		case job.Application != workload.NoApplication:
			return 0, 0, fmt.Errorf("job %d has application %d, but there are %d", index, job.Application, applications)
		case !positive(job.RuntimeS):
			return 0, 0, fmt.Errorf("job %d needs an application or a positive run time", index)
		case job.RuntimeS > longestRuntimeS:
			longestRuntimeS = job.RuntimeS
		}
	}
	return runnable, longestRuntimeS, nil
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
