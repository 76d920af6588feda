package plan

import (
	"iter"
	"math/bits"
)

// Set is a set of a plan's simulations, at one bit each.
type Set struct {
	words []uint64
	count int64
}

// NewSet returns an empty set.
func (p *Plan) NewSet() *Set { return &Set{words: make([]uint64, (p.Simulations+63)/64)} }

// Len returns the number of simulations in the set.
func (s *Set) Len() int64 { return s.count }

// Has reports whether a simulation is in the set.
func (s *Set) Has(simulation int64) bool { return s.words[simulation/64]>>(simulation%64)&1 == 1 }

// Add puts a simulation in the set.
func (s *Set) Add(simulation int64) {
	if !s.Has(simulation) {
		s.words[simulation/64] |= 1 << (simulation % 64)
		s.count++
	}
}

// Remove takes a simulation out of the set.
func (s *Set) Remove(simulation int64) {
	if s.Has(simulation) {
		s.words[simulation/64] &^= 1 << (simulation % 64)
		s.count--
	}
}

// Gaps yields the longest ranges within r that are not in the set.
func (s *Set) Gaps(r Range) iter.Seq[Range] {
	return func(yield func(Range) bool) {
		for from := s.next(r.From, r.To, ^uint64(0)); from < r.To; {
			to := s.next(from, r.To, 0)
			if !yield(Range{from, to}) {
				return
			}
			from = s.next(to, r.To, ^uint64(0))
		}
	}
}

// Missing returns how many simulations of r are not in the set.
func (s *Set) Missing(r Range) (count int64) {
	for gap := range s.Gaps(r) {
		count += gap.Len()
	}
	return count
}

// next returns the first bit from at that is set once flipped, or else end.
func (s *Set) next(at, end int64, flip uint64) int64 {
	for ; at < end; at = (at/64 + 1) * 64 {
		if word := (s.words[at/64] ^ flip) >> (at % 64); word != 0 {
			return min(at+int64(bits.TrailingZeros64(word)), end)
		}
	}
	return end
}
