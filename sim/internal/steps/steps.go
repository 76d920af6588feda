// Package steps holds functions of time that are constant between rows, such
// as the price of electricity, and integrates them.
package steps

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"
)

// Function is a step function of simulated time. It never changes.
//
// Rows are numbered from 0. If the function repeats, their numbers go on past
// the table's end; if not, the last row lasts for ever, and it is for the
// caller to heed [Function.EndS].
type Function struct {
	timesS []float64 // of the table; one more than values, to end the last row
	values []float64
	before []sum // the integral up to each of timesS

	startS  float64 // the time in the table that is simulated time 0
	repeats bool

	lookahead func() *lookahead // made when it is first needed
}

// sum keeps what rounding drops beside a total. The integral over some seconds
// is the difference of two totals over a year, and must still decide ties.
type sum struct{ total, dropped float64 }

// plus is Knuth's two-sum.
func (s sum) plus(x float64) sum {
	total := s.total + x
	kept := total - s.total
	return sum{total, s.dropped + ((s.total - (total - kept)) + (x - kept))}
}

func (s sum) minus(other sum) float64 { return (s.total - other.total) + (s.dropped - other.dropped) }

// Constant returns the function that has one value at all times.
func Constant(value float64) Function {
	f := Function{timesS: []float64{0, math.Inf(1)}, values: []float64{value}, before: make([]sum, 2)}
	f.shareLookahead()
	return f
}

// New returns the function that has values[i] from timesS[i] on, until endS.
func New(timesS, values []float64, endS float64, repeats bool) (Function, error) {
	if len(values) == 0 || len(values) != len(timesS) {
		return Function{}, errors.New("a signal needs at least one row, and a time for each value")
	}
	f := Function{
		timesS: slices.Concat(timesS, []float64{endS}), values: slices.Clone(values),
		before: make([]sum, len(values)+1), repeats: repeats,
	}
	for row, value := range values {
		seconds := f.timesS[row+1] - f.timesS[row]
		f.before[row+1] = f.before[row].plus(float64(value * seconds))
		if !(seconds > 0 && math.Abs(f.before[row+1].total) <= math.MaxFloat64) {
			return Function{}, fmt.Errorf("row %d of a signal needs a finite value and a time before the next", row)
		}
	}
	f.shareLookahead()
	return f, nil
}

// StartingAt returns the function whose time 0 is f's timeS. The two share their memory.
func (f *Function) StartingAt(timeS float64) Function {
	moved := *f
	if !math.IsInf(f.timesS[len(f.values)], 1) {
		moved.startS += timeS
	}
	if f.repeats {
		moved.startS -= float64(math.Floor((moved.startS-f.timesS[0])/f.PeriodS()) * f.PeriodS())
	}
	return moved
}

// Repeats reports whether f plays its rows again.
func (f *Function) Repeats() bool { return f.repeats }

// Last returns the value of the table's last row.
func (f *Function) Last() float64 { return f.values[len(f.values)-1] }

// PeriodS returns the length of one pass over the table.
func (f *Function) PeriodS() float64 { return f.timesS[len(f.values)] - f.timesS[0] }

// CoversStart reports whether f is valid, and has begun by time 0.
func (f *Function) CoversStart() bool {
	isFinite := func(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
	if len(f.values) == 0 || !isFinite(f.values[0]) || !isFinite(f.startS) { // Constant checks no value
		return false
	}
	return f.repeats || f.startS >= f.timesS[0]
}

// EndS returns the time at which f runs out, which may be infinite.
func (f *Function) EndS() float64 {
	if f.repeats {
		return math.Inf(1)
	}
	return f.timesS[len(f.values)] - f.startS
}

// split returns in which pass over the table a row lies, and where in the table.
func (f *Function) split(row int) (pass, index int) {
	rows := len(f.values)
	if uint(row) < uint(rows) {
		return 0, row
	}
	pass, index = row/rows, row%rows
	if index < 0 {
		return pass - 1, index + rows
	}
	return pass, index
}

// Value returns the value of a row.
func (f *Function) Value(row int) float64 {
	_, index := f.split(row)
	return f.values[index]
}

// TimeS returns when a row begins: never, if it is past the end.
func (f *Function) TimeS(row int) float64 {
	pass, index := f.split(row)
	switch {
	case pass == 0:
		return f.timesS[index] - f.startS
	case f.repeats:
		return f.timesS[index] - f.startS + float64(float64(pass)*f.PeriodS())
	}
	return math.Inf(1)
}

// mostRows keeps the numbers of rows from overflowing.
const mostRows = 1 << 52

// RowAt returns the row that holds at a time, in O(log rows) steps.
func (f *Function) RowAt(timeS float64) int {
	rows := len(f.values)
	from, count := 0, rows
	if f.repeats {
		// The division may round into the next pass or the last, so search those too.
		pass := math.Floor((timeS + f.startS - f.timesS[0]) / f.PeriodS())
		from, count = (int(min(pass, float64(mostRows/rows)))-1)*rows, 3*rows
	}
	return from + sort.Search(count-1, func(i int) bool { return f.TimeS(from+i+1) > timeS })
}

// integral returns the integral from fromS to toS, which lie in the given rows, in constant time.
func (f *Function) integral(fromS float64, fromRow int, toS float64, toRow int) float64 {
	if fromRow == toRow {
		return float64(f.Value(fromRow) * (toS - fromS))
	}
	fromPass, from := f.split(fromRow + 1)
	toPass, to := f.split(toRow)
	var between float64
	if fromPass == toPass {
		between = f.before[to].minus(f.before[from])
	} else {
		whole := f.before[len(f.values)]
		between = whole.minus(f.before[from]) + float64(float64(toPass-fromPass-1)*whole.total) + f.before[to].total
	}
	head, tail := float64(f.Value(fromRow)*(f.TimeS(fromRow+1)-fromS)), float64(f.values[to]*(toS-f.TimeS(toRow)))
	return head + between + tail
}
