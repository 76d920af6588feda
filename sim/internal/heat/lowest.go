package heat

import (
	"math"
	"math/bits"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// lowest is the candidates that have the least peak.
type lowest struct {
	servers      kernel.Set
	count        int
	peakC, nextC float64 // theirs, and a bound below those of all others
	runnerUp     int     // a server that is likely to have a low peak next time
	tied         []int   // scratch space
}

// HasShortCuts reports whether the room is large, and heat only ever warms its inlets.
func (r *Room) HasShortCuts() bool { return r.watched.hasShortCuts() }

// PeakBounds returns two rises between which all that [Room.Peaks] gives lie, in a room with short cuts.
func (r *Room) PeakBounds(draw *Draw, width float64) (floorC, ceilingC float64) {
	floorC = r.PeakC()
	return floorC, floorC + float64(draw.gainC*width)
}

// KeepLowest leaves those candidates for which [Room.Peaks] would give the least.
// It returns their number, their peak, and a bound below the peaks of the others.
// The room must have short cuts.
//
// Between the picks of one job peaks only rise, so an old one is a bound from
// below, and most need never be worked out again.
func (r *Room) KeepLowest(draw *Draw, width float64, candidates kernel.Set) (count int, peakC, nextC float64) {
	const fewTied = 16 // are quicker to work out one by one than the rows of the hot inlets
	p, floorC := &r.peaks, r.PeakC()
	l := &p.lowest
	switch {
	case !p.follows(draw, width, candidates):
		p.update(&r.watched, draw, width, floorC, candidates)
		p.findLowest(r.watched.rows.stride)
	case l.count > fewTied && l.peakC == floorC && p.keepAtFloor(&r.watched, candidates):
	default:
		p.searchLowest(&r.watched, floorC, candidates)
	}
	p.allExact = false
	copy(p.among, candidates)
	copy(candidates, l.servers)
	return l.count, l.peakC, l.nextC
}

// findLowest reads the lowest off peaks that are all up to date.
func (p *peaks) findLowest(servers int) {
	l, valuesC := &p.lowest, p.valuesC[:servers]
	l.peakC, _ = p.among.Extremes(valuesC)
	l.nextC, l.count = math.Inf(1), 0
	for block, mask := range p.among {
		part := kernel.Part(valuesC, block)
		l.servers[block] = kernel.Within(part, mask, l.peakC, 0)
		l.count += bits.OnesCount64(l.servers[block])
		if othersC, _ := kernel.Extremes(part, mask&^l.servers[block]); othersC < l.nextC {
			l.nextC = othersC
		}
	}
}

// keepAtFloor drops those of the lowest that would now raise the room's peak, and reports whether any are left.
func (p *peaks) keepAtFloor(watched *inlets, candidates kernel.Set) bool {
	l, valuesC := &p.lowest, p.valuesC[:watched.rows.stride]
	changed := p.raise(watched, l.peakC)
	for block := changed.From / kernel.Block; block < min(kernel.Blocks(changed.To), len(l.servers)); block++ {
		kept := kernel.Within(kernel.Part(valuesC, block), l.servers[block], l.peakC, 0)
		for dropped := l.servers[block] &^ kept; dropped != 0; dropped &= dropped - 1 {
			l.nextC = min(l.nextC, valuesC[block*kernel.Block+bits.TrailingZeros64(dropped)])
		}
		l.servers[block] = kept
	}
	l.count = l.servers.Intersect(candidates)
	return l.count > 0
}

// searchLowest works out the peak of each candidate whose old peak is about as low as the best so far.
func (p *peaks) searchLowest(watched *inlets, floorC float64, candidates kernel.Set) {
	const marginC = 1e-5 // by which those that are passed over are known to be higher
	l, valuesC := &p.lowest, p.valuesC[:watched.rows.stride]
	best := l.runnerUp
	if best >= len(candidates)*kernel.Block || !candidates.Has(best) {
		best = candidates.First()
	}
	leastC, nextC, tied := p.refresh(watched, best, floorC), math.Inf(1), l.tied[:0]
	for block, mask := range candidates {
		for mask = kernel.Within(kernel.Part(valuesC, block), mask, leastC, marginC); mask != 0; mask &= mask - 1 {
			server := block*kernel.Block + bits.TrailingZeros64(mask)
			switch peakC := p.refresh(watched, server, floorC); {
			case peakC > nextC:
			case peakC > leastC:
				nextC, l.runnerUp = peakC, server
			case peakC == leastC:
				tied = append(tied, server)
			default:
				leastC, nextC, best, l.runnerUp, tied = peakC, leastC, server, best, append(tied[:0], server)
			}
		}
	}
	clear(l.servers)
	for _, server := range tied {
		l.servers.Add(server)
	}
	l.peakC, l.nextC, l.count, p.warmed = leastC, min(nextC, leastC+marginC), len(tied), kernel.Nowhere
}

// refresh works out one server's peak from its column.
func (p *peaks) refresh(watched *inlets, server int, floorC float64) float64 {
	column, reach := watched.columns.band(server)
	p.valuesC[server] = kernel.MaxAfter(watched.risesC[reach.From:], column, p.powerW[server], floorC)
	return p.valuesC[server]
}
