package chart

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestFrontIsWhatNothingDominates(t *testing.T) {
	coordinate := rapid.SampledFrom([]float64{1, 2, 3, 4, math.NaN()})
	rapid.Check(t, func(t *rapid.T) {
		points := rapid.SliceOf(rapid.SliceOfN(coordinate, 2, 2)).Draw(t, "points")
		front := Front(points, func(p []float64) (x, y float64) { return p[0], p[1] })
		for _, p := range points {
			beaten := slices.ContainsFunc(points, func(q []float64) bool { return q[0] <= p[0] && q[1] <= p[1] && !slices.Equal(p, q) })
			got := slices.ContainsFunc(front, func(q []float64) bool { return &q[0] == &p[0] })
			if want := !beaten && !math.IsNaN(p[0]+p[1]); got != want {
				t.Fatalf("%v is on the front: %v", p, got)
			}
		}
		if !slices.IsSortedFunc(front, slices.Compare) {
			t.Fatalf("%v is not in order", front)
		}
	})
}
