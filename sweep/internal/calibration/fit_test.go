package calibration

import (
	"math"
	"testing"
)

func TestPowerThatFallsWithLoadGetsALevelLine(t *testing.T) {
	if got := sumsOf([]point{{0, 0.25, 300}, {1, 0.75, 100}}).fit(); got != (line{200, 0}) {
		t.Errorf("got %+v", got)
	}
}

// Under one load, the margin of the idle watts is the textbook's for the mean of the days: t × s / √n.
func TestTheMarginOfThreeDays(t *testing.T) {
	var points []point
	for hour := range 3 * hoursPerDay {
		points = append(points, point{hour, 0.5, float64(10 + 10*(hour/hoursPerDay))})
	}
	const resampling = 0.05 // four standard errors of 2,000 resamples
	if got, want := margins(points).idleW, 4.303*10/math.Sqrt(3); math.Abs(got/want-1) > resampling {
		t.Errorf("got %v, want %v", got, want)
	}
	// Under half a day does not count as a third one.
	if short, half := margins(points[:59]).idleW, margins(points[:60]).idleW; !math.IsInf(short, 1) || math.IsInf(half, 1) {
		t.Errorf("59 hours give %v, and 60 give %v", short, half)
	}
}
