package sim

import "iter"

// noShare ends a list of shares.
const noShare = -1

// share is what a job holds on one server. The shares of a job form a list.
type share struct {
	powerW     float64
	server     int32
	processors int32
	next       int32
	drawing    bool // whether powerW is part of the room's heat now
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
