package heat

import "github.com/heatsweep/heatsweep/sim/internal/kernel"

// peaks is the room's peak rise with a job on each server, as it was last asked for.
//
// In a room with short cuts, the picks of a job that spans servers change few of them. So
// they are only brought up to date, as long as the job is the same, no inlet has
// cooled and no server is new among the candidates.
type peaks struct {
	valuesC   []float64 // by server, padded, and with a tile to spare
	hotInlets kernel.Set

	draw          *Draw // or nil, to start afresh
	strips        [][]kernel.Strip
	width, floorC float64
	powerW        []float64 // of the job; as long as valuesC
	among         kernel.Set
	leastC        []float64   // by block, a bound below the values of the candidates
	warmed        kernel.Span // the inlets that have changed since
	allExact      bool        // or else only bounds from below, but for the lowest
	lowest        lowest
}

func (p *peaks) reset(m *Matrix) {
	servers, blocks := m.rows.stride+kernel.Tile, kernel.Blocks(m.rows.length)
	p.valuesC, p.powerW = kernel.Unshared(p.valuesC, servers), kernel.Unshared(p.powerW, servers)
	clear(p.powerW)
	p.among, p.leastC = kernel.Unshared(p.among, blocks), kernel.Unshared(p.leastC, blocks)
	p.lowest.servers, p.lowest.tied = kernel.Unshared(p.lowest.servers, blocks), kernel.Unshared(p.lowest.tied, servers)
	p.hotInlets, p.draw = kernel.Unshared(p.hotInlets, kernel.Blocks(m.Inlets())), nil
}

func (p *peaks) forget() { p.draw = nil }

// note takes account of a change of power that reaches some inlets.
func (p *peaks) note(inlets kernel.Span, watts float64) {
	p.warmed.Widen(inlets)
	if watts < 0 {
		p.forget()
	}
}

// Peaks returns the room's peak rise if a server ran a job of a width, as a padded
// vector that is valid for the candidates until the next call. For those outside
// the span, it is what the last call gave. Spans says whether the job will have more picks.
//
// Most inlets cannot become the peak wherever the job goes, and are passed
// over. Rounding is monotonic, so that changes no bit of the result.
func (r *Room) Peaks(draw *Draw, width float64, candidates kernel.Set, spans bool) (peaksC []float64, changed kernel.Span) {
	p, watched := &r.peaks, &r.watched
	rows := &watched.rows
	floorC := r.PeakC() + float64(draw.dropC*width) // no peak can end up below this
	switch peaksC = p.valuesC[:rows.stride]; {
	case watched.isNone:
		return watched.risesC, kernel.Span{}
	case watched.hasShortCuts() && (spans || watched.isHuge()):
		return peaksC, p.update(watched, draw, width, floorC, candidates)
	case len(p.hotInlets) == 1:
		p.hotInlets[0] = kernel.Reaching(watched.risesC, draw.gainsC, width, floorC)
	default:
		for block := range p.hotInlets {
			p.hotInlets[block] = watched.hot(block, draw, width, floorC)
		}
	}
	p.forget()
	kernel.HighestRises(peaksC, draw.BusyW, width, floorC, rows.values, rows.stride, watched.risesC, p.hotInlets)
	return peaksC, kernel.Span{To: rows.stride}
}

// hot returns the mask of a block's inlets that a job could warm to floorC.
func (i *inlets) hot(block int, draw *Draw, width, floorC float64) uint64 {
	return kernel.Reaching(kernel.Part(i.risesC, block), kernel.Part(draw.gainsC, block), width, floorC)
}

// update brings the peaks of all candidates up to date in a room with short cuts.
func (p *peaks) update(watched *inlets, draw *Draw, width, floorC float64, candidates kernel.Set) (changed kernel.Span) {
	servers := watched.rows.stride
	changed = kernel.Nowhere
	if !p.follows(draw, width, candidates) || !p.allExact {
		p.draw, p.strips, p.width, p.floorC, p.allExact = draw, draw.strips(), width, floorC, true
		p.warmed, changed = kernel.Span{To: watched.Inlets()}, kernel.Span{To: servers}
		kernel.Fill(p.valuesC, floorC)
		kernel.Fill(p.leastC, floorC)
		kernel.Combine(p.powerW[:servers], draw.BusyW, []float64{width}, kernel.Multiply)
	}
	copy(p.among, candidates)
	p.lowest.count = 0
	changed.Widen(p.raise(watched, floorC))
	if floorC > p.floorC {
		changed.Widen(p.liftTo(floorC, servers))
	}
	changed.To = min(changed.To, servers)
	return changed
}

// follows reports whether the peaks that are asked for can only have risen from those at hand.
func (p *peaks) follows(draw *Draw, width float64, candidates kernel.Set) bool {
	return draw == p.draw && width == p.width && candidates.Within(p.among)
}

// raise lifts the peaks to what each hot inlet that has warmed gives.
func (p *peaks) raise(watched *inlets, floorC float64) (changed kernel.Span) {
	changed = kernel.Nowhere
	for block := p.warmed.From / kernel.Block; block < kernel.Blocks(p.warmed.To); block++ {
		hot := watched.hot(block, p.draw, p.width, floorC) & p.warmed.Mask(block)
		for _, strips := range p.strips {
			from, to := kernel.Raise(p.valuesC, p.powerW, watched.rows.values,
				kernel.Part(watched.risesC, block), kernel.Part(strips, block), hot, p.width, floorC)
			changed.Widen(kernel.Span{From: from, To: to})
		}
	}
	p.warmed = kernel.Nowhere
	return changed
}

// liftTo raises the floor, in the blocks that have a candidate below it.
func (p *peaks) liftTo(floorC float64, servers int) (changed kernel.Span) {
	p.floorC, changed = floorC, kernel.Nowhere
	for block, mask := range p.among {
		if p.leastC[block] >= floorC || mask == 0 {
			continue
		}
		valuesC := kernel.Part(p.valuesC[:servers], block)
		if p.leastC[block], _ = kernel.Extremes(valuesC, mask); p.leastC[block] < floorC {
			kernel.Combine(valuesC, valuesC, []float64{floorC}, kernel.Greatest)
			changed.Widen(kernel.Span{From: block * kernel.Block, To: (block + 1) * kernel.Block})
		}
	}
	return changed
}
