package report

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/chart"
	"github.com/heatsweep/heatsweep/sim"
)

type values = map[string]float64

// weekly gives each run so many weeks, after a day of warm-up, with ten jobs and 100 hours of
// work unless it is told otherwise. Over whole runs, every later grid point looks far worse.
func weekly(t *testing.T, axes string, seeds, weeks int, of func(point, seed, week int) values) *output.Folder {
	f := measured(folderOf(t, axes), seeds, func(point, seed int) values {
		bad := float64(1e6*(point+1) + seed)
		return values{facilityEnergy: bad, responseTime: bad, waitTime: bad, peakPower: bad, "pue": bad, lastRelease: 900}
	})
	for p := range f.Points {
		for i := range f.Points[p].Runs {
			run := &f.Points[p].Runs[i]
			for week := range weeks {
				startS := float64(secondsPerDay + week*secondsPerWeek)
				row := values{periodIndex: float64(week), periodStart: startS, periodEnd: startS + secondsPerWeek, jobCount: 10, work: 100}
				for name, value := range of(p, int(run.Seed), week) {
					row[name] = value
				}
				run.Periods = append(run.Periods, nil)
				for _, metric := range sim.PeriodMetrics() {
					value, given := row[metric.Name]
					run.Periods[week] = append(run.Periods[week], either(given, value, math.NaN()))
				}
			}
		}
	}
	return f
}

func replayed(f *output.Folder) *output.Folder {
	f.Manifest.Inputs = []output.InputFile{{Key: "workload.trace"}}
	return f
}

func near(t *testing.T, row map[string]string, name string, want float64) {
	t.Helper()
	if got, err := strconv.ParseFloat(row[name], 64); err != nil || math.Abs(got-want) > 1e-9*math.Abs(want) {
		t.Errorf("%s is %q, want %v", name, row[name], want)
	}
}

var baseKWh, ownKWh = []float64{1000, 1400, 900, 1200, 1100}, []float64{800, 1150, 790, 900, 1000}

// The seeds move b by ±30 kWh in every week, which must not show.
func fiveWeeks(t *testing.T, weeks int) *output.Folder {
	return replayed(weekly(t, "heuristic=a,b", 2, weeks, func(point, seed, week int) values {
		return values{
			facilityEnergy: either(point == 0, baseKWh[week], ownKWh[week]+float64(60*seed-90)),
			waitTime:       float64(28 + 110*point), responseTime: float64(1028 + 110*point), peakPower: float64(100 + 50*point*(week/4)),
		}
	}))
}

func TestTheReplicatesOfATraceAreItsPeriods(t *testing.T) {
	text, rows := told(t, fiveWeeks(t, 5), Options{})
	var percents []float64
	for week := range baseKWh {
		percents = append(percents, 100*(baseKWh[week]-ownKWh[week])/stat.Mean(baseKWh, nil))
	}
	mean, sd := stat.MeanStdDev(percents, nil)
	student := distuv.StudentsT{Sigma: 1, Nu: 4}
	halfWidth := student.Quantile(0.975) * sd * math.Sqrt(1.0/5+1.0/4)
	for name, want := range (values{
		"periods": 5, "saving": 960, "saving_pct": mean, "next_pct_low": mean - halfWidth, "next_pct_high": mean + halfWidth,
		"p_baseline": 2 * student.Survival(mean/stat.StdErr(sd, 5)), facilityEnergy + "_mean": 4640,
	}) {
		near(t, rows[0], name, want)
	}
	says(t, text, "Time covered: a window of 5 weeks in the trace, after a warm-up of 24 h.",
		"“b” saves most in facility energy: 960 kWh (17.1%) against the baseline, “a”, while the mean wait goes from 28 s to 2.3 min.",
		"carried on for a year, it saves 10 MWh",
		"It saved in all 5 weeks; over four further weeks, the likely range of its saving is 2.7 to 31.6%.",
		"Nothing saves without being slower")
	if strings.Contains(text, "95%") || strings.Contains(text, "seeds") {
		t.Errorf("a trace is given an interval or more seeds: %s", text)
	}
	var drawn []float64
	for _, point := range drawnSeries(figureOf(t, fiveWeeks(t, 5), Options{}, "saving"))[0].Points {
		drawn = append(drawn, point.Y)
	}
	if !slices.EqualFunc(drawn, percents, func(p, q float64) bool { return math.Abs(p-q) < 1e-9 }) {
		t.Errorf("drew %v, want %v", drawn, percents)
	}
}

func TestATraceWithoutEnoughPeriodsHasNoIntervalAndNoWinner(t *testing.T) {
	for want, test := range map[string]struct {
		weeks   int
		options Options
	}{
		"fewer than 3 periods":                              {2, Options{}},
		"a trace of under a day":                            {0, Options{}},
		"periods do not have pue":                           {5, Options{Limits: []string{"pue<=1e9"}}},
		"10% of the metered time follows the last release.": {5, Options{Minimize: "pue"}},
	} {
		text, rows := told(t, fiveWeeks(t, test.weeks), test.options)
		says(t, text, want, "no interval and no winner")
		if got := column(rows, "verdict"); got != "untested,untested" || rows[0]["saving_pct"] == "" {
			t.Errorf("%s: got %v", want, rows)
		}
		for name := range rows[0] {
			if (strings.Contains(name, "ci95") || strings.HasPrefix(name, "next_") || strings.HasPrefix(name, "p_")) && column(rows, name) != "," {
				t.Errorf("%s: %s is %s", want, name, column(rows, name))
			}
		}
	}
}

func TestNoFigureOrTableOfATraceHasAnInterval(t *testing.T) {
	for _, weeks := range []int{0, 5} {
		f := fiveWeeks(t, weeks)
		r := judgedReport(t, f, Options{})
		points := 0
		for _, d := range r.drafts() {
			for _, figure := range d.figures {
				for _, panel := range figure.Panels {
					plot, _ := panel.(chart.Plot)
					for _, series := range plot.Series {
						for _, p := range series.Points {
							if points++; p.XInterval.Low < p.XInterval.High || p.YInterval.Low < p.YInterval.High {
								t.Errorf("%s has %+v", figure.ID, p)
							}
						}
					}
				}
			}
			for _, table := range d.tables {
				if slices.ContainsFunc(slices.Concat(table.Rows...), func(c Cell) bool { return strings.Contains(c.Text, "±") }) {
					t.Errorf("%s has an interval", table.Caption)
				}
			}
		}
		var differences strings.Builder
		must(t, r.differences.writeCSV(&differences, r.grid, false))
		if says(t, differences.String(), "heuristic=a,pue,2,1000000,0,,,"); points == 0 {
			t.Error("nothing is drawn")
		}
	}
}

func TestALimitOnThePeakHoldsInEveryPeriod(t *testing.T) {
	_, rows := told(t, fiveWeeks(t, 5), Options{Limits: []string{peakPower + "<=120"}})
	if got := column(rows, "heuristic") + " " + column(rows, "verdict"); got != "a,b best,breaks a limit" {
		t.Errorf("got %s", got)
	}
}

func TestTheReplicatesOfPoissonArrivalsAreWholeWindows(t *testing.T) {
	f := weekly(t, "heuristic=a,b", 4, 3, func(point, seed, week int) values {
		return values{
			facilityEnergy: float64(100*(week+1) - point*(10+seed)), jobCount: []float64{1, 0, 3}[week],
			responseTime: []float64{10, math.NaN(), 50}[week], peakPower: []float64{5, 9, 7}[week],
		}
	})
	text, rows := told(t, f, Options{Limits: []string{peakPower + "<=10"}})
	for name, want := range (values{
		"periods": 3, "saving": 37.5, "saving_pct": 6.25, "saving_ci95_low": output.Mean([]float64{33, 36, 39, 42}).Low,
		responseTime + "_mean": 40, peakPower + "_mean": 9,
	}) {
		near(t, rows[0], name, want)
	}
	if says(t, text, "Time covered: a window of 21 days in each run", "Over 4 seeds"); rows[0]["next_pct_low"] != "" {
		t.Errorf("got %v", rows[0])
	}
}

func TestASavingIsHeldAgainstTheWorkDone(t *testing.T) {
	f := replayed(weekly(t, "heuristic=a,b,c", 1, 4, func(point, _, week int) values {
		return values{facilityEnergy: []float64{100, 90, 80}[point] + float64(week%2*2-1), work: []float64{100, 95, 75}[point]}
	}))
	text, rows := told(t, f, Options{})
	if got := column(rows, "heuristic") + " " + column(rows, "verdict"); got != "b,a,c best,worse,not comparable" {
		t.Errorf("got %s", got)
	}
	near(t, rows[0], "saving_per_work_pct", 100*(1-90.0/95))
	near(t, rows[0], "work_change_pct", -5)
	says(t, text, "It does 5% less work in the window, and for each unit of work it saves 5.3%.",
		"“c” is not comparable: it saves 80 kWh (20%) in facility energy, but it does 25% less work in the window, "+
			"and for each unit of work it adds 6.7%. Meter a longer window")
}

func TestOtherConditionsCompeteOnlyIfTheirReplicatesPair(t *testing.T) {
	f := weekly(t, "workload.trace=a.csv,b.csv,,c.csv", 4, 4, func(point, _, _ int) values {
		return values{facilityEnergy: float64(9 - point), jobCount: float64(10 + point)}
	})
	for i := range f.Points[3].Runs {
		f.Points[3].Runs[i].Periods = f.Points[3].Runs[i].Periods[:3]
	}
	text, rows := told(t, f, Options{Compare: []string{"workload.trace"}})
	if got := column(rows, "verdict"); got != "best,worse,not comparable,not comparable" {
		t.Errorf("got %s", got)
	}
	says(t, text, "it was given other jobs", "it has 3 periods, and the baseline 4")
}

func TestASavingBelowZeroHasNoPercentage(t *testing.T) {
	f := replayed(weekly(t, "heuristic=a,b", 1, 4, func(point, _, week int) values {
		return values{facilityEnergy: float64(-10 - point*(5+week))}
	}))
	_, rows := told(t, f, Options{})
	if got := rows[0]["saving"] + rows[0]["saving_pct"] + rows[0]["next_pct_low"] + rows[0]["next_pct_high"]; got != "26" {
		t.Errorf("got %v", rows[0])
	}
}
