package chart

import (
	"testing"

	"github.com/heatsweep/heatsweep/output/chart/internal/scale"
)

func TestTheOccupancyOfALargeRoomIsAveragedOverItsLanes(t *testing.T) {
	const lanes = 199_950 // 100 to a row, and 50 in the last
	o := Occupancy{Spans: []Span{{Lane: 0, End: 1, Amount: 100}, {Lane: 99, End: 1, Amount: 300}, {Lane: lanes - 1, End: 1, Amount: 100}}}
	means := o.binned(lanes, scale.Between(0, 1, nil), Awake)
	if first, last := means[0], means[len(means)-1]; len(means) != 2000*timeBins || first != 4 || last != 2 {
		t.Errorf("got %d rows, from %v to %v", len(means)/timeBins, first, last)
	}
}
