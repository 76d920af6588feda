package kernel

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run()
}

func sameBits(t *rapid.T, name string, vector, portable []float64) {
	t.Helper()
	if !slices.EqualFunc(vector, portable, func(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }) {
		t.Fatalf("%s: vector %v, portable %v", name, vector, portable)
	}
}

func sameMask(t *rapid.T, name string, vector, portable uint64) {
	t.Helper()
	if vector != portable {
		t.Fatalf("%s: vector %b, portable %b", name, vector, portable)
	}
}

// number draws from few values, for ties, or from many, for rounding. It never gives -0, and nor does the engine.
var number = rapid.OneOf(
	rapid.Map(rapid.IntRange(-3, 3), func(n int) float64 { return float64(n) }),
	rapid.Map(rapid.Int32(), func(n int32) float64 { return float64(n) / 7e7 }),
)

func vector(t *rapid.T, n int) []float64 { return rapid.SliceOfN(number, n, n).Draw(t, "vector") }

func TestKernelsAgreeBitForBit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := Lanes * rapid.IntRange(1, Block/Lanes).Draw(t, "vectors")
		a, b, c := vector(t, n), vector(t, n), vector(t, n)
		x, y := number.Draw(t, "x"), number.Draw(t, "y")
		mask := rapid.Uint64().Draw(t, "mask")&(math.MaxUint64>>(Block-n)) | 1<<rapid.IntRange(0, n-1).Draw(t, "bit")

		got, want := slices.Clone(a), slices.Clone(a)
		gotSteps := []Step{{Server: 1, Watts: x}, {Server: 0, Watts: y}}
		wantSteps := slices.Clone(gotSteps)
		Apply(got, slices.Concat(b, c), gotSteps)
		apply(want, slices.Concat(b, c), wantSteps)
		sameBits(t, "Apply", append([]float64{gotSteps[0].PeakC, gotSteps[1].PeakC}, got...), append([]float64{wantSteps[0].PeakC, wantSteps[1].PeakC}, want...))
		reach := []Span{{0, Lanes}, {n / 2 / Lanes * Lanes, n}}
		ApplyBands(got, slices.Concat(b, c), reach, gotSteps)
		applyBands(want, slices.Concat(b, c), reach, wantSteps)
		sameBits(t, "ApplyBands", got, want)
		sameBits(t, "MaxAfter", []float64{MaxAfter(a, b, x, y)}, []float64{maxAfter(a, b, x, y)})
		RaiseRow(got, b, c, x)
		raiseRow(want, b, c, x)
		sameBits(t, "RaiseRow", got, want)
		witnesses := rapid.SliceOfN(rapid.Int32Range(0, int32(n-1)), n, n).Draw(t, "witnesses")
		AtWitnesses(got, a, b, c, witnesses)
		atWitnesses(want, a, b, c, witnesses)
		sameBits(t, "AtWitnesses", got, want)
		sameRaise(t, a, b, mask, x, y)
		sameBits(t, "Max", []float64{Max(a)}, []float64{maxOf(a)})

		vectorLo, vectorHi := Extremes(a, Set{mask})
		lo, hi := extremes(a, Set{mask})
		sameBits(t, "Extremes", []float64{vectorLo, vectorHi}, []float64{lo, hi})
		sameMask(t, "Within", Within(a, mask, lo, x), within(a, mask, lo, x))
		share := float64(rapid.IntRange(0, 6).Draw(t, "sixths")) / 6
		sameMask(t, "Keep", Keep(a, mask, share), keep(a, mask, share))
		// Costs on either side of the tolerance, which the assembly has its own copy of.
		near := []float64{x, x + 0.999*TieTolerance*math.Abs(x), x + 1.001*TieTolerance*math.Abs(x), x}
		sameMask(t, "Keep", Keep(near, 0b1111, 0), keep(near, 0b1111, 0))
		sameMask(t, "Reaching", Reaching(a, b, x, y), reaching(a, b, x, y))

		values, gotSet := slices.Concat(slices.Repeat(b, 2*Block/n+1)[:2*Block], a), Set{^mask, 0, mask}
		wantSet := slices.Clone(gotSet)
		sameBits(t, "KeepAtMost", []float64{KeepAtMost(values, gotSet, x)}, []float64{keepAtMost(values, wantSet, x)})
		sameMask(t, "KeepAtMost", gotSet[0]^gotSet[2], wantSet[0]^wantSet[2])

		gotSet, wantSet = Set{^mask, 0, mask}, Set{^mask, 0, mask}
		vectorLo, vectorHi = Extremes(values, gotSet)
		lo, hi = extremes(values, wantSet)
		sameBits(t, "Extremes", []float64{vectorLo, vectorHi}, []float64{lo, hi})
		KeepWithin(values, gotSet, lo, x)
		keepWithin(values, wantSet, lo, x)
		sameMask(t, "KeepWithin", gotSet[0], wantSet[0])
		sameMask(t, "KeepWithin", gotSet[2], wantSet[2])

		counts, least := rapid.SliceOfN(rapid.Int32Range(0, 5), n, n).Draw(t, "counts"), rapid.Int32Range(1, 5).Draw(t, "least")
		sameMask(t, "AtLeast", AtLeast(counts, least), atLeast(counts, least))

		stride := n + Lanes
		rows := slices.Repeat(vector(t, 37), 3*Block*stride/37+1)
		inlets, rises := Set{rapid.Uint64().Draw(t, "inlets"), 0, mask}, slices.Repeat(c, 3*Block/n+1)
		HighestRises(got, b, x, y, rows, stride, rises, inlets)
		highestRises(want, b, x, y, rows, stride, rises, inlets)
		sameBits(t, "HighestRises", got, want)

		chiller := Chiller{RedlineC: 25, FloorC: y, A: 0.0068, B: 0.0008, C: 0.458}
		CooledEnergy(got, a, b, c, x, &chiller)
		cooledEnergy(want, a, b, c, x, &chiller)
		sameBits(t, "CooledEnergy", got, want)

		Divide(got, a, 0.1)
		divide(want, a, 0.1)
		sameBits(t, "Divide", got, want)

		got = rapid.SliceOfN(rapid.Float64Range(0x1p-53, 1), n, n).Draw(t, "shares")
		want = slices.Clone(got)
		Logs(got)
		logs(want)
		sameBits(t, "Logs", got, want)
	})
}

func sameRaise(t *rapid.T, a, b []float64, inlets uint64, width, floor float64) {
	const servers = 2 * StripTiles * Tile
	fill := func(n int) []float64 { return slices.Repeat(vector(t, 37), n/37+1) }
	got, watts, rows, strips := fill(servers), fill(servers), fill(2*servers), make([]Strip, len(a))
	for k := range strips {
		strips[k].First, strips[k].Row = k*Lanes, k*7
		copy(strips[k].GainsC[k%StripTiles:], b)
	}
	want := slices.Clone(got)
	Raise(got, watts, rows, a, strips, inlets, width, floor)
	raise(want, watts, rows, a, strips, inlets, width, floor)
	sameBits(t, "Raise", got, want)
}

func TestLogAgreesWithTheStandardLibrary(t *testing.T) {
	const tolerance = 1e-15 // a few units in the last place
	for x := 1.0; x > 0x1p-54; x *= 0.9993 {
		if got, want := log(x), math.Log(x); math.Abs(got-want) > tolerance*math.Abs(want) {
			t.Fatalf("log(%v) = %v, want %v", x, got, want)
		}
	}
}

func TestNthFindsEachMember(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		set := Set(rapid.SliceOfN(rapid.Uint64(), 1, 4).Draw(t, "set"))
		for n, want := range slices.Collect(set.All) {
			if got := Nth(set, n); got != want || nth(set, n) != want {
				t.Fatalf("member %d of %b is %d, not %d", n, set, want, got)
			}
		}
	})
}

// BenchmarkApply is the floor of an event's cost: one dense column and its maximum.
func BenchmarkApply(b *testing.B) {
	for _, servers := range []int{50, 500, 5000} {
		n := Padded(servers)
		rises, columns, steps := make([]float64, n), slices.Repeat([]float64{1e-9}, n*servers), make([]Step, servers)
		for i := range steps {
			steps[i] = Step{Server: i * 37 % servers, Watts: 100}
		}
		for _, form := range []struct {
			name   string
			kernel func(rises, columns []float64, steps []Step)
		}{{"vector", Apply}, {"portable", apply}} {
			b.Run(fmt.Sprintf("%d/%s", servers, form.name), func(b *testing.B) {
				for b.Loop() {
					form.kernel(rises, columns, steps)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*servers), "ns/event")
			})
		}
	}
}

// BenchmarkApplyBands is that floor in the built-in room of 1,152 servers, whose columns reach 56 of 232 watched inlets.
func BenchmarkApplyBands(b *testing.B) {
	const servers, inlets, reached = 1152, 232, 56
	rises, columns := make([]float64, inlets), slices.Repeat([]float64{1e-9}, servers*inlets)
	reach, steps := make([]Span, servers), make([]Step, servers)
	for i := range steps {
		from := i * (inlets - reached) / servers / Lanes * Lanes
		reach[i], steps[i] = Span{from, from + reached}, Step{Server: i * 37 % servers, Watts: 100}
	}
	for b.Loop() {
		ApplyBands(rises, columns, reach, steps)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*servers), "ns/event")
}

// BenchmarkHighestRises is a decision in a room of fifty, with no inlet ruled out.
func BenchmarkHighestRises(b *testing.B) {
	n := Padded(50)
	peaks, rows := make([]float64, n), slices.Repeat([]float64{1e-4}, n*n)
	for b.Loop() {
		HighestRises(peaks, rows[:n], 4, 0, rows, n, rows[:n], Set{1<<50 - 1})
	}
}
