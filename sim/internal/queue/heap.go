// Package queue holds the simulator's ordered collections of jobs. Each keeps
// its memory when it is reset, and none takes a step for each job that waits.
package queue

import "math/bits"

// entry is ordered by a time that is not negative, then by its tag. Such a
// time sorts as its bits do, so the pair compares as one 128-bit number.
type entry struct{ timeBits, tag uint64 }

// before returns 1 if e comes before other and 0 if not, without a branch.
func (e entry) before(other entry) uint64 {
	_, borrow := bits.Sub64(e.tag, other.tag, 0)
	_, borrow = bits.Sub64(e.timeBits, other.timeBits, borrow)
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
