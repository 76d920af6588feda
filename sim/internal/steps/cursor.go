package steps

import (
	"math"
	"slices"
)

// Cursor reads a function at times that never fall, mostly in constant time.
type Cursor struct {
	function *Function
	row      int
	value    float64
	untilS   float64
}

// CursorAt returns a cursor at a time.
func (f *Function) CursorAt(timeS float64) Cursor {
	c := Cursor{function: f}
	c.enter(f.RowAt(timeS))
	return c
}

func (c *Cursor) enter(row int) {
	c.row, c.value, c.untilS = row, c.function.Value(row), c.function.TimeS(row+1)
}

// Valid reports whether the cursor has a function. The zero value has none.
func (c *Cursor) Valid() bool { return c.function != nil }

// At moves the cursor to a time, and returns the value there.
func (c *Cursor) At(timeS float64) float64 {
	if timeS >= c.untilS {
		c.seek(timeS)
	}
	return c.value
}

func (c *Cursor) seek(timeS float64) {
	if c.untilS == math.Inf(1) {
		return
	}
	c.enter(c.row + 1)
	if timeS >= c.untilS {
		c.enter(c.function.RowAt(timeS))
	}
}

// UntilS returns when the cursor's row ends.
func (c *Cursor) UntilS() float64 { return c.untilS }

// Integrate moves the cursor from fromS, where it is, to toS, and returns the integral between them.
func (c *Cursor) Integrate(fromS, toS float64) float64 {
	if toS < c.untilS {
		return float64(c.value * (toS - fromS))
	}
	fromRow := c.row
	c.seek(toS)
	return c.function.integral(fromS, fromRow, toS, c.row)
}

// Search finds the best time to start something. It keeps its memory between calls.
type Search struct{ integrals []float64 }

// tieTolerance is the share of their size within which integrals count as equal.
const tieTolerance = 1e-9

// Cheapest returns the start, from earliestS to latestS, that has the least
// integral of f over the next lengthS. It tries earliestS and the time of each
// row, in constant time for each, and takes the earliest of equals. It also
// returns up to what time it needed f.
func (s *Search) Cheapest(f *Function, earliestS, latestS, lengthS float64) (startS, neededS float64) {
	firstRow := f.RowAt(earliestS)
	end := f.CursorAt(earliestS + lengthS)
	s.integrals = s.integrals[:0]
	// After one pass over a function that repeats, no start is better than an earlier one.
	startS = earliestS
	for row := firstRow; startS <= latestS && row <= firstRow+len(f.values); row++ {
		neededS = startS + lengthS
		end.At(neededS)
		s.integrals = append(s.integrals, f.integral(startS, row, neededS, end.row))
		startS = f.TimeS(row + 1)
	}
	if latestS >= f.EndS() {
		neededS = latestS + lengthS // rows that are missing might have been better
	}
	least, greatest := slices.Min(s.integrals), slices.Max(s.integrals)
	slack := float64(tieTolerance * max(math.Abs(least), math.Abs(greatest)))
	if best := slices.IndexFunc(s.integrals, func(x float64) bool { return x-least <= slack }); best > 0 {
		return f.TimeS(firstRow + best), neededS
	}
	return earliestS, neededS
}
