package sim

import "math"

// Result holds the metrics of one simulation; [Metrics] defines each. A metric
// that is undefined, such as the mean response time of no jobs, is NaN here
// and null in the tables.
type Result struct {
	Jobs                     int
	MeanResponseS            float64
	MeanWaitS                float64
	P95ResponseS             float64
	MakespanS                float64
	Utilization              float64
	ComputingEnergyKWh       float64
	CoolingEnergyKWh         float64
	TotalEnergyKWh           float64
	StaticComputingEnergyKWh float64
	StaticCoolingEnergyKWh   float64
	PUE                      float64
	MeanSupplyTempC          float64
	MinSupplyTempC           float64
	MeanBoundedSlowdown      float64
	RejectedJobs             int

	// The meter's readings cover MeteredS, and include the servers' own power.
	MeteredS           float64
	FacilityEnergyKWh  float64
	PeakFacilityPowerW float64
	// Without their signals these two are 0, so that results can be compared with ==.
	CarbonKg, ElectricityCost float64
	HasCarbon, HasPrice       bool
	Boots                     int
	AsleepShare               float64
	MinFrequency              float64
	LastReleaseS              float64
	PeakComputingPowerW       float64
}

// Metric declares one column of results. The tables' schemas, the summary,
// the labels of charts and the table in the docs all follow from it.
type Metric struct {
	Name    string // the column
	Label   string // for an axis, without the unit
	Unit    string // empty for a pure number
	Meaning string
	Count   bool // whether it is always a whole number
	Of      func(*Result) float64
}

// Metrics returns every metric, in the order of the tables' columns.
func Metrics() []Metric {
	return []Metric{
		{"jobs", "Jobs", "", "Jobs that ran", true,
			func(r *Result) float64 { return float64(r.Jobs) }},
		{"mean_response_s", "Mean response time", "s", "Mean time from a job's release to its completion", false,
			func(r *Result) float64 { return r.MeanResponseS }},
		{"mean_wait_s", "Mean wait", "s", "Mean time from a job's release to its start", false,
			func(r *Result) float64 { return r.MeanWaitS }},
		{"p95_response_s", "95th percentile of response time", "s", "95th percentile of the response times, by nearest rank", false,
			func(r *Result) float64 { return r.P95ResponseS }},
		{"makespan_s", "Makespan", "s", "Time from 0 to the last completion", false,
			func(r *Result) float64 { return r.MakespanS }},
		{"utilization", "Utilization", "", "Busy processor-seconds over all processor-seconds of the makespan", false,
			func(r *Result) float64 { return r.Utilization }},
		{"computing_energy_kwh", "Computing energy", "kWh", "Energy that the jobs draw, above the servers' base power", false,
			func(r *Result) float64 { return r.ComputingEnergyKWh }},
		{"cooling_energy_kwh", "Cooling energy", "kWh", "Cooling energy beyond the static part; sleep can make it negative", false,
			func(r *Result) float64 { return r.CoolingEnergyKWh }},
		{"total_energy_kwh", "Dynamic energy", "kWh", "Computing plus cooling energy, without the static parts", false,
			func(r *Result) float64 { return r.TotalEnergyKWh }},
		{"static_computing_energy_kwh", "Static computing energy", "kWh", "What the servers themselves draw over the makespan, awake or not", false,
			func(r *Result) float64 { return r.StaticComputingEnergyKWh }},
		{"static_cooling_energy_kwh", "Static cooling energy", "kWh", "Static computing energy over the CoP of the idle room", false,
			func(r *Result) float64 { return r.StaticCoolingEnergyKWh }},
		{"pue", "PUE", "", "All computing and cooling energy over all computing energy, static parts included", false,
			func(r *Result) float64 { return r.PUE }},
		{"mean_supply_temp_c", "Mean supply temperature", "°C", "Supply temperature, weighted by time", false,
			func(r *Result) float64 { return r.MeanSupplyTempC }},
		{"min_supply_temp_c", "Lowest supply temperature", "°C", "Lowest supply temperature that lasts longer than zero seconds", false,
			func(r *Result) float64 { return r.MinSupplyTempC }},
		{"mean_bounded_slowdown", "Mean bounded slowdown", "", "Mean of max(1, response time / max(duration, 10 s))", false,
			func(r *Result) float64 { return r.MeanBoundedSlowdown }},
		{"rejected_jobs", "Rejected jobs", "", "Jobs that never run: wider than the whole datacenter, or beyond the power cap", true,
			func(r *Result) float64 { return float64(r.RejectedJobs) }},
		{"metered_s", "Metered time", "s", "Time from 0 to the makespan or the horizon, whichever is later", false,
			func(r *Result) float64 { return r.MeteredS }},
		{"facility_energy_kwh", "Facility energy", "kWh", "All that servers and cooling use over the metered time", false,
			func(r *Result) float64 { return r.FacilityEnergyKWh }},
		{"peak_facility_power_w", "Peak facility power", "W", "Greatest power of servers and cooling that lasts longer than zero seconds", false,
			func(r *Result) float64 { return r.PeakFacilityPowerW }},
		{"carbon_kg", "Carbon", "kg", "Facility power times carbon intensity, over the metered time; null with no intensity", false,
			func(r *Result) float64 { return definedIf(r.HasCarbon, r.CarbonKg) }},
		{"electricity_cost", "Electricity cost", "", "Facility power times the price, over the metered time; null with no price", false,
			func(r *Result) float64 { return definedIf(r.HasPrice, r.ElectricityCost) }},
		{"boots", "Boots", "", "How often a server was woken", true,
			func(r *Result) float64 { return float64(r.Boots) }},
		{"asleep_share", "Share of time asleep", "", "Server-seconds asleep over all server-seconds of the metered time", false,
			func(r *Result) float64 { return r.AsleepShare }},
		{"min_frequency", "Lowest frequency", "", "Lowest share of the top frequency at which a job ran", false,
			func(r *Result) float64 { return r.MinFrequency }},
		{"last_release_s", "Last release", "s", "When the last job was released, whether or not it ran; 0 with no jobs", false,
			func(r *Result) float64 { return r.LastReleaseS }},
		{"peak_computing_power_w", "Peak computing power", "W", "Greatest power of the servers that lasts longer than zero seconds", false,
			func(r *Result) float64 { return r.PeakComputingPowerW }},
	}
}

func definedIf(defined bool, value float64) float64 {
	if !defined {
		return math.NaN()
	}
	return value
}
