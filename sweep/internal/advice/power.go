package advice

import (
	"math"

	"github.com/heatsweep/heatsweep/output/warning"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

var meteredIndex, minFrequencyIndex = metricIndex("metered_s"), metricIndex("min_frequency")

// powerWatcher looks for results of the meter that would mislead.
type powerWatcher struct {
	spans     map[sharedJobs]map[int64]spanRange // by seed
	point     *plan.Point
	ofPoint   map[int64]spanRange
	unequal   bool
	longestS  float64
	wholeRuns bool // whether some run has no periods, so that the findings cannot rest on a window

	slowRuns       int64 // with a frequency that the default alpha and beta do not cover
	leastFrequency float64
}

// sharedJobs is equal for runs that are meant to be compared, seed by seed.
type sharedJobs struct {
	workload spec.Workload
	horizon  spec.AutoTime
	meter    spec.Meter
	load     uint64
	hardware *spec.Hardware // if the jobs depend on it
}

type spanRange struct{ shortestS, longestS float64 }

func (w *powerWatcher) see(point *plan.Point, seed int64, metrics []float64, hasPeriods bool) {
	w.wholeRuns = w.wholeRuns || !hasPeriods
	power := &point.Scenario.Settings.Power
	measured := power.Alpha == spec.MeasuredAlpha && power.Beta == spec.MeasuredBeta
	if frequency := metrics[minFrequencyIndex]; measured && frequency < spec.LeastMeasuredFrequency {
		if w.slowRuns++; w.slowRuns == 1 || frequency < w.leastFrequency {
			w.leastFrequency = frequency
		}
	}
	if point != w.point {
		w.point, w.ofPoint = point, w.spansOf(point)
	}
	// A run of an older folder has no span.
	if spanS := metrics[meteredIndex]; !math.IsNaN(spanS) {
		w.longestS = max(w.longestS, spanS)
		w.compare(seed, spanS)
	}
}

func (w *powerWatcher) spansOf(point *plan.Point) map[int64]spanRange {
	s := &point.Scenario.Settings
	key := sharedJobs{workload: s.Workload, horizon: s.Horizon, meter: s.Meter}
	if !math.IsNaN(point.Load) {
		key.load, key.hardware = math.Float64bits(point.Load), s.Hardware
	}
	if w.spans == nil {
		w.spans = map[sharedJobs]map[int64]spanRange{}
	}
	if w.spans[key] == nil {
		w.spans[key] = map[int64]spanRange{}
	}
	return w.spans[key]
}

func (w *powerWatcher) compare(seed int64, spanS float64) {
	const mostSeeds = 1 << 16 // bounds the memory; spans that agree on so many will do so on the rest
	const tolerance = 0.01
	r, seen := w.ofPoint[seed]
	if w.unequal || !seen && len(w.ofPoint) == mostSeeds {
		return
	} else if !seen {
		r.shortestS = spanS
	}
	r = spanRange{min(r.shortestS, spanS), max(r.longestS, spanS)}
	w.ofPoint[seed] = r
	w.unequal = r.longestS-r.shortestS > tolerance*r.shortestS
}

func (w *powerWatcher) warn(warnings *warning.List) {
	if w.unequal && w.wholeRuns {
		warnings.Addf(warning.UnequalSpans,
			"Runs with the same jobs are metered over spans that differ by more than 1%%, so their facility "+
				"energy, carbon and cost cannot be compared, except period by period. To compare whole runs, "+
				"run the sweep again with --set workload.horizon_s=%.0f", math.Ceil(w.longestS))
	}
	if w.slowRuns > 0 {
		warnings.Addf(warning.BeyondModel,
			"In %d runs power.frequency went down to %.3g. The defaults of power.alpha and power.beta are measured only "+
				"down to %v, so below that energy and time are guesses: set the two from measurements of your own.",
			w.slowRuns, w.leastFrequency, spec.LeastMeasuredFrequency)
	}
}
