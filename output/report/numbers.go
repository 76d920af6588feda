package report

import (
	"math"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/output/internal/thousands"
)

const (
	secondsPerHour = 3600
	secondsPerDay  = 24 * secondsPerHour
	secondsPerWeek = 7 * secondsPerDay
	secondsPerYear = 365.25 * secondsPerDay
)

const missing = "–"

// rounded keeps so many significant digits.
func rounded(x float64, digits int) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64) // what was formatted parses
	return either(x == 0, 0, x)                                              // never a negative zero
}

// number writes three significant digits, with commas between thousands.
func number(x float64) string {
	const tiny, huge = 1e-5, 1e15
	x = rounded(x, 3)
	switch {
	case math.IsNaN(x):
		return missing
	case x != 0 && (math.Abs(x) < tiny || math.Abs(x) >= huge):
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	return thousands.Separated(strconv.FormatFloat(x, 'f', -1, 64))
}

// fixed never writes a negative zero.
func fixed(x float64, decimals int) string {
	text := thousands.Separated(strconv.FormatFloat(x, 'f', decimals, 64))
	if strings.Trim(text, "-0.") == "" {
		return strings.TrimPrefix(text, "-")
	}
	return text
}

// decimalsFor returns how many decimals show so many significant digits.
func decimalsFor(x float64, digits int) int {
	const mostDecimals = 6
	if x == 0 || math.IsInf(x, 0) || math.IsNaN(x) {
		return 0
	}
	return min(max(digits-1-int(math.Floor(math.Log10(math.Abs(x)))), 0), mostDecimals)
}

// largerUnit replaces a metric's own for amounts of at least from.
type largerUnit struct {
	name       string
	size, from float64
}

var largerUnits = map[string][]largerUnit{
	"kWh": {{"MWh", 1e3, 1e3}, {"GWh", 1e6, 1e6}},
	"W":   {{"kW", 1e3, 1e3}, {"MW", 1e6, 1e6}},
	"kg":  {{"t", 1e3, 1e3}},
	"s":   {{"min", 60, 120}, {"h", secondsPerHour, 2 * secondsPerHour}, {"days", secondsPerDay, 3 * secondsPerDay}},
}

func unitFor(x float64, unit string) largerUnit {
	best := largerUnit{name: unit, size: 1}
	for _, larger := range largerUnits[unit] {
		if math.Abs(rounded(x, 3)) >= larger.from {
			best = larger
		}
	}
	return best
}

// quantity writes an amount in the unit that suits it, such as 504 MWh or 2.3 min.
func quantity(x float64, unit string) string { return between(x, x, unit) }

// between writes a range in one unit, or one amount if both ends read alike.
func between(low, high float64, unit string) string {
	u := unitFor(max(math.Abs(low), math.Abs(high)), unit)
	if low > 0 && low < u.size && unitFor(low, unit) != u {
		return quantity(low, unit) + " to " + quantity(high, unit)
	}
	return u.between(low, high)
}

func (u largerUnit) between(low, high float64) string {
	if math.IsNaN(low + high) {
		return missing
	}
	return strings.TrimSpace(fromTo(number(low/u.size), number(high/u.size)) + " " + u.name)
}

func fromTo(low, high string) string { return either(low == high, low, low+" to "+high) }

// percentage has two digits below 10, as a third would be noise.
func percentage(x float64) string { return percentages(x, x) }

func percentages(low, high float64) string {
	if math.IsNaN(low + high) {
		return missing
	}
	text := func(x float64) string {
		const least = 0.005
		if math.Abs(x) < least {
			return "0"
		}
		return number(either(math.Abs(x) < 10, rounded(x, 2), x))
	}
	return fromTo(text(low), text(high)) + "%"
}

// signed gives a number above 0 its plus, and each end of a range.
func signed(text string) string {
	if low, high, isRange := strings.Cut(text, " to "); isRange {
		return signed(low) + " to " + signed(high)
	}
	return either(strings.ContainsAny(text, "123456789") && text[0] != '-', "+"+text, text)
}

// extent is the least and the greatest of some numbers. Its zero value holds none.
type extent struct {
	low, high float64
	filled    bool
}

func (e *extent) add(x float64) {
	switch {
	case math.IsNaN(x):
	case e.filled:
		e.low, e.high = min(e.low, x), max(e.high, x)
	default:
		*e = extent{x, x, true}
	}
}

func (e *extent) in(unit string) string { return between(e.low, e.high, unit) }

func (e *extent) inPercent() string { return percentages(e.low, e.high) }
