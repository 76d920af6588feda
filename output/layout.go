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

func (f *Folder) readLayouts(r *table.Reader) error {
	columns := r.Columns()
	first := columnIndex(columns, slotField.Name)
	if first < 1 || len(columns) < first+len(slotFields) {
		return errors.New("its columns are not those of placements")
	}
	var key []table.Value
	for row, err := range r.Rows() {
		if err != nil {
			return err
		}
		if row[first].Int() == 0 || !slices.Equal(key, row[:first]) {
			key = append(key[:0], row[:first]...)
			f.Layouts = append(f.Layouts, newLayout(columns, key))
		}
		layout, cells := &f.Layouts[len(f.Layouts)-1], row[first+1:]
		layout.Slots = append(layout.Slots, Slot{
			ServerType: cells[0].Text(), ReferencePowerW: cells[1].Float(), RiseC: cells[2].Float(),
			Row: int(cells[3].Int()), Rack: int(cells[4].Int()), Level: int(cells[5].Int()),
		})
	}
	return nil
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
