package steps

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestLookingAheadEqualsWalkingTheRows(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		rows, levels, repeats := 1+random.IntN(40), 2+random.IntN(40), random.IntN(2) == 0
		timesS, values, endS := make([]float64, rows), make([]float64, rows), 0.0
		for row := range rows {
			timesS[row], values[row] = endS, float64(random.IntN(levels))
			if row > 0 && random.IntN(3) > 0 { // long descents need the skips
				values[row] = values[row-1] - 1
			}
			endS += float64(1 + random.IntN(5))
		}
		table, err := New(timesS, values, endS, repeats)
		if err != nil {
			t.Fatal(err)
		}
		f := table.StartingAt(float64(random.IntN(int(endS))))
		least := func(fromS, toS float64) float64 {
			least := math.Inf(1)
			for row := f.RowAt(fromS); f.TimeS(row) < toS; row++ {
				least = min(least, f.Value(row))
			}
			return least
		}
		for range 30 {
			nowS, lengthS, value := float64(random.IntN(3*int(endS))), float64(1+random.IntN(int(endS))), values[random.IntN(rows)]
			c := f.CursorAt(nowS)
			if got, want := c.Least(nowS+lengthS), least(nowS, nowS+lengthS); got != want {
				t.Fatalf("%+v: the least of %v s from %v s is %v, want %v", f, lengthS, nowS, got, want)
			}
			wantS := nowS
			for wantS <= nowS+endS && least(wantS, wantS+lengthS) < value {
				wantS = f.TimeS(f.RowAt(wantS) + 1)
			}
			if wantS > nowS+endS {
				wantS = math.Inf(1)
			}
			if gotS := c.HoldsFromS(nowS, value, lengthS); gotS != wantS {
				t.Fatalf("%+v: from %v s, %v holds for %v s from %v s, want %v s", f, nowS, value, lengthS, gotS, wantS)
			}
			if c.At(nowS) < value {
				continue
			}
			if fallsS := min(c.FallsS(value), nowS+2*endS); fallsS <= nowS || least(nowS, fallsS) < value ||
				(fallsS < nowS+2*endS && f.Value(f.RowAt(fallsS)) >= value) {
				t.Fatalf("%+v: from %v s it does not fall below %v at %v s", f, nowS, value, fallsS)
			}
		}
	}
}
