package calibration

import (
	"fmt"
	"math"

	"github.com/heatsweep/heatsweep/sweep/internal/input/series"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// PowerHour has the mean power of the servers in one hour that the meter and the log both cover.
type PowerHour struct {
	TimeS     float64 `json:"time_s"` // of its start
	MeasuredW float64 `json:"measured_w"`
	// SpecW and FittedW have the spec's watts and the fitted ones, on the recorded schedule if there is one.
	SpecW   float64  `json:"spec_w"`
	FittedW *float64 `json:"fitted_w"`
	// SimulatedW has the simulated schedule, at the fitted watts if there are any, and with every server awake.
	SimulatedW float64 `json:"simulated_w"`
}

const (
	leastHours   = 4 * hoursPerDay // two days to fit and two to score
	mostHours    = 20 * 366 * hoursPerDay
	mostShiftH   = 14   // no zone is further from UTC
	leastLoadSD  = 0.02 // of the hourly load
	widestMargin = 0.5  // of the idle watts, as a share of the mean power
)

// record has the hours that the meter or the log covers, up to mostShiftH beyond those that both do.
type record struct {
	grid                  hourGrid
	measuredW             []float64 // 0 where there is none
	load, simulated       []float64
	firstKnown, lastKnown int // the hours in which the log has every job
}

func newRecord(m *meter, l loads) *record {
	// The hours begin with the meter's first row, so that hourly readings fill one each.
	first, both := m.covers().fromS, span{max(m.covers().fromS, l.known.fromS), min(m.covers().toS, l.known.toS)}
	skipped := math.Floor((both.fromS-first)/secondsPerHour) - mostShiftH
	hours := min(math.Ceil(max(0, both.lengthS())/secondsPerHour), mostHours) + 2*mostShiftH + 1
	r := &record{grid: hourGrid{first + float64(skipped*secondsPerHour), int(hours)}, firstKnown: int(hours)}
	r.measuredW, r.simulated = m.hourlyMeans(r.grid), r.grid.means(l.simulated)
	r.load = r.simulated
	if l.recorded != nil {
		r.load = r.grid.means(l.recorded)
	}
	for i := range r.grid.hours {
		if r.grid.hour(i).sharedS(l.known) >= mostOfAll*secondsPerHour {
			r.firstKnown, r.lastKnown = min(r.firstKnown, i), i
		}
	}
	return r
}

// points pairs the load of each hour with the power that the meter gives some hours later.
func (r *record) points(shiftH int) (points []point) {
	for i := r.firstKnown; i <= r.lastKnown; i++ {
		if at := i + shiftH; at >= 0 && at < r.grid.hours && r.measuredW[at] > 0 {
			points = append(points, point{i, r.load[i], r.measuredW[at]})
		}
	}
	return points
}

// takeIfBetter replaces the load by another if the power follows that more closely.
func (r *record) takeIfBetter(load []pulse) bool {
	other := *r
	other.load = r.grid.means(load)
	if load == nil || !(meanSquareError(other.points(0)) < meanSquareError(r.points(0))) {
		return false
	}
	*r = other
	return true
}

// fitWatts fits and scores the watts, or says why it cannot.
func (c *Calibration) fitWatts(m *meter, l loads, h *spec.Hardware) {
	r, own := newRecord(m, l), sharesOf(h)
	knowsTypes := r.takeIfBetter(l.byNode)
	points := r.points(0)
	for _, p := range points {
		c.Hours = append(c.Hours, PowerHour{
			TimeS: r.grid.hour(p.hour).fromS, MeasuredW: p.powerW,
			SpecW: own.ofSpec.at(p.load), SimulatedW: own.ofSpec.at(r.simulated[p.hour]),
		})
	}
	c.Declined = tooFewHours(m, l, len(points))
	if c.Declined != "" {
		return
	}
	if missing := points[len(points)-1].hour + 1 - points[0].hour - len(points); missing > 0 {
		c.note("%d hours are left out of the fit, since the meter has no readings for them, or reads 0 W.", missing)
	}
	if l.recorded == nil {
		c.note("The watts are fitted to the simulated schedule, so they are only as good as that is.")
	}
	c.checkClock(r, l.recorded != nil)
	all, margin := sumsOf(points), margins(points)
	const leastLikelyW, mostLikelyW = 5, 20_000
	if eachW := all.y / all.n / float64(len(h.Servers)); eachW < leastLikelyW || eachW > mostLikelyW {
		c.warn("The meter gives %.3g W for each server, which is unlikely. Check --power-unit and --power-column.", eachW)
	}
	c.Declined = cannotSeparate(all, margin)
	if c.Declined != "" {
		return
	}
	if knowsTypes {
		c.note("The log's nodes, in the order of their names, are taken to be the spec's servers in theirs, " +
			"since that fits the meter better.")
	} else if l.recorded != nil && own.isMixed() {
		c.warn("The types of the log's nodes are not known, so every busy processor is given the mean busy_w. " +
			"If one type fills first, base_w may lie outside its range. " +
			"To tell the types, list a server for each of the log's nodes, in the order of their names.")
	}
	c.score(points, own.ofSpec)
	fitted := all.fit()
	for i, p := range points {
		c.Hours[i].FittedW, c.Hours[i].SimulatedW = new(fitted.at(p.load)), fitted.at(r.simulated[p.hour])
	}
	if fitted.idleW == 0 {
		c.warn("The best line would make the idle power negative, so it is held at 0. " +
			"Idle nodes may have been off, or the meter may cover fewer servers than the log.")
	}
	c.describeServers(own, all, margin)
}

func tooFewHours(m *meter, l loads, hours int) string {
	need := fmt.Sprint("a fit and its check need ", leastHours)
	switch bothS := m.covers().sharedS(l.known); {
	case m.StepS > 1.5*secondsPerHour:
		return "The meter's readings are " + series.FormatSpan(m.StepS) + " apart, and the fit needs one in every hour."
	case hours >= leastHours:
		return ""
	case bothS < min(m.covers().lengthS(), l.known.lengthS())/2 || bothS == 0:
		return fmt.Sprintf("The two files hardly overlap: the meter covers %s, and the log's jobs arrive from %s. "+
			"They share %d whole hours, and %s.", m.describe(m.covers()), m.describe(l.known), hours, need)
	}
	return fmt.Sprintf("The record is too short: the meter and the log share %d whole hours with readings, and %s.",
		hours, need)
}

func cannotSeparate(all sums, margin line) string {
	fitted := all.fit()
	load := fmt.Sprintf("%s of the processors, with a standard deviation of %s from hour to hour",
		percent(all.x/all.n), percent(all.loadSD()))
	switch {
	case all.loadSD() < leastLoadSD:
		return "The load varies too little to separate idle from busy power: it is " + load + "."
	case fitted.riseW <= margin.riseW || margin.idleW > widestMargin*all.y/all.n:
		return "The load varies too little, or the metered power follows it too loosely, " +
			"to separate idle from busy power. The load is " + load + ". " +
			"Check that the meter covers the servers of this log and no others, or give a longer record."
	}
	return ""
}

// score fits the first half of the hours, and tests that fit and the spec on the second.
func (c *Calibration) score(points []point, ofSpec line) {
	const doubtedEnergy, doubtedHourly = 0.1, 0.2
	first, second := points[:len(points)/2], points[len(points)/2:]
	energy, hourly := sumsOf(first).fit().errorsOn(second)
	specEnergy, specHourly := ofSpec.errorsOn(second)
	c.EnergyError, c.HourlyError, c.SpecEnergyError, c.SpecHourlyError = &energy, &hourly, &specEnergy, &specHourly
	if math.Abs(energy) > doubtedEnergy || hourly > doubtedHourly {
		c.warn("The first half of the record predicts the second badly, so the fitted watts may not hold " +
			"for other days. Look in the figure for nodes that were off, or for a meter that changed.")
	}
}

// checkClock looks for a shift by whole hours with which the power follows the load much better.
func (c *Calibration) checkClock(r *record, isRecorded bool) {
	const muchBetter = 0.8 // of the mean square
	best := muchBetter * meanSquareError(r.points(0))
	for shiftH := -mostShiftH; shiftH <= mostShiftH; shiftH++ {
		points := r.points(shiftH)
		if 2*len(points) < leastHours || sumsOf(points).loadSD() < leastLoadSD {
			continue
		}
		// A shift also drops hours at the ends, which must not be why it fits better.
		square := meanSquareError(points)
		if square < best && square < muchBetter*meanSquareError(r.unshifted(points, shiftH)) {
			best, c.ClockShiftH = square, shiftH
		}
	}
	if c.ClockShiftH == 0 {
		return
	}
	way, other := "later", "--power-marks"
	if c.ClockShiftH < 0 {
		way = "earlier"
	}
	if !isRecorded {
		other += "; or the real jobs waited for another time than the simulated"
	}
	c.warn("A clock seems to be off: the power follows the load much better if the meter's times are %d h %s "+
		"than the log's. Until that is fixed, a fit is wrong. Check --power-time-zone, workload.time_zone and %s.",
		max(c.ClockShiftH, -c.ClockShiftH), way, other)
}

// unshifted pairs the readings of some shifted points with the load of their own hours.
func (r *record) unshifted(shifted []point, shiftH int) (points []point) {
	for _, p := range shifted {
		points = append(points, point{p.hour + shiftH, r.load[p.hour+shiftH], p.powerW})
	}
	return points
}
