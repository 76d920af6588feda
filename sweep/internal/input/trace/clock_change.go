package trace

import (
	"fmt"
	"math"
	"time"

	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
)

// clockWatch looks for the changes to and from summer time in a listing of local times, which name no zone.
type clockWatch struct {
	seen    clockSign // the first sure sign
	spanned clockSign // the first run without Elapsed over a night on which clocks change somewhere
	year    int
	nights  []float64 // those of that year
}

type clockSign struct {
	line int
	text string
}

// runtimeS prefers Elapsed, which leaves out suspension and is right across a clock change.
func (w *clockWatch) runtimeS(run *sacctRun, line int, mayBeLocal bool) float64 {
	if run.startS == unknownTime || run.endS == unknownTime {
		return run.elapsedS
	}
	spanS := run.endS - run.startS - max(run.suspendedS, 0)
	switch {
	case run.elapsedS != unknownTime:
		// An hour too many may be suspension too.
		shiftS := spanS - run.elapsedS
		isHourOff := mayBeLocal && run.elapsedS > 0 && math.Abs(shiftS) == stamp.HourS
		if isHourOff && (shiftS < 0 || w.spansChange(run.startS, run.endS)) {
			w.seen.note(line, "a job's Start and End are an hour off its Elapsed")
		}
		return run.elapsedS
	case !mayBeLocal:
	case spanS < 0 && spanS > -stamp.HourS && w.spansChange(run.startS, run.endS):
		w.seen.note(line, "a job ends before it starts, so an hour was added to it")
		return spanS + stamp.HourS
	case w.spansChange(run.startS, run.endS):
		w.spanned.note(line, "a job ran through a night on which many countries change their clocks")
	}
	return spanS
}

func (s *clockSign) note(line int, text string) {
	if s.line == 0 {
		*s = clockSign{line, text}
	}
}

// spansChange reports whether a span touches the hours from 1 to 4 on a Sunday on which
// Europe, North America, Australia or New Zealand change their clocks.
func (w *clockWatch) spansChange(startS, endS float64) bool {
	fromS, toS := min(startS, endS), max(startS, endS)
	if toS-fromS > 365*stamp.DayS {
		return true
	}
	for _, seconds := range [...]float64{fromS, toS} {
		if year := time.Unix(int64(seconds), 0).UTC().Year(); year != w.year {
			w.year, w.nights = year, changeNights(year)
		}
		for _, midnightS := range w.nights {
			if fromS < midnightS+4*stamp.HourS && toS >= midnightS+stamp.HourS {
				return true
			}
		}
	}
	return false
}

func changeNights(year int) (midnightsS []float64) {
	for _, earliest := range []struct {
		month time.Month
		day   int
	}{
		{time.March, 8}, {time.March, 25}, {time.April, 1},
		{time.September, 24}, {time.October, 1}, {time.October, 25}, {time.November, 1},
	} {
		day := time.Date(year, earliest.month, earliest.day, 0, 0, 0, 0, time.UTC)
		midnightsS = append(midnightsS, float64(day.AddDate(0, 0, (7-int(day.Weekday()))%7).Unix()))
	}
	return midnightsS
}

func (w *clockWatch) warnings(path string) []string {
	switch {
	case w.seen.line > 0:
		return []string{fmt.Sprintf("%s:%d: %s. A clock change falls inside these local times, which puts the releases "+
			"after it an hour out, and without Elapsed the run times across it; "+
			"set workload.time_zone, or run sacct with TZ=UTC", path, w.seen.line, w.seen.text)}
	case w.spanned.line > 0:
		return []string{fmt.Sprintf("%s:%d: %s. If that clock change applies to these times, its run time is an hour out; "+
			"set workload.time_zone, or run sacct with TZ=UTC and with Elapsed in its --format",
			path, w.spanned.line, w.spanned.text)}
	}
	return nil
}
