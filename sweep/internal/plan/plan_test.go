package plan

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

func planOf(tb testing.TB, modelVersion int, texts ...string) (*Plan, error) {
	tb.Helper()
	var specs []*spec.Spec
	hashes := map[spec.File]string{}
	for _, text := range texts {
		s, err := spec.Load(spec.Source{Path: "a.yaml", Text: []byte(text)})
		if err != nil {
			tb.Fatal(err)
		}
		for _, file := range s.Files() {
			hashes[file] = file.Name[:1] // so that a1.csv is a copy of a2.csv
		}
		specs = append(specs, s)
	}
	return New(specs, hashes, modelVersion)
}

func mustPlan(tb testing.TB, texts ...string) *Plan {
	tb.Helper()
	p, err := planOf(tb, ModelVersion, texts...)
	if err != nil {
		tb.Fatal(err)
	}
	return p
}

const tangled = `
grid:
  load: [0.2, 0.4]
  heuristic: [min-hr, min-hr/perf-aware]
  fuzzy: [-1, 0.5]
  placement: [loc, a1.csv, a2.csv]
  workload.trace: [a1.csv, b.csv, a2.csv]
  scheduler.ties: [first, random]
  seeds: [7, 2, 5]
`

func TestRowsAndSimulationsFindEachOther(t *testing.T) {
	p := mustPlan(t, tangled)
	// Two of each: loads, heuristics, placements and traces. One seed, or three.
	if p.Rows != 2*3*3*3*2*3 || p.Simulations != 16*(1+3) {
		t.Fatalf("%d rows and %d simulations", p.Rows, p.Simulations)
	}
	served := map[int64][]string{}
	for point := range p.Points() {
		for i := range point.RowSeeds.Len() {
			simulation := point.Simulation(i)
			served[simulation] = append(served[simulation], point.RunID(point.RowSeeds.At(i)))
		}
	}
	set := func(ids []string) []string { return slices.Compact(slices.Sorted(slices.Values(ids))) }
	next := int64(0)
	for g := range p.Groups(Range{0, 5}, Range{5, p.Simulations}) {
		for simulation := g.From; simulation < g.To; simulation, next = simulation+1, next+1 {
			located, planned := p.Locate(g.Key(simulation))
			if simulation != next || located != simulation || !planned || !slices.Equal(set(g.RunIDs(simulation)), set(served[simulation])) {
				t.Fatalf("simulation %d comes as %d, is located at %d, and serves %v, not %v", next, simulation, located, g.RunIDs(simulation), served[simulation])
			}
		}
	}
	if next != p.Simulations {
		t.Errorf("the groups hold %d simulations", next)
	}
}

func TestAnotherModelVersionSharesNothing(t *testing.T) {
	p := mustPlan(t, tangled)
	later, err := planOf(t, ModelVersion+1, tangled)
	if err != nil || later.ID == p.ID {
		t.Fatalf("plan %v, %v", later, err)
	}
	for g := range p.Groups(p.All()) {
		if _, planned := later.Locate(g.Key(g.From)); planned {
			t.Fatalf("%+v would be reused", g.Key(g.From))
		}
	}
}

func TestAUnionHasEachPointOnce(t *testing.T) {
	p := mustPlan(t, "grid: {load: [0.1, 0.2], heuristic: [uniform, min-hr]}", "grid: {load: [0.2, 0.3], heuristic: [min-hr, perf-aware]}")
	var got []string
	for point := range p.Points() {
		got = append(got, fmt.Sprint(point.Load, " ", point.Heuristic))
	}
	if want := []string{"0.1 uniform", "0.1 min-hr", "0.2 uniform", "0.2 min-hr", "0.2 perf-aware", "0.3 min-hr", "0.3 perf-aware"}; !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
	if _, err := planOf(t, ModelVersion, "grid: {seeds: 1}", "grid: {seeds: 2}"); err == nil {
		t.Error("grids with different seeds were joined")
	}
}

func TestTheLimitIsExact(t *testing.T) {
	const grid = "grid: {load: {from: 1, to: 1000}, seeds: %d}"
	if p := mustPlan(t, fmt.Sprintf(grid, 1_000_000)); p.Rows != spec.MaxRuns {
		t.Errorf("%d rows", p.Rows)
	}
	if _, err := planOf(t, ModelVersion, fmt.Sprintf(grid, 1_000_001)); err == nil || !strings.Contains(err.Error(), "1000001000 runs") {
		t.Errorf("got %v", err)
	}
}

func TestSplitCoversThePlanAndBalancesWhatIsLeft(t *testing.T) {
	p := mustPlan(t, "grid: {load: {from: 0.1, to: 2, step: 0.1}, seeds: 37}")
	cost := func(g *Group) float64 { return g.Load }
	source := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		done, share := p.NewSet(), source.Float64()*1.1
		for simulation := range p.Simulations {
			if source.Float64() < share {
				done.Add(simulation)
			}
		}
		n, at, missing := 1+source.IntN(60), int64(0), int64(0)
		ranges, totalS := p.Split(n, done, cost), 0.0
		for g := range p.Pending(done, p.All()) {
			totalS += cost(&g) * float64(g.Len())
		}
		for _, r := range ranges {
			seconds := 0.0
			for g := range p.Pending(done, r) {
				seconds += cost(&g) * float64(g.Len())
			}
			const longestRunS = 2
			if fair := totalS / float64(n); r.From != at || r.To < at || math.Abs(seconds-fair) > longestRunS {
				t.Fatalf("after %d comes %v, with a cost of %v where %v is fair", at, r, seconds, fair)
			}
			at, missing = r.To, missing+done.Missing(r)
		}
		if len(ranges) != n || at != p.Simulations || missing != p.Simulations-done.Len() {
			t.Fatalf("%d of %d ranges end at %d, with %d missing", len(ranges), n, at, missing)
		}
	}
}

// BenchmarkPlan plans a million runs, and gives each row its identifier.
func BenchmarkPlan(b *testing.B) {
	const grid = "grid: {load: {from: 0.01, to: 1, step: 0.01}, heuristic: min-hr/perf-aware, fuzzy: {from: 0.01, to: 1, step: 0.01}, seeds: 100}"
	rows := 0
	for b.Loop() {
		p := mustPlan(b, grid)
		for point := range p.Points() {
			for i := range point.RowSeeds.Len() {
				point.RunID(point.RowSeeds.At(i))
				rows++
			}
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(rows), "ns/run")
}

// A folder keeps its tables while the plan's ID stays.
func TestTheIDCoversAColumnThatChangesNoRun(t *testing.T) {
	const text = "servers: [{type: n, busy_w: 5, boot_s: %d}]\nscenarios.p: {own: {}, quick: {server.boot_s: 5}}"
	before, edited := mustPlan(t, fmt.Sprintf(text, 100)), mustPlan(t, fmt.Sprintf(text, 200))
	if got := describePoints(edited)[0]; got != "energy-aware own 200" || edited.ID == before.ID {
		t.Errorf("the first point is %q, and the ID went from %s to %s", got, before.ID, edited.ID)
	}
	if g := before.First(); g.Scenario.Key != edited.First().Scenario.Key {
		t.Error("with no sleep, boot_s changed what a run means")
	}
}

func TestScenariosThatShareSettingsKeepTheirOwnSeedsAndLoads(t *testing.T) {
	p := mustPlan(t, "scenarios.p: {a: {load: 0.2, seeds: [1, 2]}, b: {load: [0.2, 0.4], seeds: [2, 3, 4]}}")
	// The inputs are checked once for both, and so at the loads of both.
	if loads := p.First().Scenario.Loads(); !slices.Equal(loads, []float64{0.2, 0.4}) {
		t.Errorf("the settings are run at the loads %v", loads)
	}
	done := p.NewSet()
	done.Add(0) // seed 1 at the load 0.2, which only a has
	var missing []int64
	for point := range p.Points() {
		missing = append(missing, point.MissingRows(done))
	}
	if want := []int64{1, 3, 3}; !slices.Equal(missing, want) {
		t.Errorf("the points lack %v rows, want %v", missing, want)
	}
}
