package spec

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
)

var (
	rangeFields  = []string{"from", "to", "step"}
	errEmptyAxis = errors.New("the axis is empty; give it a value, or leave it out")
)

// decimalRange is an inclusive range in exact arithmetic, so that 0.1 + 0.2 is 0.3.
type decimalRange struct {
	from, step *big.Rat
	count      *big.Int
}

func parseDecimal(raw any) (*big.Rat, error) {
	value, err := parseFinite(raw)
	if err != nil {
		return nil, err
	}
	// Through the shortest decimal, which bounds the digits of whatever was written.
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(value, 'g', -1, 64))
	return exact, nil
}

func parseRange(raw any) (decimalRange, error) {
	r := newRecord(raw, rangeFields...)
	r.require("from", "to")
	var from, to *big.Rat
	step := big.NewRat(1, 1)
	field(r, "from", parseDecimal, &from)
	field(r, "to", parseDecimal, &to)
	field(r, "step", parseDecimal, &step)
	switch {
	case r.err() != nil:
		return decimalRange{}, r.err()
	case !r.has("step") && (!from.IsInt() || !to.IsInt()):
		return decimalRange{}, errors.New("step is missing")
	case step.Sign() == 0:
		return decimalRange{}, errors.New("step is 0")
	}
	steps := new(big.Rat).Sub(to, from)
	if steps.Quo(steps, step).Sign() < 0 {
		return decimalRange{}, errors.New("the axis is empty: step leads away from to")
	}
	count := new(big.Int).Quo(steps.Num(), steps.Denom())
	return decimalRange{from, step, count.Add(count, big.NewInt(1))}, nil
}

func (r decimalRange) list() ([]any, error) {
	if r.count.Cmp(big.NewInt(maxAxisValues)) > 0 {
		return nil, fmt.Errorf("the range has %.0f values, and the limit is %d", new(big.Float).SetInt(r.count), maxAxisValues)
	}
	list := make([]any, r.count.Int64())
	value := new(big.Rat).Set(r.from)
	for i := range list {
		nearest, _ := value.Float64()
		list[i] = strconv.FormatFloat(nearest, 'f', -1, 64)
		value.Add(value, r.step)
	}
	return list, nil
}

// parseAxis reads a value, a list or a range. Repeated values count once.
func parseAxis[T comparable](raw any, parse func(any) (T, error)) ([]T, error) {
	list, isList := raw.([]any)
	if _, isRange := raw.(map[string]any); isRange {
		r, err := parseRange(raw)
		if err != nil {
			return nil, err
		}
		if list, err = r.list(); err != nil {
			return nil, err
		}
	} else if !isList {
		list = []any{raw}
	}
	if len(list) == 0 {
		return nil, errEmptyAxis
	}
	values, err := parseEach(list, parse)
	seen := make(map[T]bool, len(values))
	return slices.DeleteFunc(values, func(value T) bool {
		repeated := seen[value]
		seen[value] = true
		return repeated
	}), err
}

// maxSeed keeps seeds exact in JSON, and in R, which holds them as doubles.
const maxSeed = 1<<53 - 1

// Seeds is the innermost axis. A range of them takes no memory.
type Seeds struct {
	first, step, count int64
	list               []int64
	index              map[int64]int64
}

func parseSeeds(raw any) (Seeds, error) {
	seed := integer(0, maxSeed)
	switch raw := raw.(type) {
	case []any:
		values, err := parseAxis(raw, seed)
		s := Seeds{count: int64(len(values)), index: map[int64]int64{}}
		for i, value := range values {
			s.list, s.index[int64(value)] = append(s.list, int64(value)), int64(i)
		}
		return s, err
	case map[string]any:
		r, err := parseRange(raw)
		if err != nil {
			return Seeds{}, err
		}
		if _, err := parseEach([]any{raw["from"], raw["to"]}, seed); err != nil {
			return Seeds{}, err
		}
		if !r.step.IsInt() || !r.step.Num().IsInt64() {
			return Seeds{}, errors.New("step must be a whole number")
		}
		return Seeds{first: r.from.Num().Int64(), step: r.step.Num().Int64(), count: r.count.Int64()}, nil
	}
	count, err := seed(raw)
	if err == nil && count == 0 {
		err = errEmptyAxis
	}
	return Seeds{first: 1, step: 1, count: int64(count)}, err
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
