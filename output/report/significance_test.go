package report

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

func TestHolm(t *testing.T) {
	for name, test := range map[string]struct {
		ps     []float64
		family int
		want   []float64
	}{
		"each step has one test fewer":  {[]float64{0.25, 0.01, 0.05}, 3, []float64{0.25, 0.03, 0.1}},
		"none ends below an earlier":    {[]float64{0.03, 0.02, 0.04}, 3, []float64{0.06, 0.06, 0.06}},
		"none ends above 1":             {[]float64{0.6, 0.7}, 2, []float64{1, 1}},
		"some of the family are absent": {[]float64{0.01, 0.02}, 6, []float64{0.06, 0.1}},
	} {
		got := holm(test.family, test.ps)
		if !slices.EqualFunc(got, test.want, func(p, q float64) bool { return math.Abs(p-q) < 1e-12 }) {
			t.Errorf("%s: got %v, want %v", name, got, test.want)
		}
	}
}

func TestTheLeaderIsTestedAmongAllPairs(t *testing.T) {
	kWh := [][]float64{{100, 101, 99, 100}, {80, 82, 79, 80}, {90, 91, 90, 88}, {84, 83, 85, 82}}
	f := measured(folderOf(t, "heuristic=a,b,c,d"), 4, func(point, seed int) values {
		return values{facilityEnergy: kWh[point][seed-1]}
	})
	plainP := func(point int) float64 {
		differences := slices.Clone(kWh[point])
		for i := range differences {
			differences[i] -= kWh[1][i]
		}
		mean, sd := stat.MeanStdDev(differences, nil)
		return 2 * distuv.StudentsT{Sigma: 1, Nu: 3}.Survival(mean/stat.StdErr(sd, 4))
	}
	_, rows := told(t, f, Options{})
	if got := column(rows, "heuristic") + " " + column(rows, "verdict"); got != "b,d,c,a best,tied,worse,worse" {
		t.Fatalf("got %s", got)
	}
	// Four points have six pairs, and a's difference is the surest. The baseline's own test has a family of three.
	near(t, rows[2], "p_best", 5*plainP(2))
	near(t, rows[1], "p_best", 4*plainP(3))
	near(t, rows[3], "p_best", 3*plainP(0))
}
