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

// alike reports whether two values differ only by rounding.
func alike(x, y float64) bool { return math.Abs(x-y) <= rounding*math.Abs(y) }

// measurements gives the statistics of grid points, from their window where
// that is in use and has the metric, and otherwise from their whole runs.
type measurements struct {
	runs       *replicates
	window     *window
	useWindow  bool
	playsTrace []bool // by grid point; if it does, its seeds only break ties

	metrics  []sim.Metric
	extents  []extent // of each metric, over all whole runs
	lastSeed int64
}

func newMeasurements(currency string) measurements {
	m := measurements{metrics: sim.Metrics(), window: newWindow()}
	for i, metric := range m.metrics {
		switch metric.Name {
		case cost:
			m.metrics[i].Unit = currency
		case "computing_energy_kwh", "cooling_energy_kwh":
			// The page also shows all the cooling, and all the servers' energy.
			m.metrics[i].Label = "Dynamic " + strings.ToLower(metric.Label)
		}
	}
	m.runs, m.extents = newReplicates(namesOf(m.metrics)), make([]extent, len(m.metrics))
	return m
}

func namesOf(metrics []sim.Metric) []string {
	return mapped(metrics, func(m sim.Metric) string { return m.Name })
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
		m.extents[i].add(value)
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
	var values extent
	for row := range m.runs.spill.rows {
		values.add(m.runs.derive(row))
	}
	m.metrics, m.extents = append(slices.Clip(m.metrics), metric), append(m.extents, values)
}

func (m *measurements) metric(name string) sim.Metric { return m.metrics[m.runs.column[name]] }

func (m *measurements) unit(metric string) string { return m.metric(metric).Unit }

func (m *measurements) extentOf(metric string) extent { return m.extents[m.runs.column[metric]] }

// has reports whether any run has a value for a metric.
func (m *measurements) has(metric string) bool {
	return m.runs.has(metric) && m.extentOf(metric).filled
}

// occurs reports whether a metric, such as the boots, is above 0 in any run.
func (m *measurements) occurs(metric string) bool { return m.extentOf(metric).high > 0 }

// energy returns the metric for the whole bill, or else the only total that an older folder has.
func (m *measurements) energy() string {
	return either(m.has(facilityEnergy), facilityEnergy, dynamicEnergy)
}

func (m *measurements) seeds(p point) int { return m.runs.count(p) }

func (m *measurements) isWindowed(metric string) bool { return m.useWindow && m.window.has(metric) }

func (m *measurements) source(metric string) *replicates {
	return either(m.isWindowed(metric), m.window.replicates, m.runs)
}

// byPeriod reports whether a grid point's replicates are its periods.
func (m *measurements) byPeriod(p point) bool { return m.useWindow && m.playsTrace[p] }

// windowsPair reports whether the replicates of two windows are seeds for both, or as many periods for both.
func (m *measurements) windowsPair(p pair) bool {
	return m.playsTrace[p.point] == m.playsTrace[p.baseline] &&
		(!m.playsTrace[p.point] || m.window.count(p.point) == m.window.count(p.baseline))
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
func (m *measurements) mean(p point, metric string) float64 { return m.source(metric).mean(p, metric) }

func (m *measurements) meanWithInterval(p point, metric string) output.Estimate {
	return m.summarize(p, metric, m.source(metric).values(p, metric))
}

// minus estimates by how much a metric is greater than at the baseline, over the replicates that both have.
func (m *measurements) minus(p pair, metric string) output.Estimate {
	return m.summarize(p.point, metric, m.source(metric).differences(p, metric))
}

// level is a grid point's mean on the seeds of its baseline. Where an unfinished sweep has other
// seeds for it, its own mean would depend on which, so the paired difference is used.
func (m *measurements) level(p pair, metric string) float64 {
	if m.source(metric).sameNumbers(p) {
		return m.mean(p.point, metric)
	}
	return m.mean(p.baseline, metric) + m.minus(p, metric).Mean
}

// limited returns what a limit bounds: the level, but for a peak that of the worst period.
func (m *measurements) limited(p pair, metric string) float64 {
	if metric == peakPower && m.byPeriod(p.point) {
		return slices.Max(m.window.values(p.point, metric))
	}
	return m.level(p, metric)
}

// estimate is what figures and tables show of an entry. A trace gets no interval:
// its seeds only break ties, and its periods are too correlated for that of a long-run mean.
func (m *measurements) estimate(e entry, metric string) (estimate output.Estimate) {
	switch {
	case e.baseline == noPoint:
		estimate = m.meanWithInterval(e.point, metric)
	case m.isWindowed(metric) && !m.windowsPair(e.pair):
		estimate = withoutInterval(m.meanWithInterval(e.point, metric))
		estimate.Mean -= m.mean(e.baseline, metric)
	default:
		estimate = m.minus(e.pair, metric)
	}
	return either(m.playsTrace[e.point], withoutInterval(estimate), estimate)
}

// percent returns a change as a share of the baseline's mean, or NaN if that is no base for one.
func (m *measurements) percent(change float64, base point, metric string) float64 {
	if size := m.mean(base, metric); size > 0 {
		return 100 * change / size
	}
	return math.NaN()
}
