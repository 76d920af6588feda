package advice

import (
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/output/warning"
	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

func metricIndex(name string) int {
	return slices.IndexFunc(sim.Metrics(), func(m sim.Metric) bool { return m.Name == name })
}

var (
	minSupplyIndex    = metricIndex("min_supply_temp_c")
	pueIndex          = metricIndex("pue")
	rejectedIndex     = metricIndex("rejected_jobs")
	minFrequencyIndex = metricIndex("min_frequency")
	meteredIndex      = metricIndex("metered_s")
)

// Few sites have a PUE above this, so a simulated room that does is probably not the user's.
const greatestLikelyPUE = 2

// Watcher looks through a sweep's results for signs of a wrong input.
type Watcher struct {
	// Known has the warnings so far, to which [Watcher.Warnings] adds.
	Known warning.List
	// IsPaper is set for the paper's sweep, whose figures and claims say themselves
	// where its bad placements freeze the room.
	IsPaper bool

	frozen           tally // runs with supply air below the CoP curve's lowest point
	coldest          *spec.Settings
	badlyPlaced      int64 // of the frozen runs, those placed badly on purpose
	wasteful         tally // with a PUE that is not likely
	uncapped, capped tally // with jobs that never ran
	slow             tally // with a frequency that the default alpha and beta do not cover
	spans            spanWatcher
}

// tally counts some runs, and keeps the range of a number that each has.
type tally struct {
	runs            int64
	least, greatest float64
}

func (t *tally) add(value float64) {
	if t.runs == 0 {
		t.least, t.greatest = value, value
	}
	t.runs, t.least, t.greatest = t.runs+1, min(t.least, value), max(t.greatest, value)
}

// See takes the metrics of one run, and whether it has periods.
func (w *Watcher) See(point *plan.Point, seed int64, metrics []float64, hasPeriods bool) {
	s := &point.Scenario.Settings
	if supplyC := metrics[minSupplyIndex]; supplyC < s.Room.Cooling.CoP.FloorC() {
		if w.coldest == nil || supplyC < w.frozen.least {
			w.coldest = s
		}
		w.frozen.add(supplyC)
		if point.Placement == spec.GSP2 || point.Placement == spec.GSP3 {
			w.badlyPlaced++
		}
	}
	if pue := metrics[pueIndex]; pue > greatestLikelyPUE && s.Room.PUE == 0 && !w.IsPaper {
		w.wasteful.add(pue)
	}
	if rejected := metrics[rejectedIndex]; rejected > 0 && s.HasCap() {
		w.capped.add(rejected)
	} else if rejected > 0 {
		w.uncapped.add(rejected)
	}
	hasDefaults := s.Power.Alpha == spec.MeasuredAlpha && s.Power.Beta == spec.MeasuredBeta
	if frequency := metrics[minFrequencyIndex]; hasDefaults && frequency < spec.LeastMeasuredFrequency {
		w.slow.add(frequency)
	}
	w.spans.see(point, seed, metrics[meteredIndex], hasPeriods)
}

// Warnings returns the known ones, and what the runs seen so far give reason for.
func (w *Watcher) Warnings() warning.List {
	warnings := warningList{List: slices.Clone(w.Known)}
	isExpected := w.IsPaper && w.badlyPlaced == w.frozen.runs
	if w.coldest != nil && !isExpected && w.Known.Of(warning.ColdSupply) == nil {
		warnings.addAs(warning.ColdSupply,
			"In %d runs the supply temperature fell below the CoP curve's lowest point (%.2f °C), down to %.1f °C. "+
				"The CoP is held flat there, so their cooling energy means little. The likely cause: %s.",
			w.frozen.runs, w.coldest.Room.Cooling.CoP.FloorC(), w.frozen.least, w.cause())
	}
	if w.wasteful.runs > 0 {
		warnings.addAs(warning.BeyondModel,
			"In %d runs the simulated room has a PUE over %d, up to %.2f, so cooling takes more than the servers do. "+
				"If your site's is lower, set room.pue to it.", w.wasteful.runs, greatestLikelyPUE, w.wasteful.greatest)
	}
	if w.uncapped.runs > 0 {
		warnings.addAs(warning.RejectedJobs,
			"In %d runs, up to %.0f jobs were wider than the whole datacenter and never ran; rejected_jobs counts them. "+
				"To run them, list more servers.", w.uncapped.runs, w.uncapped.greatest)
	}
	if w.capped.runs > 0 {
		warnings.addAs(warning.RejectedJobs,
			"In %d runs with a power cap, up to %.0f jobs never ran; rejected_jobs counts them, "+
				"and waits and energy leave them out. "+
				"The cap is never high enough for long enough for them, even in an empty room, "+
				"or else they are wider than the datacenter. "+
				"To run them, raise power.cap_w or lower power.cap_frequency.", w.capped.runs, w.capped.greatest)
	}
	if w.spans.unequal && w.spans.wholeRuns {
		warnings.addAs(warning.UnequalSpans,
			"Runs with the same jobs are metered over spans that differ by more than 1%%, so their facility "+
				"energy, carbon and cost cannot be compared, except period by period. To compare whole runs, "+
				"run the sweep again with --set workload.horizon_s=%.0f", math.Ceil(w.spans.longestS))
	}
	if w.slow.runs > 0 {
		warnings.addAs(warning.BeyondModel,
			"In %d runs power.frequency went down to %.3g. The defaults of power.alpha and power.beta are measured only "+
				"down to %v, so below that energy and time are guesses: set the two from measurements of your own.",
			w.slow.runs, w.slow.least, spec.LeastMeasuredFrequency)
	}
	return warnings.List
}

func (w *Watcher) cause() string {
	switch {
	case w.badlyPlaced == w.frozen.runs:
		return "all are under gsp2 or gsp3, which place servers badly on purpose; " +
			"leave those out of grid.placement, or raise room.redline_c"
	case w.coldest.HasMatrix():
		return "the matrix is not in kelvin per watt, or room.scale is too large; " +
			"or else the servers draw too much power, or room.redline_c is too low"
	}
	return "the servers draw far more power than the built-in room is calibrated for, " +
		"or room.scale is too large, or room.redline_c too low"
}

// spanWatcher looks for runs with the same jobs that are metered over different spans.
type spanWatcher struct {
	spans     map[sharedJobs]map[int64]tally // by seed
	point     *plan.Point
	ofPoint   map[int64]tally
	unequal   bool
	longestS  float64
	wholeRuns bool // whether some run has no periods, so that the findings cannot rest on a window
}

// sharedJobs is equal for runs that are meant to be compared, seed by seed.
type sharedJobs struct {
	workload spec.Workload
	horizon  spec.AutoTime
	meter    spec.Meter
	load     uint64
	hardware *spec.Hardware // if the jobs depend on it
}

func (w *spanWatcher) see(point *plan.Point, seed int64, spanS float64, hasPeriods bool) {
	const mostSeeds = 1 << 16 // bounds the memory; spans that agree on so many will do so on the rest
	const tolerance = 0.01
	w.wholeRuns = w.wholeRuns || !hasPeriods
	if math.IsNaN(spanS) { // a run of an older folder
		return
	}
	w.longestS = max(w.longestS, spanS)
	if point != w.point {
		w.point, w.ofPoint = point, w.spansOf(point)
	}
	if spans, seen := w.ofPoint[seed]; !w.unequal && (seen || len(w.ofPoint) < mostSeeds) {
		spans.add(spanS)
		w.ofPoint[seed], w.unequal = spans, spans.greatest-spans.least > tolerance*spans.least
	}
}

func (w *spanWatcher) spansOf(point *plan.Point) map[int64]tally {
	s := &point.Scenario.Settings
	key := sharedJobs{workload: s.Workload, horizon: s.Horizon, meter: s.Meter}
	if !math.IsNaN(point.Load) {
		key.load, key.hardware = math.Float64bits(point.Load), s.Hardware
	}
	if w.spans == nil {
		w.spans = map[sharedJobs]map[int64]tally{}
	}
	if w.spans[key] == nil {
		w.spans[key] = map[int64]tally{}
	}
	return w.spans[key]
}
