package sim

import (
	"fmt"
	"math"
)

// maxPeriods bounds the memory of a run, and the time to share a long job among its periods.
const maxPeriods = 100_000

// Window is the part of a run that is also metered period by period, for
// [Observer.Metered]. The zero value is none.
//
// Periods are counted back from ToS, and what is left after FromS is in none.
// If not one whole period fits, the window is one. The meter runs at least until ToS.
type Window struct {
	FromS, ToS, PeriodS float64
}

// Periods returns the number of periods, or why the window cannot be metered.
func (w Window) Periods() (int, error) {
	// A window of whole periods keeps them all when a load has stretched and rounded its times.
	const rounding = 1e-9
	count := math.Floor((w.ToS-w.FromS)/w.PeriodS + rounding)
	switch {
	case w == Window{}:
		return 0, nil
	case !nonNegative(w.FromS) || !positive(w.ToS-w.FromS):
		return 0, fmt.Errorf("the window from %.12g s to %.12g s is empty", w.FromS, w.ToS)
	case !positive(w.PeriodS):
		return 0, fmt.Errorf("a period must last longer than 0 s, not %v", w.PeriodS)
	case count > maxPeriods:
		return 0, fmt.Errorf("the window from %.12g s to %.12g s has %.0f periods of %v s, and the limit is %d",
			w.FromS, w.ToS, count, w.PeriodS, maxPeriods)
	}
	return max(int(count), 1), nil
}

// startS returns when one of count periods starts; for the one after the last, when that ends.
func (w Window) startS(period, count int) float64 {
	return max(w.FromS, w.ToS-float64(float64(count-period)*w.PeriodS))
}

// Period holds the metrics of one period of a [Window], which includes its
// start and not its end. [PeriodMetrics] defines each; one that is undefined is NaN.
type Period struct {
	Index        int // from 0
	StartS, EndS float64

	Jobs                                          int
	MeanWaitS, MeanResponseS, MeanBoundedSlowdown float64
	WorkH                                         float64

	FacilityEnergyKWh, PeakFacilityPowerW float64
	CarbonKg, ElectricityCost             float64
	AsleepShare                           float64
	Boots                                 int
}

// PeriodMetric declares one column of periods, as [Metric] does for whole runs.
type PeriodMetric struct {
	Name, Unit, Meaning string
	Count               bool // whether it is always a whole number
	Of                  func(*Period) float64
}

// PeriodMetrics returns the columns of a period, in their order.
func PeriodMetrics() []PeriodMetric {
	return []PeriodMetric{
		{"period", "", "Counts from 0 in each run", true,
			func(p *Period) float64 { return float64(p.Index) }},
		{"start_s", "s", "When the period starts", false,
			func(p *Period) float64 { return p.StartS }},
		{"end_s", "s", "When the next would start", false,
			func(p *Period) float64 { return p.EndS }},
		{"jobs", "", "Jobs that were released in it and ran, whenever they ran", true,
			func(p *Period) float64 { return float64(p.Jobs) }},
		{"mean_wait_s", "s", "Mean wait of those jobs; null if there are none", false,
			func(p *Period) float64 { return p.MeanWaitS }},
		{"mean_response_s", "s", "Their mean response time", false,
			func(p *Period) float64 { return p.MeanResponseS }},
		{"mean_bounded_slowdown", "", "Their mean bounded slowdown", false,
			func(p *Period) float64 { return p.MeanBoundedSlowdown }},
		{"work_h", "h", "Processor-hours at speed 1: each job's, by the share of its duration that lies in the period", false,
			func(p *Period) float64 { return p.WorkH }},
		{"facility_energy_kwh", "kWh", "All that servers and cooling use in it", false,
			func(p *Period) float64 { return p.FacilityEnergyKWh }},
		{"peak_facility_power_w", "W", "Greatest power of servers and cooling that lasts longer than zero seconds in it", false,
			func(p *Period) float64 { return p.PeakFacilityPowerW }},
		{"carbon_kg", "kg", "Facility power times carbon intensity; null with no intensity", false,
			func(p *Period) float64 { return p.CarbonKg }},
		{"electricity_cost", "", "Facility power times the price; null with no price", false,
			func(p *Period) float64 { return p.ElectricityCost }},
		{"asleep_share", "", "Server-seconds asleep over all its server-seconds", false,
			func(p *Period) float64 { return p.AsleepShare }},
		{"boots", "", "Servers that were given a job in it while shutting down or asleep", true,
			func(p *Period) float64 { return float64(p.Boots) }},
	}
}
