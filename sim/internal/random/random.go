// Package random draws numbers that are the same on every architecture.
package random

import (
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

// Word is 64 random bits.
type Word uint64

// Next returns the next word.
func (s *Stream) Next() Word { return Word(s.source.Uint64()) }

// Fill draws as many words as fit.
func (s *Stream) Fill(words []Word) {
	for i := range words {
		words[i] = Word(s.source.Uint64())
	}
}

// Below makes a word a uniform integer from 0 to n-1. Its bias is under n/2⁶⁴.
func (w Word) Below(n int) int {
	high, _ := bits.Mul64(uint64(w), uint64(n))
	return int(high)
}

// Share makes a word a uniform number above 0 and at most 1.
func (w Word) Share() float64 { return float64(int64(w>>11)+1) / (1 << 53) }
