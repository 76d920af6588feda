package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sim"
)

// The metrics that the report gives a role to.
const (
	facilityEnergy = "facility_energy_kwh"
	dynamicEnergy  = "total_energy_kwh"
	cost           = "electricity_cost"
	carbon         = "carbon_kg"
	peakPower      = "peak_facility_power_w"
	responseTime   = "mean_response_s"
	waitTime       = "mean_wait_s"
	boots          = "boots"
	asleepShare    = "asleep_share"
	jobCount       = "jobs"
	rejectedJobs   = "rejected_jobs"
	meteredSpan    = "metered_s"
	lastRelease    = "last_release_s"
)

// rounding is the share by which sums in another order may differ.
const rounding = 1e-9

// measurements gives the statistics of grid points, from their window where
// that is in use and has the metric, and otherwise from their whole runs.
type measurements struct {
	runs       *replicates
	window     *window
	useWindow  bool
	playsTrace []bool // by grid point; if it does, its seeds only break ties

	metrics  []sim.Metric
	greatest []float64 // of each metric; NaN if no run has it
	lastSeed int64
}

func newMeasurements(currency string) measurements {
	m := measurements{metrics: sim.Metrics(), window: newWindow()}
	var names []string
	for i, metric := range m.metrics {
		switch metric.Name {
		case cost:
			m.metrics[i].Unit = currency
		case "computing_energy_kwh", "cooling_energy_kwh": // the page also shows all the cooling, and all the servers' energy
			m.metrics[i].Label = "Dynamic " + strings.ToLower(metric.Label)
		}
		names, m.greatest = append(names, metric.Name), append(m.greatest, math.NaN())
	}
	m.runs = newReplicates(names)
	return m
}

func (m *measurements) close() {
	m.runs.spill.close()
	m.window.spill.close()
}

// err is the first failure of the temporary files.
func (m *measurements) err() error { return cmp.Or(m.runs.spill.err, m.window.spill.err) }

func (m *measurements) startPoint(playsTrace bool) point {
	m.window.endPoint()
	m.window.startPoint()
	m.playsTrace = append(m.playsTrace, playsTrace)
	return m.runs.startPoint()
}

// addRun adds a run to the last grid point.
func (m *measurements) addRun(run *output.Run) {
	m.runs.add(run.Seed, run.Metrics)
	m.lastSeed = max(m.lastSeed, run.Seed)
	for i, value := range run.Metrics {
		if value > m.greatest[i] || math.IsNaN(m.greatest[i]) {
			m.greatest[i] = value
		}
	}
	switch {
	case len(run.Periods) == 0:
	case m.playsTrace[len(m.playsTrace)-1]:
		m.window.addReplay(run.Periods)
	default:
		m.window.addSeed(run.Seed, run.Periods)
	}
}

// define adds a metric that is worked out for each replicate.
func (m *measurements) define(metric sim.Metric, d derived) {
	m.runs.define(metric.Name, d)
	m.window.define(metric.Name, d)
	greatest := math.NaN()
	for row := range m.runs.spill.rows {
		if value := m.runs.derive(row); value > greatest || math.IsNaN(greatest) {
			greatest = value
		}
	}
	m.metrics, m.greatest = append(slices.Clip(m.metrics), metric), append(m.greatest, greatest)
}

func (m *measurements) metric(name string) sim.Metric { return m.metrics[m.runs.column[name]] }

// greatestOf returns the greatest value in any whole run, or NaN.
func (m *measurements) greatestOf(metric string) float64 {
	if !m.runs.has(metric) {
		return math.NaN()
	}
	return m.greatest[m.runs.column[metric]]
}

// has reports whether any run has a value for a metric.
func (m *measurements) has(metric string) bool { return !math.IsNaN(m.greatestOf(metric)) }

// energy returns the metric for the whole bill, or else the only total that an older folder has.
func (m *measurements) energy() string {
	if m.has(facilityEnergy) {
		return facilityEnergy
	}
	return dynamicEnergy
}

func (m *measurements) seeds(p point) int { return m.runs.count(p) }

func (m *measurements) isWindowed(metric string) bool { return m.useWindow && m.window.has(metric) }

func (m *measurements) source(metric string) *replicates {
	if m.isWindowed(metric) {
		return m.window.replicates
	}
	return m.runs
}

// byPeriod reports whether a grid point's replicates are its periods.
func (m *measurements) byPeriod(p point) bool { return m.useWindow && m.playsTrace[p] }

// windowsPair reports whether the replicates of two windows are seeds for both, or as many periods for both.
func (m *measurements) windowsPair(p, q point) bool {
	return m.playsTrace[p] == m.playsTrace[q] && (!m.playsTrace[p] || m.window.count(p) == m.window.count(q))
}

// summarize gives a trace an interval only over its periods, and only if they are enough.
func (m *measurements) summarize(p point, metric string, values []float64) output.Estimate {
	e := output.Mean(values)
	if m.playsTrace[p] && (!m.isWindowed(metric) || e.N < leastPeriods) {
		return withoutInterval(e)
	}
	return e
}

// mean has, for whole runs, the same bits as the summary table.
func (m *measurements) mean(p point, metric string) output.Estimate {
	return m.summarize(p, metric, m.source(metric).values(p, metric))
}

// minus estimates by how much a metric is greater at p than at base, over the replicates that both have.
func (m *measurements) minus(p, base point, metric string) output.Estimate {
	return m.summarize(p, metric, m.source(metric).differences(p, base, metric))
}

// level is p's mean on the seeds of base. Where an unfinished sweep has other
// seeds for it, its own mean would depend on which, so the paired difference is used.
func (m *measurements) level(p, base point, metric string) float64 {
	if m.source(metric).sameNumbers(p, base) {
		return m.mean(p, metric).Mean
	}
	return m.mean(base, metric).Mean + m.minus(p, base, metric).Mean
}

// limited returns what a limit bounds: the level, but for a peak that of the worst period.
func (m *measurements) limited(p, base point, metric string) float64 {
	if metric == peakPower && m.byPeriod(p) {
		return slices.Max(m.window.values(p, metric))
	}
	return m.level(p, base, metric)
}

// estimate is what figures and tables show of an entry. A trace gets no interval:
// its seeds only break ties, and its periods are too correlated for that of a long-run mean.
func (m *measurements) estimate(e entry, metric string) (estimate output.Estimate) {
	switch {
	case e.baseline == noPoint:
		estimate = m.mean(e.point, metric)
	case m.isWindowed(metric) && !m.windowsPair(e.point, e.baseline):
		estimate = m.mean(e.point, metric)
		estimate.Mean -= m.mean(e.baseline, metric).Mean
		return withoutInterval(estimate)
	default:
		estimate = m.minus(e.point, e.baseline, metric)
	}
	if m.playsTrace[e.point] {
		return withoutInterval(estimate)
	}
	return estimate
}

// percent returns a change as a share of the baseline's mean, or NaN if that is no base for one.
func (m *measurements) percent(change float64, base point, metric string) float64 {
	if size := m.mean(base, metric).Mean; size > 0 {
		return 100 * change / size
	}
	return math.NaN()
}
