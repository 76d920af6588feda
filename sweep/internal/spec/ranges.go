package spec

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"
	"strconv"
)

var (
	rangeFields    = []string{"from", "to", "step", "count", "log"}
	aCountOfValues = aWholeNumber(2, MaxRuns)
)

// numberRange is an inclusive range. An even one is in exact arithmetic, so that 0.1 + 0.2 is 0.3.
type numberRange struct {
	from, to, step *big.Rat
	count          *big.Int
	isGeometric    bool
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

func decimal(value *big.Rat) string {
	nearest, _ := value.Float64()
	return strconv.FormatFloat(nearest, 'f', -1, 64)
}

func parseRange(raw any) (numberRange, error) {
	bounds, _ := raw.(map[string]any)
	for _, name := range slices.Sorted(maps.Keys(bounds)) {
		if slices.Contains(sampling.words, name) {
			return numberRange{}, errors.New("a range is not sampled. " + sampling.show(designTable))
		}
	}
	given := newRecord(raw, rangeFields...)
	given.require("from", "to")
	r, count := numberRange{step: big.NewRat(1, 1)}, 0
	field(given, "from", parseDecimal, &r.from)
	field(given, "to", parseDecimal, &r.to)
	field(given, "step", parseDecimal, &r.step)
	field(given, "count", aCountOfValues.parse, &count)
	field(given, "log", parseBool, &r.isGeometric)
	if err := given.err(); err != nil {
		return r, err
	}
	span := new(big.Rat).Sub(r.to, r.from)
	switch {
	case count > 0 && given.has("step"):
		return r, errors.New("give step or count, and not both")
	case r.isGeometric && count == 0:
		return r, errors.New("log needs a count of values, in place of a step")
	case r.isGeometric && (r.from.Sign() <= 0 || r.to.Sign() <= 0):
		return r, errors.New("with log, from and to must be above 0")
	case count > 0 && span.Sign() == 0:
		r.count = big.NewInt(1)
	case count > 0:
		r.count, r.step = big.NewInt(int64(count)), span.Quo(span, big.NewRat(int64(count-1), 1))
	case !given.has("step") && (!r.from.IsInt() || !r.to.IsInt()):
		return r, errors.New("step is missing; give it, or a count of values")
	case r.step.Sign() == 0:
		return r, errors.New("step is 0")
	case span.Quo(span, r.step).Sign() < 0:
		return r, errors.New("the axis is empty: step leads away from to")
	default:
		r.count = new(big.Int).Quo(span.Num(), span.Denom())
		r.count.Add(r.count, big.NewInt(1))
	}
	return r, nil
}

// list returns the values. For a key that takes only whole numbers, a geometric range is rounded to them.
func (r numberRange) list(wantsWhole bool) ([]any, error) {
	if r.count.Cmp(big.NewInt(maxAxisValues)) > 0 {
		return nil, fmt.Errorf("the range has %.0f values, and the limit is %d",
			new(big.Float).SetInt(r.count), maxAxisValues)
	}
	list := make([]any, r.count.Int64())
	value := new(big.Rat).Set(r.from)
	for i := range list {
		list[i] = decimal(value)
		value.Add(value, r.step)
	}
	from, _ := r.from.Float64()
	to, _ := r.to.Float64()
	for i := 1; r.isGeometric && i < len(list)-1; i++ {
		share := float64(i) / float64(len(list)-1)
		// Processors differ in the last bits of a power, which must not decide a tie in the fourth digit.
		between := toDigits(toDigits(math.Pow(from, 1-share)*math.Pow(to, share), 11), 4)
		if wantsWhole {
			between = math.Round(between)
		}
		list[i] = strconv.FormatFloat(between, 'f', -1, 64)
	}
	return list, nil
}

func toDigits(value float64, significant int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', significant, 64), 64)
	return rounded
}
