package kernel

import "math/bits"

const (
	// Tile is the number of consecutive servers that [Raise] reads or skips together.
	Tile = 16
	// StripTiles is the number of tiles in a [Strip].
	StripTiles = 16
)

// Strip is consecutive entries of one inlet's row of the heat matrix.
type Strip struct {
	GainsC [StripTiles]float64 // by tile, the most that one processor there adds to the inlet
	First  int                 // of its servers
	Row    int                 // where the row starts among all rows
}

// raise lifts peaks[j] to at least rises[k] + rows[strips[k].Row+j] × watts[j],
// for each inlet k in the mask, in those tiles of its strip where a job of the
// width can take it above the floor.
func raise(peaks, watts, rows, rises []float64, strips []Strip, inlets uint64, width, floor float64) {
	for ; inlets != 0; inlets &= inlets - 1 {
		k := bits.TrailingZeros64(inlets)
		strip, rise := &strips[k], rises[k]
		for tile, gainC := range &strip.GainsC {
			if !(rise+float64(gainC*width) > floor) {
				continue
			}
			first := strip.First + tile*Tile
			for j := first; j < first+Tile; j++ {
				if peak := rise + float64(rows[strip.Row+j]*watts[j]); peak > peaks[j] {
					peaks[j] = peak
				}
			}
		}
	}
}

// raiseRow lifts peaks[j] to at least rise + row[j] × watts[j]. The row may be the shortest, and exceed a Block.
func raiseRow(peaks, watts, row []float64, rise float64) {
	for j, coupling := range row {
		if peak := rise + float64(coupling*watts[j]); peak > peaks[j] {
			peaks[j] = peak
		}
	}
}

// atWitnesses sets each peaks[j] to rises[witnesses[j]] + couplings[j] × watts[j].
// The peaks may be the shortest, and exceed a Block.
func atWitnesses(peaks, watts, couplings, rises []float64, witnesses []int32) {
	for j := range peaks {
		peaks[j] = rises[witnesses[j]] + float64(couplings[j]*watts[j])
	}
}
