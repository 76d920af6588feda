package series

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

type timeKind int

const (
	noTime    timeKind = iota
	epoch              // counted from 1970
	serial             // as a spreadsheet counts days
	written            // as a date
	simulated          // time_s
)

func kindOf(name string, cell []byte) timeKind {
	if isDate(cell) {
		return written
	}
	key := sheet.Key(name)
	if key == "times" && isNumber(cell) {
		return simulated
	}
	count, _ := sheet.ParseNumber(cell)
	if _, ok := stamp.FromEpoch(count); ok && (containsAny(key, "time", "date", "epoch", "unix", "start") || key == "ts") {
		return epoch
	}
	if _, ok := stamp.FromSerial(count); ok && containsAny(key, "date", "datum", "timestamp") {
		return serial
	}
	return noTime
}

func containsAny(s string, parts ...string) bool {
	return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(s, part) })
}

// times says where a row's time stands, and how to read it.
type times struct {
	kind   timeKind
	column int
	zone   *time.Location

	clock     int     // the column with the time of day, if the date has none; or -1
	firstHour float64 // 0 or 1, if that column counts hours
	marksEnd  bool    // a row's time is the end of its step
}

// findTimes chooses among the columns that have times.
func (t *table) findTimes(options Options) (found times, err error) {
	bestRank := -1
	for column, name := range t.header.Names {
		if kind := kindOf(name, t.cell(0, column)); kind != noTime && t.rank(column, kind) > bestRank {
			found, bestRank = times{kind: kind, column: column, clock: -1, zone: time.UTC}, t.rank(column, kind)
		}
	}
	label := t.labels[found.column]
	if found.marksEnd = namesEnd(label); found.kind == epoch || found.kind == simulated {
		return found, nil
	}
	if !t.anyCell(found.column, hasClock) {
		if found.clock, found.firstHour = t.findClock(); found.clock >= 0 {
			label += " " + t.labels[found.clock]
			found.marksEnd = namesEnd(t.labels[found.clock]) && t.anyCell(found.clock, isClock)
		}
	}
	switch {
	case options.Zone != "":
		found.zone, err = stamp.Zone(options.Zone)
	case !hasZone(t.cell(0, found.column)):
		if found.zone = zoneIn(label); found.zone == nil {
			err = fmt.Errorf("column %s is in a local time that the file does not name; set %s, such as Europe/Berlin",
				text.Quote(label), options.Quantity.key("time_zone"))
		}
	}
	return found, err
}

// rank prefers simulated time, then a time of day to a date alone, a start to an end, and a known zone to none.
func (t *table) rank(column int, kind timeKind) (rank int) {
	label := t.labels[column]
	for _, merit := range []bool{
		kind == simulated,
		kind == epoch || t.anyCell(column, hasClock),
		!namesEnd(label),
		kind == epoch || hasZone(t.cell(0, column)) || containsAny(sheet.Key(label), "utc", "gmt"),
	} {
		if rank *= 2; merit {
			rank++
		}
	}
	return rank
}

func hasClock(cell []byte) bool {
	if days, isSerial := sheet.ParseNumber(cell); isSerial {
		return days != math.Trunc(days)
	}
	s, _, ok := stamp.ParseInterval(cell)
	return ok && s.HasClock && (s.ClockS > 0 || s.HasZone)
}

func hasZone(cell []byte) bool {
	s, _, ok := stamp.ParseInterval(cell)
	return ok && s.HasZone
}

func namesEnd(label string) bool {
	key := sheet.Key(label)
	isEnd := slices.ContainsFunc(words(label), func(word string) bool {
		return slices.Contains([]string{"end", "to", "until", "bis", "ende", "fin"}, word)
	})
	return (isEnd || containsAny(key, "ending", "endtime", "enddate", "intervalend", "periodend")) &&
		!containsAny(key, "start", "from", "begin")
}

// findClock returns the column that gives the time of day, or -1.
func (t *table) findClock() (column int, firstHour float64) {
	column = -1
	for i, label := range t.labels {
		if isClock(t.cell(0, i)) && (column < 0 || namesEnd(t.labels[column]) && !namesEnd(label)) {
			column = i
		}
	}
	if column >= 0 {
		return column, 0
	}
	column = t.named("hour", "hours", "hr", "he", "hourending", "hourbeginning", "hourofday", "stunde", "heure", "hora", "ora")
	if !t.anyCell(column, func(cell []byte) bool { hour, ok := sheet.ParseNumber(cell); return ok && hour == 0 }) &&
		t.anyCell(column, func(cell []byte) bool { return string(cell) == "24" || string(cell) == "1" }) {
		return column, 1
	}
	return column, 0
}

// parseClock reads a time of day, or the start of a span such as 13:00 - 14:00.
func parseClock(cell []byte) (seconds float64, ok bool) {
	start, _, _ := bytes.Cut(cell, []byte("-"))
	return stamp.ParseClock(start)
}

func isClock(cell []byte) bool {
	_, ok := parseClock(cell)
	return ok
}

var zoneName = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i:UTC|GMT) ?[-+] ?\d[\d:]*|[A-Z][a-z]+(/[A-Z][A-Za-z_-]+)+|[A-Z]+/[A-Z]+|[A-Za-z]+`)
})

// zoneIn returns the zone that a label names, or UTC if it hints at none. It is nil if the label only hints at one.
func zoneIn(label string) *time.Location {
	hinted := containsAny(sheet.Key(label), "local", "lokal", "ortszeit")
	for _, name := range zoneName().FindAllString(label, -1) {
		isAbbreviation := name == strings.ToUpper(name)
		zone, err := stamp.Zone(strings.ReplaceAll(name, " ", ""))
		if err == nil && (len(name) > 2 || isAbbreviation && strings.Contains(label, "("+name+")")) {
			return zone
		}
		hinted = hinted || isAbbreviation && len(name) <= 4 && strings.Contains(label, name+")") && strings.HasSuffix(name, "T")
	}
	if hinted {
		return nil
	}
	return time.UTC
}
