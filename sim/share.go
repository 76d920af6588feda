package sim

// noShare ends a list of shares.
const noShare = -1

// share is what a running job holds on one server. The shares of a job form a list.
type share struct {
	powerW     float64
	server     int32
	processors int32
	next       int32
}

// sharePool stores shares, and reuses those of jobs that have completed.
type sharePool struct {
	shares []share
	unused int32 // a list
}

func (p *sharePool) reset() { p.shares, p.unused = p.shares[:0], noShare }

// at returns a share. The pointer is valid until the next add.
func (p *sharePool) at(id int32) *share { return &p.shares[id] }

func (p *sharePool) add(s share) int32 {
	id := p.unused
	if id == noShare {
		p.shares = append(p.shares, s)
		return int32(len(p.shares) - 1)
	}
	p.unused, p.shares[id] = p.shares[id].next, s
	return id
}

// release frees a whole list.
func (p *sharePool) release(first int32) {
	last := first
	for p.shares[last].next != noShare {
		last = p.shares[last].next
	}
	p.shares[last].next, p.unused = p.unused, first
}
