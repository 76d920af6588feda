package sim

import "github.com/heatsweep/heatsweep/sim/workload"

// request is what backfilling and the cap know of a job: its declared time, and not how long it will really run.
type request struct {
	width, application int32
	declaredS, stretch float64
}

func (s *Simulator) requestOf(index int, stretch float64) request {
	job := &s.jobs[index]
	return request{job.Processors, job.Application, declaredS(job), stretch}
}

// declaredS is the time that the scheduler is told for a job, at speed 1.
func declaredS(job *workload.Job) float64 {
	if job.Application == workload.NoApplication {
		return max(job.RequestedS, job.RuntimeS)
	}
	return job.RequestedS
}

// estimateS returns how long a job takes at most on a type of server, where
// its frequency stretches it so. It never falls as declaredS or stretch rises.
func (dc *Datacenter) estimateS(application int32, declaredS float64, serverType int32, stretch float64) float64 {
	estimateS := declaredS / dc.types[serverType].Speed
	if application != workload.NoApplication {
		estimateS = max(estimateS, dc.typeDurationS[application][serverType])
	}
	return float64(estimateS * stretch)
}

// longestEstimateS returns the greatest of a job's estimates on the room's servers.
func (dc *Datacenter) longestEstimateS(r request) float64 {
	estimateS := r.declaredS / dc.leastSpeed
	if r.application != workload.NoApplication {
		estimateS = max(estimateS, dc.longestS[r.application])
	}
	return float64(estimateS * r.stretch)
}
