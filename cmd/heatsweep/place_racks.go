package main

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output/chart"
	"github.com/heatsweep/heatsweep/sweep"
)

// typeMarks gives each type of server a letter, from A for the most powerful, and a line that explains them.
func typeMarks(slots []sweep.Slot) (marks map[string]string, legend string) {
	const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
	powerW := map[string]float64{}
	for _, slot := range slots {
		if slot.ServerType != nil {
			powerW[*slot.ServerType] = slot.ReferencePowerW
		}
	}
	marks = map[string]string{}
	var entries []string
	byFallingPower := func(a, b string) int { return cmp.Or(cmp.Compare(powerW[b], powerW[a]), cmp.Compare(a, b)) }
	for i, name := range slices.SortedFunc(maps.Keys(powerW), byFallingPower) {
		marks[name] = "?"
		if i < len(letters) {
			marks[name] = letters[i : i+1]
			entries = append(entries, fmt.Sprintf("%s = %s (%.0f W)", marks[name], name, powerW[name]))
		}
	}
	return marks, strings.Join(entries, ", ")
}

func markOf(slot sweep.Slot, marks map[string]string) string {
	if slot.ServerType == nil {
		return "."
	}
	return marks[*slot.ServerType]
}

// printRacks draws the racks before and after, side by side.
func printRacks(out io.Writer, advice *sweep.Advice) {
	const mostSlots, mostRacks, mostSpacedRacks = 600, 20, 17
	rows, racks, height := 0, 0, 0
	for _, slot := range advice.Assignment {
		rows, racks, height = max(rows, slot.Row+1), max(racks, slot.Rack+1), max(height, slot.Level+1)
	}
	if len(advice.Assignment) > mostSlots || racks > mostRacks {
		fmt.Fprintln(out, "The room is too large to draw here; use --picture or --out.")
		return
	}
	marks, legend := typeMarks(advice.Assignment)
	var cells [2][]string
	for side, slots := range [][]sweep.Slot{advice.Before.Assignment, advice.Assignment} {
		cells[side] = slices.Repeat([]string{" "}, rows*height*racks)
		for _, slot := range slots {
			cells[side][(slot.Row*height+slot.Level)*racks+slot.Rack] = markOf(slot, marks)
		}
	}
	between := " "
	if racks > mostSpacedRacks {
		between = ""
	}
	drawn := [][]string{{"", "before", "", "after"}}
	for line := range rows * height {
		name := ""
		if line%height == 0 && line > 0 {
			drawn = append(drawn, make([]string, len(drawn[0])))
		}
		if line%height == 0 {
			name = fmt.Sprint("row ", line/height)
		}
		side := func(i int) string { return strings.Join(cells[i][line*racks:][:racks], between) }
		drawn = append(drawn, []string{name, side(0), "", side(1)})
	}
	printTable(out, drawn)
	fmt.Fprintln(out)
	printList(out, "Each column is a rack.", strings.Split(legend+".", ", "))
}

func racksFigure(advice *sweep.Advice) chart.Figure {
	marks, legend := typeMarks(advice.Assignment)
	figure := chart.Figure{ID: "racks", Columns: 2, Note: legend + ". Room: " + advice.Room + "."}
	rise := chart.Axis{Label: "Inlet rise", Unit: "°C", Shared: true}
	for side, a := range []sweep.Arrangement{advice.Before, advice.Arrangement} {
		cells := make([]chart.Cell, len(a.Assignment))
		for i, slot := range a.Assignment {
			cells[i] = chart.Cell{Block: slot.Row, Column: slot.Rack, Row: slot.Level, Value: math.NaN()}
			if slot.Server != nil {
				cells[i].Value, cells[i].Text = slot.RiseC, fmt.Sprintf("%d %s", slot.Slot, markOf(slot, marks))
			}
		}
		title := fmt.Sprintf("%s: peak %.2f °C", []string{"Before", "After"}[side], a.MaxRiseC)
		figure.Panels = append(figure.Panels, chart.Racks(title, rise, cells))
	}
	return figure
}
