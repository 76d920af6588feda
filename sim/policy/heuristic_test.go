package policy_test

import (
	"flag"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/heatsweep/heatsweep/sim/policy"
)

func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run()
}

func best(tb rapid.TB, text string, fuzzy float64, costs ...[]float64) []int {
	tb.Helper()
	heuristic, err := policy.Parse(text)
	if err == nil {
		heuristic, err = heuristic.WithFuzzy(fuzzy)
	}
	if err != nil {
		tb.Fatal(err)
	}
	winners, err := heuristic.Best(costs...)
	if err != nil {
		tb.Fatal(err)
	}
	return winners
}

// beats is the paper's rule, case by case, for normalised costs x and costs y.
func beats(x1, y1, x2, y2, f float64) bool {
	return (x1 <= f && f < x2) ||
		(x1 <= f && x2 <= f && y1 < y2) ||
		(x1 < x2 && x2 <= f && y1 == y2) ||
		(f < x1 && x1 < x2) ||
		(f < x1 && x1 == x2 && y1 < y2)
}

func TestFuzzyChoiceWinsUnderTheFiveCaseRule(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// Few distinct costs, so that ties and costs right at the threshold are common.
		cost := rapid.Map(rapid.IntRange(-3, 7), func(n int) float64 { return float64(n) })
		servers := rapid.IntRange(1, 150).Draw(t, "servers")
		x, y := rapid.SliceOfN(cost, servers, servers).Draw(t, "x"), rapid.SliceOfN(cost, servers, servers).Draw(t, "y")
		f := float64(rapid.IntRange(0, 10).Draw(t, "tenths")) / 10
		lo, span := slices.Min(x), max(1, slices.Max(x)-slices.Min(x))
		var unbeaten []int
		for j := range servers {
			beaten := false
			for k := range servers {
				beaten = beaten || beats((x[k]-lo)/span, y[k], (x[j]-lo)/span, y[j], f)
			}
			if !beaten {
				unbeaten = append(unbeaten, j)
			}
		}
		if got := best(t, "min-hr/perf-aware", f, x, y); !slices.Equal(got, unbeaten) {
			t.Fatalf("chose %v, but the rule leaves %v", got, unbeaten)
		}
	})
}

func TestBest(t *testing.T) {
	energy, time := []float64{10, 12, 15, 20}, []float64{9, 4, 3, 1}
	tests := []struct {
		name, heuristic string
		fuzzy           float64
		costs           [][]float64
		want            []int
	}{
		{"rounding decides no tie", "min-hr", 0, [][]float64{{1 + 1e-10, 1, 1 + 1e-8}}, []int{0, 1}},
		{"the tolerance follows the greatest magnitude", "min-hr", 0, [][]float64{{-1e6, -1e6 + 1e-4, 0}}, []int{0, 1}},
		{"a later stage measures the range of its survivors", "min-hr@0.5/thermal-aware/perf-aware", 0.5,
			[][]float64{{0, 1, 2, 10}, {0, 4, 10, 100}, {3, 2, 1, 0}}, []int{1}},
		{"ties go back to the first objective, then the second", "min-hr/thermal-aware/perf-aware", 1,
			[][]float64{{1, 0, 0, 0}, {0, 2, 1, 1}, {5, 5, 5, 5}}, []int{2, 3}},
		{"a weight of 0 is the first objective", "min-hr+perf-aware", 0, [][]float64{energy, time}, []int{0}},
		{"a weighted sum scales each range to 1", "min-hr+perf-aware", 0.5, [][]float64{energy, time}, []int{1}},
		{"a weight of 1 is the second objective", "min-hr+perf-aware", 1, [][]float64{energy, time}, []int{3}},
		{"a weighted sum ignores a range that is only rounding", "min-hr+perf-aware", 0.1, [][]float64{{1, 1 + 1e-12}, {2, 1}}, []int{1}},
		{"a constraint is relative to the least cost", "min-hr~perf-aware", 1.0 / 3, [][]float64{energy, time}, []int{2}},
		{"a constraint just short of a candidate", "min-hr~perf-aware", 0.33, [][]float64{energy, time}, []int{1}},
		{"a factor of 1 constrains nothing", "min-hr@1~perf-aware", 0, [][]float64{{0, 3, 1e9}, {3, 2, 1}}, []int{2}},
	}
	for _, test := range tests {
		if got := best(t, test.heuristic, test.fuzzy, test.costs...); !slices.Equal(got, test.want) {
			t.Errorf("%s: got %v, want %v", test.name, got, test.want)
		}
	}
}

func TestEqualHeuristicsHaveOneSpelling(t *testing.T) {
	for text, want := range map[string]string{
		" min-hr @ 0.50 / perf-aware":     "min-hr@0.5/perf-aware",
		"min-hr/uniform@1e-1/perf-aware":  "min-hr@0.25/uniform@0.1/perf-aware",
		"energy-marginal+perf-aware":      "energy-marginal@0.25+perf-aware",
		"energy-marginal@-0~perf-aware":   "energy-marginal@0~perf-aware",
		"coolest-inlet":                   "coolest-inlet",
		"thermal-aware/energy-aware     ": "thermal-aware@0.25/energy-aware",
	} {
		heuristic, err := policy.Parse(text)
		if err == nil {
			heuristic, err = heuristic.WithFuzzy(0.25)
		}
		if err != nil || heuristic.String() != want || heuristic.UsesFuzzy() {
			t.Errorf("%q at 0.25 gives %q, %v; want %q", text, heuristic, err, want)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for text, want := range map[string]string{
		"":                          "unknown objective",
		"min-hr/":                   "unknown objective",
		"min-hr@0.5":                "takes no factor",
		"min-hr@1.5/perf-aware":     "from 0 to 1",
		"min-hr@-1/perf-aware":      "from 0 to 1",
		"min-hr@nan/perf-aware":     "from 0 to 1",
		"min-hr@inf~perf-aware":     "from 0 to 1",
		"min-hr+uniform+perf-aware": "exactly two",
		"min-hr/uniform~perf-aware": "exactly two",
	} {
		if _, err := policy.Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Parse(%q) = %v, want an error with %q", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"uniform", "min-hr@0.2/thermal-aware/perf-aware", "min-hr+perf-aware", "min-hr@1e-9~uniform", "@/"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		heuristic, err := policy.Parse(text)
		if err != nil {
			return
		}
		if again, err := policy.Parse(heuristic.String()); err != nil || again.String() != heuristic.String() {
			t.Errorf("%q reads as %q, and that as %q, %v", text, heuristic, again, err)
		}
	})
}
