package kernel

import "math/bits"

// Set is a set of servers: one mask for each Block of them.
type Set []uint64

// Blocks returns the number of masks that n servers need.
func Blocks(n int) int { return (n + Block - 1) / Block }

// Part returns the elements of values that mask number block covers.
func Part[T any](values []T, block int) []T {
	values = values[block*Block:]
	return values[:min(len(values), Block)]
}

// Add puts a server in the set.
func (s Set) Add(server int) { s[uint(server)/Block] |= 1 << (uint(server) % Block) }

// Remove takes a server out of the set.
func (s Set) Remove(server int) { s[uint(server)/Block] &^= 1 << (uint(server) % Block) }

// Has reports whether a server is in the set.
func (s Set) Has(server int) bool { return s[uint(server)/Block]>>(uint(server)%Block)&1 != 0 }

// Meets reports whether the sets have a server in common.
func (s Set) Meets(other Set) bool {
	for block, mask := range s {
		if mask&other[block] != 0 {
			return true
		}
	}
	return false
}

// Within reports whether all servers of the set are in another.
func (s Set) Within(other Set) bool {
	var outside uint64
	for block, mask := range s {
		outside |= mask &^ other[block]
	}
	return outside == 0
}

// Intersect drops the servers that are not in other, and returns how many are left.
func (s Set) Intersect(other Set) (count int) {
	for block, mask := range other[:len(s)] {
		mask &= s[block]
		s[block], count = mask, count+bits.OnesCount64(mask)
	}
	return count
}

// Unite adds the servers of another set.
func (s Set) Unite(other Set) {
	for block := range s {
		s[block] |= other[block]
	}
}

// Count returns the number of servers in the set.
func (s Set) Count() int {
	count := 0
	for _, mask := range s {
		count += bits.OnesCount64(mask)
	}
	return count
}

// All yields the servers in ascending order. The one yielded may be removed.
func (s Set) All(yield func(server int) bool) {
	for block, mask := range s {
		for ; mask != 0; mask &= mask - 1 {
			if !yield(block*Block + bits.TrailingZeros64(mask)) {
				return
			}
		}
	}
}

// Runs yields the servers of each stretch of blocks that are not empty.
func (s Set) Runs(yield func(Span) bool) {
	for block := 0; block < len(s); block++ {
		first := block
		for block < len(s) && s[block] != 0 {
			block++
		}
		if block > first && !yield(Span{first * Block, block * Block}) {
			return
		}
	}
}

// First returns the lowest server. There must be one.
func (s Set) First() int {
	block := 0
	for s[block] == 0 {
		block++
	}
	return block*Block + bits.TrailingZeros64(s[block])
}

// Last returns the highest server. There must be one.
func (s Set) Last() int {
	block := len(s) - 1
	for s[block] == 0 {
		block--
	}
	return block*Block + bits.Len64(s[block]) - 1
}

// SetAtLeast makes s the servers whose count reaches least, and returns how many they are.
func (s Set) SetAtLeast(counts []int32, least int32) int {
	if len(s) == 1 {
		s[0] = AtLeast(counts, least)
		return bits.OnesCount64(s[0])
	}
	count := 0
	for block := range s {
		s[block] = AtLeast(Part(counts, block), least)
		count += bits.OnesCount64(s[block])
	}
	return count
}
