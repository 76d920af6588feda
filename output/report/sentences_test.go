package report

import (
	"strings"
	"testing"
)

func TestTheCostsOfASavingAreToldInFull(t *testing.T) {
	f := measured(folderOf(t, "heuristic=a,b"), 2, func(point, _ int) values {
		p := float64(point)
		return values{
			facilityEnergy: 100 - 10*p, waitTime: 10 + 40*p, responseTime: 50 + 50*p, boots: 30 + 20*p,
			meteredSpan: 1000 + 20*p, lastRelease: 900,
		}
	})
	text, _ := told(t, f, Options{})
	says(t, text, "; 10% of the metered time follows the last release",
		"the mean wait goes from 10 s to 50 s, the mean response time goes from 50 s to 100 s (+100%) "+
			"and servers boot 50 times instead of 30.", "Its meter runs 2% longer")
}

func TestALimitIsHeldAgainstTheLikelyRange(t *testing.T) {
	// The mean wait is 50 s. Its interval reaches 52.4 s, and the likely range 54.2 s.
	f := replayed(weekly(t, "heuristic=a,b", 1, 8, func(point, _, week int) values {
		return values{facilityEnergy: float64(100 - 10*point), waitTime: 47.3 + 5.4*float64(week%2)}
	}))
	for limit, crosses := range map[string]bool{"mean_wait_s<=53": true, "mean_wait_s<=55": false} {
		if text, _ := told(t, f, Options{Limits: []string{limit}}); strings.Contains(text, "range crosses") != crosses {
			t.Errorf("%s: got %s", limit, text)
		}
	}
}

func TestDoingNoWorkIsAnObstacleOnlyToASaving(t *testing.T) {
	f := replayed(weekly(t, "heuristic=a,b,c,d", 1, 4, func(point, _, _ int) values {
		return values{facilityEnergy: []float64{100, 120, 40, 50}[point], work: either(point == 0, 100.0, 0)}
	}))
	text, rows := told(t, f, Options{})
	if got := column(rows, "verdict"); got != "best,worse,not comparable,not comparable" {
		t.Errorf("got %s", got)
	}
	says(t, text, "ranking.csv has 1 more grid point of this kind.")
}

func TestAGainForEachUnitOfWorkHasTheGoalsSign(t *testing.T) {
	f := replayed(weekly(t, "heuristic=a,b", 1, 4, func(point, _, _ int) values {
		return values{facilityEnergy: float64(100 + 50*point), work: float64(100 + 25*point)}
	}))
	_, rows := told(t, f, Options{Maximize: facilityEnergy})
	near(t, rows[0], "saving_per_work_pct", 20)
}

func TestAPeriodIsCalledByItsLength(t *testing.T) {
	for want, periodS := range map[string]extent{
		"day": {low: 86400, high: 86400}, "week": {low: 604800, high: 604800}, "period": {low: 86400, high: 604800},
	} {
		if got := (&coverage{periodS: periodS}).period(); got != want {
			t.Errorf("%v: got %s, want %s", periodS, got, want)
		}
	}
}

func TestOnlyAssumptionsThatMatterAreStated(t *testing.T) {
	for want, test := range map[string]struct {
		frequency   float64
		electricity map[string]any
	}{
		"Assumed: a price of 0.2 a kWh.":                             {1, map[string]any{"price": 0.2}},
		"Assumed: power.alpha 3 for the power at lower frequencies.": {0.8, map[string]any{"price": 200.0, "price_unit": "EUR/MWh"}},
	} {
		f := measured(folderOf(t, "heuristic=a,b"), 2, func(_, _ int) values {
			return values{facilityEnergy: 9, "min_frequency": test.frequency}
		})
		f.Manifest.Spec = map[string]any{"power": map[string]any{"alpha": 3.0}, "electricity": test.electricity}
		text, _ := told(t, f, Options{})
		says(t, text, want)
	}
}
