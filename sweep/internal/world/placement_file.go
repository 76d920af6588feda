package world

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/placement"
	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

var placementColumns = []sheet.Column{
	{Name: "slot", Required: true, Numeric: true},
	{Name: "server_type", Aliases: []string{"type"}},
	{Name: "server", Numeric: true},
}

// PlacementFile is a table of slots and their servers, which has every server once.
type PlacementFile struct {
	path     string
	hardware *spec.Hardware
	rows     []placementRow
}

type placementRow struct{ line, slot, server int }

// ReadPlacementFile reads a placement, and checks all that does not depend on the room.
func ReadPlacementFile(path string, hardware *spec.Hardware) (*PlacementFile, error) {
	rows, err := sheet.ReadAll(path, placementColumns)
	if err != nil {
		return nil, err
	}
	f := &PlacementFile{path: path, hardware: hardware}
	lastLine, slotLines, serverLines := rows[len(rows)-1].Line, map[int]int{}, make([]int, len(hardware.Servers))
	// Servers that are named go first, so that a row with only a type takes none of them.
	named := func(row sheet.Row) int { return min(len(row.Cells["server"]), 1) }
	slices.SortStableFunc(rows, func(a, b sheet.Row) int { return named(b) - named(a) })
	var found problems
	for _, row := range rows {
		slot, slotErr := index(row, "slot")
		server, serverErr := f.serverOf(row, serverLines)
		if slotErr == nil && slotLines[slot] != 0 {
			slotErr = fmt.Errorf("slot %d is also on line %d", slot, slotLines[slot])
		}
		found.add(f.at(row.Line, slotErr))
		found.add(f.at(row.Line, serverErr))
		slotLines[slot] = row.Line
		if server != placement.Empty {
			serverLines[server] = row.Line
		}
		f.rows = append(f.rows, placementRow{row.Line, slot, server})
	}
	if server := slices.Index(serverLines, 0); server >= 0 && len(found) == 0 {
		found.add(f.at(lastLine, fmt.Errorf("the file ends without server %d, of type %q; it must place all %d",
			server, f.typeName(server), len(serverLines))))
	}
	if len(found) > 0 {
		return nil, errors.Join(found...)
	}
	return f, nil
}

func (f *PlacementFile) at(line int, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s:%d: %w", f.path, line, err)
}

func (f *PlacementFile) typeName(server int) string {
	return f.hardware.Types[f.hardware.Servers[server]].Name
}

func index(row sheet.Row, column string) (int, error) {
	value, err := strconv.ParseFloat(row.Cells[column], 64)
	if err != nil || value < 0 || value > 1e9 || value != float64(int(value)) {
		return -1, fmt.Errorf("%s must be a whole number from 0, not %q", column, row.Cells[column])
	}
	return int(value), nil
}

// serverOf returns the server that a row names, or else the first of its type that has no line yet.
func (f *PlacementFile) serverOf(row sheet.Row, serverLines []int) (int, error) {
	typeName := row.Cells["server_type"]
	if row.Cells["server"] != "" {
		switch server, err := index(row, "server"); {
		case err != nil:
			return placement.Empty, err
		case server >= len(serverLines):
			return placement.Empty, fmt.Errorf("there is no server %d: they are 0 to %d", server, len(serverLines)-1)
		case serverLines[server] != 0:
			return placement.Empty, fmt.Errorf("server %d is also on line %d", server, serverLines[server])
		case typeName != "" && !strings.EqualFold(typeName, f.typeName(server)) &&
			typeName != output.SpreadsheetText(f.typeName(server)):
			return placement.Empty, fmt.Errorf("server %d is of type %q, not %q", server, f.typeName(server), typeName)
		default:
			return server, nil
		}
	}
	if typeName == "" {
		return placement.Empty, nil
	}
	typeIndex, err := f.hardware.TypeIndex(typeName)
	if err != nil {
		return placement.Empty, err
	}
	for server, t := range f.hardware.Servers {
		if t == typeIndex && serverLines[server] == 0 {
			return server, nil
		}
	}
	return placement.Empty, fmt.Errorf("every server of type %q has a slot already", typeName)
}

// Assignment returns the placement in a room, if it fits the room and its pins.
func (f *PlacementFile) Assignment(s *spec.Settings, slots int) (placement.Assignment, error) {
	assignment, lines := slices.Repeat(placement.Assignment{placement.Empty}, slots), map[int]int{}
	var found problems
	lastLine := 0
	for _, row := range f.rows {
		lines[row.slot], lastLine = row.line, max(lastLine, row.line)
		if row.slot < slots {
			assignment[row.slot] = row.server
		} else {
			found.add(f.at(row.line, fmt.Errorf("there is no slot %d: the room has 0 to %d", row.slot, slots-1)))
		}
	}
	for _, pin := range s.Placement.Pins {
		server := assignment[pin.Slot]
		if server == placement.Empty || !strings.EqualFold(f.typeName(server), strings.TrimSpace(pin.Type)) {
			found.add(f.at(cmp.Or(lines[pin.Slot], lastLine), fmt.Errorf(
				"placement.pins holds a server of type %q in slot %d, and this file does not", pin.Type, pin.Slot)))
		}
	}
	return assignment, errors.Join(found...)
}
