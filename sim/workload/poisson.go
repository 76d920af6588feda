package workload

import (
	"errors"
	"math"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
	"github.com/heatsweep/heatsweep/sim/internal/random"
)

const secondsPerHour = 3600

// Poisson describes arrivals at a constant rate, each of a uniformly drawn
// application and width.
type Poisson struct {
	JobsPerHour   float64
	Hours         float64
	Applications  int
	MinProcessors int
	MaxProcessors int
}

// Append draws the jobs that a seed gives, in order of release, and appends
// them to jobs. The nth job of a seed is the same at every rate but for its release time.
func (p Poisson) Append(jobs []Job, seed int64) ([]Job, error) {
	expected := p.JobsPerHour * p.Hours
	switch {
	case !(p.JobsPerHour >= 0 && p.Hours >= 0 && expected <= math.MaxInt32/2):
		return nil, errors.New("the arrival rate and the hours must not be negative, nor give over 2^30 jobs")
	case p.Applications < 1:
		return nil, errors.New("arrivals need at least one application")
	case p.MinProcessors < 1 || p.MaxProcessors < p.MinProcessors || p.MaxProcessors > math.MaxInt32:
		return nil, errors.New("the widths of jobs must run upwards from at least 1")
	case expected == 0:
		return jobs, nil
	}
	return p.draw(jobs, random.New(seed, random.Arrivals)), nil
}

// draw works in batches, so that the logarithms behind the gaps are taken as vectors.
func (p Poisson) draw(jobs []Job, stream random.Stream) []Job {
	const batch, wordsPerJob = 8 * kernel.Lanes, 3
	var words [batch * wordsPerJob]random.Word
	var logs [batch]float64
	meanGapS, endS := secondsPerHour/p.JobsPerHour, p.Hours*secondsPerHour
	widths := p.MaxProcessors - p.MinProcessors + 1
	for releaseS := 0.0; ; {
		stream.Fill(words[:])
		for i := range logs {
			logs[i] = words[i*wordsPerJob].Share()
		}
		kernel.Logs(logs[:])
		for i := range logs {
			releaseS -= float64(meanGapS * logs[i])
			if !(releaseS < endS) {
				return jobs
			}
			// Field by field: a literal would be built on the stack, and copying it stalls.
			jobs = append(jobs, Job{})
			job := &jobs[len(jobs)-1]
			job.ReleaseS, job.Application = releaseS, int32(words[i*wordsPerJob+1].Below(p.Applications))
			job.Processors = int32(p.MinProcessors + words[i*wordsPerJob+2].Below(widths))
		}
	}
}
