package world

import (
	"fmt"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

const secondsPerWeek = 7 * stamp.DayS

// releases is what the default window follows from. It depends on no policy and on no seed.
type releases struct {
	firstS, lastS   float64
	longestRuntimeS float64
	stretch         float64 // of a trace's time, by a load
}

// releasesAt takes a load of NaN for a trace that plays as it is.
func (w *World) releasesAt(s *spec.Settings, load float64) releases {
	if !s.HasTrace() {
		r := releases{lastS: s.Workload.Hours * stamp.HourS, stretch: 1}
		for _, application := range s.Hardware.Applications {
			r.longestRuntimeS = max(r.longestRuntimeS, application.RuntimeS)
		}
		return r
	}
	read := w.Trace(s)
	stretch := read.stretchTo(load)
	return releases{float64(read.firstS * stretch), float64(read.lastS * stretch), read.longestRuntimeS, stretch}
}

func (w *World) hasPeriods(s *spec.Settings) bool {
	if s.Meter != (spec.Meter{}) {
		return true
	}
	if !s.HasTrace() || w.Trace(s).SpanS < stamp.DayS {
		return false
	}
	// A trace with more weeks than a window may have is in the wrong unit. It gets a warning of that, and no refusal.
	_, tooMany := sim.Window{ToS: w.Trace(s).SpanS, PeriodS: secondsPerWeek}.Periods()
	return tooMany == nil
}

// Window returns what is metered period by period at a load: the zero value if the runs have no periods.
func (w *World) Window(s *spec.Settings, load float64) sim.Window {
	if !w.hasPeriods(s) {
		return sim.Window{}
	}
	r := w.releasesAt(s, load)
	// The room is as full as it gets once the longest job could have ended.
	warmUpS := min(r.longestRuntimeS, float64((r.lastS-r.firstS)/4))
	return sim.Window{
		FromS: s.Meter.From.Or(r.firstS + warmUpS), ToS: s.Meter.To.Or(r.lastS),
		PeriodS: s.Meter.Period.Or(secondsPerWeek * r.stretch),
	}
}

func (w *World) checkWindow(s *spec.Settings, loads []float64) error {
	if s.HasTrace() && w.Trace(s) == nil {
		return nil // the trace's own fault has been reported
	}
	if !w.hasPeriods(s) {
		return nil
	}
	for _, load := range loads {
		window := w.Window(s, load)
		key, remedy := "meter.period_s", "give a longer period"
		if window.ToS <= window.FromS {
			r := w.releasesAt(s, load)
			key, remedy = "meter.from_s", fmt.Sprintf("set meter.from_s before meter.to_s. "+
				"Jobs are released from %.12g s to %.12g s, "+
				"and by default the window starts after a warm-up and ends with the last", r.firstS, r.lastS)
			if s.Meter.To.IsSet && !s.Meter.From.IsSet {
				key = "meter.to_s"
			}
		}
		if _, err := window.Periods(); err != nil {
			return w.atKey(key, fmt.Errorf("%w; %s", err, remedy))
		}
	}
	return nil
}

// lastReleaseS returns the latest time, at any of some loads, at which a job that runs may be released.
func (w *World) lastReleaseS(s *spec.Settings, loads []float64) (lastS float64) {
	for _, load := range loads {
		lastS = max(lastS, w.releasesAt(s, load).lastS)
	}
	return lastS
}
