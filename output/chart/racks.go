package chart

import "strconv"

// Racks returns a heat map of a room's slots. A cell's Block is its row of
// racks, its Column the rack, and its Row the level, with 0 at the top.
func Racks(title string, colour Axis, slots []Cell) HeatMap {
	h := HeatMap{Title: title, X: Axis{Label: "Rack"}, Y: Axis{Label: "Level (0 is the top)"}, Colour: colour, Cells: slots}
	for _, slot := range slots {
		for len(h.Blocks) <= slot.Block {
			h.Blocks = append(h.Blocks, "Row "+strconv.Itoa(len(h.Blocks)))
		}
	}
	return h
}
