package output

import (
	"errors"
	"slices"

	"github.com/heatsweep/heatsweep/output/table"
)

// Layout is one placement of the servers: a stretch of placements.parquet.
type Layout struct {
	Placement string
	// Axes holds, by name, the values of the axes that the layout belongs to,
	// without the null ones.
	Axes  map[string]table.Value
	Slots []Slot // by slot number
}

// Slot is one position in the room, with every server at its reference power.
type Slot struct {
	ServerType       string // empty for an empty slot
	ReferencePowerW  float64
	RiseC            float64 // NaN with no heat model
	Row, Rack, Level int     // level 0 is the top
}

func (f *Folder) readLayouts() error {
	var keyColumns []table.Column // those before the slot
	start := func(columns []table.Column) error {
		first := columnIndex(columns, slotField.Name)
		if first < 1 || len(columns) < first+len(slotFields) {
			return errors.New("its columns are not those of placements")
		}
		keyColumns = columns[:first]
		return nil
	}
	var lastKey []table.Value
	return f.read(placementsFile, start, func(row []table.Value) bool {
		key, cells := row[:len(keyColumns)], row[len(keyColumns):]
		if cells[0].Int() == 0 || !slices.Equal(key, lastKey) {
			lastKey = append(lastKey[:0], key...)
			f.Layouts = append(f.Layouts, newLayout(keyColumns, key))
		}
		layout := &f.Layouts[len(f.Layouts)-1]
		layout.Slots = append(layout.Slots, Slot{
			ServerType: cells[1].Text(), ReferencePowerW: cells[2].Float(), RiseC: cells[3].Float(),
			Row: int(cells[4].Int()), Rack: int(cells[5].Int()), Level: int(cells[6].Int()),
		})
		return true
	})
}

func newLayout(columns []table.Column, key []table.Value) Layout {
	layout := Layout{Placement: key[0].Text(), Axes: map[string]table.Value{}}
	for i := 1; i < len(key); i++ {
		if !key[i].IsNull() {
			layout.Axes[columns[i].Name] = key[i]
		}
	}
	return layout
}
