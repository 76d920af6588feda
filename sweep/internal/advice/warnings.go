package advice

import (
	"slices"

	"github.com/heatsweep/heatsweep/output/warning"
	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

func metricIndex(name string) int {
	return slices.IndexFunc(sim.Metrics(), func(m sim.Metric) bool { return m.Name == name })
}

var minSupplyIndex, rejectedIndex = metricIndex("min_supply_temp_c"), metricIndex("rejected_jobs")

var pueIndex = metricIndex("pue")

// Few sites have a PUE above this, so a simulated room that does is probably not the user's.
const greatestLikelyPUE = 2

// Watcher looks through a sweep's results for signs of a wrong input.
type Watcher struct {
	// Known has the warnings so far, to which [Watcher.Warnings] adds.
	Known warning.List
	// IsPaper is set for the paper's sweep, whose figures and claims say themselves where its bad placements freeze the room.
	IsPaper bool

	frozenRuns       int64 // with supply air below the CoP curve's lowest point
	coldestC         float64
	coldest          *spec.Settings
	badlyPlaced      int64 // of the frozen runs, those placed badly on purpose
	wastefulRuns     int64 // with a PUE that is not likely
	greatestPUE      float64
	uncapped, capped rejections
	power            powerWatcher
}

// rejections counts the runs in which some jobs never ran.
type rejections struct {
	runs     int64
	mostJobs float64
}

// See takes the metrics of one run, and whether it has periods.
func (w *Watcher) See(point *plan.Point, seed int64, metrics []float64, hasPeriods bool) {
	w.power.see(point, seed, metrics, hasPeriods)
	s := point.Scenario
	if supplyC := metrics[minSupplyIndex]; supplyC < s.Settings.Room.Cooling.CoP.FloorC() {
		if w.frozenRuns++; w.coldest == nil || supplyC < w.coldestC {
			w.coldestC, w.coldest = supplyC, &s.Settings
		}
		if point.Placement == spec.GSP2 || point.Placement == spec.GSP3 {
			w.badlyPlaced++
		}
	}
	if pue := metrics[pueIndex]; pue > greatestLikelyPUE && s.Settings.Room.PUE == 0 && !w.IsPaper {
		w.wastefulRuns, w.greatestPUE = w.wastefulRuns+1, max(w.greatestPUE, pue)
	}
	if rejected := metrics[rejectedIndex]; rejected > 0 {
		r := &w.uncapped
		if s.Settings.HasCap() {
			r = &w.capped
		}
		r.runs, r.mostJobs = r.runs+1, max(r.mostJobs, rejected)
	}
}

// Warnings returns the known ones, and what the runs seen so far give reason for.
func (w *Watcher) Warnings() warning.List {
	warnings := slices.Clone(w.Known)
	isExpected := w.IsPaper && w.badlyPlaced == w.frozenRuns
	if w.coldest != nil && !isExpected && w.Known.Of(warning.ColdSupply) == nil {
		warnings.Addf(warning.ColdSupply,
			"In %d runs the supply temperature fell below the CoP curve's lowest point (%.2f °C), down to %.1f °C. "+
				"The CoP is held flat there, so their cooling energy means little. The likely cause: %s.",
			w.frozenRuns, w.coldest.Room.Cooling.CoP.FloorC(), w.coldestC, w.cause())
	}
	if w.wastefulRuns > 0 {
		warnings.Addf(warning.BeyondModel,
			"In %d runs the simulated room has a PUE over %d, up to %.2f, so cooling takes more than the servers do. "+
				"If your site's is lower, set room.pue to it.", w.wastefulRuns, greatestLikelyPUE, w.greatestPUE)
	}
	if w.uncapped.runs > 0 {
		warnings.Addf(warning.RejectedJobs,
			"In %d runs, up to %.0f jobs were wider than the whole datacenter and never ran; rejected_jobs counts them. "+
				"To run them, list more servers.", w.uncapped.runs, w.uncapped.mostJobs)
	}
	if w.capped.runs > 0 {
		warnings.Addf(warning.RejectedJobs,
			"In %d runs with a power cap, up to %.0f jobs never ran; rejected_jobs counts them, and waits and energy leave them out. "+
				"The cap is never high enough for long enough for them, even in an empty room, "+
				"or else they are wider than the datacenter. "+
				"To run them, raise power.cap_w or lower power.cap_frequency.", w.capped.runs, w.capped.mostJobs)
	}
	w.power.warn(&warnings)
	return warnings
}

func (w *Watcher) cause() string {
	switch {
	case w.badlyPlaced == w.frozenRuns:
		return "all are under gsp2 or gsp3, which place servers badly on purpose; " +
			"leave those out of grid.placement, or raise room.redline_c"
	case w.coldest.HasMatrix():
		return "the matrix is not in kelvin per watt, or room.scale is too large; " +
			"or else the servers draw too much power, or room.redline_c is too low"
	}
	return "the servers draw far more power than the built-in room is calibrated for, " +
		"or room.scale is too large, or room.redline_c too low"
}
