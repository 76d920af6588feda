package kernel

import "math"

// Operation is a function of one or two numbers. If either is NaN, so is the result.
type Operation int

// The operations. Comparisons give 1 or 0.
const (
	Add Operation = iota
	Subtract
	Multiply
	Quotient
	Least
	Greatest
	Less
	LessOrEqual
	Equal
	NotEqual
	Magnitude  // of the first operand
	SquareRoot // of the first operand
)

// Of returns the operation's result for one pair of operands.
func (op Operation) Of(a, b float64) float64 {
	switch op {
	case Add:
		return a + b
	case Subtract:
		return a - b
	case Multiply:
		return float64(a * b)
	case Quotient:
		return a / b
	case Magnitude:
		return math.Abs(a)
	case SquareRoot:
		return math.Sqrt(a)
	}
	switch {
	case math.IsNaN(a) || math.IsNaN(b):
		return math.NaN()
	case op == Least && a < b, op == Greatest && a > b:
		return a
	case op == Least, op == Greatest:
		return b
	case op == Less && a < b, op == LessOrEqual && a <= b, op == Equal && a == b, op == NotEqual && a != b:
		return 1
	}
	return 0
}

// Choice returns a if the condition is not 0, b if it is, and NaN if it is NaN.
func Choice(condition, a, b float64) float64 {
	switch {
	case math.IsNaN(condition):
		return condition
	case condition != 0:
		return a
	}
	return b
}

// Spread returns the mask with which operand[j&mask] is element j of an operand.
// An operand of one element stands for a vector that is full of it.
func Spread(operand []float64) int {
	if len(operand) == 1 {
		return 0
	}
	return -1
}

// combine sets each results[j] to op.Of(a[j], b[j]). One operand may be of
// one element: the second, for an operation that ignores it. Vectors may exceed a Block.
func combine(results, a, b []float64, op Operation) {
	inA, inB := Spread(a), Spread(b)
	// The commonest operations have loops of their own, for CPUs that run this form.
	switch op {
	case Add:
		for j := range results {
			results[j] = a[j&inA] + b[j&inB]
		}
	case Subtract:
		for j := range results {
			results[j] = a[j&inA] - b[j&inB]
		}
	case Multiply:
		for j := range results {
			results[j] = a[j&inA] * b[j&inB]
		}
	case Quotient:
		for j := range results {
			results[j] = a[j&inA] / b[j&inB]
		}
	default:
		for j := range results {
			results[j] = op.Of(a[j&inA], b[j&inB])
		}
	}
}

// choose sets each results[j] to Choice(conditions[j], a[j], b[j]). Any operand may be of one element.
func choose(results, conditions, a, b []float64) {
	inConditions, inA, inB := Spread(conditions), Spread(a), Spread(b)
	for j := range results {
		results[j] = Choice(conditions[j&inConditions], a[j&inA], b[j&inB])
	}
}

// AtSupply returns the coefficient of performance at a supply temperature.
func (c *Chiller) AtSupply(supplyC float64) float64 {
	if supplyC < c.FloorC {
		supplyC = c.FloorC
	}
	return float64((float64(c.A*supplyC)+c.B)*supplyC) + c.C
}

// performances sets each results[j] to chiller.AtSupply(supplyC[j]).
func performances(results, supplyC []float64, chiller *Chiller) {
	for j := range results {
		results[j] = chiller.AtSupply(supplyC[j])
	}
}

// floats sets each results[j] to counts[j].
func floats(results []float64, counts []int32) {
	for j := range results {
		results[j] = float64(counts[j])
	}
}

// Finite reports whether the values of all the servers in the set are finite.
func (s Set) Finite(values []float64) bool {
	for block, mask := range s {
		// x + 0 × x is NaN, and so reaches nothing, unless x is finite.
		if part := Part(values, block); mask != 0 && mask&^Reaching(part, part, 0, -math.MaxFloat64) != 0 {
			return false
		}
	}
	return true
}
