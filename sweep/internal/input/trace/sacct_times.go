package trace

import (
	"bytes"
	"time"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
)

// unknownTime stands for a time or a duration that sacct does not have.
const unknownTime = -1

func isPlaceholder(cell []byte) bool {
	if len(cell) > 0 && cell[0] <= '9' {
		return false
	}
	switch string(bytes.ToLower(cell)) {
	case "", "unknown", "none", "invalid", "unlimited", "infinite", "partition_limit":
		return true
	}
	return false
}

// isStamp reports whether a cell is a time in sacct's own form, or one that SLURM_TIME_FORMAT or a spreadsheet gives it.
func isStamp(cell []byte) bool {
	date, ok := stamp.Parse(cell)
	return ok && date.HasClock || len(cell) > 0 && isPlaceholder(cell) || digits(cell) >= 0
}

// parseStandardStamp is a fast path for sacct's own form. It takes the time for UTC.
func parseStandardStamp(s []byte) (seconds float64, ok bool) {
	if len(s) != len("2006-01-02T15:04:05") || s[4] != '-' || s[7] != '-' || s[10] != 'T' || s[13] != ':' || s[16] != ':' {
		return 0, false
	}
	field := func(from, to int) int { return int(digits(s[from:to])) }
	year, month, day := field(0, 4), field(5, 7), field(8, 10)
	hour, minute, second := field(11, 13), field(14, 16), field(17, 19)
	if min(year, month-1, hour, minute, second) < 0 || month > 12 || hour > 23 || max(minute, second) > 59 {
		return 0, false
	}
	t := time.Date(year, time.Month(month), day, hour, minute, second, 0, time.UTC)
	return float64(t.Unix()), t.Day() == day
}

// digits returns the value of a run of digits, or -1.
func digits(s []byte) (value int64) {
	if len(s) == 0 || len(s) > 15 {
		return -1
	}
	for _, b := range s {
		if b < '0' || b > '9' {
			return -1
		}
		value = 10*value + int64(b-'0')
	}
	return value
}

// parseDuration reads sacct's [days-][hours:]minutes:seconds. A bare number
// is refused, since Slurm counts some in seconds and some in minutes.
func parseDuration(cell []byte) (seconds float64, ok bool) {
	if isPlaceholder(cell) {
		return unknownTime, true
	}
	var days, hours int64
	before, clock, hasDays := bytes.Cut(cell, []byte("-"))
	if hasDays {
		days = digits(before)
	} else {
		clock = cell
	}
	first, rest, _ := bytes.Cut(clock, []byte(":"))
	if second, third, hasHours := bytes.Cut(rest, []byte(":")); hasHours {
		hours, first, rest = digits(first), second, third
	} else if hasDays {
		return 0, false
	}
	minutes := digits(first)
	seconds, ok = sheet.ParseNumber(rest)
	if !ok || seconds < 0 || seconds >= 60 || min(days, hours, minutes) < 0 || days > maxSeconds {
		return 0, false
	}
	return float64(days*stamp.DayS+hours*stamp.HourS+minutes*60) + seconds, true
}
