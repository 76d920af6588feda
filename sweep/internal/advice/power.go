package advice

import (
	"math"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/warning"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

var meteredIndex, minFrequencyIndex = metricIndex("metered_s"), metricIndex("min_frequency")

// powerWatcher looks for results of the meter that would mislead.
type powerWatcher struct {
	spans    map[sharedJobs]*[]spanRange // by seed
	point    *plan.Point
	ofPoint  *[]spanRange
	seed     int // the index of the run's seed
	unequal  bool
	longestS float64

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

// see takes the runs of each point together, in the order of their seeds.
func (w *powerWatcher) see(point *plan.Point, metrics []float64) {
	power := &point.Scenario.Settings.Power
	measured := power.Alpha == spec.MeasuredAlpha && power.Beta == spec.MeasuredBeta
	if frequency := metrics[minFrequencyIndex]; measured && frequency < spec.LeastMeasuredFrequency {
		if w.slowRuns++; w.slowRuns == 1 || frequency < w.leastFrequency {
			w.leastFrequency = frequency
		}
	}
	if w.seed++; point != w.point {
		w.point, w.seed, w.ofPoint = point, 0, w.spansOf(point)
	}
	// A run of an older folder has no span.
	if spanS := metrics[meteredIndex]; !math.IsNaN(spanS) {
		w.longestS = max(w.longestS, spanS)
		w.compare(spanS)
	}
}

func (w *powerWatcher) spansOf(point *plan.Point) *[]spanRange {
	s := &point.Scenario.Settings
	key := sharedJobs{workload: s.Workload, horizon: s.Horizon, meter: s.Meter}
	if !math.IsNaN(point.Load) {
		key.load, key.hardware = math.Float64bits(point.Load), s.Hardware
	}
	if w.spans == nil {
		w.spans = map[sharedJobs]*[]spanRange{}
	}
	if w.spans[key] == nil {
		w.spans[key] = new([]spanRange)
	}
	return w.spans[key]
}

func (w *powerWatcher) compare(spanS float64) {
	const mostSeeds = 1 << 16 // bounds the memory; spans that agree on so many will do so on the rest
	if w.unequal || w.seed >= mostSeeds {
		return
	}
	for len(*w.ofPoint) <= w.seed {
		*w.ofPoint = append(*w.ofPoint, spanRange{math.Inf(1), 0})
	}
	r := &(*w.ofPoint)[w.seed]
	r.shortestS, r.longestS = min(r.shortestS, spanS), max(r.longestS, spanS)
	w.unequal = output.UnequalSpans(r.shortestS, r.longestS)
}

func (w *powerWatcher) warn(warnings *warning.List) {
	if w.unequal {
		warnings.Add(warning.UnequalSpans, output.SpanWarning(w.longestS))
	}
	if w.slowRuns > 0 {
		warnings.Addf(warning.BeyondModel,
			"In %d runs power.frequency went down to %.3g. The defaults of power.alpha and power.beta are measured only "+
				"down to %v, so below that energy and time are guesses: set the two from measurements of your own.",
			w.slowRuns, w.leastFrequency, spec.LeastMeasuredFrequency)
	}
}
