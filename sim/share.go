package sim

import (
	"iter"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// noShare ends a list of shares.
const noShare = -1

// share is what a job holds on one server or, with no heat model, on a group of whole servers of one type.
// The shares of a job form a list, from its last pick to its first.
type share struct {
	powerW     float64 // on all its servers
	mask       uint64  // of those, in the block of the next
	server     int32
	processors int32 // on each
	next       int32
	drawing    bool // whether powerW is part of the room's heat now
}

func (s *share) group() kernel.Group {
	return kernel.Group{Block: kernel.GroupOf(int(s.server)).Block, Mask: s.mask}
}

// sharePool stores shares, and reuses those of jobs that have completed.
type sharePool struct {
	shares []share
	unused int32 // a list
}

func (p *sharePool) reset() { p.shares, p.unused = p.shares[:0], noShare }

// at returns a share. The pointer is valid until the next add.
func (p *sharePool) at(id int32) *share { return &p.shares[id] }

// of yields a job's shares, given the first.
func (p *sharePool) of(first int32) iter.Seq[*share] {
	return func(yield func(*share) bool) {
		for id := first; id != noShare; id = p.shares[id].next {
			if !yield(&p.shares[id]) {
				return
			}
		}
	}
}

// serversOf yields the servers of a job's shares, given the first.
func (p *sharePool) serversOf(first int32) iter.Seq[int] {
	return func(yield func(int) bool) {
		for share := range p.of(first) {
			for server := range share.group().All {
				if !yield(server) {
					return
				}
			}
		}
	}
}

// add returns a share to be filled in.
func (p *sharePool) add() (id int32, _ *share) {
	if p.unused == noShare {
		p.shares, p.unused = append(p.shares, share{next: noShare}), int32(len(p.shares))
	}
	id = p.unused
	added := &p.shares[id]
	p.unused = added.next
	return id, added
}

// release frees a whole list.
func (p *sharePool) release(first, last int32) { p.shares[last].next, p.unused = p.unused, first }
