package study

import (
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sim/thermal"
)

// Load gathers a study from a result folder. If the sweep has axes besides the
// paper's, it takes the grid points at the first value of each.
func Load(f *output.Folder) (*Study, error) {
	s := &Study{
		Samples: map[Key]map[string]Sample{}, RisesC: map[string][]float64{}, RunsBelowFloor: map[Key]int{},
		Cooling: thermal.PaperCooling(), Processors: PaperProcessors(),
	}
	if len(f.Points) > 0 {
		s.FloorC = floorOf(f, &f.Points[0])
	}
	s.addPoints(slices.DeleteFunc(slices.Clone(f.Points), func(p output.Point) bool {
		return math.IsNaN(p.Load) || !slices.Equal(p.Axes, f.Points[0].Axes)
	}))
	for _, layout := range f.Layouts {
		hasHeatModel := slices.ContainsFunc(layout.Slots, func(slot output.Slot) bool { return !math.IsNaN(slot.RiseC) })
		if hasHeatModel && s.RisesC[layout.Placement] == nil {
			for _, slot := range layout.Slots {
				s.RisesC[layout.Placement] = append(s.RisesC[layout.Placement], slot.RiseC)
			}
		}
	}
	if err := s.readDecision(f); err != nil {
		return nil, err
	}
	return s, s.readProcessors(f)
}

func (s *Study) addPoints(points []output.Point) {
	places := map[int64]int{}
	for _, p := range points {
		for _, run := range p.Runs {
			if _, ok := places[run.Seed]; !ok {
				places[run.Seed] = len(places)
			}
		}
	}
	s.Seeds = len(places)
	for _, p := range points {
		k := Key{p.Heuristic, p.Load, p.Placement, p.Fuzzy}
		if math.IsNaN(k.Fuzzy) {
			k.Fuzzy = 0
		}
		for _, supplyC := range p.Values("min_supply_temp_c") {
			if supplyC < s.FloorC {
				s.RunsBelowFloor[k]++
			}
		}
		s.Samples[k] = map[string]Sample{}
		for _, metric := range Metrics {
			sample := slices.Repeat(Sample{math.NaN()}, s.Seeds)
			for i, value := range p.Values(metric) {
				sample[places[p.Runs[i].Seed]] = value
			}
			s.Samples[k][metric] = sample
		}
	}
}
