package trace

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// field is a key of workload.fields.
type field struct {
	key    string
	column int      // among csvColumns, or after them
	hints  []string // parts of the names that its column may have, the likeliest first
}

var fields = []field{
	{"release", csvRelease, []string{"submi", "arriv", "release", "queued", "creat", "subtime"}},
	{"runtime", csvRuntime, []string{"runtime", "duration", "elapsed", "exectime", "execution"}},
	{"processors", csvProcessors, []string{"proc", "cpus", "cores", "cpu", "core", "slots", "resources"}},
	{"requested", csvRequested, []string{"timelimit", "walltime", "wallclock", "requestedtime"}},
	{"id", csvID, []string{"jobid", "taskid"}},
}

// names lists the columns in the order of fields.
func (f Fields) names() []string {
	return []string{f.Release, f.Runtime, f.Processors, f.Requested, f.ID}
}

// columns lets the header be found by the names that are given.
func (f Fields) columns() (columns []sheet.Column) {
	for _, name := range f.names() {
		if bare, _ := cutUnit(name); name != "" {
			columns = append(columns, sheet.Column{Name: name, Aliases: []string{bare}})
		}
	}
	return columns
}

// timeUnit is a fraction of a second. The zero value is a unit that nothing names.
type timeUnit struct{ times, over float64 }

var (
	inSeconds = timeUnit{1, 1}
	inDays    = timeUnit{secondsPerDay, 1}
)

func (u timeUnit) seconds(count float64) float64 {
	if u == (timeUnit{}) {
		return count
	}
	return count * u.times / u.over
}

func unitNamed(word string) timeUnit {
	switch strings.ToLower(word) {
	case "ns", "nanos", "nanoseconds":
		return timeUnit{1, 1e9}
	case "us", "µs", "μs", "usec", "micros", "microseconds":
		return timeUnit{1, 1e6}
	case "ms", "msec", "millis", "milliseconds":
		return timeUnit{1, 1e3}
	case "s", "sec", "secs", "seconds":
		return inSeconds
	case "min", "mins", "minutes":
		return timeUnit{60, 1}
	case "h", "hr", "hrs", "hour", "hours":
		return timeUnit{3600, 1}
	case "d", "day", "days":
		return inDays
	}
	return timeUnit{}
}

// cutUnit takes a unit in brackets from the end of a name, as in "duration (ms)".
func cutUnit(name string) (bare string, unit timeUnit) {
	if open := strings.LastIndexAny(name, "(["); open > 0 {
		if unit = unitNamed(strings.Trim(name[open:], "()[] ")); unit != (timeUnit{}) {
			return strings.TrimSpace(name[:open]), unit
		}
	}
	return name, timeUnit{}
}

// unitIn returns the unit that a column's name ends with, as in run_time_ms or ElapsedMinutes.
func unitIn(name string) timeUnit {
	name = strings.TrimRight(name, ")] ")
	last := strings.LastIndexFunc(name, func(r rune) bool { return !unicode.IsLetter(r) })
	if unit := unitNamed(name[last+1:]); unit != (timeUnit{}) {
		return unit
	}
	if capital := strings.LastIndexFunc(name, unicode.IsUpper); capital > 0 && capital < len(name)-1 {
		return unitNamed(name[capital:])
	}
	if sheet.Key(name) == "timelimitraw" {
		return unitNamed("min") // as sacct gives it
	}
	return timeUnit{}
}

// findColumn returns the position of the column that a field names, or -1, and the unit of its times.
func findColumn(names []string, wanted string) (position int, unit timeUnit) {
	bare, unit := cutUnit(wanted)
	for _, matches := range []func(string) bool{
		func(name string) bool { return name == wanted },
		func(name string) bool { return name == bare },
		func(name string) bool { return sheet.Key(name) == sheet.Key(wanted) },
		func(name string) bool { return sheet.Key(name) == sheet.Key(bare) },
	} {
		if position = slices.IndexFunc(names, matches); position >= 0 {
			break
		}
	}
	if position >= 0 && unit == (timeUnit{}) {
		unit = unitIn(names[position])
	}
	return position, unit
}

// fieldsRemedy lists a table's columns, and shows workload.fields with a guess at them.
func fieldsRemedy(names []string) string {
	var entries []string
	for _, f := range fields {
		guess := "COLUMN"
		for _, hint := range slices.Backward(f.hints) {
			if i := slices.IndexFunc(names, func(name string) bool { return strings.Contains(sheet.Key(name), hint) }); i >= 0 {
				guess = names[i]
			}
		}
		if strings.ContainsFunc(guess, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' }) {
			guess = text.Quote(guess)
		}
		if guess != "COLUMN" || f.column != csvRequested && f.column != csvID {
			entries = append(entries, f.key+": "+guess)
		}
	}
	return fmt.Sprintf("the columns are %s. Say which holds what, as in workload.fields: {%s}",
		sheet.List(slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == "" })), strings.Join(entries, ", "))
}
