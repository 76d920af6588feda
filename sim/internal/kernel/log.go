package kernel

import "math"

// logs replaces each value by its logarithm.
func logs(values []float64) {
	for i, value := range values {
		values[i] = log(value)
	}
}

// log returns the natural logarithm of a positive normal number. It stands in
// for math.Log, whose last bit depends on the architecture.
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
