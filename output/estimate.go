package output

import (
	"math"

	"github.com/heatsweep/heatsweep/output/internal/student"
)

// Estimate is a mean with its 95% interval by Student's t. Mean is NaN with no
// values; SD, Low and High are NaN with fewer than two.
type Estimate struct {
	N         int // values that were not NaN
	Mean      float64
	SD        float64 // of the sample, with N - 1
	Low, High float64
}

// Mean estimates the mean of independent values, leaving out NaNs.
func Mean(values []float64) Estimate {
	var m moments
	for _, value := range values {
		m.add(value)
	}
	return m.estimate()
}

// moments accumulates a sample in constant memory, by Welford's method.
type moments struct {
	n                int
	sum              float64
	mean             float64
	squaredDeviation float64
}

func (m *moments) add(x float64) {
	if math.IsNaN(x) {
		return
	}
	m.n++
	m.sum += x
	step := x - m.mean
	m.mean += step / float64(m.n)
	m.squaredDeviation += float64(step * (x - m.mean))
}

func (m *moments) estimate() Estimate {
	nan := math.NaN()
	e := Estimate{N: m.n, Mean: nan, SD: nan, Low: nan, High: nan}
	if m.n == 0 {
		return e
	}
	// The running mean is exact for equal values, and the sum for whole numbers.
	if e.Mean = m.mean; m.squaredDeviation != 0 {
		e.Mean = m.sum / float64(m.n)
	}
	if m.n > 1 {
		e.SD = math.Sqrt(m.squaredDeviation / float64(m.n-1))
		halfWidth := student.T95(m.n-1) * e.SD / math.Sqrt(float64(m.n))
		e.Low, e.High = e.Mean-halfWidth, e.Mean+halfWidth
	}
	return e
}
