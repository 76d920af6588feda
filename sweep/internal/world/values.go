package world

import (
	"errors"
	"fmt"
	"math"

	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// values returns the jobs' own values at a load. Where that stretches the releases, a date keeps its distance from its job's.
func (w *World) values(s *spec.Settings, load float64) (byName map[string][]float64) {
	if !s.HasTrace() || len(w.Trace(s).Values) == 0 {
		return nil
	}
	read, byName := w.Trace(s), map[string][]float64{}
	for _, v := range read.Values {
		if byName[v.Name] = v.Numbers; !v.AreDates || math.IsNaN(load) {
			continue
		}
		moved, factor := make([]float64, len(read.Jobs)), read.stretchTo(load)
		for i, job := range read.Jobs {
			moved[i] = float64(job.ReleaseS*factor) + (v.Numbers[i] - job.ReleaseS)
		}
		byName[v.Name] = moved
	}
	return byName
}

// checkValuesGiven reports a formula that names a value which other runs may have, but these settings lack.
func (w *World) checkValuesGiven(s *spec.Settings, heuristics []string) error {
	var errs []error
	for _, name := range w.plan.Spec().ValueNames {
		if s.HasValue(name) {
			continue
		}
		reason := "workload.values lacks it in some runs"
		if !s.HasTrace() {
			reason = "workload.values takes columns of a trace, and workload.trace is not set"
		}
		keys := s.KeysNaming(name)
		if w.plan.Spec().HeuristicNaming(name, heuristics) != "" {
			keys = append(keys, "grid.heuristic")
		}
		for _, key := range keys {
			errs = append(errs, w.atKey(key, fmt.Errorf("a formula names %s, but %s", name, reason)))
		}
	}
	return errors.Join(errs...)
}
