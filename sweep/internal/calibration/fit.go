package calibration

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// point is one hour: the load as a share of all processors, and the mean of the metered watts.
type point struct {
	hour         int
	load, powerW float64
}

// line is the power of the whole room: idleW, and riseW more at full load.
type line struct{ idleW, riseW float64 }

func (l line) at(load float64) float64 { return l.idleW + float64(l.riseW*load) }

// sums is all that least squares needs of some points.
type sums struct{ n, x, y, xx, xy float64 }

func sumsOf(points []point) (s sums) {
	for _, p := range points {
		s = s.plus(sums{1, p.load, p.powerW, float64(p.load * p.load), float64(p.load * p.powerW)})
	}
	return s
}

func (s sums) plus(o sums) sums {
	return sums{s.n + o.n, s.x + o.x, s.y + o.y, s.xx + o.xx, s.xy + o.xy}
}

// loadSD returns the standard deviation of the load.
func (s sums) loadSD() float64 {
	mean := s.x / s.n
	return math.Sqrt(max(0, s.xx/s.n-float64(mean*mean)))
}

// free returns the line of least squares, whatever its signs. With one load alone it is level.
func (s sums) free() line {
	const leastSD = 1e-6 // below this, rounding decides
	if s.loadSD() < leastSD {
		return line{s.y / s.n, 0}
	}
	riseW := (float64(s.n*s.xy) - float64(s.x*s.y)) / (float64(s.n*s.xx) - float64(s.x*s.x))
	return line{(s.y - float64(riseW*s.x)) / s.n, riseW}
}

// fit returns the line of least squares that has nothing negative.
func (s sums) fit() line {
	l := s.free()
	switch {
	case l.riseW < 0:
		return line{s.y / s.n, 0}
	case l.idleW < 0:
		return s.from(0)
	}
	return l
}

// from returns the best line that has a given idle power.
func (s sums) from(idleW float64) line { return line{idleW, max(0, (s.xy-float64(idleW*s.x))/s.xx)} }

// errorsOn returns the error of the energy and the mean size of the hours' errors, both as fractions.
func (l line) errorsOn(points []point) (energy, hourly float64) {
	var modelW, measuredW float64
	for _, p := range points {
		modelW, measuredW = modelW+l.at(p.load), measuredW+p.powerW
		hourly += math.Abs(l.at(p.load)/p.powerW - 1)
	}
	return modelW/measuredW - 1, hourly / float64(len(points))
}

// meanSquareError is that of the best line.
func meanSquareError(points []point) (square float64) {
	l := sumsOf(points).fit()
	for _, p := range points {
		offW := l.at(p.load) - p.powerW
		square += float64(offW * offW)
	}
	return square / float64(len(points))
}

// confidence is the rate at which a range should hold the true watts.
const confidence = 0.95

// margins returns how far each part of the line may be off. The errors of one day are correlated, so whole days
// are resampled.
//
// The percentiles of the resamples would be far too narrow for the few days that there often are. So their standard
// deviation is taken, corrected as that of a sample is, times Student's t for that many days.
func margins(points []point) line {
	const resamples, seed = 2000, 1
	var days []sums
	for from, to := 0, 0; from < len(points); from = to {
		for to < len(points) && points[to].hour-points[from].hour < hoursPerDay {
			to++
		}
		// A short remainder joins the day before it.
		if day := sumsOf(points[from:to]); len(days) > 0 && 2*day.n < hoursPerDay {
			days[len(days)-1] = days[len(days)-1].plus(day)
		} else {
			days = append(days, day)
		}
	}
	if len(days) < 3 {
		return line{math.Inf(1), math.Inf(1)}
	}
	whole, random := sumsOf(points).free(), rand.NewPCG(seed, seed)
	var squares line
	for range resamples {
		var s sums
		for range days {
			s = s.plus(days[random.Uint64()%uint64(len(days))])
		}
		l := s.free()
		idleW, riseW := l.idleW-whole.idleW, l.riseW-whole.riseW
		squares = line{squares.idleW + float64(idleW*idleW), squares.riseW + float64(riseW*riseW)}
	}
	n := float64(len(days))
	// The last bits of a quantile depend on the processor.
	t := rounded(distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile((1 + confidence) / 2))
	scale := n / (n - 1) / resamples
	return line{t * math.Sqrt(squares.idleW*scale), t * math.Sqrt(squares.riseW*scale)}
}
