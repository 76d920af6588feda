package workload

import "slices"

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
