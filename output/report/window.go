package report

import (
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/sim"
)

// The columns of periods that are not also metrics of runs.
const (
	periodIndex = "period"
	periodStart = "start_s"
	periodEnd   = "end_s"
	work        = "work_h"
)

// How a column of periods becomes one value for their window. Any other is a plain mean.
var (
	summedColumns   = []string{jobCount, work, facilityEnergy, cost, carbon, boots}
	greatestColumns = []string{periodIndex, periodEnd, peakPower}
	perJobColumns   = []string{waitTime, responseTime, "mean_bounded_slowdown"}
)

// window holds the replicates of runs that have periods. With Poisson arrivals
// they are the seeds, each over its whole window. With a trace they are the periods,
// each averaged over the seeds; a sum is there multiplied by the number of
// periods, so that in both cases its mean is the window's total.
type window struct {
	*replicates
	names []string

	// Of the grid point of a trace that is being read:
	sums  [][]float64 // by period and column
	seeds int
}

func newWindow() *window {
	names := mapped(sim.PeriodMetrics(), func(m sim.PeriodMetric) string { return m.Name })
	return &window{replicates: newReplicates(names), names: names}
}

// addSeed adds a run with Poisson arrivals.
func (w *window) addSeed(seed int64, periods [][]float64) {
	row := make([]float64, len(w.names))
	for column := range row {
		row[column] = w.overPeriods(periods, column)
	}
	w.add(seed, row)
}

func (w *window) overPeriods(periods [][]float64, column int) float64 {
	name := w.names[column]
	sum, weights, greatest := 0.0, 0.0, math.Inf(-1)
	for _, period := range periods {
		weight := 1.0
		if slices.Contains(perJobColumns, name) {
			weight = period[w.column[jobCount]]
		}
		if weight > 0 {
			sum, weights = sum+float64(weight*period[column]), weights+weight
			greatest = max(greatest, period[column])
		}
	}
	switch {
	case name == periodStart:
		return periods[0][column]
	case slices.Contains(summedColumns, name):
		return sum
	case slices.Contains(greatestColumns, name):
		return greatest
	}
	return sum / weights
}

// addReplay adds a run of a trace. Its grid point has no rows until [window.endPoint].
func (w *window) addReplay(periods [][]float64) {
	for i, period := range periods {
		if i == len(w.sums) {
			w.sums = append(w.sums, make([]float64, len(w.names)))
		}
		for column, value := range period {
			w.sums[i][column] += value
		}
	}
	w.seeds++
}

func (w *window) endPoint() {
	for i, row := range w.sums {
		for column, name := range w.names {
			row[column] /= float64(w.seeds)
			if slices.Contains(summedColumns, name) {
				row[column] *= float64(len(w.sums))
			}
		}
		w.add(int64(i), row)
	}
	w.sums, w.seeds = w.sums[:0], 0
}

// span is the time that a grid point's window covers.
type span struct {
	fromS, toS float64
	periods    int
}

func (s span) seconds() float64 { return s.toS - s.fromS }

func (s span) periodS() float64 { return s.seconds() / float64(s.periods) }

func (w *window) span(p point) span {
	first, last := w.starts[p], w.starts[p+1]-1
	value := func(row int, name string) float64 { return w.spill.value(row, w.column[name]) }
	return span{value(first, periodStart), value(last, periodEnd), int(math.Round(value(last, periodIndex))) + 1}
}
