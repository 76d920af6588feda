// Package random draws numbers that are the same on every architecture.
package random

import (
	"math"
	"math/bits"
	"math/rand/v2"
)

// Purpose separates the streams that one seed gives.
type Purpose uint64

// The streams of a run.
const (
	Arrivals Purpose = iota + 1
	Ties
)

// Stream is a sequence of random numbers.
type Stream struct{ source rand.PCG }

// New returns the stream that a seed gives for one purpose.
func New(seed int64, purpose Purpose) Stream {
	var s Stream
	high := scramble(uint64(seed))
	s.source.Seed(high, scramble(high+uint64(purpose)))
	return s
}

// scramble is the SplitMix64 mixer. It keeps neighbouring seeds from starting
// the generator in neighbouring states.
func scramble(x uint64) uint64 {
	x += 0x9E3779B97F4A7C15
	x = (x ^ x>>30) * 0xBF58476D1CE4E5B9
	x = (x ^ x>>27) * 0x94D049BB133111EB
	return x ^ x>>31
}

// Below returns a uniform integer from 0 to n-1. Its bias is under n/2⁶⁴.
func (s *Stream) Below(n int) int {
	high, _ := bits.Mul64(s.source.Uint64(), uint64(n))
	return int(high)
}

// Exponential returns an exponentially distributed number of mean 1.
func (s *Stream) Exponential() float64 {
	return -log(float64(int64(s.source.Uint64()>>11)+1) / (1 << 53))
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
