package spec

import "errors"

// aSeed stays exact in JSON, and in R, which holds it as a double.
var aSeed = aWholeNumber(0, 1<<53-1)

// Seeds is the innermost axis. A range of them takes no memory.
type Seeds struct {
	first, step, count int64
	list               []int64
	index              map[int64]int64
}

func parseSeeds(raw any) (Seeds, error) {
	_, isList := raw.([]any)
	bounds, isRange := raw.(map[string]any)
	if r, err := parseRange(raw); err == nil && !r.isGeometric {
		if _, err := parseEach([]any{bounds["from"], bounds["to"]}, aSeed.parse); err != nil {
			return Seeds{}, err
		}
		if !r.step.IsInt() || !r.step.Num().IsInt64() {
			return Seeds{}, errors.New("step must be a whole number")
		}
		return Seeds{first: r.from.Num().Int64(), step: r.step.Num().Int64(), count: r.count.Int64()}, nil
	}
	if isList || isRange {
		values, err := parseAxis(raw, aSeed.parse)
		s := Seeds{index: map[int64]int64{}}
		for _, value := range values {
			s.add(int64(value))
		}
		return s, err
	}
	count, err := aSeed.parse(raw)
	if err == nil && count == 0 {
		err = errEmptyAxis
	}
	return Seeds{first: 1, step: 1, count: int64(count)}, err
}

// JoinSeeds returns the seeds that any of some axes has, in the order in which they come.
func JoinSeeds(axes []*Seeds) *Seeds {
	if axes = Distinct(axes); len(axes) == 1 {
		return axes[0]
	}
	joined := &Seeds{index: map[int64]int64{}}
	for _, seeds := range axes {
		for i := range seeds.count {
			joined.add(seeds.At(i))
		}
	}
	return joined
}

// add appends a seed to a list that lacks it.
func (s *Seeds) add(seed int64) {
	if _, found := s.index[seed]; !found {
		s.list, s.index[seed], s.count = append(s.list, seed), s.count, s.count+1
	}
}

// Len returns the number of seeds.
func (s Seeds) Len() int64 { return s.count }

// At returns the seed at an index.
func (s Seeds) At(index int64) int64 {
	if s.list != nil {
		return s.list[index]
	}
	return s.first + index*s.step
}

// Index returns the index of a seed.
func (s Seeds) Index(seed int64) (index int64, found bool) {
	if s.list != nil {
		index, found = s.index[seed]
		return index, found
	}
	index = (seed - s.first) / s.step
	return index, index >= 0 && index < s.count && s.At(index) == seed
}

// Tree returns the seeds as a spec would give them, in one spelling for each sequence.
func (s Seeds) Tree() any {
	first, last, step := s.At(0), s.At(s.count-1), int64(1)
	if s.count > 1 {
		step = s.At(1) - first
	}
	for i, seed := range s.list {
		if seed != first+int64(i)*step {
			return s.list
		}
	}
	if first == 1 && step == 1 {
		return s.count
	}
	return map[string]any{"from": first, "to": last, "step": step}
}
