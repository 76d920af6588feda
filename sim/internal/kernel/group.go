package kernel

import "math/bits"

// Group is some servers of one [Block]. What happens to them all takes one step.
type Group struct {
	Block int
	Mask  uint64
}

// GroupOf returns the group of one server.
func GroupOf(server int) Group { return Group{int(uint(server) / Block), 1 << (uint(server) % Block)} }

// Count returns the number of servers.
func (g Group) Count() int { return bits.OnesCount64(g.Mask) }

// First returns the lowest server. There must be one.
func (g Group) First() int { return g.Block*Block + bits.TrailingZeros64(g.Mask) }

// Last returns the highest server. There must be one.
func (g Group) Last() int { return g.Block*Block + bits.Len64(g.Mask) - 1 }

// Lowest returns the first n servers, or all if there are no more.
func (g Group) Lowest(n int) Group {
	if n < g.Count() {
		g.Mask &= 1<<Nth(Set{g.Mask}, n) - 1
	}
	return g
}

// Has reports whether a server is in the group.
func (g Group) Has(server int) bool {
	one := GroupOf(server)
	return one.Block == g.Block && one.Mask&g.Mask != 0
}

// In returns the servers that are in a set.
func (g Group) In(s Set) Group { return Group{g.Block, g.Mask & s[g.Block]} }

// Outside returns those that are not.
func (g Group) Outside(s Set) Group { return Group{g.Block, g.Mask &^ s[g.Block]} }

// All yields the servers in ascending order.
func (g Group) All(yield func(server int) bool) {
	for mask := g.Mask; mask != 0; mask &= mask - 1 {
		if !yield(g.Block*Block + bits.TrailingZeros64(mask)) {
			return
		}
	}
}

// Fill gives each of the servers one value, in a vector by server.
func (g Group) Fill(values []int32, value int32) {
	values = values[g.Block*Block:]
	for mask := g.Mask; mask != 0; mask &= mask - 1 {
		values[bits.TrailingZeros64(mask)] = value
	}
}

// AddGroup puts a group's servers in the set.
func (s Set) AddGroup(g Group) { s[g.Block] |= g.Mask }

// RemoveGroup takes them out.
func (s Set) RemoveGroup(g Group) { s[g.Block] &^= g.Mask }
