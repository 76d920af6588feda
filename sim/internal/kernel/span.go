package kernel

import "math"

// Span is the indices from one up to another.
type Span struct{ From, To int }

// Nowhere is the empty span that widens to any other.
var Nowhere = Span{math.MaxInt, 0}

// IsEmpty reports whether the span has no index.
func (s Span) IsEmpty() bool { return s.From >= s.To }

// Widen makes the span cover another too.
func (s *Span) Widen(other Span) { s.From, s.To = min(s.From, other.From), max(s.To, other.To) }

// Mask returns the part of the span that lies in a block which it meets.
func (s Span) Mask(block int) uint64 {
	first := block * Block
	return math.MaxUint64 << max(s.From-first, 0) & (math.MaxUint64 >> max(first+Block-s.To, 0))
}
