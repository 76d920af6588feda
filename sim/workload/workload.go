// Package workload describes the jobs that a simulation plays, and draws the
// paper's Poisson arrivals.
package workload

import "slices"

// NoApplication is the Application of a job that has a run time of its own.
const NoApplication = -1

// Job is one rigid job.
type Job struct {
	ReleaseS    float64 // when it is submitted
	RuntimeS    float64 // its duration at speed 1; used only with NoApplication
	RequestedS  float64 // the time limit that its owner asked for, at speed 1; 0 if unknown
	Processors  int32   // its width
	Application int32   // an index into the datacenter's applications, or NoApplication
}

// Field declares one field of a [Job]. Its name in formulas, and its part in the hash of a trace, follow from it.
type Field struct {
	Name string // in formulas; empty if they cannot name it
	Of   func(Job) float64
}

// Fields returns every field of a job.
func Fields() []Field {
	return []Field{
		{"processors", func(j Job) float64 { return float64(j.Processors) }},
		{"runtime_s", func(j Job) float64 { return j.RuntimeS }},
		{"requested_s", func(j Job) float64 { return j.RequestedS }},
		{"release_s", func(j Job) float64 { return j.ReleaseS }},
		{"", func(j Job) float64 { return float64(j.Application) }},
	}
}

// Span returns the time from the first release to the last. Jobs must be in order of release.
func Span(jobs []Job) (seconds float64) {
	if len(jobs) == 0 {
		return 0
	}
	return jobs[len(jobs)-1].ReleaseS - jobs[0].ReleaseS
}

// Stretched returns a copy of the jobs with every release time multiplied by factor.
func Stretched(jobs []Job, factor float64) []Job {
	stretched := slices.Clone(jobs)
	for i := range stretched {
		stretched[i].ReleaseS *= factor
	}
	return stretched
}
