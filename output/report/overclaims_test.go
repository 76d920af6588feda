package report

import (
	"math"
	"strings"
	"testing"
)

func TestAPointThatDoesNoWorkIsNotComparable(t *testing.T) {
	f := replayed(weekly(t, "heuristic=a,b,c", 1, 4, func(point, _, _ int) values {
		return values{
			facilityEnergy: []float64{100, 90, 40}[point], work: []float64{100, 100, 0}[point],
			responseTime: float64(10 + point),
		}
	}))
	text, rows := told(t, f, Options{})
	if got := column(rows, "heuristic") + " " + column(rows, "verdict"); got != "b,a,c best,worse,not comparable" {
		t.Errorf("got %s", got)
	}
	says(t, text, "(60%) in facility energy, but it does no work in the window.", "Nothing comparable saves without")
}

func TestABillBelowZeroHasItsSavingForTheSameWork(t *testing.T) {
	f := replayed(weekly(t, "heuristic=a,b", 1, 4, func(point, _, _ int) values {
		return values{facilityEnergy: 100, cost: []float64{-10, -16}[point], work: []float64{100, 80}[point]}
	}))
	f.Points[0].Runs[0].Metrics[newMeasurements("").runs.column[cost]] = -40 // the sweep has prices
	text, _ := told(t, f, Options{Minimize: cost})
	says(t, text, "It does 20% less work in the window, and for the same work it saves 40.")
}

func TestWindowsOfOtherLengthsDifferByTheirTotals(t *testing.T) {
	f := weekly(t, "workload.trace=a.csv,b.csv", 1, 4, func(point, _, week int) values {
		return values{facilityEnergy: float64(100*(week+1) + point), work: float64(week + 1)}
	})
	f.Points[1].Runs[0].Periods = f.Points[1].Runs[0].Periods[:3]
	r := reportOf(t, f, Options{})
	if got, want := r.estimate(r.differences.pairs[0], facilityEnergy).Mean, 603.0-1000; got != want {
		t.Errorf("the difference is %v, want %v", got, want)
	}
	_, rows := told(t, f, Options{Compare: []string{"workload.trace"}})
	if got := rows[1]["work_change_pct"] + rows[1]["saving_per_work_pct"]; got != "" {
		t.Errorf("got %v", rows[1])
	}
}

func TestAGoalWithoutAValueIsNotCompared(t *testing.T) {
	f := measured(folderOf(t, "heuristic=a,b,c"), 5, func(point, _ int) values {
		return values{facilityEnergy: 100, boots: float64(point)}
	})
	const formula = "facility_energy_kwh / boots"
	text, _ := told(t, f, Options{Minimize: formula})
	if says(t, text, "No winner: the baseline, “a”, has no value of "+formula); strings.Contains(text, "saves") {
		t.Errorf("got %s", text)
	}
	text, _ = told(t, f, Options{Minimize: formula, Baseline: "b"})
	says(t, text, "Every other grid point with a value is significantly higher")
}

func TestTheJobsThatSetAPointApartAreCountedInFull(t *testing.T) {
	f := measured(folderOf(t, "heuristic=a,b"), 2, func(point, _ int) values {
		return values{facilityEnergy: 9, jobCount: float64(28475 + point)}
	})
	text, _ := told(t, f, Options{})
	says(t, text, "it was given other jobs than the baseline: 28,476 against 28,475.")
}

func TestTheGoalOfAPeakSaysThatItIsAMeanOfPeaks(t *testing.T) {
	text, _ := told(t, fiveWeeks(t, 5), Options{Minimize: peakPower})
	says(t, text, "the mean of each week's peak")
}

func TestEachPUEIsStatedAsWhatItIs(t *testing.T) {
	for axes, want := range map[string]string{
		"room.pue=1.2,1.6": "Assumed: a constant PUE of 1.2 to 1.6.",
		"room.pue=1.2,NaN": "a constant PUE of 1.2 where room.pue is set; a PUE of 2.7 for the baseline, from the simulated room.",
	} {
		isSimulated := strings.Contains(axes, "NaN")
		f := measured(folderOf(t, axes), 2, func(point, _ int) values {
			return values{facilityEnergy: math.Pi, "pue": []float64{1.2, either(isSimulated, 2.7, 1.6)}[point]}
		})
		text, _ := told(t, f, Options{Compare: either(isSimulated, nil, []string{"room.pue"})})
		says(t, text, want)
	}
}

func TestSeedsAreNotPairedWithPeriods(t *testing.T) {
	f := weekly(t, "workload.trace=a.csv,", 4, 4, func(point, seed, week int) values {
		return values{facilityEnergy: float64(100*(week+1) + point*seed)}
	})
	r := reportOf(t, f, Options{})
	if got := r.estimate(r.differences.pairs[0], facilityEnergy); got.Mean != 10 || hasInterval(got) {
		t.Errorf("got %+v, want 10 with no interval", got)
	}
}
