package folder

import (
	"slices"

	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
	"github.com/heatsweep/heatsweep/sweep/internal/store"
)

// periodSource gives the rows of a merge their periods. Equal grid points share the run_id of each seed that
// both have, and only the first row with it gets them, so that a join on run_id doubles nothing.
type periodSource struct {
	scratch *store.Scratch
	columns []string

	point   *plan.Point
	earlier []*spec.Seeds            // those of the points before it that it equals
	seedsOf map[string][]*spec.Seeds // the same for all points that have periods, by a run_id
}

func (f *Folder) newPeriodSource(scratch *store.Scratch) *periodSource {
	columns := f.Manifest.Build.ColumnsOf(store.Periods)
	return &periodSource{scratch: scratch, columns: columns, seedsOf: map[string][]*spec.Seeds{}}
}

// of returns the periods for a point's seed at an index. The rows of a point must be asked for together.
func (s *periodSource) of(point *plan.Point, seedIndex int64) ([][]float64, error) {
	packed, err := s.scratch.Periods(point.Simulation(seedIndex))
	if err != nil || packed == "" {
		return nil, err
	}
	if point != s.point {
		id := point.RunID(0)
		s.point, s.earlier = point, s.seedsOf[id]
		if !slices.Contains(s.earlier, point.RowSeeds) {
			s.seedsOf[id] = append(s.earlier, point.RowSeeds)
		}
	}
	for _, seeds := range s.earlier {
		if _, isRepeat := seeds.Index(point.RowSeeds.At(seedIndex)); isRepeat {
			return nil, nil
		}
	}
	return packed.Unpack(s.columns)
}
