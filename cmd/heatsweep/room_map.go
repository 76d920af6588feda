package main

import (
	"fmt"
	"io"
	"slices"

	"github.com/heatsweep/heatsweep/output/chart"
	"github.com/heatsweep/heatsweep/sim/thermal"
	"github.com/heatsweep/heatsweep/sweep"
)

// printMap draws the matrix for a terminal, two characters to a cell.
func printMap(out io.Writer, room *sweep.RoomSummary) {
	const mostCells, shades = 25, " .:-=+*#%@"
	cellsKW, side := room.Coarse(mostCells)
	greatestKW, blocks := max(0, slices.Max(slices.Concat(cellsKW...))), ""
	if side > 1 {
		blocks = fmt.Sprintf(", as means of %d by %d slots", side, side)
	}
	fmt.Fprintf(out, "Inlets down, sources across%s; %q runs from 0 to %.3g K/W.\n", blocks, shades, greatestKW)
	for i, row := range cellsKW {
		fmt.Fprintf(out, "%4d |", i*side)
		for _, cellKW := range row {
			shade := 0
			if cellKW > 0 {
				shade = int(cellKW/greatestKW*float64(len(shades)-1) + 0.5)
			}
			fmt.Fprintf(out, "%c%[1]c", shades[shade])
		}
		fmt.Fprintln(out, "|")
	}
}

func roomFigure(room *sweep.RoomSummary) chart.Figure {
	const mostCells = 100
	cellsKW, side := room.Coarse(mostCells)
	unit := ""
	if side > 1 {
		unit = fmt.Sprintf("blocks of %d", side)
	}
	couplings := chart.HeatMap{
		Title: "Heat matrix", Colour: chart.Axis{Label: "Coupling", Unit: "K/W"},
		X: chart.Axis{Label: "Source slot", Unit: unit}, Y: chart.Axis{Label: "Inlet slot", Unit: unit},
	}
	for inlet, row := range cellsKW {
		for source, cellKW := range row {
			couplings.Cells = append(couplings.Cells, chart.Cell{Row: inlet, Column: source, Value: cellKW})
		}
	}
	inletsTitle := fmt.Sprintf("Inlets, with %.0f W in every slot", room.PowerW)
	return chart.Figure{ID: "room", Note: "Room: " + room.Room + ".", Columns: 1, Wide: true, Panels: []chart.Panel{
		couplings,
		slotPanel(inletsTitle, chart.Axis{Label: "Rise", Unit: "°C"}, room.RiseC, room.Layout),
		slotPanel("Sources", chart.Axis{Label: "Added to all inlets", Unit: "K/W"}, room.SourceKW, room.Layout),
	}}
}

// slotPanel draws a value for each slot: on the racks, if they are known.
func slotPanel(title string, quantity chart.Axis, values []float64, layout thermal.Layout) chart.Panel {
	if layout == (thermal.Layout{}) {
		var series chart.Series
		for slot, value := range values {
			series.Points = append(series.Points, chart.Point{X: float64(slot), Y: value})
		}
		quantity.Zero = true
		slots := chart.Axis{Label: "Slot", Whole: true}
		return chart.Plot{Title: title, X: slots, Y: quantity, Series: []chart.Series{series}}
	}
	cells := make([]chart.Cell, len(values))
	for slot, value := range values {
		row, rack, level := layout.Position(slot)
		cells[slot] = chart.Cell{Block: row, Column: rack, Row: level, Value: value, Text: fmt.Sprint("slot ", slot)}
	}
	return chart.Racks(title, quantity, cells)
}
