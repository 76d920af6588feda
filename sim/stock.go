package sim

import (
	"cmp"
	"iter"
	"math/bits"
	"slices"

	"github.com/heatsweep/heatsweep/sim/internal/choice"
	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// stock sorts the servers onto shelves by their free processors, so that neither
// backfilling nor the heuristic consolidate need look at every server.
//
// Shelf n has the servers with n free, and the top shelf those with more. Servers that would
// have to be woken follow on as many shelves again. So consolidate prefers the earlier shelf.
type stock struct {
	isOn  bool
	picks bool // whether it stands in for the chooser
	top   int32

	shelfOf []int32 // by server
	shelves []shelf
}

// shelf is a set of servers that finds its nth in few steps.
type shelf struct {
	servers kernel.Set
	counts  []int32 // by group
	count   int
}

const (
	groupBlocks = 16
	groupSize   = groupBlocks * kernel.Block
	mostShelves = 1024 // each takes a bit for every server
)

func (k *stock) reset(s *Simulator) {
	k.picks = choice.Rule(s.scheduler.Heuristic).TakesFullest() && s.dc.widestServer <= mostShelves
	if k.isOn, k.top = k.picks || s.scheduler.Queue == EASY, min(s.dc.widestServer, mostShelves); !k.isOn {
		return
	}
	servers := len(s.dc.typeOf)
	k.shelfOf, k.shelves = kernel.Unshared(k.shelfOf, servers), kernel.Unshared(k.shelves, int(2*k.top+1))
	for i := range k.shelves {
		h := &k.shelves[i]
		*h = shelf{kernel.Unshared(h.servers, kernel.Blocks(servers)), kernel.Unshared(h.counts, servers/groupSize+1), 0}
		clear(h.servers)
		clear(h.counts)
	}
	for server := range servers {
		k.shelfOf[server] = min(s.free[server], k.top)
		k.shelves[k.shelfOf[server]].flip(server, 1)
	}
}

// file puts a server that is on, or else wholly free, on its shelf.
func (k *stock) file(server int, free int32, mustWake bool) {
	to := min(free, k.top)
	if mustWake {
		to += k.top
	}
	if from := k.shelfOf[server]; from != 0 { // nobody asks for the full ones
		k.shelves[from].flip(server, -1)
	}
	if k.shelfOf[server] = to; to != 0 {
		k.shelves[to].flip(server, 1)
	}
}

func (h *shelf) flip(server int, change int32) {
	h.servers[uint(server)/kernel.Block] ^= 1 << (uint(server) % kernel.Block)
	h.counts[uint(server)/groupSize] += change
	h.count += int(change)
}

func (h *shelf) group(group int) kernel.Set {
	return h.servers[group*groupBlocks : min((group+1)*groupBlocks, len(h.servers))]
}

func (h *shelf) nth(n int) int {
	group := 0
	for ; n >= int(h.counts[group]); group++ {
		n -= int(h.counts[group])
	}
	if n == 0 {
		return group*groupSize + h.group(group).First()
	}
	return group*groupSize + kernel.Nth(h.group(group), n)
}

// from yields in order the shelves that are not empty, and may have servers with width processors free.
func (k *stock) from(width int32) iter.Seq[*shelf] {
	return func(yield func(*shelf) bool) {
		for first := int32(0); first <= k.top; first += k.top {
			for at := first + min(width, k.top); at <= first+k.top; at++ {
				if h := &k.shelves[at]; h.count > 0 && !yield(h) {
					return
				}
			}
		}
	}
}

// appendAtLeast appends the servers of those shelves, each in the order of their slots.
func (k *stock) appendAtLeast(open []int32, width int32) []int32 {
	for h := range k.from(width) {
		for group, end := 0, len(open)+h.count; len(open) < end; group++ {
			if h.counts[group] == 0 {
				continue
			}
			for block, mask := range h.group(group) {
				for ; mask != 0; mask &= mask - 1 {
					open = append(open, int32(group*groupSize+block*kernel.Block+bits.TrailingZeros64(mask)))
				}
			}
		}
	}
	return open
}

// firstFor returns the first shelf that has a server with width processors free, or nil.
func (k *stock) firstFor(width int32) *shelf {
	for h := range k.from(width) {
		return h
	}
	return nil
}

// takeFullest removes from an offer the server that consolidate picks.
func (k *stock) takeFullest(o *offer, c *choice.Chooser) int {
	if o.tied == 0 {
		if !o.isShelved {
			slices.SortFunc(o.servers, func(a, b int32) int { return cmp.Or(int(k.shelfOf[a]-k.shelfOf[b]), int(a-b)) })
		}
		for o.tied < len(o.servers) && k.shelfOf[o.servers[o.tied]] == k.shelfOf[o.servers[0]] {
			o.tied++
		}
	}
	at := c.Draw(o.tied)
	server := o.servers[at]
	copy(o.servers[1:], o.servers[:at])
	o.servers, o.tied = o.servers[1:], o.tied-1
	return int(server)
}
