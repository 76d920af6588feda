package folder

import (
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/store"
)

// periodSource gives the rows of a merge their periods. Equal grid points share their run_ids,
// and only the first gets them, so that a join on run_id doubles nothing.
type periodSource struct {
	scratch *store.Scratch
	columns []string

	point    *plan.Point
	isRepeat bool            // whether that point equals an earlier one
	seen     map[string]bool // a run_id of each point that has periods
}

func (f *Folder) newPeriodSource(scratch *store.Scratch) *periodSource {
	return &periodSource{scratch: scratch, columns: f.Manifest.Build.ColumnsOf(store.Periods), seen: map[string]bool{}}
}

// of returns the periods for a point's seed at an index. The rows of a point must be asked for together.
func (s *periodSource) of(point *plan.Point, seedIndex int64) ([][]float64, error) {
	packed, err := s.scratch.Periods(point.Simulation(seedIndex))
	if err != nil || packed == "" {
		return nil, err
	}
	if point != s.point {
		id := point.RunID(0)
		s.point, s.isRepeat, s.seen[id] = point, s.seen[id], true
	}
	if s.isRepeat {
		return nil, nil
	}
	return packed.Unpack(s.columns)
}
