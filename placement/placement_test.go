package placement

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/thermal"
)

func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run()
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// roundingC allows for sums taken in another order.
const roundingC = 1e-9

// drawProblem draws a room with, at times, empty slots, pins, negative entries and ties.
func drawProblem(t *rapid.T, mostSlots int) Problem {
	slots := rapid.IntRange(1, mostSlots).Draw(t, "slots")
	entry := rapid.IntRange(rapid.SampledFrom([]int{0, -40}).Draw(t, "least"), rapid.SampledFrom([]int{2, 100}).Draw(t, "greatest"))
	entries := rapid.SliceOfN(entry, slots*slots, slots*slots).Draw(t, "entries")
	servers := slots - rapid.IntRange(0, slots-1).Draw(t, "empty")
	p := Problem{
		Matrix: must(thermal.NewMatrix(slots, func(inlet, source int) float64 { return float64(entries[inlet*slots+source]) * 1e-4 })),
		PowerW: rapid.SliceOfN(rapid.SampledFrom([]float64{0, 130, 326.7, 419, 746.1, 982, 1835}), servers, servers).Draw(t, "powers"),
	}
	for server, slot := range rapid.Permutation(upTo(slots)).Draw(t, "pinned")[:min(servers, rapid.IntRange(0, 2).Draw(t, "pins"))] {
		p.Pins = append(p.Pins, Pin{server, slot})
	}
	return p
}

// bruteForce returns the least peak over all ways to put the servers from one on into free slots.
func bruteForce(p Problem, a Assignment, server int) float64 {
	switch {
	case server == len(p.PowerW):
		return p.Peak(a)
	case slices.Contains(a, server):
		return bruteForce(p, a, server+1)
	}
	leastC := math.Inf(1)
	for slot := range a {
		if a[slot] == Empty {
			a[slot] = server
			leastC = min(leastC, bruteForce(p, a, server+1))
			a[slot] = Empty
		}
	}
	return leastC
}

func TestOptimizeEqualsBruteForceAndNoBoundExceedsIt(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t, 8)
		checked := must(p.check())
		optimumC := bruteForce(p, slices.Clone(checked.pinned), 0)
		if a := must(Optimize(t.Context(), p, 0)); !checked.allows(a) || math.Abs(p.Peak(a)-optimumC) > roundingC {
			t.Fatalf("%v peaks at %v, and the optimum is %v", a, p.Peak(a), optimumC)
		}
		if boundC := must(LowerBound(p)); boundC > optimumC || boundC < optimumC-roundingC {
			t.Fatalf("the bound is %v, and the optimum %v", boundC, optimumC)
		}
		// What large problems get, tried where the answer is known.
		if len(checked.servers) == 0 {
			return
		}
		if boundC := checked.relaxedBound(); !(boundC <= optimumC) {
			t.Fatalf("the relaxation gives %v, above the optimum, %v", boundC, optimumC)
		}
		start := must(GSP1(p))
		if a := checked.search(t.Context(), start, 2000); !checked.allows(a) || p.Peak(a) > p.Peak(start)+roundingC {
			t.Fatalf("the search went from %v to %v", start, a)
		}
	})
}

// algorithm1 is the paper's, line by line.
func algorithm1(p Problem, byPower, byPeak direction) Assignment {
	t := must(p.check())
	a, risesC := slices.Clone(t.pinned), p.Rises(t.pinned)
	for _, server := range sortedBy(t.servers, p.PowerW, byPower) {
		peaksC := make([]float64, len(a))
		for slot := range a {
			tried := slices.Clone(risesC)
			p.addHeat(tried, slot, p.PowerW[server])
			peaksC[slot] = slices.Max(tried)
		}
		best := sortedBy(slices.DeleteFunc(upTo(len(a)), func(slot int) bool { return a[slot] != Empty }), peaksC, byPeak)[0]
		a[best] = server
		p.addHeat(risesC, best, p.PowerW[server])
	}
	return a
}

func TestGreedyEqualsAlgorithm1(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t, 14)
		for i, pair := range [][2]Assignment{
			{must(GSP1(p)), algorithm1(p, descending, ascending)},
			{must(GSP2(p)), algorithm1(p, ascending, ascending)},
			{must(GSP3(p)), algorithm1(p, descending, descending)},
		} {
			if !slices.Equal(pair[0], pair[1]) {
				t.Fatalf("GSP%d gives %v, want %v", i+1, pair[0], pair[1])
			}
		}
	})
}

func TestLOCGoesRoundPins(t *testing.T) {
	p := Problem{Matrix: randomRoom(5, 0).Matrix, PowerW: []float64{1, 2, 3, 4}, Pins: []Pin{{Server: 3, Slot: 1}}}
	if got := must(LOC(p)); !slices.Equal(got, Assignment{0, 3, 1, 2, Empty}) {
		t.Errorf("got %v", got)
	}
}

func TestThreePartitionGivesB(t *testing.T) {
	const b = 100
	source := rand.New(rand.NewPCG(1, 2))
	for _, triples := range []int{2, 3, 3, 4, 5, 6, 7, 8} {
		var p Problem
		for len(p.PowerW) < 3*triples {
			x, y := float64(26+source.IntN(24)), float64(26+source.IntN(24))
			if z := b - x - y; z > b/4 && z < b/2 {
				p.PowerW = append(p.PowerW, x, y, z)
			}
		}
		slices.Sort(p.PowerW)
		p.Matrix = must(thermal.NewMatrix(3*triples, func(inlet, source int) float64 {
			if inlet%3 == 2 && inlet/3 == source/3 {
				return 1
			}
			return 0
		}))
		if peak, bound := p.Peak(must(Optimize(t.Context(), p, 0))), must(LowerBound(p)); peak != b || bound > b || bound < b-1e-3 {
			t.Errorf("%v: the peak is %v and the bound %v, want %v", p.PowerW, peak, bound, b)
		}
	}
}

func paperPowers(servers int) (powerW []float64) {
	types := sim.PaperServerTypes()
	for server := range servers {
		powerW = append(powerW, types[server*len(types)/servers].ReferencePowerW(sim.PaperApplications()))
	}
	return powerW
}

func builtInRoom(slots int) Problem {
	return Problem{Matrix: must(thermal.Generate(thermal.LayoutFor(slots), thermal.CalibratedAirflow())), PowerW: paperPowers(slots)}
}

// randomRoom has uniform entries, of which the given share is negative.
func randomRoom(slots int, negative float64) Problem {
	source := rand.New(rand.NewPCG(3, 4))
	entry := func(int, int) float64 { return (source.Float64() - negative) * 0.01 / float64(slots) }
	return Problem{Matrix: must(thermal.NewMatrix(slots, entry)), PowerW: paperPowers(slots)}
}

func TestOptimizeComesNearItsBoundInOtherRooms(t *testing.T) {
	const gap = 0.01
	distinct := builtInRoom(40)
	for server := range distinct.PowerW {
		distinct.PowerW[server] += 17 * float64(server)
	}
	for name, p := range map[string]Problem{"built in": builtInRoom(50), "random": randomRoom(50, 0), "distinct powers": distinct} {
		a := must(Optimize(t.Context(), p, 0))
		if peakC, boundC := p.Peak(a), must(LowerBound(p)); peakC < boundC || peakC > (1+gap)*boundC || peakC >= p.Peak(must(GSP1(p))) {
			t.Errorf("%s: the peak is %v, and the bound %v", name, peakC, boundC)
		}
	}
}

func TestOptimumAndBoundEqualThoseOfASolver(t *testing.T) {
	// The integer program and its relaxation, as HiGHS solves them. They are 1.2% apart.
	const optimumC, relaxedC, convergence = 1.7550466743760367, 1.7344539137662587, 1e-4
	p := randomRoom(30, 0.3)
	if peakC, boundC := p.Peak(must(Optimize(t.Context(), p, 0))), must(LowerBound(p)); math.Abs(peakC-optimumC) > roundingC || boundC > relaxedC || boundC < relaxedC-convergence {
		t.Errorf("the peak is %v, and the bound %v", peakC, boundC)
	}
}

func TestOptimizeStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Optimize(ctx, builtInRoom(50), math.MaxInt32); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// leastAfter returns the least peak that any sequence of at most so many swaps gives.
func leastAfter(t *task, a Assignment, swaps int) float64 {
	leastC := t.Peak(a)
	for i, first := range t.slots[:len(t.slots)*min(swaps, 1)] {
		for _, second := range t.slots[:i] {
			a[first], a[second] = a[second], a[first]
			leastC = min(leastC, leastAfter(t, a, swaps-1))
			a[first], a[second] = a[second], a[first]
		}
	}
	return leastC
}

func TestBestMovesEqualsBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, maxMoves := drawProblem(t, 9), rapid.IntRange(0, 2).Draw(t, "moves")
		checked, a := must(p.check()), must(GSP3(p))
		wantC := leastAfter(checked, slices.Clone(a), maxMoves)
		moves := must(BestMoves(t.Context(), p, a, maxMoves))
		needed := len(moves) == 0 || leastAfter(checked, slices.Clone(a), len(moves)-1) > wantC
		for _, move := range moves {
			if a[move.From], a[move.To] = a[move.To], a[move.From]; a[move.To] == Empty || p.Peak(a) != move.PeakC {
				t.Fatalf("%+v gives %v, with a peak of %v", move, a, p.Peak(a))
			}
		}
		if len(moves) > maxMoves || !needed || !checked.allows(a) || p.Peak(a) > wantC+roundingC {
			t.Fatalf("%+v end at %v, and %d moves can reach %v", moves, p.Peak(a), maxMoves, wantC)
		}
	})
}

func TestBadProblemsAreRefused(t *testing.T) {
	m := randomRoom(2, 0).Matrix
	for _, p := range []Problem{
		{}, {Matrix: m}, {Matrix: m, PowerW: []float64{1, 2, 3}}, {Matrix: m, PowerW: []float64{math.NaN()}}, {Matrix: m, PowerW: []float64{-1}},
		{Matrix: m, PowerW: []float64{1}, Pins: []Pin{{1, 0}}}, {Matrix: m, PowerW: []float64{1}, Pins: []Pin{{0, 2}}}, {Matrix: m, PowerW: []float64{1, 2}, Pins: []Pin{{0, 0}, {1, 0}}},
	} {
		if _, err := Optimize(t.Context(), p, 0); err == nil {
			t.Errorf("%+v was accepted", p)
		}
	}
	if _, err := BestMoves(t.Context(), Problem{Matrix: m, PowerW: []float64{1, 2}}, Assignment{0, 0}, 1); err == nil {
		t.Error("a server in two slots was accepted")
	}
}

// The paper's two servers.
func ExampleOptimize() {
	couplings := [2][2]float64{{0.002, 0.004}, {0.001, 0.002}}
	matrix, err := thermal.NewMatrix(2, func(inlet, source int) float64 { return couplings[inlet][source] })
	if err != nil {
		log.Fatal(err)
	}
	p := Problem{Matrix: matrix, PowerW: []float64{100, 200}}
	best, err := Optimize(context.Background(), p, 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v peaks at %.1f °C\n", best, p.Peak(best))
	// Output: [1 0] peaks at 0.8 °C
}

func BenchmarkPlacement(b *testing.B) {
	for _, room := range []struct {
		name string
		Problem
	}{{"built-in/50", builtInRoom(50)}, {"built-in/1000", builtInRoom(1000)}, {"random/1000", randomRoom(1000, 0)}} {
		for _, method := range []struct {
			name  string
			peakC func() float64
		}{
			{"gsp1", func() float64 { return room.Peak(must(GSP1(room.Problem))) }},
			{"opt", func() float64 { return room.Peak(must(Optimize(b.Context(), room.Problem, 0))) }},
			{"bound", func() float64 { return must(LowerBound(room.Problem)) }},
		} {
			b.Run(room.name+"/"+method.name, func(b *testing.B) {
				for b.Loop() {
					b.ReportMetric(method.peakC(), "°C")
				}
			})
		}
	}
}
