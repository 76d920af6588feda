package heat

import (
	"math"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// Peaks sets peaksC[j], for each server j of the set, to the room's peak rise
// if that server drew busyW[j] × width more. No busyW may exceed mostBusyW.
//
// Most inlets cannot become the peak wherever the job goes, and are passed
// over. Rounding is monotonic, so that changes no bit of the result.
func (r *Room) Peaks(peaksC []float64, servers kernel.Set, busyW []float64, mostBusyW, width float64) {
	m := r.matrix
	mostW := float64(mostBusyW * width)
	floorC := r.PeakC + float64(m.least*mostW) // no peak can end up below this
	for block := range r.hotInlets {
		r.hotInlets[block] = kernel.Reaching(kernel.Part(r.RisesC, block), kernel.Part(m.rowMax, block), mostW, floorC)
	}
	for block, mask := range servers {
		if mask == 0 {
			continue
		}
		peaks := kernel.Part(peaksC, block)
		for j := range peaks {
			peaks[j] = floorC
		}
		reach := r.idle.blockReach[block]
		for inlets := reach.from; inlets < reach.to; inlets++ {
			if hot := r.hotInlets[inlets]; hot != 0 {
				tile := m.rows[(inlets*m.stride+block)*kernel.Block:]
				kernel.RaisePeaks(peaks, kernel.Part(busyW, block), width, tile, m.stride, kernel.Part(r.RisesC, inlets), hot)
			}
		}
	}
}

// blockReach returns, for each block of sources, the blocks of inlets that
// Peaks must look at. An inlet out of a source's reach stays at or below the
// present peak, so it matters only if a negative entry can lower that peak.
func (m *Matrix) blockReach() []span {
	blocks := make([]span, len(kernel.NewSet(m.size)))
	for block := range blocks {
		if m.least < 0 {
			blocks[block] = span{0, len(blocks)}
			continue
		}
		from, to := math.MaxInt, 0
		for _, reach := range kernel.Part(m.reach, block) {
			from, to = min(from, reach.from), max(to, reach.to)
		}
		blocks[block] = span{from / kernel.Block, (to + kernel.Block - 1) / kernel.Block}
	}
	return blocks
}
