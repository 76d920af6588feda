package queue

import (
	"math/bits"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// Batches holds at most one timer for each server. The servers of a wide job are
// due together, so those that are pushed one after another for one time share a place in the heap.
type Batches struct {
	firsts Timers  // of the first server of each batch
	next   []int32 // by server, the next of its batch; the last has itself
	last   int32   // the server that was pushed last
	lastS  float64
	due    kernel.Set // scratch space, empty between uses
}

// Reset leaves the given number of servers with no timer.
func (b *Batches) Reset(servers int) {
	b.firsts.Reset()
	b.next, b.due, b.lastS = kernel.Unshared(b.next, servers), kernel.Unshared(b.due, kernel.Blocks(servers)), -1
}

// NextS returns the earliest time, which is infinite if there is none.
func (b *Batches) NextS() float64 { return b.firsts.NextS() }

// Push gives a server that has none a timer, later than any that has been popped.
func (b *Batches) Push(timeS float64, server int32) {
	if timeS == b.lastS {
		b.next[b.last] = server
	} else {
		b.firsts.Push(timeS, server)
	}
	b.next[server], b.last, b.lastS = server, server, timeS
}

// PopAll removes the timers of the earliest time, and then yields their servers in ascending order.
func (b *Batches) PopAll(yield func(server int)) {
	blocks := kernel.Nowhere
	for timeS := b.NextS(); b.firsts.Len() > 0 && b.NextS() == timeS; {
		for server, before := b.firsts.Pop(), int32(-1); server != before; server, before = b.next[server], server {
			b.due.Add(int(server))
			blocks.Widen(kernel.Span{From: int(server) / kernel.Block, To: int(server)/kernel.Block + 1})
		}
	}
	for block := blocks.From; block < blocks.To; block++ {
		for mask := &b.due[block]; *mask != 0; *mask &= *mask - 1 {
			yield(block*kernel.Block + bits.TrailingZeros64(*mask))
		}
	}
}
