package rank

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestNthEqualsSorting(t *testing.T) {
	source := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		values, distinct := make([]float64, 1+source.IntN(300)), 1+source.IntN(400)
		for i := range values {
			values[i] = float64(source.IntN(distinct))
		}
		n := source.IntN(len(values))
		if want, got := slices.Sorted(slices.Values(values))[n], Nth(values, n); got != want {
			t.Fatalf("Nth(%v, %d) = %v, want %v", values, n, got, want)
		}
	}
}
