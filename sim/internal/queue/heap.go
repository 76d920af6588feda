// Package queue holds the simulator's ordered collections of jobs. Each keeps
// its memory when it is reset, and none but [Resorted] takes a step for each job that waits.
package queue

import (
	"math"
	"math/bits"
)

// entry is ordered by its key, then by its tag, as one 128-bit number. The key
// of a time that is not negative is simply its bits.
type entry struct{ key, tag uint64 }

// keyOf returns a key that sorts as a finite number of either sign does.
func keyOf(x float64) uint64 {
	const sign = 1 << 63
	if x < 0 {
		return ^math.Float64bits(x)
	}
	return math.Float64bits(x) | sign
}

// tagOf returns a tag that sorts by turn, and carries an identifier.
func tagOf(turn, id int32) uint64 { return uint64(uint32(turn))<<32 | uint64(uint32(id)) }

func (e entry) id() int32 { return int32(uint32(e.tag)) }

func (e entry) timeS() float64 { return math.Float64frombits(e.key) }

// before returns 1 if e comes before other and 0 if not, without a branch.
func (e entry) before(other entry) uint64 {
	_, borrow := bits.Sub64(e.tag, other.tag, 0)
	_, borrow = bits.Sub64(e.key, other.key, borrow)
	return borrow
}

// heap is a binary min-heap.
type heap []entry

func (h *heap) push(e entry) {
	*h = append(*h, e)
	h.raise(len(*h)-1, e)
}

// raise puts e in the hole, or as far above it as it belongs.
func (h heap) raise(hole int, e entry) {
	for hole > 0 {
		parent := (hole - 1) / 2
		if e.before(h[parent]) == 0 {
			break
		}
		h[hole], hole = h[parent], parent
	}
	h[hole] = e
}

// pop sinks the hole to a leaf before it refills it, which takes one
// comparison a level and no branch that depends on the data.
func (h *heap) pop() entry {
	entries := *h
	top, last := entries[0], len(entries)-1
	hole := 0
	for child := 1; child < last; child = 2*hole + 1 {
		child += int(entries[child+1].before(entries[child]))
		entries[hole], hole = entries[child], child
	}
	entries.raise(hole, entries[last])
	*h = entries[:last]
	return top
}
