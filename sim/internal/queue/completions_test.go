package queue

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestCompletionsComeInOrderWhateverTheTick(t *testing.T) {
	type job struct {
		endS float64
		id   int32
	}
	source := rand.New(rand.NewPCG(1, 2))
	var c Completions
	for _, meanGapS := range []float64{math.NaN(), 0, 1e-300, 0.01, 1, 30, 1e4, math.Inf(1)} {
		for _, mostJobs := range []int{0, 20, 3000} {
			c.Reset(mostJobs, meanGapS)
			var want []job
			nowS := 0.0
			for id := range int32(5000) {
				// Whole seconds, for ties; of every size, for ends beyond the wheel.
				endS := nowS + math.Floor(math.Exp(10*source.Float64())-1)
				c.Push(endS, id, id)
				at, _ := slices.BinarySearchFunc(want, endS, func(j job, endS float64) int { return cmp.Or(cmp.Compare(j.endS, endS), -1) })
				want = slices.Insert(want, at, job{endS, id})
				for nowS += float64(source.IntN(40)); c.NextS() <= nowS; want = want[1:] {
					if endS, id := c.NextS(), c.Pop(); (job{endS, id}) != want[0] {
						t.Fatalf("gap %v, room for %d: got job %d at %v, want %+v", meanGapS, mostJobs, id, endS, want[0])
					}
				}
				if c.Len() != len(want) || (len(want) > 0 && want[0].endS <= nowS) {
					t.Fatalf("gap %v, room for %d: %d jobs are left at %v, want %d", meanGapS, mostJobs, c.Len(), nowS, len(want))
				}
			}
		}
	}
}
