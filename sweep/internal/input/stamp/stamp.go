// Package stamp reads dates and times as people's files have them. It never
// guesses the order of day and month, and never uses this machine's time zone.
package stamp

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"
)

// The lengths of an hour and a day, in seconds.
const (
	HourS = 3600
	DayS  = 24 * HourS
)

// Order says how to read a date such as 01/02/2024. The zero value is unknown.
type Order string

// The orders of day and month.
const (
	DayFirst   Order = "day-first"
	MonthFirst Order = "month-first"
)

// ErrOrder says that a date cannot be read without an [Order].
var ErrOrder = errors.New("may have the day or the month first")

// Stamp is a date as it was written, perhaps with a time of day and a zone.
type Stamp struct {
	year, month, day int
	eitherOrder      bool // month and day are as written, and may have to be swapped
	shortYear        bool

	ClockS   float64 // since midnight
	HasClock bool
	OffsetS  int // east of UTC
	HasZone  bool
}

// Parse reads a date such as 2024-03-01T12:00Z, 01.03.2024 12:00:00 (CET),
// 3/1/2024 1:00 PM or Mar 1, 2024. Between dots the day is first.
func Parse(cell []byte) (s Stamp, ok bool) {
	in := scanner{cell}
	if !s.readDate(&in) {
		return s, false
	}
	isISO := in.take("T")
	in.skip(" T_,")
	if in.done() {
		return s, true
	}
	if s.ClockS, s.HasClock = in.clock(isISO); !s.HasClock {
		return s, false
	}
	in.skip(" ")
	if !in.done() {
		s.OffsetS, s.HasZone = fixedOffset(string(bytes.Trim(in.rest, "()[]")))
		return s, s.HasZone
	}
	return s, true
}

// ParseInterval is [Parse] for a cell that may give an end too, after a dash or a slash.
// An end that is a time of day alone, or midnight of the same date, is the next such time.
func ParseInterval(cell []byte) (start, end Stamp, hasEnd, ok bool) {
	if start, ok = Parse(cell); ok {
		return start, end, false, true
	}
	for _, between := range []string{" - ", " \u2013 ", "/"} {
		from, to, found := bytes.Cut(cell, []byte(between))
		if start, ok = Parse(from); !ok || !found {
			continue
		}
		if end, ok = Parse(to); !ok {
			end = start
			end.ClockS, ok = ParseClock(to)
			// Less than an hour back is where the clocks were put back.
			if end.ClockS+HourS < start.ClockS {
				end.ClockS += DayS
			}
		}
		if end.ClockS == 0 && end.HasClock && end.day == start.day && end.month == start.month && end.year == start.year {
			end.ClockS = DayS
		}
		return start, end, true, ok
	}
	return start, end, false, false
}

// At returns the date that lies some seconds after the start of 1970: in UTC, or by a clock whose zone is not known.
func At(seconds float64, inUTC bool) Stamp {
	return Stamp{year: 1970, month: 1, day: 1, ClockS: seconds, HasZone: inUTC}
}

// ParseCompact reads a date of digits alone, from 20240301 to 20240301120000, for the years 1990 to 2099.
func ParseCompact(cell []byte) (s Stamp, ok bool) {
	const layout = "20060102150405"
	if len(cell) < 8 || len(cell) > len(layout) || len(cell)%2 != 0 {
		return s, false
	}
	t, err := time.Parse(layout[:len(cell)], string(cell))
	s = Stamp{year: t.Year(), month: int(t.Month()), day: t.Day(), HasClock: len(cell) > 8}
	s.ClockS = float64(HourS*t.Hour() + 60*t.Minute() + t.Second())
	return s, err == nil && s.year >= 1990 && s.year < 2100
}

// ParseClock reads a time of day, such as 13:30 or 1:30 PM, as seconds since midnight.
func ParseClock(cell []byte) (seconds float64, ok bool) {
	in := scanner{cell}
	seconds, ok = in.clock(false)
	return seconds, ok && in.done()
}

func (s *Stamp) readDate(in *scanner) bool {
	const marks = "-/. ,"
	var parts [3]int
	var digits [3]int
	named, mark := -1, byte(0)
	for i := range parts {
		if i > 0 {
			if in.done() || strings.IndexByte(marks, in.rest[0]) < 0 {
				return false
			}
			if i == 1 {
				mark = in.rest[0]
			} else if named < 0 && in.rest[0] != mark {
				return false
			}
			in.skip(marks)
		}
		if parts[i], digits[i] = in.number(); digits[i] > 0 {
			continue
		}
		if parts[i] = in.month(); parts[i] == 0 || named >= 0 {
			return false
		}
		named = i
	}
	switch {
	case named == 2 || named < 0 && (mark == ' ' || mark == ','):
		return false
	case digits[0] == 4:
		s.year, s.month, s.day = parts[0], parts[1], parts[2]
	case digits[2] != 4 && digits[2] != 2:
		return false
	case named == 0:
		s.month, s.day, s.year = parts[0], parts[1], parts[2]
	default:
		s.day, s.month, s.year = parts[0], parts[1], parts[2]
		s.eitherOrder = named < 0 && mark != '.'
	}
	if s.shortYear = digits[0] != 4 && digits[2] == 2; s.shortYear {
		s.year = 1969 + (s.year+31)%100 // 69 is 1969 and 68 is 2068, as in POSIX
	}
	return exists(s.year, s.month, s.day) || s.eitherOrder && exists(s.year, s.day, s.month)
}

func exists(year, month, day int) bool {
	return month >= 1 && month <= 12 && day >= 1 && day <= 31 &&
		(day <= 28 || time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC).Day() == day)
}

// Shows returns the order that the date can only have, if any. With a year of
// two digits it shows none, since the year could be first too.
func (s Stamp) Shows() Order {
	switch {
	case !s.eitherOrder || s.shortYear:
		return ""
	case s.day > 12:
		return DayFirst
	case s.month > 12:
		return MonthFirst
	}
	return ""
}

// Seconds returns the time since 1970, taking it for UTC if it names no zone.
// An error continues a sentence whose subject is the date.
func (s Stamp) Seconds(order Order) (float64, error) {
	if s.eitherOrder {
		if order == "" && (s.day != s.month || s.shortYear) {
			return 0, ErrOrder
		}
		if order == MonthFirst {
			s.day, s.month = s.month, s.day
		}
		if !exists(s.year, s.month, s.day) {
			return 0, fmt.Errorf("is no date if read %s", order)
		}
	}
	midnight := time.Date(s.year, time.Month(s.month), s.day, 0, 0, 0, 0, time.UTC)
	return float64(midnight.Unix()-int64(s.OffsetS)) + s.ClockS, nil
}

// FromEpoch reads a count since 1970 in seconds, milliseconds, microseconds or
// nanoseconds. For the years 1990 to 2100, its size tells which.
func FromEpoch(count float64) (seconds float64, ok bool) {
	const year1990, year2100 = 631_152_000, 4_102_444_800
	for _, perSecond := range []float64{1, 1e3, 1e6, 1e9} {
		if seconds = count / perSecond; seconds >= year1990 && seconds < year2100 {
			return seconds, true
		}
	}
	return 0, false
}

// FromSerial reads a spreadsheet's count of days, for the years 1990 to 2100, to the millisecond.
func FromSerial(days float64) (seconds float64, ok bool) {
	const year1970, year1990, year2100 = 25_569, 32_874, 73_051
	return math.Round((days-year1970)*DayS*1000) / 1000, days >= year1990 && days < year2100
}

// Format writes seconds since 1970 in the form of RFC 3339, in UTC.
func Format(seconds float64) string {
	return time.Unix(int64(math.Floor(seconds)), 0).UTC().Format(time.RFC3339)
}
