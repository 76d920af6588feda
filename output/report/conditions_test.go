package report

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/output/warning"
)

func TestOnlyAChangeOfSignMakesUnequalSpansIncomparable(t *testing.T) {
	f := measured(folderOf(t, "load=1,2 heuristic=a,b"), 5, func(point, seed int) values {
		// At load 1, b saves 10% in 5% less time. At load 2 it saves 0.1% in 0.5% less.
		spanS, kWh := []float64{100, 95, 200, 199}[point]*float64(seed), []float64{1000, 900, 1000, 999}[point]
		return values{meteredSpan: spanS, facilityEnergy: kWh, dynamicEnergy: float64(5 - point)}
	})
	f.Manifest.Notices = warning.List{{Kind: warning.UnequalSpans, Text: "Spans differ."}, {Kind: warning.Input, Text: "Odd."}}
	text, rows := told(t, f, Options{})
	if got, want := column(rows, "verdict")+" "+column(rows, "saving"), "best,worse,untested,not comparable 100,0,0,"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	says(t, text, "Its meter runs 5% shorter, and for each hour it saves 5.3%.", "At load 2, “b” is not comparable", "Warning: Odd.")
	says(t, rows[3]["reason"], "for each hour it adds 0.4%", "--set workload.horizon_s=1000 ")
	if strings.Contains(text, "Spans differ.") {
		t.Errorf("the sweep's own warning is repeated: %s", text)
	}
	_, rows = told(t, f, Options{Minimize: dynamicEnergy})
	if got, want := column(rows, "verdict")+" "+column(rows, facilityEnergy+"_change"), "best,worse,best,worse -100,0,,0"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAPointThatRejectsOtherJobsIsOnNoFront(t *testing.T) {
	f := measured(folderOf(t, "heuristic=a,b,c"), 5, func(point, _ int) values {
		return values{facilityEnergy: float64(9 - point), responseTime: float64(9 - point), rejectedJobs: float64(44 * (point / 2))}
	})
	text, rows := told(t, f, Options{})
	if got, want := column(rows, "verdict")+" "+column(rows, "unbeaten"), "best,worse,not comparable true,false,false"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	says(t, text, "“c” is not comparable: it rejects other jobs than the baseline: 44 against 0.")
	if section, _ := draftWith(t, f, Options{}, "pareto"); section.tables[0].Rows[0][0].Text != "b" {
		t.Errorf("the front is %v", section.tables[0].Rows)
	}
}

func TestTheLeaderAcrossConditions(t *testing.T) {
	const axes = "power.alpha=1,3 room.scale=1,2 heuristic=a,b,c"
	responses := slices.Repeat([]float64{10, 20, 15}, 4)
	same := planted(t, axes, []float64{100, 90, 95, 100, 80, 95, 100, 70, 95, 100, 75, 95}, responses)
	changing := planted(t, axes, []float64{100, 90, 95, 100, 80, 95, 100, 99, 95, 100, 99, 90}, responses)
	text, _ := told(t, same, Options{})
	says(t, text, "The leader is the same at every value of power.alpha and room.scale: “b”, which saves 10 to 30% in facility energy, "+
		"while the mean response time changes by +100%.",
		"Unbeaten in every case, on facility energy and mean response time together: “b”, “c” and “a”.")
	text, _ = told(t, changing, Options{})
	says(t, text, "The leader changes with power.alpha, but not with room.scale.",
		"In 2 of the 4 cases it is “c”, which saves 5 to 10%")

	for want, options := range map[string]Options{
		"1,2,3,4,5,6,1,2,3,4,5,6": {Compare: []string{"power.alpha"}},
		"1,2,1,2,1,2,1,2,1,2,1,2": {Compare: []string{"power.alpha"}, Given: []string{"heuristic"}},
	} {
		if _, rows := told(t, same, options); column(rows, "rank") != want {
			t.Errorf("%+v: got the ranks %s, want %s", options, column(rows, "rank"), want)
		}
	}
}

func TestAHeuristicWithNoUseForAConditionCompetesAtEachOfItsValues(t *testing.T) {
	f := planted(t, "heuristic=a,w params.w=5,6", []float64{10, 9, 11}, make([]float64, 3))
	_, rows := told(t, f, Options{Given: []string{"params.w"}})
	if got := column(rows, "heuristic") + " " + column(rows, "params.w"); got != "w,a,a,w 5,5,6,6" {
		t.Errorf("got %s", got)
	}
}

func TestUnbeatenIsWhatNoOtherPointDominates(t *testing.T) {
	const points = 60
	random := rand.New(rand.NewPCG(3, 3))
	for range 50 {
		all := make([][3]int, points)
		for i := range all {
			all[i] = [3]int{random.IntN(6), random.IntN(6), random.IntN(6)}
		}
		f := measured(folderOf(t, "heuristic="+upTo("h", points)), 1, func(p, _ int) values {
			return values{facilityEnergy: float64(all[p][0]), responseTime: float64(all[p][1]), boots: float64(all[p][2])}
		})
		r := judgedReport(t, f, Options{})
		for _, s := range r.findings.rank(r.entries, 0).standings {
			own := all[s.point]
			beaten := slices.ContainsFunc(all, func(o [3]int) bool { return o != own && o[0] <= own[0] && o[1] <= own[1] && o[2] <= own[2] })
			if s.unbeaten == beaten {
				t.Fatalf("%v among %v: unbeaten is %v", own, all, s.unbeaten)
			}
		}
	}
}
