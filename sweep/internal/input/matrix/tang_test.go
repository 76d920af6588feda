package matrix

import (
	"crypto/sha256"
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/heatsweep/heatsweep/sweep/internal/input/inputtest"
)

const airDensityKgM3, airHeatCapacityJKgK = 1.19, 1005

// unevenRoom returns shares whose rows add up to less than 1, and a different flow for each slot.
func unevenRoom(size int) (a *Dense, flowM3S []float64) {
	a = newDense(size)
	for i := range a.Values {
		a.Values[i] = float64(i*i%97) / float64(100*size)
	}
	for i := range size {
		flowM3S = append(flowM3S, float64(20+i)/100)
	}
	return a, flowM3S
}

func TestAgreesWithTheFormulaInGonum(t *testing.T) {
	const size = 30
	a, flowM3S := unevenRoom(size)
	got, err := FromCrossInterference(a, flowM3S, airDensityKgM3, airHeatCapacityJKgK)
	if err != nil {
		t.Fatal(err)
	}
	k := mat.NewDiagDense(size, nil)
	for i, flow := range flowM3S {
		k.SetDiag(i, airDensityKgM3*flow*airHeatCapacityJKgK)
	}
	var want, inverseK mat.Dense
	want.Mul(mat.NewDense(size, size, a.Values).T(), k)
	want.Sub(k, &want)
	if want.Inverse(&want) != nil || inverseK.Inverse(k) != nil {
		t.Fatal("singular")
	}
	want.Sub(&want, &inverseK)
	if !mat.EqualApprox(mat.NewDense(size, size, got.Values), &want, 1e-15) {
		t.Errorf("first row: got %v, want %v", got.row(0), want.RawRowView(0))
	}
	// Pinned on amd64, so that a run on any other processor checks for the same bits.
	if digest := fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, got.Values)))[:16]; digest != "30fa54ae333986d0" {
		t.Errorf("the bits have changed: %s", digest)
	}
}

func TestHeatGoesFromARowToAColumn(t *testing.T) {
	// A quarter of slot 0's heat enters slot 1, whose air carries 200 W/K.
	got, err := FromCrossInterference(&Dense{2, []float64{0, 0.25, 0, 0}}, []float64{0.2}, 1, 1000)
	if err != nil || math.Abs(got.At(1, 0)-0.25/200) > 1e-18 || got.At(0, 0) != 0 || got.At(0, 1) != 0 || got.At(1, 1) != 0 {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestImpossibleRoomsAreRefused(t *testing.T) {
	for _, c := range []struct {
		shares, flowM3S []float64
		want            string
	}{
		{[]float64{0.3, 0.7, 0.9, 0.1}, []float64{1}, "is singular"},
		{[]float64{0, 0, 12, 30}, []float64{1}, "row 2 of the cross-interference matrix adds up to 42"},
		{[]float64{0, 0.1, 0.1, 0}, []float64{1, 1, 1}, "3 airflows for 2 slots"},
		{[]float64{0, 0.1, 0.1, 0}, []float64{1, 0}, "slot 1 has 0"},
	} {
		_, err := FromCrossInterference(&Dense{2, c.shares}, c.flowM3S, airDensityKgM3, airHeatCapacityJKgK)
		inputtest.WantError(t, err, c.want)
	}
}

func BenchmarkFromCrossInterference(b *testing.B) {
	a, flowM3S := unevenRoom(1000)
	for b.Loop() {
		if _, err := FromCrossInterference(a, flowM3S, airDensityKgM3, airHeatCapacityJKgK); err != nil {
			b.Fatal(err)
		}
	}
}
