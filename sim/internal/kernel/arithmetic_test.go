package kernel

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

var awkward = []float64{0, math.Copysign(0, -1), math.Inf(1), math.Inf(-1), math.NaN(), 5e-324, math.MaxFloat64}

// sameNumber is stricter than == about the sign of zero, and takes all NaNs for one.
func sameNumber(a, b float64) bool {
	return math.Float64bits(a) == math.Float64bits(b) || math.IsNaN(a) && math.IsNaN(b)
}

func TestArithmeticAgreesElementByElement(t *testing.T) {
	anyNumber := rapid.OneOf(number, rapid.SampledFrom(awkward))
	rapid.Check(t, func(t *rapid.T) {
		n := Lanes * rapid.IntRange(1, 20).Draw(t, "vectors")
		draw := rapid.SliceOfN(anyNumber, n, n)
		a, b, c, got := draw.Draw(t, "a"), draw.Draw(t, "b"), draw.Draw(t, "c"), make([]float64, n)
		check := func(name any, want func(j int) float64, forms ...func()) {
			for _, form := range forms {
				clear(got)
				form()
				for j := range got {
					if !sameNumber(got[j], want(j)) {
						t.Fatalf("%v: element %d is %v, want %v", name, j, got[j], want(j))
					}
				}
			}
		}
		for _, operands := range [][3][]float64{{a, b, c}, {a, b[:1], c[:1]}, {a[:1], b, c}} {
			x, y, z := operands[0], operands[1], operands[2]
			for op := Add; op <= SquareRoot && (op < Magnitude || len(x) > 1); op++ {
				check(op, func(j int) float64 { return op.Of(x[j%len(x)], y[j%len(y)]) },
					func() { Combine(got, x, y, op) }, func() { combine(got, x, y, op) })
			}
			check("Choose", func(j int) float64 { return Choice(x[j%len(x)], y[j%len(y)], z[j%len(z)]) },
				func() { Choose(got, x, y, z) }, func() { choose(got, x, y, z) })
		}
		chiller := &Chiller{FloorC: -0.5, A: 0.0068, B: 0.0008, C: 0.458}
		check("Performances", func(j int) float64 { return chiller.CoP(-a[j]) },
			func() { Performances(got, a, chiller) }, func() { performances(got, a, chiller) })
		counts := rapid.SliceOfN(rapid.Int32(), n, n).Draw(t, "counts")
		check("Floats", func(j int) float64 { return float64(counts[j]) },
			func() { Floats(got, counts) }, func() { floats(got, counts) })

		set, members := make(Set, Blocks(n)), rapid.SliceOfN(rapid.IntRange(0, n-1), 0, 4).Draw(t, "members")
		for _, j := range members {
			set.Add(j)
		}
		if want := !slices.ContainsFunc(members, func(j int) bool { return a[j]-a[j] != 0 }); set.Finite(a) != want {
			t.Fatalf("Finite is not %v", want)
		}
	})
}

func TestElementaryFunctionsAreAccurate(t *testing.T) {
	const unit = 0x1p-52
	near := func(got, want, units float64) bool {
		return sameNumber(got, want) || math.Abs(got-want) <= units*unit*math.Abs(want)+5e-324
	}
	values := slices.Clone(awkward[:len(awkward)-2])
	for x := -700.0; x < 700; x += 0.0137 {
		values = append(values, x, math.Exp(x), 1+x/1e9)
	}
	for _, x := range append(values, 1, -1, -740, -800, 800) {
		if !near(Exp(x), math.Exp(x), 2) || !near(Log(x), math.Log(x), 3) {
			t.Fatalf("of %v: Exp = %v, want %v; Log = %v, want %v", x, Exp(x), math.Exp(x), Log(x), math.Log(x))
		}
	}
	if got, want := Log(5e-324), -1074*math.Ln2; !near(got, want, 2) {
		t.Errorf("Log of the least number = %v, want %v", got, want)
	}
	for _, x := range []float64{0, 1, -1, 2, -2, 0.3, -0.3, 7850.5, 1e-5, math.Inf(1)} {
		for _, y := range []float64{0, 1, -1, 2, 3, -3, 64, 65, -65, 66, 0.5, -0.5, 1.4, 1.0 / 3, math.Inf(1), math.Inf(-1)} {
			if units := 4 + min(1000, math.Abs(y)*max(1, math.Abs(math.Log(math.Abs(x)+5e-324)))); !near(Pow(x, y), math.Pow(x, y), units) {
				t.Errorf("Pow(%v, %v) = %v, want %v", x, y, Pow(x, y), math.Pow(x, y))
			}
		}
	}
	if want, _ := new(big.Int).Exp(big.NewInt(3), big.NewInt(33), nil).Float64(); Pow(3, 33) != want {
		t.Errorf("Pow(3, 33) = %v, and not exactly %v", Pow(3, 33), want)
	}
}
