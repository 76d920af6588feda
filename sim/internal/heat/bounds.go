package heat

import (
	"math"
	"math/bits"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// bounds holds, for one job in a large room, a bound from below on the peak with the job on each server.
//
// What any one inlet would come to is such a bound, whatever the matrix's signs.
// So a row bounds every server, and a server's column makes its bound exact.
type bounds struct {
	watched *inlets
	draw    *Draw
	width   float64
	isValid bool // whether the bounds are still right for that job
	// By server, padded, and with a [kernel.Tile] to spare.
	peaksC, powerW []float64
	floorC         float64     // that all have been lifted to
	unread         kernel.Span // the inlets whose rows may still raise a bound

	// atLevel has the servers whose bound was at most levelC, and aboveC is the least bound above that.
	// raised covers the servers whose bounds have risen since.
	atLevel        kernel.Set
	levelC, aboveC float64
	raised         kernel.Span

	// These outlast the job, and bear on speed alone. A server's witness is the inlet that it
	// made the warmest when its column was last read.
	witnesses []int32   // by server, padded
	couplings []float64 // of each server with its witness
	depthC    float64   // below the peak, within which a few inlets are likely to be
	guess     int       // a server that is likely to have a low peak next time
	count     int       // how many had the least last time

	// Scratch space.
	inlets kernel.Set
	tied   []int
}

func (b *bounds) reset(watched *inlets) {
	servers, padded := watched.rows.length, watched.rows.stride+kernel.Tile
	b.watched, b.draw, b.isValid, b.guess = watched, nil, false, 0
	b.peaksC, b.powerW = kernel.Unshared(b.peaksC, padded), kernel.Unshared(b.powerW, padded)
	b.inlets = kernel.Unshared(b.inlets, kernel.Blocks(watched.Inlets()))
	if !watched.isLarge() {
		return
	}
	clear(b.powerW)
	b.atLevel, b.tied = kernel.Unshared(b.atLevel, kernel.Blocks(servers)), kernel.Unshared(b.tied, servers)
	b.depthC = 1e-3
	b.witnesses, b.couplings = kernel.Unshared(b.witnesses, padded), kernel.Unshared(b.couplings, padded)
	clear(b.witnesses)
	for server, reach := range watched.columns.reach {
		b.witnesses[server], b.couplings[server] = int32(reach.From), watched.Column(server)[reach.From]
	}
}

// warmsFew reports whether a server warms only a band of the inlets, and cools none.
func (m *Matrix) warmsFew() bool { return m.banded && !m.anyNegative }

// note takes account of a change in a server's power. Bounds hold until an inlet cools, and are worth keeping
// where a change warms few.
func (b *bounds) note(step *kernel.Step) {
	m := b.watched.Matrix
	b.unread.Widen(m.columns.reach[step.Server])
	if step.Watts < 0 || !m.warmsFew() {
		b.isValid = false
	}
}

// start makes the bounds those of a job, and reports whether they must be set anew.
func (b *bounds) start(draw *Draw, width float64) (isNew bool) {
	if draw != b.draw || width != b.width {
		b.draw, b.width, b.isValid = draw, width, false
		kernel.Combine(b.powerW[:len(draw.BusyW)], draw.BusyW, []float64{width}, kernel.Multiply)
	}
	if b.isValid {
		return false
	}
	b.isValid, b.floorC, b.levelC, b.unread = true, math.NaN(), math.NaN(), kernel.Span{To: b.watched.Inlets()}
	return true
}

// renew sets the bounds from the witnesses and the rows of the few warmest inlets, and guesses the candidate with the
// least. Those rows give about the room's peak, so they pass over the blocks whose candidates are above that already.
func (b *bounds) renew(candidates kernel.Set, peakC float64) {
	rows, risesC, low := &b.watched.rows, b.watched.risesC, b.atLevel
	peaksC := b.peaksC[:rows.stride]
	kernel.AtWitnesses(peaksC, b.powerW, b.couplings, risesC, b.witnesses)
	copy(low, candidates)
	kernel.KeepAtMost(peaksC, low, peakC)
	if low.Count() == 0 {
		copy(low, candidates)
	} else if !b.watched.warmsFew() {
		b.findWarmest(peakC)
		for run := range low.Runs {
			for inlet := range b.inlets.All {
				row := rows.values[inlet*rows.stride:][run.From:min(run.To, rows.stride)]
				kernel.RaiseRow(peaksC[run.From:], b.powerW[run.From:], row, risesC[inlet])
			}
		}
	}
	leastC, _ := kernel.Extremes(peaksC, low)
	kernel.KeepAtMost(peaksC, low, leastC)
	b.guess = low.First()
}

// findWarmest sets b.inlets to those within some depth of the peak, and steers that depth towards a few of them.
func (b *bounds) findWarmest(peakC float64) {
	const few = 10 // a scheduler that keeps the peak low leaves about so many level with it
	for block := range b.inlets {
		b.inlets[block] = b.watched.hot(block, b.draw, 0, peakC-b.depthC)
	}
	if b.inlets.Count() > few {
		b.depthC = max(b.depthC*0.7, 1e-9)
	} else {
		b.depthC = min(b.depthC*1.2, 1)
	}
}

// readHotRows makes exact the bound of every server whose peak is above floorC.
func (b *bounds) readHotRows(floorC float64) {
	watched := b.watched
	for block := b.unread.From / kernel.Block; block < kernel.Blocks(b.unread.To); block++ {
		hot := watched.hot(block, b.draw, b.width, floorC) & b.unread.Mask(block)
		if hot == 0 {
			continue
		}
		for _, strips := range b.draw.strips() {
			kernel.Raise(b.peaksC, b.powerW, watched.rows.values,
				kernel.Part(watched.risesC, block), kernel.Part(strips, block), hot, b.width, floorC)
		}
		for ; hot != 0; hot &= hot - 1 {
			b.raised.Widen(watched.rows.reach[block*kernel.Block+bits.TrailingZeros64(hot)])
		}
	}
	b.unread = kernel.Nowhere
}

// findAtFloor brings atLevel up to date for the servers that leave the peak at floorC.
func (b *bounds) findAtFloor(floorC float64) {
	servers := b.watched.rows.stride
	b.readHotRows(floorC)
	if floorC != b.levelC {
		b.levelC, b.aboveC, b.raised = floorC, math.Inf(1), kernel.Span{To: servers}
		for block := range b.atLevel {
			b.atLevel[block] = math.MaxUint64
		}
	}
	if from := b.raised.From / kernel.Block; !b.raised.IsEmpty() {
		peaksC := b.peaksC[from*kernel.Block : min(kernel.Blocks(b.raised.To)*kernel.Block, servers)]
		b.aboveC = min(b.aboveC, kernel.KeepAtMost(peaksC, b.atLevel[from:], floorC))
	}
	b.raised = kernel.Nowhere
}

// readColumn makes one server's bound exact, and returns it.
func (b *bounds) readColumn(server int, floorC float64) float64 {
	column, reach := b.watched.relevant(&b.watched.columns, server)
	risesC, powerW := b.watched.risesC[reach.From:reach.To], b.powerW[server]
	peakC := kernel.MaxAfter(risesC, column, powerW, floorC)
	for from := 0; peakC > floorC && peakC > b.peaksC[server]; from += kernel.Block { // until the new witness is found
		if mask := kernel.Reaching(kernel.Part(risesC[from:], 0), column[from:], powerW, peakC); mask != 0 {
			inlet := from + bits.TrailingZeros64(mask)
			b.witnesses[server], b.couplings[server] = int32(reach.From+inlet), column[inlet]
			break
		}
	}
	b.peaksC[server] = peakC
	return peakC
}
