package scale

import (
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestTicks(t *testing.T) {
	for _, test := range []struct {
		low, high float64
		options   Options
		want      string
	}{
		{0.1, 1, Options{}, "0.2 0.4 0.6 0.8 1.0"},
		{-3, 4, Options{}, "−2 0 2 4"},
		{1200, 4800, Options{Zero: true}, "0 1000 2000 3000 4000"},
		{0, 2, Options{Whole: true}, "0 1 2"},
		{7, 7, Options{Whole: true}, "6 7 8"},
		{0, 3e8, Options{}, "0 1e8 2e8 3e8"},
		{1, 1e4, Options{Log: true}, "1 10 100 1000 10,000"},
		{2, 60, Options{Log: true}, "2 5 10 20 50"},
		{-1, 1, Options{Log: true}, "−1.0 −0.5 0 0.5 1.0"},
	} {
		var labels []string
		for _, tick := range Fit(Extent{test.low, test.high, true}, test.options).Marks(6) {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, " "); got != test.want {
			t.Errorf("%v to %v, %+v: got %s, want %s", test.low, test.high, test.options, got, test.want)
		}
	}
}

func TestEvenTicksAreEquallyFarApart(t *testing.T) {
	s := Fit(Extent{}, Options{Even: true, Ticks: []Tick{{At: 10}, {At: -1}, {At: 0}}})
	for x, want := range map[float64]float64{-1: 0, 0: 0.5, 5: 0.75, 10: 1} {
		if got := s.Share(x); got != want {
			t.Errorf("Share(%v) = %v, want %v", x, got, want)
		}
	}
}

func TestAnyValuesFitAndGetDistinctTicks(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfN(rapid.Float64().Filter(Usable), 1, 3).Draw(t, "values")
		var e Extent
		e.Add(values...)
		s := Fit(e, Options{
			Zero: rapid.Bool().Draw(t, "zero"), Log: rapid.Bool().Draw(t, "log"), Whole: rapid.Bool().Draw(t, "whole"), Padding: 0.05,
		})
		seen := map[string]bool{}
		for _, tick := range s.Marks(rapid.IntRange(0, 11).Draw(t, "limit")) {
			if seen[tick.Label] {
				t.Fatalf("two ticks say %s", tick.Label)
			}
			seen[tick.Label], values = true, append(values, tick.At)
		}
		if len(seen) == 0 {
			t.Fatal("no ticks")
		}
		for _, x := range values {
			if share := s.Share(x); !(share > -1e-6 && share < 1+1e-6) {
				t.Fatalf("%v lies at %v of the axis", x, share)
			}
		}
	})
}
