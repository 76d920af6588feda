package trace

import (
	"regexp"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
)

// timeUnit is so many seconds, as a fraction. The zero value is a unit that nothing names, which counts as seconds.
type timeUnit struct {
	name        string
	times, over float64
}

var (
	inSeconds = timeUnit{"s", 1, 1}
	inDays    = timeUnit{"days", stamp.DayS, 1}
)

// timeUnits is the closed list. Each has its name and the further spellings, in any letter case.
var timeUnits = []struct {
	timeUnit
	spellings string
}{
	{timeUnit{"ns", 1, 1e9}, "nsec nanos nanosecond nanoseconds"},
	{timeUnit{"us", 1, 1e6}, "µs μs usec micros microsecond microseconds"},
	{timeUnit{"ms", 1, 1e3}, "msec msecs millis millisecond milliseconds"},
	{inSeconds, "sec secs second seconds"},
	{timeUnit{"min", 60, 1}, "mins minute minutes"},
	{timeUnit{"h", stamp.HourS, 1}, "hr hrs hour hours"},
	{inDays, "d day"},
}

func (u timeUnit) isKnown() bool { return u.name != "" }

func (u timeUnit) seconds(count float64) float64 {
	if !u.isKnown() {
		return count
	}
	return count * u.times / u.over
}

func unitNamed(word string) timeUnit {
	word = strings.ToLower(word)
	for _, u := range timeUnits {
		if word == u.name || slices.Contains(strings.Fields(u.spellings), word) {
			return u.timeUnit
		}
	}
	return timeUnit{}
}

// cutBrackets takes what stands in brackets from the end of a name, as in "duration (ms)".
func cutBrackets(name string) (bare, inside string) {
	name = strings.NewReplacer("（", "(", "）", ")").Replace(name)
	open := strings.LastIndexAny(name, "([")
	if open <= 0 || !strings.HasSuffix(name, ")") && !strings.HasSuffix(name, "]") {
		return name, ""
	}
	return strings.TrimSpace(name[:open]), strings.Trim(name[open:], "()[] ")
}

// cutUnit is cutBrackets for a unit of the list. It leaves any other name whole.
func cutUnit(name string) (bare string, unit timeUnit) {
	bare, inside := cutBrackets(name)
	if unit = unitNamed(strings.TrimSuffix(strings.TrimPrefix(inside, "in "), ".")); !unit.isKnown() {
		return name, unit
	}
	return bare, unit
}

var (
	// wordForm splits run_time_ms, RunTimeMs and runTimeMS alike.
	wordForm = regexp.MustCompile(`\p{Lu}?\p{Ll}+\d*|\p{Lu}+\d*|\p{L}+|\d+`)
	// plainWordForm may stand in brackets, with a unit or without, and changes nothing.
	plainWordForm = regexp.MustCompile(`(?i)^(wall(-?clock|time)?|clock|time|elapsed|real|actual|measured|` +
		`total|max|limit|requested|estimated|relative|since|from|start|in)$`)
	// scaleForm, before a unit, makes another of it.
	scaleForm = regexp.MustCompile(`(?i)^(\d+|per|of|kilo|deci|centi|milli|micro|nano)$`)
	// unitLikeForm is a word that tells of a unit other than seconds.
	unitLikeForm = regexp.MustCompile(`(?i)^(mn|wks?|weeks?|months?|yrs?|years?|ticks?|cycles|jiffies|[kcdnmuµμ]s|` +
		`hrs?|hours?|days|minut.*|stunden|heures|horas|(milli|micro|nano|centi|deci)(s|sec.*)?|[mun]secs?)$|` +
		`.(minutes|mins|hours|hrs|days|millis|[mun]secs?|timems)$`)
)

// unitIn returns the unit that a column's name ends with, as in run_time_ms or "Elapsed (minutes)".
// If the name has something like a unit that is not one of the list, or not at its end, it returns that as unclear.
func unitIn(name string) (unit timeUnit, unclear string) {
	if bare, inside := cutBrackets(name); inside != "" {
		rest := slices.DeleteFunc(strings.Fields(strings.ReplaceAll(inside, ",", " ")), plainWordForm.MatchString)
		if len(rest) == 0 {
			return unitIn(bare)
		}
		if unit = unitNamed(strings.TrimSuffix(strings.Join(rest, " "), ".")); unit.isKnown() {
			return unit, ""
		}
		return unit, inside
	}
	if sheet.Key(name) == "timelimitraw" {
		return unitNamed("min"), "" // as sacct gives it
	}
	words := wordForm.FindAllString(name, -1)
	last := len(words) - 1
	if last < 0 {
		return unit, ""
	}
	unit = unitNamed(words[last])
	switch {
	case unit.isKnown() && last > 0 && scaleForm.MatchString(words[last-1]):
		return timeUnit{}, words[last-1] + " " + words[last]
	case unit.isKnown():
		return unit, ""
	case last > 0 && slices.Contains([]string{"m", "w", "y"}, strings.ToLower(words[last])):
		return unit, words[last]
	}
	if i := slices.IndexFunc(words, unitLikeForm.MatchString); i >= 0 {
		return unit, words[i]
	}
	return unit, ""
}
