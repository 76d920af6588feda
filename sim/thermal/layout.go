package thermal

// Layout is the shape of a room: rows of racks of slots.
//
// Slots are numbered down each rack, and racks snake through the rows, so that
// in two rows of five, rack k faces rack 9-k.
type Layout struct {
	Rows   int
	Racks  int // in each row
	Height int // slots in each rack
}

const (
	usualHeight      = 5 // that of the calibrated room
	longestSingleRow = 5
	longestRow       = 10
)

// LayoutFor returns a room that holds the given number of servers with few
// slots to spare. Racks are up to five slots high and rows up to ten racks
// long; fifty servers get two rows of five racks.
func LayoutFor(servers int) Layout {
	servers = max(servers, 1)
	racks := divideUp(servers, usualHeight)
	if racks <= longestSingleRow {
		return Layout{Rows: 1, Racks: racks, Height: divideUp(servers, racks)}
	}
	rows := max(2, divideUp(racks, longestRow))
	return Layout{Rows: rows, Racks: divideUp(racks, rows), Height: usualHeight}
}

func divideUp(a, b int) int { return (a-1)/b + 1 }

// Slots returns the number of slots in the room.
func (l Layout) Slots() int { return l.Rows * l.Racks * l.Height }

// Position returns where a slot is: its row, its rack's place along the row,
// counted from the same wall in every row, and its level, 0 being the top.
func (l Layout) Position(slot int) (row, rack, level int) {
	k := slot / l.Height
	row, rack = k/l.Racks, k%l.Racks
	if row%2 == 1 {
		rack = l.Racks - 1 - rack
	}
	return row, rack, slot % l.Height
}
