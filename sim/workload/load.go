package workload

// Span returns the time from the first release to the last. Jobs must be in order of release.
func Span(jobs []Job) (seconds float64) {
	if len(jobs) == 0 {
		return 0
	}
	return jobs[len(jobs)-1].ReleaseS - jobs[0].ReleaseS
}

// AppendStretched appends the jobs to stretched, with every release time multiplied by factor.
func AppendStretched(stretched, jobs []Job, factor float64) []Job {
	for _, job := range jobs {
		job.ReleaseS *= factor
		stretched = append(stretched, job)
	}
	return stretched
}
