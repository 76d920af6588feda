package sim

import (
	"iter"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
	"github.com/heatsweep/heatsweep/sim/internal/steps"
)

// periodMeter sums a run period by period. Its sums are its own, and it adds
// no event, so a window changes no bit of the run's result.
type periodMeter struct {
	boundsS       []float64    // the start of each period, and the end of the last
	sums          []periodSums // empty if the run has no periods
	carbon, price steps.Cursor
}

type periodSums struct {
	jobs, boots                int
	waitS, responseS, slowdown float64
	workS, asleepS             float64
	facilityJ, peakFacilityW   float64
	carbon, cost               float64 // joules times the signal
}

func (m *periodMeter) reset(window Window, count int, settings *Meter) {
	m.boundsS, m.sums = m.boundsS[:0], append(m.sums[:0], make([]periodSums, count)...)
	if !m.isOn() {
		return
	}
	for period := range count + 1 {
		m.boundsS = append(m.boundsS, window.startS(period, count))
	}
	m.carbon, m.price = settings.Carbon.cursor(), settings.Price.cursor()
}

func (m *periodMeter) isOn() bool { return len(m.sums) > 0 }

// periodAt returns the period that holds a time: -1 before the window, and the count after it.
func (m *periodMeter) periodAt(timeS float64) int {
	count := len(m.sums)
	switch {
	case timeS < m.boundsS[0]:
		return -1
	case timeS >= m.boundsS[count]:
		return count
	}
	// Periods are equally long but for rounding.
	period := min(int((timeS-m.boundsS[0])/(m.boundsS[count]-m.boundsS[0])*float64(count)), count-1)
	for timeS < m.boundsS[period] {
		period--
	}
	for timeS >= m.boundsS[period+1] {
		period++
	}
	return period
}

// at returns the sums of the period that holds a time, or nil.
func (m *periodMeter) at(timeS float64) *periodSums {
	if period := m.periodAt(timeS); period >= 0 && period < len(m.sums) {
		return &m.sums[period]
	}
	return nil
}

// interval includes its start and not its end.
type interval struct{ fromS, toS float64 }

func (i interval) seconds() float64 { return i.toS - i.fromS }

// split yields each period that has a part of an interval, with that part.
func (m *periodMeter) split(whole interval) iter.Seq2[*periodSums, interval] {
	return func(yield func(*periodSums, interval) bool) {
		for period := max(m.periodAt(whole.fromS), 0); period < len(m.sums) && m.boundsS[period] < whole.toS; period++ {
			part := interval{max(whole.fromS, m.boundsS[period]), min(whole.toS, m.boundsS[period+1])}
			if part.seconds() > 0 && !yield(&m.sums[period], part) {
				return
			}
		}
	}
}

// addStates takes the room's states as the meter does.
func (m *periodMeter) addStates(states []kernel.Step, chiller *kernel.Chiller) {
	for i := 1; i < len(states); i++ {
		state := &states[i-1]
		if states[i].TimeS <= state.TimeS {
			continue
		}
		facilityW := state.HeatW + state.HeatW/chiller.CoP(state.PeakC)
		for sums, part := range m.split(interval{state.TimeS, states[i].TimeS}) {
			sums.facilityJ += float64(facilityW * part.seconds())
			sums.peakFacilityW = max(sums.peakFacilityW, facilityW)
			sums.carbon += float64(facilityW * integralOver(part, &m.carbon))
			sums.cost += float64(facilityW * integralOver(part, &m.price))
		}
	}
}

func integralOver(part interval, signal *steps.Cursor) float64 {
	if !signal.Valid() {
		return 0
	}
	signal.At(part.fromS)
	return signal.Integrate(part.fromS, part.toS)
}

// addJob counts a job's waiting in the period of its release, and its work where it runs.
func (m *periodMeter) addJob(releaseS, startS, durationS, workS float64) {
	if sums := m.at(releaseS); sums != nil {
		waitS := startS - releaseS
		sums.jobs++
		sums.waitS += waitS
		sums.responseS += waitS + durationS
		sums.slowdown += boundedSlowdown(waitS, durationS)
	}
	running := interval{startS, startS + durationS}
	for sums, part := range m.split(running) {
		sums.workS += float64(workS * (part.seconds() / running.seconds()))
	}
}

func (m *periodMeter) addBoots(boots int, timeS float64) {
	if sums := m.at(timeS); sums != nil {
		sums.boots += boots
	}
}

func (m *periodMeter) addSleep(servers int, during interval) {
	for sums, part := range m.split(during) {
		sums.asleepS += float64(float64(servers) * part.seconds())
	}
}

// report hands over the periods of a room with so many servers, in order.
func (m *periodMeter) report(servers int, metered func(Period)) {
	for period, sums := range m.sums {
		whole, jobs := interval{m.boundsS[period], m.boundsS[period+1]}, float64(sums.jobs)
		metered(Period{
			Index: period, StartS: whole.fromS, EndS: whole.toS,
			Jobs: sums.jobs, MeanWaitS: sums.waitS / jobs, MeanResponseS: sums.responseS / jobs,
			MeanBoundedSlowdown: sums.slowdown / jobs, WorkH: sums.workS / secondsPerHour,
			FacilityEnergyKWh: sums.facilityJ / joulesPerKWh, PeakFacilityPowerW: sums.peakFacilityW,
			CarbonKg:        definedIf(m.carbon.Valid(), sums.carbon/joulesPerKWh/gramsPerKg),
			ElectricityCost: definedIf(m.price.Valid(), sums.cost/joulesPerKWh),
			AsleepShare:     sums.asleepS / (whole.seconds() * float64(servers)), Boots: sums.boots,
		})
	}
}
