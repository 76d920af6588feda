package scale

import (
	"math"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/output/internal/thousands"
)

// Marks returns the given ticks, or else round ones: at most limit, unless
// that would leave fewer than two.
func (s Scale) Marks(limit int) []Tick {
	switch {
	case len(s.Ticks) > 0:
		return s.Ticks
	case s.Log && s.high-s.low >= 1:
		return logTicks(s.low, s.high, limit)
	case s.Log:
		return linearTicks(math.Pow(10, s.low), math.Pow(10, s.high), limit, s.Whole)
	}
	return linearTicks(s.low, s.high, limit, s.Whole)
}

// linearTicks tries ever finer steps of 5, 2 and 1 times a power of ten.
func linearTicks(low, high float64, limit int, whole bool) []Tick {
	var best []Tick
	for exponent := int(math.Ceil(math.Log10(high - low))); !whole || exponent >= 0; exponent-- {
		for _, digit := range []float64{5, 2, 1} {
			ticks := multiples(low, high, digit, exponent)
			if len(ticks) > limit && len(best) > 1 {
				return best
			}
			best = ticks
		}
	}
	if len(best) == 0 {
		return linearTicks(low, high, limit, false)
	}
	return best
}

func multiples(low, high, digit float64, exponent int) []Tick {
	const slack = 1e-9
	step := digit * math.Pow10(exponent)
	var ticks []Tick
	for k := math.Ceil(low/step - slack); k <= high/step+slack; k++ {
		ticks = append(ticks, Tick{k * step, label(k*step, exponent, max(-low, high))})
	}
	return ticks
}

func logTicks(low, high float64, limit int) []Tick {
	digits, stride := []float64{1, 2, 5}, 1
	if 3*(high-low) > float64(limit+1) && high-low >= 2 {
		digits, stride = digits[:1], int(math.Ceil((high-low)/float64(max(limit, 2))))
	}
	var ticks []Tick
	for exponent := int(math.Floor(low)); float64(exponent) <= high; exponent += stride {
		for _, digit := range digits {
			if at := digit * math.Pow10(exponent); math.Log10(at) >= low && math.Log10(at) <= high {
				ticks = append(ticks, Tick{at, label(at, exponent, at)})
			}
		}
	}
	return ticks
}

// label writes a multiple of 10^exponent in the notation that suits size.
func label(x float64, exponent int, size float64) string {
	var text string
	switch {
	case x == 0:
		return "0"
	case size >= 1e7 || size < 1e-4:
		digits := int(math.Floor(math.Log10(math.Abs(x))+1e-12)) - exponent
		text = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-").Replace(strconv.FormatFloat(x, 'e', digits, 64))
	case size >= 1e4:
		text = thousands.Separated(strconv.FormatFloat(x, 'f', max(0, -exponent), 64))
	default:
		text = strconv.FormatFloat(x, 'f', max(0, -exponent), 64)
	}
	return strings.ReplaceAll(text, "-", "−")
}
