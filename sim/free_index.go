package sim

import (
	"cmp"
	"iter"
	"slices"

	"github.com/heatsweep/heatsweep/sim/internal/choice"
	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// freeIndex sorts the servers into buckets by their free processors, so that neither
// backfilling in a large room nor the heuristic consolidate need look at every server.
//
// Bucket n, from 1 to top, has the servers with n free; the last also has those with more. Servers
// that would have to be woken are in bucket top + n. So consolidate prefers the earlier bucket.
type freeIndex struct {
	isOn  bool
	picks bool // whether the heuristic is consolidate alone, which the index then applies without the chooser
	// prefersOn is whether it picks, and would rather not wake a server. Otherwise the buckets past top stay empty.
	prefersOn bool
	top       int32
	buckets   []bucket
}

// bucket is a set of servers, with counts by which its nth member is found in few steps.
type bucket struct {
	servers kernel.Set
	counts  []int32 // of the members in each section of sectionSize servers
	count   int
}

const (
	sectionBlocks = 16
	sectionSize   = sectionBlocks * kernel.Block
	mostBuckets   = 1024 // each takes a bit for every server
	fewServers    = 2000 // up to which backfilling is quicker by looking at them all
)

func (x *freeIndex) reset(s *Simulator) {
	x.picks = choice.Rule(s.scheduler.Heuristic).TakesFullest() && s.dc.widestServer <= mostBuckets
	x.isOn = x.picks || (s.scheduler.Queue == EASY && len(s.dc.typeOf) > fewServers)
	x.top = min(s.dc.widestServer, mostBuckets)
	x.prefersOn = x.picks && s.scheduler.Sleep.Enabled && !s.scheduler.Sleep.WakeAny
	if !x.isOn {
		return
	}
	servers := len(s.dc.typeOf)
	x.buckets = kernel.Unshared(x.buckets, int(2*x.top+1))
	for i := range x.buckets {
		b := &x.buckets[i]
		b.servers = kernel.Unshared(b.servers, kernel.Blocks(servers))
		b.counts, b.count = kernel.Unshared(b.counts, servers/sectionSize+1), 0
		clear(b.servers)
		clear(b.counts)
	}
	for server := range servers {
		x.buckets[min(s.free[server], x.top)].add(kernel.GroupOf(server))
	}
}

// move follows a change in the free processors of servers, which leaves them on. The full ones are in no bucket.
func (x *freeIndex) move(g kernel.Group, from, to int32) {
	if from = min(from, x.top); from > 0 {
		x.buckets[from].remove(g)
		if x.prefersOn {
			x.buckets[x.top+from].remove(g)
		}
	}
	if to > 0 {
		x.buckets[min(to, x.top)].add(g)
	}
}

// noteShutdown follows idle servers that would now have to be woken.
func (x *freeIndex) noteShutdown(g kernel.Group, free int32) {
	if x.prefersOn {
		x.buckets[free].remove(g)
		x.buckets[x.top+free].add(g)
	}
}

// add takes servers that are not members.
func (b *bucket) add(g kernel.Group) {
	b.servers.AddGroup(g)
	b.counts[uint(g.Block)/sectionBlocks] += int32(g.Count())
	b.count += g.Count()
}

// remove drops those of some servers that are members.
func (b *bucket) remove(g kernel.Group) {
	count := g.In(b.servers).Count()
	b.servers.RemoveGroup(g)
	b.counts[uint(g.Block)/sectionBlocks] -= int32(count)
	b.count -= count
}

func (b *bucket) section(section int) kernel.Set {
	return b.servers[section*sectionBlocks : min((section+1)*sectionBlocks, len(b.servers))]
}

// groups yields the members in ascending order. Those that it has yielded may be removed.
func (b *bucket) groups(yield func(kernel.Group) bool) {
	for section, count := range b.counts {
		if count == 0 {
			continue
		}
		for block, mask := range b.section(section) {
			if mask != 0 && !yield(kernel.Group{Block: section*sectionBlocks + block, Mask: mask}) {
				return
			}
		}
	}
}

// nth returns the server that has n others before it.
func (b *bucket) nth(n int) int {
	section := 0
	for ; n >= int(b.counts[section]); section++ {
		n -= int(b.counts[section])
	}
	return section*sectionSize + kernel.Nth(b.section(section), n)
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
		for g := range b.groups {
			for server := range g.All {
				open = append(open, int32(server))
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
func (s *Simulator) takeFullest(o *offer) int {
	bucketOf := func(server int32) int32 {
		if s.byFree.prefersOn && !s.power.on.Has(int(server)) {
			return s.byFree.top + s.free[server]
		}
		return s.free[server]
	}
	if o.tied == 0 {
		if !o.isSorted {
			slices.SortFunc(o.servers, func(i, j int32) int { return int(cmp.Or(bucketOf(i)-bucketOf(j), i-j)) })
		}
		for o.tied < len(o.servers) && bucketOf(o.servers[o.tied]) == bucketOf(o.servers[0]) {
			o.tied++
		}
	}
	at := s.chooser.Draw(o.tied)
	server := o.servers[at]
	copy(o.servers[1:], o.servers[:at])
	o.servers, o.tied = o.servers[1:], o.tied-1
	return int(server)
}
