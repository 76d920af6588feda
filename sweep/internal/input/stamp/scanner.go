package stamp

import (
	"bytes"
	"strings"
	"time"
)

// scanner takes the parts of a date from the front of a cell.
type scanner struct{ rest []byte }

func (in *scanner) done() bool { return len(in.rest) == 0 }

func (in *scanner) skip(anyOf string) {
	for !in.done() && strings.IndexByte(anyOf, in.rest[0]) >= 0 {
		in.rest = in.rest[1:]
	}
}

// take moves past a text in any letter case, if it comes next.
func (in *scanner) take(text string) bool {
	if len(in.rest) < len(text) || !bytes.EqualFold(in.rest[:len(text)], []byte(text)) {
		return false
	}
	in.rest = in.rest[len(text):]
	return true
}

// number takes up to nine digits.
func (in *scanner) number() (value, digits int) {
	for digits < min(len(in.rest), 9) && in.rest[digits] >= '0' && in.rest[digits] <= '9' {
		value = 10*value + int(in.rest[digits]-'0')
		digits++
	}
	in.rest = in.rest[digits:]
	return value, digits
}

// month takes the English name of a month, or its first three letters. It returns 0 if there is none.
func (in *scanner) month() int {
	for month := time.January; month <= time.December; month++ {
		if name := month.String(); in.take(name) || in.take(name[:3]) {
			return int(month)
		}
	}
	return 0
}

// clock takes a time of day, up to 24:00. After ISO 8601's T, the hour may stand alone.
func (in *scanner) clock(isISO bool) (seconds float64, ok bool) {
	hour, digits := in.number()
	if digits == 0 || digits > 2 || !in.take(":") {
		return float64(HourS * hour), isISO && digits == 2 && hour <= 24
	}
	seconds, ok = in.pastTheHour()
	in.skip(" ")
	if isPM := in.take("PM"); isPM || in.take("AM") {
		ok = ok && hour >= 1 && hour <= 12
		hour %= 12
		if isPM {
			hour += 12
		}
	}
	seconds += float64(HourS * hour)
	return seconds, ok && seconds <= DayS
}

// pastTheHour takes minutes, perhaps with seconds and their fraction.
func (in *scanner) pastTheHour() (seconds float64, ok bool) {
	minute, digits := in.number()
	if ok = digits == 2 && minute < 60; !ok || !in.take(":") {
		return float64(60 * minute), ok
	}
	second, digits := in.number()
	seconds, ok = float64(60*minute+second), digits == 2 && second < 60
	if in.take(".") || in.take(",") {
		fraction, digits := in.number()
		scale := 1.0
		for range digits {
			scale *= 10
		}
		seconds += float64(fraction) / scale
	}
	return seconds, ok
}

// ParseDuration reads hours:minutes:seconds, after any days as Slurm (1-), pandas (1 days)
// or Python (1 day,) writes them. Two parts alone are refused: they could be hours or minutes.
func ParseDuration(cell []byte) (seconds float64, ok bool) {
	in, days := scanner{cell}, 0
	hours, digits := in.number()
	if digits > 0 && (in.take("-") || in.take(" days") || in.take(" day")) {
		in.skip(", ")
		if in.done() && cell[len(cell)-1] != '-' {
			return float64(hours * DayS), true
		}
		days = hours
		hours, digits = in.number()
	}
	if digits == 0 || !in.take(":") || bytes.IndexByte(in.rest, ':') < 0 {
		return 0, false
	}
	seconds, ok = in.pastTheHour()
	return float64(days*DayS+hours*HourS) + seconds, ok && in.done()
}
