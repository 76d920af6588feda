package series

import (
	"bytes"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
)

type timeKind int

const (
	noTime    timeKind = iota
	epoch              // counted from 1970
	serial             // as a spreadsheet counts days
	compact            // as 2024030112
	written            // as a date
	simulated          // time_s
)

func isTime(name string, cell []byte) bool { return kindOf(name, cell) != noTime }

// mayBeTime passes the numbers under a name such as "time", which does not say what they count.
func mayBeTime(name string, cell []byte) bool {
	_, isNumber := sheet.ParseNumber(cell)
	return isNumber && hasWord(name, wordList{"time", "t", "ts", "timestamp", "start", "zeit"})
}

func kindOf(name string, cell []byte) timeKind {
	if isDate(cell) {
		return written
	}
	key := sheet.Key(name)
	if key == "times" && isNumber(cell) {
		return simulated
	}
	isDateName := mentions(key, "date datum timestamp")
	isTimeName := isDateName || mentions(key, "time epoch unix start") || key == "ts" || key == "end"
	count, _ := sheet.ParseNumber(cell)
	if _, ok := stamp.ParseCompact(cell); ok && (isTimeName || hasWord(name, wordList{"data", "day", "fecha", "period"})) {
		return compact
	}
	if _, ok := stamp.FromEpoch(count); ok && isTimeName {
		return epoch
	}
	if _, ok := stamp.FromSerial(count); ok && isDateName {
		return serial
	}
	return noTime
}

// kind returns how a column gives times. Some seconds since 1970 pass for dates of digits, but not row after row.
func (t *table) kind(column int) timeKind {
	kind := kindOf(t.header.Names[column], t.cell(0, column))
	if kind == compact && t.anyCell(column, func(cell []byte) bool { return kindOf("time", cell) == epoch }) {
		return epoch
	}
	return kind
}

// times says where a row's time stands. A column that the file lacks is -1.
type times struct {
	kind            timeKind
	column, end     int // the time or its date, and the row's own end
	clock, endClock int // the time of day, if the date has none
	count, part     int // or else the number of the hour or period in the day, and of the interval in the hour
	zone            int

	countsPeriods bool
	label         string // of the time, with that of the time of day
}

// findTimes chooses among the columns that have times.
func (t *table) findTimes(stated *time.Location) times {
	found := times{end: -1, clock: -1, endClock: -1, count: -1, part: -1, zone: t.named(stamp.ZoneColumns...)}
	bestRank := -1
	for column := range t.labels {
		if kind := t.kind(column); kind != noTime && t.rank(column, stated) > bestRank {
			found.kind, found.column, bestRank = kind, column, t.rank(column, stated)
		}
	}
	found.label = t.labels[found.column]
	if found.kind != epoch && found.kind != simulated && !t.anyCell(found.column, hasClock) {
		t.findTimeOfDay(&found)
	}
	if !namesEnd(found.label) && found.count < 0 && (found.clock < 0 || found.endClock >= 0) {
		found.end = t.findEnd(found)
	}
	return found
}

// rank prefers simulated time, then a time of day to a date alone, a start to an end, and a known zone to none.
// If a zone other than UTC is stated, it is not meant for a column that says UTC.
func (t *table) rank(column int, stated *time.Location) (rank int) {
	label, kind := t.labels[column], t.kind(column)
	wantsUTC := stated == nil || mentions(stated.String(), "utc gmt") && !strings.ContainsAny(stated.String(), "+-")
	for _, merit := range []bool{
		kind == simulated,
		kind == epoch || t.anyCell(column, hasClock),
		!namesEnd(label),
		kind == epoch || hasZone(t.cell(0, column)) || mentions(label, "utc gmt") == wantsUTC,
	} {
		rank *= 2
		if merit {
			rank++
		}
	}
	return rank
}

// findEnd returns the column of ends that is written as the starts are, or -1.
func (t *table) findEnd(start times) int {
	way := func(column int) [3]any {
		zone, _ := stamp.ZoneIn(t.labels[column])
		isUTC := zone != nil && mentions(zone.String(), "utc gmt")
		return [3]any{t.kind(column), hasZone(t.cell(0, column)), isUTC}
	}
	for column, label := range t.labels {
		if namesEnd(label) && way(column) == way(start.column) {
			return column
		}
	}
	if start.kind == simulated {
		return t.named("ends", "endtimes")
	}
	return -1
}

// findTimeOfDay finds the columns that go with a date alone.
func (t *table) findTimeOfDay(found *times) {
	for column, label := range t.labels {
		switch {
		case !isClock(t.cell(0, column)):
		case !namesEnd(label) && found.clock < 0:
			found.clock = column
		case namesEnd(label) && found.endClock < 0:
			found.endClock = column
		}
	}
	if found.clock < 0 {
		found.clock, found.endClock = found.endClock, -1
	}
	hour := t.namedInAnyZone("hour", "hours", "hr", "he", "hourending", "hourbeginning", "hourofday", "deliveryhour",
		"stunde", "heure", "hora", "ora")
	period := t.named("settlementperiod", "tradingperiod", "period", "periodo", "periodid", "sp")
	switch datesRepeat := len(t.sample) > 1 && t.repeats(found.column); {
	case found.clock >= 0:
		found.label += " " + t.labels[found.clock]
	case hour >= 0:
		found.count, found.part = hour, t.named("interval", "deliveryinterval", "quarter")
		found.label += " " + t.labels[hour]
	case datesRepeat && t.anyCell(period, isNumber):
		found.count, found.countsPeriods = period, true
		found.label += " " + t.labels[period]
	}
}

func (t *table) repeats(column int) bool {
	for row := range len(t.sample) - 1 {
		if bytes.Equal(t.cell(row, column), t.cell(row+1, column)) {
			return true
		}
	}
	return false
}

// namedInAnyZone is [table.named] for names that brackets may follow, as in "Hour (CET)".
func (t *table) namedInAnyZone(keys ...string) int {
	return slices.IndexFunc(t.header.Names, func(name string) bool {
		name, _, _ = strings.Cut(name, "(")
		return slices.Contains(keys, sheet.Key(name))
	})
}

func hasClock(cell []byte) bool {
	if s, ok := stamp.ParseCompact(cell); ok {
		return s.ClockS > 0
	}
	if days, isSerial := sheet.ParseNumber(cell); isSerial {
		return days != math.Trunc(days)
	}
	s, _, _, ok := stamp.ParseInterval(cell)
	return ok && s.HasClock && (s.ClockS > 0 || s.HasZone)
}

func hasZone(cell []byte) bool {
	s, _, _, ok := stamp.ParseInterval(cell)
	return ok && s.HasZone
}

var (
	endWords   wordList = strings.Fields("end to until till bis ende fin he")
	startWords wordList = strings.Fields("von début debut inicio")
)

func hasWord(label string, list wordList) bool {
	return slices.ContainsFunc(cut(stamp.SplitCamelCase(label)), func(w word) bool { return list.has(w.text) })
}

func namesStart(label string) bool {
	return mentions(label, "start from begin") || hasWord(label, startWords)
}

func namesEnd(label string) bool {
	isEnd := hasWord(label, endWords) || mentions(label, "ending endtime enddate intervalend periodend")
	return isEnd && !namesStart(label)
}

// spanOfHours matches Nord Pool's 13 - 14.
var spanOfHours = regexp.MustCompile(`^([01]\d|2[0-3])[\s\x{a0}]*[-\x{2013}][\s\x{a0}]*([01]\d|2[0-4])$`)

// parseClock reads a time of day, or a span such as 13:00 - 14:00. The end is NaN if there is none.
func parseClock(cell []byte) (startS, endS float64, ok bool) {
	if startS, ok = stamp.ParseClock(cell); ok {
		return startS, math.NaN(), true
	}
	cell = bytes.ReplaceAll(spanOfHours.ReplaceAll(cell, []byte("$1:00-$2:00")), []byte("\u2013"), []byte("-"))
	start, end, _ := bytes.Cut(cell, []byte("-"))
	startS, ok = stamp.ParseClock(sheet.Trim(start))
	endS, hasEnd := stamp.ParseClock(sheet.Trim(end))
	return startS, endS, ok && hasEnd
}

func isClock(cell []byte) bool {
	_, _, ok := parseClock(cell)
	return ok
}
