package queue

import "github.com/heatsweep/heatsweep/sim/internal/kernel"

// Batches holds at most one timer for each server. The servers of a wide job are due
// together, so the groups that are pushed one after another for one time share a place in the heap.
// A group is known by its first server.
type Batches struct {
	firsts Timers // of the first group of each batch
	groups []batched
	last   int32 // the group that was pushed last
	lastS  float64
	due    kernel.Set // scratch space, empty between uses
}

type batched struct {
	mask uint64
	next int32 // in its batch; the last has itself
}

// Reset leaves the given number of servers with no timer.
func (b *Batches) Reset(servers int) {
	b.firsts.Reset()
	b.groups, b.due, b.lastS = kernel.Unshared(b.groups, servers), kernel.Unshared(b.due, kernel.Blocks(servers)), -1
}

// NextS returns the earliest time, which is infinite if there is none.
func (b *Batches) NextS() float64 { return b.firsts.NextS() }

// Push gives servers that have none a timer, later than any that has been popped.
func (b *Batches) Push(timeS float64, g kernel.Group) {
	id := int32(g.First())
	if timeS == b.lastS {
		b.groups[b.last].next = id
	} else {
		b.firsts.Push(timeS, id)
	}
	b.groups[id], b.last, b.lastS = batched{g.Mask, id}, id, timeS
}

// PopAll removes the timers of the earliest time, and then yields their servers, block by block in ascending order.
func (b *Batches) PopAll(yield func(kernel.Group)) {
	blocks := kernel.Nowhere
	for timeS := b.NextS(); b.firsts.Len() > 0 && b.NextS() == timeS; {
		for id, before := b.firsts.Pop(), int32(-1); id != before; id, before = b.groups[id].next, id {
			block := int(id) / kernel.Block
			b.due[block] |= b.groups[id].mask
			blocks.Widen(kernel.Span{From: block, To: block + 1})
		}
	}
	for block := blocks.From; block < blocks.To; block++ {
		if mask := b.due[block]; mask != 0 {
			b.due[block] = 0
			yield(kernel.Group{Block: block, Mask: mask})
		}
	}
}
