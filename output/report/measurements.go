package report

import (
	"math"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sim"
)

// The metrics that the report gives a role to.
const (
	facilityEnergy = "facility_energy_kwh"
	dynamicEnergy  = "total_energy_kwh"
	cost           = "electricity_cost"
	carbon         = "carbon_kg"
	responseTime   = "mean_response_s"
	meteredSpan    = "metered_s"
)

// meteredColumns cover a run's metered span, and compare only between equal spans.
var meteredColumns = []string{meteredSpan, facilityEnergy, "peak_facility_power_w", carbon, cost, "boots", "asleep_share"}

// measurements gives the statistics of grid points, from their runs.
type measurements struct {
	samples     *samples
	starts      []int // the first run of each grid point, and then their number
	metrics     []sim.Metric
	metricIndex map[string]int
	greatest    []float64 // of each metric; NaN if no run has it
	lastSeed    int64
	buffer      []float64
}

func newMeasurements() measurements {
	m := measurements{starts: []int{0}, metrics: sim.Metrics(), metricIndex: map[string]int{}}
	for i, metric := range m.metrics {
		m.metricIndex[metric.Name], m.greatest = i, append(m.greatest, math.NaN())
	}
	m.samples = newSamples(len(m.metrics))
	return m
}

func (m *measurements) startPoint() point {
	m.starts = append(m.starts, m.samples.runs)
	return point(len(m.starts) - 2)
}

// addRun adds a run to the last grid point.
func (m *measurements) addRun(run *output.Run) {
	m.samples.add(run.Seed, run.Metrics)
	m.starts[len(m.starts)-1]++
	m.lastSeed = max(m.lastSeed, run.Seed)
	for i, value := range run.Metrics {
		if value > m.greatest[i] || math.IsNaN(m.greatest[i]) {
			m.greatest[i] = value
		}
	}
}

func (m *measurements) metric(name string) sim.Metric { return m.metrics[m.metricIndex[name]] }

// has reports whether any run has a value for a metric.
func (m *measurements) has(metric string) bool {
	i, known := m.metricIndex[metric]
	return known && !math.IsNaN(m.greatest[i])
}

// energy returns the metric for the whole bill, or else the only total that an older folder has.
func (m *measurements) energy() string {
	if m.has(facilityEnergy) {
		return facilityEnergy
	}
	return dynamicEnergy
}

func (m *measurements) seeds(p point) int { return m.starts[p+1] - m.starts[p] }

// mean has the same bits as the summary table.
func (m *measurements) mean(p point, metric string) output.Estimate {
	column, values := m.metricIndex[metric], m.buffer[:0]
	for run := m.starts[p]; run < m.starts[p+1]; run++ {
		values = append(values, m.samples.value(run, column))
	}
	m.buffer = values
	return output.Mean(values)
}

func (m *measurements) sameSeeds(p, q point) bool {
	if m.seeds(p) != m.seeds(q) {
		return false
	}
	for i := range m.seeds(p) {
		if m.samples.seed(m.starts[p]+i) != m.samples.seed(m.starts[q]+i) {
			return false
		}
	}
	return true
}

// minus estimates by how much a metric is greater at p than at base, over the seeds that both have.
func (m *measurements) minus(p, base point, metric string) output.Estimate {
	column, differences := m.metricIndex[metric], m.buffer[:0]
	partner := func(run int) (int, bool) { return run - m.starts[p] + m.starts[base], true }
	if !m.sameSeeds(p, base) {
		bySeed := make(map[int64]int, m.seeds(base))
		for run := m.starts[base]; run < m.starts[base+1]; run++ {
			bySeed[m.samples.seed(run)] = run
		}
		partner = func(run int) (int, bool) {
			other, found := bySeed[m.samples.seed(run)]
			return other, found
		}
	}
	for run := m.starts[p]; run < m.starts[p+1]; run++ {
		if other, found := partner(run); found {
			differences = append(differences, m.samples.value(run, column)-m.samples.value(other, column))
		}
	}
	m.buffer = differences
	return output.Mean(differences)
}

// level is p's mean on the seeds of base. Where an unfinished sweep has other
// seeds for it, its own mean would hold their luck, so the paired difference stands in.
func (m *measurements) level(p, base point, metric string) float64 {
	if m.sameSeeds(p, base) {
		return m.mean(p, metric).Mean
	}
	return m.mean(base, metric).Mean + m.minus(p, base, metric).Mean
}

func (m *measurements) estimate(e entry, metric string) output.Estimate {
	if e.baseline != noPoint {
		return m.minus(e.point, e.baseline, metric)
	}
	return m.mean(e.point, metric)
}

// unequalSpans reports whether a workload's runs with one seed were metered for different times.
func (m *measurements) unequalSpans(workload group) bool {
	if !m.has(meteredSpan) || len(workload) == 1 {
		return false
	}
	type extent struct{ shortestS, longestS float64 }
	column, bySeed := m.metricIndex[meteredSpan], map[int64]extent{}
	for _, e := range workload {
		for run := m.starts[e.point]; run < m.starts[e.point+1]; run++ {
			seed, spanS := m.samples.seed(run), m.samples.value(run, column)
			spans, seen := bySeed[seed]
			if !seen {
				spans = extent{spanS, spanS}
			}
			spans = extent{min(spans.shortestS, spanS), max(spans.longestS, spanS)}
			if bySeed[seed] = spans; output.UnequalSpans(spans.shortestS, spans.longestS) {
				return true
			}
		}
	}
	return false
}
