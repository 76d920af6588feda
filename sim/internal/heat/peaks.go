package heat

import (
	"math"
	"math/bits"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// PeakWith returns the room's peak rise if a server drew so many more watts.
// It is the definition of what the rest of this file finds faster.
func (r *Room) PeakWith(server int, watts float64) float64 {
	r.settle()
	i, peakC := &r.watched, math.Inf(-1)
	if r.all.Matrix != nil {
		i = &r.all
	}
	for inlet, coupling := range i.Column(server) {
		peakC = max(peakC, i.risesC[inlet]+float64(coupling*watts))
	}
	return peakC
}

// PaysToSearch reports whether [Room.KeepLeastPeak] is quicker than [Room.Peaks], for a job that spans servers or not.
func (r *Room) PaysToSearch(spans bool) bool {
	return r.watched.isLarge() && (spans || !r.watched.warmsFew())
}

func (m *Matrix) isLarge() bool { return m.rows.length > 2*kernel.Block && !m.isNone }

// PeakBounds returns two rises, the floor and the ceiling, between which the peak lies wherever a job of a width goes.
func (r *Room) PeakBounds(draw *Draw, width float64) (floorC, ceilingC float64) {
	peakC := r.PeakC()
	return peakC + float64(draw.dropC*width), peakC + float64(draw.gainC*width)
}

// Peaks returns [Room.PeakWith] for a job of a width on each server, as a padded vector that is valid until
// the room changes.
//
// Most inlets cannot become the peak wherever the job goes, and are passed
// over. Rounding is monotonic, so that changes no bit of the result.
func (r *Room) Peaks(draw *Draw, width float64) []float64 {
	b, watched := &r.bounds, &r.watched
	floorC := r.PeakC() + float64(draw.dropC*width)
	peaksC := b.peaksC[:watched.rows.stride]
	switch {
	case r.isNone:
		return watched.risesC
	case watched.isLarge():
		if b.start(draw, width) {
			kernel.Fill(peaksC, floorC)
		} else if floorC != b.floorC {
			kernel.Combine(peaksC, peaksC, []float64{floorC}, kernel.Greatest)
		}
		b.floorC = floorC
		b.readHotRows(floorC)
		return peaksC
	case len(b.inlets) == 1:
		b.inlets[0] = kernel.Reaching(watched.risesC, draw.gainsC, width, floorC)
	default:
		b.inlets[0], b.inlets[1] = watched.hot(0, draw, width, floorC), watched.hot(1, draw, width, floorC)
	}
	kernel.HighestRises(peaksC, draw.BusyW, width, floorC, watched.rows.values, len(peaksC), watched.risesC, b.inlets)
	return peaksC
}

// hot returns the mask of a block's inlets that a job could warm to floorC.
func (i *inlets) hot(block int, draw *Draw, width, floorC float64) uint64 {
	return kernel.Reaching(kernel.Part(i.risesC, block), kernel.Part(draw.gainsC, block), width, floorC)
}

// KeepLeastPeak leaves those candidates for which [Room.Peaks] would give the least, in a large room.
// It returns their number, their peak, and a bound below the peaks of the others.
//
// The peak of any candidate rules out all whose bound is above it, so only the best few need their column.
func (r *Room) KeepLeastPeak(draw *Draw, width float64, candidates kernel.Set) (count int, leastC, nextC float64) {
	b := &r.bounds
	floorC, _ := r.PeakBounds(draw, width)
	if b.start(draw, width) {
		b.renew(candidates, r.PeakC())
	} else if !candidates.Has(b.guess) {
		b.guess = candidates.Last()
	}
	leastC = b.readColumn(b.guess, floorC)
	if leastC > floorC || b.count <= fewTied {
		leastC, nextC = b.search(candidates, leastC, floorC)
		if leastC > floorC || len(b.tied) <= fewTied {
			clear(candidates)
			for _, server := range b.tied {
				candidates.Add(server)
			}
			b.count = len(b.tied)
			return b.count, leastC, nextC
		}
	}
	// Many leave the peak as it is, often hundreds. Rows settle them all at once.
	b.findAtFloor(floorC)
	b.count = candidates.Intersect(b.atLevel)
	b.guess = candidates.Last()
	return b.count, floorC, b.aboveC
}

// fewTied is how many servers with a peak at the floor are quicker to find by their columns than by rows.
const fewTied = 16

// search lists in b.tied the candidates of the least peak, given that of the guess, and returns it with a
// bound below the peaks of the others. It gives up once more than a few are at floorC.
func (b *bounds) search(candidates kernel.Set, guessC, floorC float64) (leastC, nextC float64) {
	const marginC = 1e-5 // by which those that are passed over are known to be higher
	peaksC, risesC, guess := b.peaksC[:b.watched.rows.stride], b.watched.risesC, b.guess
	witnesses, couplings, powerW := b.witnesses[:len(peaksC)], b.couplings[:len(peaksC)], b.powerW[:len(peaksC)]
	leastC, nextC, b.tied = guessC, math.Inf(1), append(b.tied[:0], guess)
	for block, mask := range candidates {
		if mask == 0 {
			continue
		}
		for mask = kernel.Within(kernel.Part(peaksC, block), mask, leastC, marginC); mask != 0; mask &= mask - 1 {
			server := block*kernel.Block + bits.TrailingZeros64(mask)
			if server == guess || peaksC[server]-leastC > marginC { // the least may have fallen meanwhile
				continue
			}
			if boundC := risesC[witnesses[server]] + float64(couplings[server]*powerW[server]); boundC-leastC > marginC {
				peaksC[server] = boundC
				continue
			}
			switch peakC := b.readColumn(server, floorC); {
			case peakC < leastC:
				leastC, nextC, b.guess, b.tied = peakC, leastC, b.tied[0], append(b.tied[:0], server)
			case peakC == leastC:
				b.tied = append(b.tied, server)
				if len(b.tied) > fewTied && leastC == floorC {
					return leastC, nextC
				}
			case peakC < nextC:
				nextC, b.guess = peakC, server
			}
		}
	}
	return leastC, min(nextC, leastC+marginC)
}
