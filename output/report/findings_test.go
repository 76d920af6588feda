package report

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sim"
)

// measured gives a grid these seeds, and each run the metrics that a function gives.
// The metered span is 1000 s unless it is among them; the others are null.
func measured(f *output.Folder, seeds int, of func(point, seed int) values) *output.Folder {
	metrics := sim.Metrics()
	for p := range f.Points {
		f.Points[p].Runs = nil
		for seed := 1; seed <= seeds; seed++ {
			run, given := output.Run{ID: fmt.Sprintf("%04x%04x", p, seed), Seed: int64(seed)}, of(p, seed)
			for _, metric := range metrics {
				value, ok := given[metric.Name]
				if !ok && metric.Name == meteredSpan {
					value = 1000
				} else if !ok {
					value = math.NaN()
				}
				run.Metrics = append(run.Metrics, value)
			}
			f.Points[p].Runs = append(f.Points[p].Runs, run)
		}
	}
	return f
}

// noisy has a facility energy of 100 plus each point's effect, the seed's luck, and noise of deviation 1.
func noisy(f *output.Folder, random *rand.Rand, seeds int, effects map[int]float64) *output.Folder {
	luck := make([]float64, seeds+1)
	for i := range luck {
		luck[i] = 10 * random.NormFloat64()
	}
	return measured(f, seeds, func(point, seed int) values {
		return values{facilityEnergy: 100 + effects[point] + luck[seed] + random.NormFloat64()}
	})
}

// planted has these energies and response times, with a little noise that is 0 on average over each two seeds.
func planted(t *testing.T, axes string, energies, responses []float64) *output.Folder {
	return measured(folderOf(t, axes), 10, func(point, seed int) values {
		noise := float64(point*(seed%2*2-1)) / 10
		return values{
			facilityEnergy: energies[point] + noise, dynamicEnergy: energies[point]/2 + noise, responseTime: responses[point] + noise,
			cost: energies[point] / 4, carbon: energies[point] / 2,
		}
	})
}

func judged(t *testing.T, f *output.Folder, o Options, ranking io.Writer) *findings {
	t.Helper()
	r := reportOf(t, f, o)
	found, err := r.judge(ranking, false, r.aim, r.differences.settings)
	must(t, err)
	return found
}

// told returns what the terminal gets, on one line, and the rows of ranking.csv.
func told(t *testing.T, f *output.Folder, o Options) (string, []map[string]string) {
	t.Helper()
	var text, file bytes.Buffer
	found := judged(t, f, o, &file)
	must(t, found.print(&text, found.opening(f, o)))
	records, err := csv.NewReader(&file).ReadAll()
	must(t, err)
	rows := make([]map[string]string, len(records)-1)
	for i, record := range records[1:] {
		rows[i] = map[string]string{}
		for column, name := range records[0] {
			rows[i][name] = record[column]
		}
	}
	return strings.Join(strings.Fields(text.String()), " "), rows
}

func says(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("%q\nlacks %q", text, want)
		}
	}
}

func column(rows []map[string]string, name string) string {
	var values []string
	for _, row := range rows {
		values = append(values, row[name])
	}
	return strings.Join(values, ",")
}

func TestFindings(t *testing.T) {
	const four = "heuristic=a,b,c,d"
	energies, responses := []float64{100, 80, 60, 80.01}, []float64{50, 52, 70, 45}
	for name, test := range map[string]struct {
		options         Options
		order, verdicts string
		says            []string
	}{
		"a planted winner": {Options{}, "c,b,d,a", "best,worse,worse,worse", []string{
			"Goal: the lowest facility energy.", "“c” saves most in facility energy: 40 kWh (40%) against the baseline, “a”, " +
				"while the mean response time goes from 50 s to 70 s (+40%). It saves 10 (40%) in electricity cost and 20 kg (40%) in carbon.",
			"Over 10 seeds, the 95% interval of its saving is 39.8 to 40.2 kWh.", "Every other grid point is significantly higher",
			"“d” saves most without being slower than the baseline: 20 kWh (20%).",
			`heatsweep run s.yaml --set 'grid.heuristic=["a", "c", "d"]' --set 'grid.seeds={from: 11, to: 20, step: 1}' --out`,
		}},
		"a relative limit": {Options{Limits: []string{"mean_response_s <= +10%"}}, "b,d,a,c", "best,tied,worse,breaks a limit", []string{
			"with mean_response_s<=+10%", "“b” saves most in facility energy within the limits",
			"It is not significantly different from “d”.", `["a", "b", "d"]`, "--limit 'mean_response_s<=+10%'",
		}},
		"a limit that is barely kept": {Options{Limits: []string{"mean_response_s<=52.01"}}, "b,d,a,c", "best,tied,worse,breaks a limit",
			[]string{"its interval crosses that limit"}},
		"two limits": {Options{Limits: []string{"mean_response_s<=+0%", "carbon_kg>=45"}}, "a,c,b,d",
			"best,breaks a limit,breaks a limit,breaks a limit", []string{"Nothing within the limits has a lower facility energy than the baseline, “a”."}},
		"no point allowed": {Options{Limits: []string{"mean_response_s<=-50%"}}, "c,b,d,a",
			"breaks a limit,breaks a limit,breaks a limit,breaks a limit", []string{"No winner: every grid point breaks a limit."}},
		"a baseline that is not allowed": {Options{Baseline: "c", Limits: []string{"mean_response_s<=46"}}, "d,c,b,a",
			"best,breaks a limit,breaks a limit,breaks a limit", []string{"which the baseline, “c”, breaks", "it adds 20 kWh"}},
		"another metric": {Options{Minimize: responseTime}, "d,a,b,c", "best,worse,worse,worse",
			[]string{"“d” saves most in mean response time: 5 s (10%)", "20 kWh (20%) in facility energy", "--minimize mean_response_s"}},
		"a baseline that wins": {Options{Baseline: "c"}, "c,b,d,a", "best,worse,worse,worse", []string{"than the baseline, “c”. Every other"}},
	} {
		t.Run(name, func(t *testing.T) {
			f := planted(t, four, energies, responses)
			f.Manifest.Command = `heatsweep run s.yaml --out 'a --out b'\''c'`
			text, rows := told(t, f, test.options)
			if order, verdicts := column(rows, "heuristic"), column(rows, "verdict"); order != test.order || verdicts != test.verdicts {
				t.Errorf("got %s: %s, want %s: %s", order, verdicts, test.order, test.verdicts)
			}
			says(t, text, test.says...)
		})
	}
}

func TestEachCaseHasItsOwnBaselineAndWinner(t *testing.T) {
	f := planted(t, "load=1,2 heuristic=a,b placement=loc,gsp1", []float64{9, 8, 5, 7, 30, 20, 40, 50}, make([]float64, 8))
	text, rows := told(t, f, Options{Baseline: "b,placement=gsp1"})
	if got, want := column(rows, "load")+" "+column(rows, "rank")+" "+column(rows, "is_baseline"),
		"1,1,1,1,2,2,2,2 1,2,3,4,1,2,3,4 false,true,false,false,false,false,false,true"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	says(t, text,
		"The leader changes with load.", "At load 2: “a, gsp1” saves most",
		"At load 1: “b, loc” saves most in facility energy: 2 kWh (28.6%) against the baseline, “b, gsp1”",
	)
}

func TestWhatKeepsAWinnerFromBeingNamed(t *testing.T) {
	for name, test := range map[string]struct {
		seeds int
		of    func(point, seed int) values
		says  []string
	}{
		"equal points": {10, func(_, seed int) values { return values{facilityEnergy: float64(seed)} },
			[]string{"than the baseline, “a”. It is not significantly different from “b”."}},
		"rounding": {10, func(point, _ int) values { return values{facilityEnergy: 1 - 1e-15*float64(point)} },
			[]string{"Nothing has a lower facility energy", "It is not significantly different from “b”."}},
		"noise": {3, func(point, seed int) values {
			return values{facilityEnergy: 9 - float64(point*(2*seed-3))}
		}, []string{"No winner: it is not significantly different from the baseline.", "3 seeds are too few"}},
		"one seed": {1, func(point, _ int) values { return values{facilityEnergy: 9 - float64(point)} },
			[]string{"the lead cannot be tested", "One seed is too few"}},
	} {
		t.Run(name, func(t *testing.T) {
			text, rows := told(t, measured(folderOf(t, "heuristic=a,b"), test.seeds, test.of), Options{})
			if strings.Contains(column(rows, "verdict"), "best") {
				t.Errorf("a winner is named: %s\n%v", text, rows)
			}
			says(t, text, test.says...)
		})
	}
}

func TestAnOlderFolderIsRankedByDynamicEnergy(t *testing.T) {
	f := measured(folderOf(t, "heuristic=a,b"), 2, func(point, _ int) values {
		return values{dynamicEnergy: float64(9 - point), meteredSpan: math.NaN()}
	})
	f.Manifest.FormatVersion = 1
	f.Manifest.Inputs = []output.InputFile{{Key: "workload.trace", Path: "jobs.txt", Warnings: []string{"a guess"}}}
	text, _ := told(t, f, Options{})
	says(t, text, "saves most in dynamic energy: 1 kWh", "a release that kept no periods", "Warning: jobs.txt: a guess")
}

// A point that has only the lucky seeds so far must not lead for that.
func TestMissingSeedsDoNotMakeAWinner(t *testing.T) {
	f := measured(folderOf(t, "heuristic=a,b,c"), 10, func(point, seed int) values {
		return values{facilityEnergy: float64(100*seed) + []float64{0, 5, -5}[point]}
	})
	f.Points[1].Runs = f.Points[1].Runs[:3]
	if _, rows := told(t, f, Options{}); column(rows, "heuristic") != "c,a,b" || column(rows, "saving") != "5,0,-5" {
		t.Errorf("got %v", rows)
	}
}

func TestHardwareWithOtherJobsIsRankedApart(t *testing.T) {
	for extraJobs, want := range map[int]string{0: "1,2,3,4", 7: "1,2,1,2"} {
		f := measured(folderOf(t, "load=1 servers=x.csv,y.csv heuristic=a,b"), 2, func(point, _ int) values {
			return values{facilityEnergy: float64(point), "jobs": float64(10 + point/2*extraJobs)}
		})
		if _, rows := told(t, f, Options{}); column(rows, "rank") != want {
			t.Errorf("with %d more jobs: got the ranks %s, want %s", extraJobs, column(rows, "rank"), want)
		}
	}
}

func TestPValuesAreThoseOfPairedTTestsUnderHolm(t *testing.T) {
	const seeds = 6
	f := noisy(folderOf(t, "heuristic=a,b,c,d"), rand.New(rand.NewPCG(1, 1)), seeds, map[int]float64{1: -2, 2: -4, 3: 1})
	var want []float64
	for _, p := range f.Points[1:] {
		differences := p.Values(facilityEnergy)
		for i, base := range f.Points[0].Values(facilityEnergy) {
			differences[i] -= base
		}
		mean, sd := stat.MeanStdDev(differences, nil)
		want = append(want, 2*distuv.StudentsT{Sigma: 1, Nu: seeds - 1}.Survival(math.Abs(mean)/stat.StdErr(sd, seeds)))
	}
	slices.Sort(want)
	want = []float64{3 * want[0], max(3*want[0], 2*want[1]), max(3*want[0], 2*want[1], want[2])}
	var got []float64
	_, rows := told(t, f, Options{})
	for _, row := range rows {
		if p, err := strconv.ParseFloat(row["p_baseline"], 64); err == nil {
			got = append(got, p)
		}
	}
	if slices.Sort(got); !slices.EqualFunc(got, want, func(p, q float64) bool { return math.Abs(p-q) < 1e-12 }) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// Each load is a trial. Without a correction, 20 rivals would give a winner in about one trial of four.
func TestWinnersAreDeclaredAtTheStatedRate(t *testing.T) {
	const trials = 1000
	margin := 2 * math.Sqrt(significance*(1-significance)/trials)
	for _, test := range []struct{ points, seeds int }{{2, 10}, {5, 3}, {21, 5}} {
		random := rand.New(rand.NewPCG(uint64(test.points), 0))
		axes := "load=" + upTo("", trials) + " heuristic=" + upTo("h", test.points)
		_, rows := told(t, noisy(folderOf(t, axes), random, test.seeds, nil), Options{})
		named, parted := map[string]bool{}, map[string]bool{}
		for _, row := range rows {
			if row["verdict"] == "best" {
				named[row["load"]] = true
			} else if row["verdict"] == "worse" && row["is_baseline"] == "false" {
				parted[row["load"]] = true
			}
		}
		t.Logf("%+v: a winner in %d of %d trials, and a rival called worse in %d", test, len(named), trials, len(parted))
		if rate := float64(max(len(named), len(parted))) / trials; rate > significance+margin || len(named) == 0 {
			t.Errorf("%+v: a difference is declared at the rate %v", test, rate)
		}
	}
}

func TestAPlantedWinnerIsFoundInNoise(t *testing.T) {
	const trials, points, winnerIndex = 100, 20, 7
	effects := map[int]float64{}
	for trial := range trials {
		effects[trial*points+winnerIndex] = -4
	}
	f := noisy(folderOf(t, "load="+upTo("", trials)+" heuristic="+upTo("h", points)), rand.New(rand.NewPCG(2, 2)), 10, effects)
	text, _ := told(t, f, Options{})
	found := 0
	for _, w := range judged(t, f, Options{}, io.Discard).shown {
		if w.outcome == winner && w.standings[0].point%points == winnerIndex {
			found++
		}
	}
	if found < 95 || !strings.Contains(text, "“h8”, which saves") {
		t.Errorf("found in %d of %d trials: %s", found, trials, text)
	}
}
