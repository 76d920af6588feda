package kernel

import "math"

// The functions of this file stand in for those of package math, whose last
// bit depends on the architecture. They use only + - × / and the square root.

// Log returns the natural logarithm of any number, to a few units in the last place.
func Log(x float64) float64 {
	const smallestNormal = 0x1p-1022
	switch {
	case x == 0:
		return math.Inf(-1)
	case x < 0:
		return math.NaN()
	case x < smallestNormal:
		return log(x*0x1p54) - 54*math.Ln2
	case x <= math.MaxFloat64:
		return log(x)
	}
	return x // +Inf or NaN
}

// Exp returns e to the power of x, to a few units in the last place.
func Exp(x float64) float64 {
	switch {
	case math.IsNaN(x):
		return x
	case x > 710:
		return math.Inf(1)
	case x < -746:
		return 0
	}
	// Split x into k ln 2 + r, with |r| at most ln 2 / 2. The head of ln 2 has
	// so few bits that its product with k is exact.
	const ln2Head = 0x1.62e42fp-1
	k := math.Floor(float64(x*math.Log2E) + 0.5)
	r := x - float64(k*ln2Head) - float64(k*(math.Ln2-ln2Head))

	// e^r = 1 + r + r² (1/2! + r/3! + ... + r¹¹/13!), summed as two shorter chains.
	r2 := float64(r * r)
	even := float64(r2*(float64(r2*(float64(r2*(1.0/479001600))+1.0/3628800))+1.0/40320)) + 1.0/720
	even = float64(r2*(float64(r2*even)+1.0/24)) + 1.0/2
	odd := float64(r2*(float64(r2*(float64(r2*(1.0/6227020800))+1.0/39916800))+1.0/362880)) + 1.0/5040
	odd = float64(r2*(float64(r2*odd)+1.0/120)) + 1.0/6
	return math.Ldexp(1+(r+float64(r2*(even+float64(r*odd)))), int(k))
}

// Pow returns x to the power of y. It is NaN if either is, or if x is negative
// and y is not whole. Its relative error is about 1e-16 × max(|y|, |y ln x|).
func Pow(x, y float64) float64 {
	const mostMultiplied = 64
	whole := y == math.Trunc(y)
	switch {
	case math.IsNaN(x) || math.IsNaN(y):
		return math.NaN()
	case whole && y >= 0 && y <= mostMultiplied:
		return multiplied(x, int(y))
	case whole && y < 0 && y >= -mostMultiplied:
		return 1 / multiplied(x, int(-y))
	case y == 0.5:
		return math.Sqrt(x)
	case x < 0 && whole && math.Abs(math.Mod(y, 2)) == 1:
		return -Pow(-x, y)
	case x < 0 && whole:
		return Pow(-x, y)
	case x == 1:
		return 1
	}
	return Exp(float64(y * Log(x)))
}

// multiplied returns x to the power of n by squaring, which is exact while the products are.
func multiplied(x float64, n int) float64 {
	power := 1.0
	for ; n > 0; n, x = n/2, x*x {
		if n%2 == 1 {
			power *= x
		}
	}
	return power
}

// logs replaces each value by its logarithm.
func logs(values []float64) {
	for i, value := range values {
		values[i] = log(value)
	}
}

// log returns the natural logarithm of a positive normal number.
func log(x float64) float64 {
	// Split x into 2^exponent × m, with m between 1/√2 and √2.
	const halfSqrt2Bits = 0x3FE6A09E667F3BCD
	exponent := int64(math.Float64bits(x)-halfSqrt2Bits) >> 52
	m := math.Float64frombits(math.Float64bits(x) - uint64(exponent)<<52)

	// ln m = 2 atanh s = 2 (s + s³/3 + s⁵/5 + ...), summed as two shorter chains.
	s := (m - 1) / (m + 1)
	s2 := float64(s * s)
	s4 := float64(s2 * s2)
	even := float64(s4*(float64(s4*(float64(s4*(float64(s4*(1.0/17))+1.0/13))+1.0/9))+1.0/5)) + 1
	odd := float64(s4*(float64(s4*(float64(s4*(float64(s4*(1.0/19))+1.0/15))+1.0/11))+1.0/7)) + 1.0/3
	return float64(float64(exponent)*math.Ln2) + float64(2*s*(even+float64(s2*odd)))
}
