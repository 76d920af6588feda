package thermal_test

import (
	"testing"

	"github.com/heatsweep/heatsweep/sim/thermal"
)

func layout(rows, racks, height int) thermal.Layout {
	return thermal.Layout{Rows: rows, Racks: racks, Height: height}
}

func TestLayoutForRoundSizes(t *testing.T) {
	for servers, want := range map[int]thermal.Layout{
		0: layout(1, 1, 1), 2: layout(1, 1, 2), 6: layout(1, 2, 3), 40: layout(2, 4, 5),
		50: layout(2, 5, 5), 500: layout(10, 10, 5), 5000: layout(100, 10, 5),
	} {
		if got := thermal.LayoutFor(servers); got != want {
			t.Errorf("LayoutFor(%d) = %+v, want %+v", servers, got, want)
		}
	}
}

func TestLayoutForLeavesLessThanARowEmpty(t *testing.T) {
	for servers := 1; servers <= 10_000; servers++ {
		l := thermal.LayoutFor(servers)
		if spare := l.Slots() - servers; spare < 0 || spare >= l.Racks*l.Height || 3*spare > servers || l.Racks > 10 {
			t.Fatalf("LayoutFor(%d) = %+v", servers, l)
		}
	}
}

func TestRacksSnakeThroughTheRows(t *testing.T) {
	for slot, want := range map[int][3]int{
		0: {0, 0, 0}, 4: {0, 0, 4}, 5: {0, 1, 0}, 24: {0, 4, 4}, 25: {1, 4, 0}, 49: {1, 0, 4}, 52: {2, 0, 2},
	} {
		if row, rack, level := layout(3, 5, 5).Position(slot); [3]int{row, rack, level} != want {
			t.Errorf("slot %d is at row %d, rack %d, level %d, want %v", slot, row, rack, level, want)
		}
	}
}
