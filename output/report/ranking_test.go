package report

import (
	"maps"
	"math"
	"strings"
	"testing"
)

func TestVerdictsAtTheirBorders(t *testing.T) {
	flat := func(kWh float64) []float64 { return []float64{kWh, kWh, kWh} }
	// With two degrees of freedom, t = 3.46 has p = 0.074, and t = 5.2 has p = 0.035.
	doubtful, sure := []float64{97, 98, 99}, []float64{96, 97, 98}
	slow, fast := values{responseTime: 20}, values{responseTime: 10}
	limit := Options{Limits: []string{"mean_response_s<=10"}}
	for name, test := range map[string]struct {
		kWh            [][]float64
		others         []values
		options        Options
		verdicts, says string
	}{
		"just not significant": {[][]float64{flat(100), doubtful}, []values{fast, fast}, Options{}, "b,a tied,tied", "No winner"},
		"just significant":     {[][]float64{flat(100), sure}, nil, Options{}, "b,a best,worse", "significantly higher"},
		"a tie goes to the baseline": {[][]float64{flat(100), flat(100)}, nil, Options{Baseline: "b"},
			"b,a tied,tied", "Nothing has a lower"},
		"more is better": {[][]float64{flat(90), flat(100)}, nil, Options{Maximize: facilityEnergy},
			"b,a best,worse", "“b” gains most in facility energy: 10 kWh"},
		"a significant loss is no win": {[][]float64{flat(90), flat(100), flat(100)}, []values{slow, fast, fast}, limit,
			"b,c,a tied,tied,breaks a limit", "it adds 10 kWh"},
		"a limit rules out the baseline": {[][]float64{flat(100), doubtful}, []values{slow, fast}, limit,
			"b,a best,breaks a limit", "which the baseline, “a”, breaks"},
		"what was not measured keeps no limit": {[][]float64{flat(100), flat(90)}, []values{fast}, limit,
			"a,b best,breaks a limit", "Nothing within the limits"},
		"a limit may be met exactly": {[][]float64{flat(100), flat(90)}, []values{slow, fast},
			Options{Limits: []string{"mean_response_s>=10"}}, "b,a best,worse", "“b” saves most"},
		"a tenth above a bill below zero": {[][]float64{flat(100), flat(90)}, []values{{cost: -100}, {cost: -95}},
			Options{Limits: []string{"electricity_cost<=+10%"}}, "b,a best,worse", "“b” saves most"},
		"no value comes before no comparison": {[][]float64{flat(100), flat(90), flat(math.NaN())},
			[]values{{rejectedJobs: 1}, {rejectedJobs: 0}, {rejectedJobs: 1}}, Options{},
			"a,c,b best,untested,not comparable", "rejects other jobs than the baseline: 0 against 1"},
		"a loss only from a longer meter": {[][]float64{flat(100), flat(105)}, []values{{}, {meteredSpan: 1100}}, Options{},
			"a,b untested,not comparable", "its meter runs 10% longer, and for each hour it saves 4.5%"},
		"a saving in spite of a longer meter": {[][]float64{flat(100), flat(88)}, []values{{}, {meteredSpan: 1100}}, Options{},
			"b,a best,worse", "Its meter runs 10% longer, and for each hour it saves 20%"},
		"a loss that is only rounding": {[][]float64{flat(100), flat(100 + 1e-12)}, []values{{}, {meteredSpan: 1100}}, Options{},
			"a,b tied,tied", "Nothing has a lower"},
		"a saving that is only rounding": {[][]float64{flat(100), flat(100 - 1e-12)}, nil, Options{},
			"a,b tied,tied", "Nothing has a lower"},
		"rounding breaks no limit": {[][]float64{flat(100), flat(90), flat(80), flat(70)},
			[]values{{peakPower: 50}, {peakPower: 50 + 1e-12}, {peakPower: 50 - 1e-12}, {peakPower: 50.001}},
			Options{Limits: []string{"peak_facility_power_w<=+0%", "peak_facility_power_w>=50"}},
			"c,b,a,d best,worse,worse,breaks a limit", "“c” saves most"},
		"a limit's saving changes sign": {[][]float64{flat(100), flat(50)}, []values{{carbon: 100}, {carbon: 95, meteredSpan: 900}},
			Options{Limits: []string{"carbon_kg<=+0%"}}, "a,b untested,not comparable", "in carbon, but its meter runs 10% shorter"},
		"a doubtful saving at no cost": {[][]float64{flat(100), flat(50), doubtful}, []values{fast, slow, fast}, Options{},
			"b,c,a best,worse,worse", "2 kWh (2%), which is not significant."},
		"a smaller but surer saving": {[][]float64{flat(100), {50, 80, 110}, flat(95), doubtful}, nil, Options{},
			"b,c,d,a tied,tied,tied,tied", "shows 1 grid point with a smaller but surer saving"},
	} {
		t.Run(name, func(t *testing.T) {
			f := measured(folderOf(t, "heuristic="+"a,b,c,d"[:2*len(test.kWh)-1]), 3, func(point, seed int) values {
				row := values{facilityEnergy: test.kWh[point][seed-1]}
				if point < len(test.others) {
					maps.Copy(row, test.others[point])
				}
				return row
			})
			text, rows := told(t, f, test.options)
			if got := column(rows, "heuristic") + " " + column(rows, "verdict"); got != test.verdicts {
				t.Errorf("got %s, want %s", got, test.verdicts)
			}
			says(t, text, test.says)
			for _, row := range rows {
				if row["verdict"] == "not comparable" && row["p_baseline"]+row["p_best"] != "" {
					t.Errorf("it was tested all the same: %v", row)
				}
			}
		})
	}
}

func TestThreePeriodsAreEnoughForALikelyRange(t *testing.T) {
	f := replayed(weekly(t, "heuristic=a,b", 1, 3, func(point, _, week int) values {
		return values{facilityEnergy: 100 - float64(point)*[]float64{20, 0, 10}[week], work: 100 + float64(point)/2}
	}))
	text, _ := told(t, f, Options{})
	// 10 ± 4.303 x 10 x sqrt(1/3 + 1/4)
	says(t, text, "It saved in 2 of the 3 weeks; over four further weeks, the likely range of its saving is -22.9 to 42.9%.")
	if strings.Contains(text, "fewer than 3") || strings.Contains(text, "unit of work") {
		t.Errorf("got %s", text)
	}
}

func TestATraceIsComparedByItsPeriodsAndNotByItsSeeds(t *testing.T) {
	f := replayed(weekly(t, "heuristic=a,b,c", 1, 4, func(point, _, week int) values {
		// c runs as many jobs as the others, but not the same.
		return values{facilityEnergy: float64(100 - point), jobCount: float64(10 + point/2*(week%2*2-1))}
	}))
	f.Points[1].Runs[0].Seed = 7
	text, rows := told(t, f, Options{})
	if got := column(rows, "heuristic") + " " + column(rows, "verdict"); got != "b,a,c best,worse,not comparable" {
		t.Errorf("got %s", got)
	}
	says(t, text, "“c” is not comparable: it rejects other jobs than the baseline. ")
}

func TestNoNumberOfSeedsMakesAWinnerOfATrace(t *testing.T) {
	f := replayed(planted(t, "heuristic=a,b", []float64{100, 50}, []float64{10, 10}))
	if _, rows := told(t, f, Options{}); column(rows, "verdict") != "untested,untested" {
		t.Errorf("got %v", rows)
	}
}
