package claims

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/heatsweep/heatsweep/experiments/internal/study"
)

// A doctor changes a study by an amount.
type doctor func(s *study.Study, amount float64)

// setting makes a metric's mean the amount.
func setting(heuristic string, load float64, placement string, fuzzy float64, metric string) doctor {
	return func(s *study.Study, mean float64) {
		s.Samples[study.Key{Heuristic: heuristic, Load: load, Placement: placement, Fuzzy: fuzzy}][metric] = study.Sample{mean, mean, mean}
	}
}

func settingLOC(heuristic string, load float64, metric string) doctor {
	return setting(heuristic, load, study.LOC, 0, metric)
}

func settingCurve(load, fuzzy float64, metric string) doctor {
	return setting(study.EnergyChain, load, study.LOC, fuzzy, metric)
}

func settingPeak(placement string) doctor {
	return func(s *study.Study, peakC float64) { s.RisesC[placement] = []float64{peakC} }
}

// limits has a row for each clause of each test, with amounts just inside and just outside it.
var limits = []struct {
	claim        int
	doctor       doctor
	holds, fails float64
}{
	{1, func(s *study.Study, c float64) { s.Cooling.RedlineC = c }, 25, 25.001},
	{2, settingPeak(study.LOC), 14.51, 14.49},
	{2, settingPeak(study.LOC), 15.49, 15.51},
	{2, settingPeak(study.GSP2), 21.01, 20.99},
	{2, settingPeak(study.GSP2), 21.99, 22.01},
	{2, settingPeak(study.GSP3), 23.01, 22.99},
	{2, settingPeak(study.GSP3), 23.99, 24.01},
	{3, settingLOC(study.Uniform, 0.1, study.Response), 1501, 1500},
	{3, settingLOC(study.ThermalAware, 1, study.Makespan), 31501, 31499},
	{4, settingLOC(study.CoolestInlet, 0.3, study.Utilization), 0.699, 0.701},
	{5, settingLOC(study.ThermalAware, 1, study.Energy), 241, 239},
	{6, settingLOC(study.MinHR, 1, study.Cooling), 77.9, 78.1},
	{6, settingLOC(study.ThermalAware, 1, study.Cooling), 42.1, 41.9},
	{7, settingLOC(study.MinHR, 0.4, study.Supply), 20.09, 20.11},
	{7, settingLOC(study.ThermalAware, 0.4, study.Supply), 19.79, 19.81},
	{7, func(s *study.Study, supplyC float64) {
		for _, load := range study.Loads {
			settingLOC(study.MinHR, load, study.Supply)(s, supplyC)
		}
	}, 19.11, 19.09},
	{8, settingCurve(0.5, 0.6, study.Response), 3749, 3751},
	{8, settingCurve(0.5, 0.6, study.Response), 3251, 3249},
	{8, settingCurve(0.5, 0.6, study.Energy), 137.9, 138.1},
	{9, settingLOC(study.EnergyAware, 0.5, study.Response), 4401, 4399},
	{9, settingLOC(study.EnergyAware, 1, study.Response), 4099, 4101},
	{10, settingLOC(study.Uniform, 0.5, study.Energy), 149.1, 148.9},
	{10, settingLOC(study.CoolestInlet, 0.5, study.Response), 2001, 1999},
	// At 175 kWh the other curve is between two of its points, at 2235.3 s.
	{11, setting(study.MinHRChain, 0.5, study.LOC, 0.5, study.Response), 2257, 2258},
	// At 183 kWh the MinHR curve is between two of its points, at 1840 s.
	{11, settingCurve(0.5, 0.9, study.Response), 1823, 1821},
	{12, setting(study.PerfAware, 0.1, study.GSP3, 0, study.Response), 1514, 1516},
	{12, setting(study.EnergyAware, 1, study.GSP1, 0, study.Computing), 181.7, 181.9},
	{13, setting(study.MinHR, 1, study.GSP3, 0, study.Cooling), 40.1, 39.9},
	{14, setting(study.MinHR, 0.8, study.GSP1, 0, study.Response), 1486, 1484},
	{14, setting(study.MinHR, 0.8, study.GSP1, 0, study.Energy), 323.1, 323.3},
	{15, setting(study.ThermalChain, 0.8, study.LOC, 0, study.Cooling), 32.1, 31.9},
	{16, settingLOC(study.MinHR, 0.7, study.Utilization), 0.151, 0.149},
	{17, settingCurve(0.2, 0.6, study.Response), 4299, 4301},
	{17, settingCurve(0.2, 0.6, study.Energy), 55.1, 55.3},
	{17, settingCurve(0.8, 0.6, study.Response), 3699, 3701},
	{17, settingCurve(0.8, 0.6, study.Energy), 220.7, 220.9},
	{18, settingLOC(study.Uniform, 0.1, study.Energy), 77.9, 78.1},
	{18, settingLOC(study.PerfAware, 1, study.Energy), 360.1, 359.9},
	{19, settingLOC(study.MinHR, 0.5, study.Response), 2999, 3001},
	{19, settingLOC(study.ThermalAware, 0.5, study.Energy), 165.9, 166.1},
	{20, settingLOC(study.Uniform, 1, study.Response), 4899, 4901},
	{21, setting(study.ThermalAware, 0.8, study.GSP2, 0, study.Response), 1501, 1499},
	{21, setting(study.MinHR, 0.8, study.GSP2, 0, study.Computing), 239, 241},
	{22, func(s *study.Study, passmark float64) { s.Processors[1].Passmark = passmark }, 10380, 10381},
}

func TestEachClaimHoldsAndFailsAtItsLimits(t *testing.T) {
	tested := map[int]bool{}
	for _, limit := range limits {
		tested[limit.claim] = true
		t.Run(fmt.Sprintf("claim %d", limit.claim), func(t *testing.T) {
			s := agreeable()
			for amount, want := range map[float64]bool{limit.holds: true, limit.fails: false} {
				limit.doctor(s, amount)
				if got := Judge(s)[limit.claim-1]; got.Holds != want || got.Lacks != "" {
					t.Errorf("at %v: holds = %v, want %v: %s%s", amount, got.Holds, want, got.Finding, got.Lacks)
				}
			}
		})
	}
	if len(tested) != 22 || len(all) != 22 {
		t.Errorf("%d of %d claims are tested, want 22", len(tested), len(all))
	}
}

func unjudged(s *study.Study) (numbers []int) {
	for _, result := range Judge(s) {
		if result.Lacks != "" {
			numbers = append(numbers, result.Number)
		}
	}
	return numbers
}

func TestAClaimWithoutItsDataIsNotJudged(t *testing.T) {
	for name, test := range map[string]struct {
		remove func(*study.Study)
		want   []int
	}{
		"nothing":     {func(*study.Study) {}, nil},
		"a placement": {func(s *study.Study) { delete(s.RisesC, study.GSP2) }, []int{2}},
		"a grid point": {func(s *study.Study) {
			delete(s.Samples, study.Key{Heuristic: study.EnergyChain, Load: 0.5, Placement: study.LOC, Fuzzy: 0.3})
		}, []int{10, 11, 19}},
		"a metric": {func(s *study.Study) { settingLOC(study.Uniform, 0.3, study.Response)(s, math.NaN()) }, []int{3}},
		"the curves' common range": {func(s *study.Study) {
			for _, f := range study.Factors {
				settingCurve(0.5, f, study.Energy)(s, 100+f)
			}
		}, []int{11}},
		"any energy to divide by": {func(s *study.Study) { settingLOC(study.EnergyAware, 0.1, study.Cooling)(s, 0) }, []int{6}},
		"every run": {func(s *study.Study) { s.Samples, s.Seeds = nil, 0 },
			[]int{3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21}},
	} {
		s := agreeable()
		test.remove(s)
		if diff := cmp.Diff(test.want, unjudged(s)); diff != "" {
			t.Errorf("without %s (-want +got):\n%s", name, diff)
		}
	}
}

func TestIntervalsArePairedBySeed(t *testing.T) {
	// The seeds save 900, 1000 and 1100 s, and t = 4.303 for two degrees of freedom.
	want := "Saves 1000 s [752, 1248] for 10.0% [7.5, 12.5] more energy"
	if got := Judge(agreeable())[7]; got.Finding != want || math.Abs(got.Value.Low-751.586) > 1e-3 {
		t.Errorf("got %q and %+v, want %q", got.Finding, got.Value.Low, want)
	}
}

func TestOnlyTheClaimsThatChoseSomethingAreFitted(t *testing.T) {
	for _, result := range Judge(agreeable()) {
		if want := slices.Contains([]int{2, 8, 12}, result.Number); (result.Fitted != "") != want {
			t.Errorf("claim %d: fitted is %q", result.Number, result.Fitted)
		}
	}
}
