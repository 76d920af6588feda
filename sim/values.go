package sim

import (
	"fmt"
	"maps"
	"slices"
)

// checkValues makes sure that each of the jobs' own values has a number for every job.
func checkValues(values map[string][]float64, jobs int) error {
	if len(values) == 0 {
		return nil
	}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if count := len(values[name]); count != jobs {
			return fmt.Errorf("there are %d jobs, but %d values of %q", jobs, count, name)
		}
	}
	return nil
}

// mostIntensity keeps powers and energies finite. The search for the least peak relies on that.
const mostIntensity = 1e15

// findIntensities evaluates the scheduler's intensity, if it has one, for each job that can run.
func (s *Simulator) findIntensities() {
	s.intensities = s.intensities[:0]
	f := s.scheduler.Intensity
	if f.IsZero() {
		return
	}
	s.intensities = slices.Grow(s.intensities, len(s.jobs))
	for job := range s.jobs {
		intensity := 1.0
		if s.chooser.Err == nil && !s.dc.rejects(&s.jobs[job]) {
			intensity = s.evaluate(intensityField, f, job)
		}
		switch {
		case intensity < 0:
			s.fail(negativeError(intensityField, f, intensity, job))
		case intensity > mostIntensity:
			s.fail(&FormulaError{intensityField, fmt.Errorf(
				"the formula `%s` gives %v for job %d, but must be at most %v", f, intensity, job, mostIntensity)})
		}
		s.intensities = append(s.intensities, max(intensity, 0))
	}
}

func negativeError(field string, f fmt.Stringer, value float64, job int) error {
	const format = "the formula `%s` gives %v for job %d, but must not be negative"
	return &FormulaError{field, fmt.Errorf(format, f, value, job)}
}

func (s *Simulator) intensityOf(job int) float64 {
	if len(s.intensities) == 0 {
		return 1
	}
	return s.intensities[job]
}
