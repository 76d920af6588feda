package folder

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/table"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
	"github.com/heatsweep/heatsweep/sweep/internal/store"
)

// placementRows writes placements.parquet. It has a column for each axis that a
// placement can depend on: those that shape the room, or under joint, all.
type placementRows struct {
	writer *table.Writer
	stored *store.Placements
	axes   []spec.Axis
	joint  bool
}

func (f *Folder) writePlacements(dir string, stored *store.Placements) (err error) {
	rows := placementRows{stored: stored, axes: f.Plan.Spec().Grid.Others}
	rows.joint = slices.Contains(f.Plan.Spec().Grid.Placements, spec.Joint)
	if rows.writer, err = table.Create(filepath.Join(dir, "placements.parquet"), rows.columns()); err != nil {
		return err
	}
	defer rows.writer.Abort()
	scenario, room, written := -1, "", map[[2]string]bool{}
	for point := range f.Plan.Points() {
		if point.Scenario.Index != scenario {
			scenario, room = point.Scenario.Index, rows.roomOf(point)
		}
		if !stored.Has(point.PlacementName()) {
			continue // only in a snapshot
		}
		if point.Placement != spec.Joint && written[[2]string{room, point.Placement}] {
			continue
		}
		written[[2]string{room, point.Placement}] = true
		if err := rows.write(point); err != nil {
			return err
		}
	}
	return rows.writer.Close()
}

// roomOf returns a text of a point's values on the axes that shape the room.
func (r *placementRows) roomOf(point *plan.Point) (text string) {
	for i, axis := range r.axes {
		if axis.Effect() == spec.OnPlacement {
			text += fmt.Sprintf("%#v ", point.Cell(i))
		}
	}
	return text
}

func (r *placementRows) columns() []table.Column {
	var columns []table.Column
	if r.joint {
		columns = []table.Column{
			{Name: "load", Kind: table.Double, Nullable: true},
			{Name: "heuristic", Kind: table.String, Nullable: true},
			{Name: "fuzzy", Kind: table.Double, Nullable: true},
		}
	}
	for i, column := range axisColumns(r.axes) {
		if shapesRoom := r.axes[i].Effect() == spec.OnPlacement; shapesRoom || r.joint {
			column.Nullable = column.Nullable || !shapesRoom
			columns = append(columns, column)
		}
	}
	return output.PlacementColumns(columns)
}

func (r *placementRows) write(point *plan.Point) error {
	isJoint := point.Placement == spec.Joint
	row := []table.Value{table.Text(point.Placement)}
	if isJoint {
		row = append(row, table.Float(point.Load), table.Text(point.Heuristic), table.Float(point.Fuzzy))
	} else if r.joint {
		row = append(row, table.Value{}, table.Value{}, table.Value{})
	}
	for i, value := range axisValues(nil, r.axes, point) {
		if isJoint || r.axes[i].Effect() == spec.OnPlacement {
			row = append(row, value)
		} else if r.joint {
			row = append(row, table.Value{})
		}
	}
	slots, err := r.stored.Get(point.PlacementName())
	if err != nil {
		return err
	}
	layout, keyLength := point.Scenario.Settings.Layout(len(slots)), len(row)
	for index, slot := range slots {
		var serverType table.Value
		if slot.ServerType != "" {
			serverType = table.Text(slot.ServerType)
		}
		inRow, rack, level := layout.Position(index)
		row = append(row[:keyLength], count(index), serverType, table.Float(slot.PowerW),
			floatIf(point.Scenario.Settings.HasHeatModel(), slot.RiseC), count(inRow), count(rack), count(level))
		if err := r.writer.Append(row); err != nil {
			return err
		}
	}
	return nil
}
