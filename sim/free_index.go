package sim

import (
	"cmp"
	"iter"
	"math/bits"
	"slices"

	"github.com/heatsweep/heatsweep/sim/internal/choice"
	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// freeIndex sorts the servers into buckets by their free processors, so that neither
// backfilling nor the heuristic consolidate need look at every server.
//
// Bucket n, from 1 to top, has the servers with n free; the last also has those with more. Servers
// that would have to be woken are in bucket top + n. So consolidate prefers the earlier bucket.
type freeIndex struct {
	isOn  bool
	picks bool // whether the heuristic is consolidate alone, which the index then applies without the chooser
	top   int32

	bucketOf []int32 // by server
	buckets  []bucket
}

// bucket is a set of servers, with counts by which its nth member is found in few steps.
type bucket struct {
	servers kernel.Set
	counts  []int32 // of the members in each group of groupSize servers
	count   int
}

const (
	groupBlocks = 16
	groupSize   = groupBlocks * kernel.Block
	mostBuckets = 1024 // each takes a bit for every server
)

func (x *freeIndex) reset(s *Simulator) {
	x.picks = choice.Rule(s.scheduler.Heuristic).TakesFullest() && s.dc.widestServer <= mostBuckets
	x.isOn, x.top = x.picks || s.scheduler.Queue == EASY, min(s.dc.widestServer, mostBuckets)
	if !x.isOn {
		return
	}
	servers := len(s.dc.typeOf)
	x.bucketOf, x.buckets = kernel.Unshared(x.bucketOf, servers), kernel.Unshared(x.buckets, int(2*x.top+1))
	for i := range x.buckets {
		b := &x.buckets[i]
		*b = bucket{kernel.Unshared(b.servers, kernel.Blocks(servers)), kernel.Unshared(b.counts, servers/groupSize+1), 0}
		clear(b.servers)
		clear(b.counts)
	}
	for server := range servers {
		x.bucketOf[server] = min(s.free[server], x.top)
		x.buckets[x.bucketOf[server]].toggle(server, 1)
	}
}

// update moves a server to its bucket. One that must be woken has all its processors free.
func (x *freeIndex) update(server int, free int32, mustWake bool) {
	to := min(free, x.top)
	if mustWake {
		to += x.top
	}
	if from := x.bucketOf[server]; from != 0 { // nobody asks for the full ones
		x.buckets[from].toggle(server, -1)
	}
	x.bucketOf[server] = to
	if to != 0 {
		x.buckets[to].toggle(server, 1)
	}
}

// toggle adds a server, with a change of 1, or removes it, with -1.
func (b *bucket) toggle(server int, change int32) {
	b.servers[uint(server)/kernel.Block] ^= 1 << (uint(server) % kernel.Block)
	b.counts[uint(server)/groupSize] += change
	b.count += int(change)
}

func (b *bucket) group(group int) kernel.Set {
	return b.servers[group*groupBlocks : min((group+1)*groupBlocks, len(b.servers))]
}

// nth returns the server that has n others before it.
func (b *bucket) nth(n int) int {
	group := 0
	for ; n >= int(b.counts[group]); group++ {
		n -= int(b.counts[group])
	}
	if n == 0 {
		return group*groupSize + b.group(group).First()
	}
	return group*groupSize + kernel.Nth(b.group(group), n)
}

// from yields in order the buckets that are not empty, and may have servers with width processors free.
func (x *freeIndex) from(width int32) iter.Seq[*bucket] {
	return func(yield func(*bucket) bool) {
		for first := int32(0); first <= x.top; first += x.top {
			for at := first + min(width, x.top); at <= first+x.top; at++ {
				if b := &x.buckets[at]; b.count > 0 && !yield(b) {
					return
				}
			}
		}
	}
}

// appendAtLeast appends the servers of the buckets that from yields, each in the order of their slots.
func (x *freeIndex) appendAtLeast(open []int32, width int32) []int32 {
	for b := range x.from(width) {
		for group, end := 0, len(open)+b.count; len(open) < end; group++ {
			if b.counts[group] == 0 {
				continue
			}
			for block, mask := range b.group(group) {
				for ; mask != 0; mask &= mask - 1 {
					open = append(open, int32(group*groupSize+block*kernel.Block+bits.TrailingZeros64(mask)))
				}
			}
		}
	}
	return open
}

// firstFor returns the first bucket that has a server with width processors free, or nil.
func (x *freeIndex) firstFor(width int32) *bucket {
	for b := range x.from(width) {
		return b
	}
	return nil
}

// takeFullest removes from an offer the server that consolidate picks.
func (x *freeIndex) takeFullest(o *offer, c *choice.Chooser) int {
	if o.tied == 0 {
		if !o.isSorted {
			slices.SortFunc(o.servers, func(i, j int32) int { return cmp.Or(int(x.bucketOf[i]-x.bucketOf[j]), int(i-j)) })
		}
		for o.tied < len(o.servers) && x.bucketOf[o.servers[o.tied]] == x.bucketOf[o.servers[0]] {
			o.tied++
		}
	}
	at := c.Draw(o.tied)
	server := o.servers[at]
	copy(o.servers[1:], o.servers[:at])
	o.servers, o.tied = o.servers[1:], o.tied-1
	return int(server)
}
