package report

import (
	"crypto/sha256"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/chart"
	"github.com/heatsweep/heatsweep/output/table"
)

const mostRooms = 6

// roomSection draws where the heat ends up, and where it is made.
func (g *grid) roomSection(all []output.Layout) draft {
	layouts := filtered(all, func(l output.Layout) bool { return g.hasLayout(l) && !math.IsNaN(l.Slots[0].RiseC) })
	if len(layouts) == 0 {
		return draft{}
	}
	// An axis such as the workload's length repeats a layout without changing it.
	different, repeats := distinctLayouts(layouts)
	shown, omitted := spreadSaying(different, mostRooms, "layouts")
	if len(different) < len(layouts) {
		omitted += " Where several settings give a placement the same layout, only the first is drawn."
	}
	rise := chart.Figure{ID: "room", Title: "Heat map of the room.",
		Caption: "Each inlet's temperature above the supply air, with every server at its reference power. " +
			"The hottest inlet sets the supply temperature." + omitted}
	power := chart.Figure{ID: "room-power", Title: "Placement.",
		Caption: "The reference power of the server in each slot. An empty slot is blank." + omitted}
	for _, layout := range shown {
		title := either(repeats[layout.Placement] > 1, g.layoutLabel(layout), layout.Placement)
		rise.Panels = append(rise.Panels, chart.Racks(title,
			chart.Axis{Label: "Inlet rise", Unit: "°C", Shared: true}, mapped(layout.Slots, riseCell)))
		power.Panels = append(power.Panels, chart.Racks(title,
			chart.Axis{Label: "Reference power", Unit: "W", Shared: true}, mapped(layout.Slots, powerCell)))
	}
	return draft{title: "The room", figures: []chart.Figure{rise, power}}
}

func (g *grid) layoutLabel(layout output.Layout) string {
	parts := []string{layout.Placement}
	for _, a := range g.varying() {
		name := g.axes[a].name
		if value, ok := layout.Axes[name]; ok && name == "heuristic" {
			parts = append(parts, value.String())
		} else if ok {
			parts = append(parts, name+" "+shortened(value.String(), g.axes[a].digits))
		}
	}
	return strings.Join(parts, ", ")
}

// hasLayout reports whether a layout's values are among those that are reported.
func (g *grid) hasLayout(layout output.Layout) bool {
	for a, axis := range g.axes {
		value := layout.Axes[axis.name]
		if a == placementAxis {
			value = table.Text(layout.Placement)
		}
		isReported := slices.ContainsFunc(axis.values, func(c code) bool { return axis.byCode[c] == value })
		if !isReported && !value.IsNull() && !axis.isOfScenarios() {
			return false
		}
	}
	return true
}

// distinctLayouts drops the repeats of a placement, and counts what is left of each.
func distinctLayouts(layouts []output.Layout) (different []output.Layout, counts map[string]int) {
	counts = map[string]int{}
	seen := map[[sha256.Size]byte]bool{}
	for _, layout := range layouts {
		if hash := sha256.Sum256(fmt.Append(nil, layout.Placement, layout.Slots)); !seen[hash] {
			seen[hash] = true
			different = append(different, layout)
			counts[layout.Placement]++
		}
	}
	return different, counts
}

func riseCell(s output.Slot) chart.Cell { return slotCell(s, s.RiseC, 1) }

func powerCell(s output.Slot) chart.Cell {
	return slotCell(s, either(s.ServerType == "", math.NaN(), s.ReferencePowerW), 0)
}

func slotCell(s output.Slot, value float64, decimals int) chart.Cell {
	text := either(math.IsNaN(value), "", strconv.FormatFloat(value, 'f', decimals, 64))
	return chart.Cell{Block: s.Row, Column: s.Rack, Row: s.Level, Value: value, Text: text}
}
