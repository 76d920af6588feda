package workbook

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"
)

// cellKind says what a stored value means. A workbook keeps times as days, and only their format tells.
type cellKind uint8

const (
	plain       cellKind = iota
	wholeNumber          // shown without its fraction
	storedText
	noValue
	boolean
	date
	dateAndTime
	hoursMinutes
	clock    // with seconds
	duration // in a format such as [h]:mm:ss, which goes past a day
)

// kindsOfStyles returns the kind of a number in each style.
func (s *Sheet) kindsOfStyles() (kinds []cellKind) {
	styles := s.book.Styles
	if styles == nil || styles.CellXfs == nil {
		return nil
	}
	custom := map[int]cellKind{}
	if styles.NumFmts != nil {
		for _, format := range styles.NumFmts.NumFmt {
			custom[format.NumFmtID] = kindOfCode(format.FormatCode)
		}
	}
	for _, style := range styles.CellXfs.Xf {
		kind := plain
		if id := style.NumFmtID; id != nil {
			var isCustom bool
			if kind, isCustom = custom[*id]; !isCustom {
				kind = kindOfBuiltIn(*id)
			}
		}
		kinds = append(kinds, kind)
	}
	return kinds
}

// kindOfBuiltIn follows ECMA-376, part 1, section 18.8.30.
func kindOfBuiltIn(id int) cellKind {
	switch {
	case id == 1:
		return wholeNumber
	case id == 18 || id == 20 || id == 32:
		return hoursMinutes
	case id == 19 || id == 21 || id == 33 || id == 45 || id == 47:
		return clock
	case id == 46:
		return duration
	case id == 22:
		return dateAndTime
	case id >= 14 && id <= 17 || id >= 27 && id <= 36 || id >= 50 && id <= 58:
		return date
	}
	return plain
}

// literals matches the parts of a format code that show no part of a time: text, padding, colours and locales.
var literals = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^hms\]][^\]]*\]|\[magenta\]|general|am/pm`)
})

func kindOfCode(code string) cellKind {
	code = literals().ReplaceAllString(strings.ToLower(code), "")
	switch hasClock := strings.ContainsAny(code, "hs"); {
	case code == "0":
		return wholeNumber
	case strings.ContainsAny(code, "#?") || strings.HasPrefix(code, "0"):
		return plain
	case strings.Contains(code, "y") && hasClock:
		return dateAndTime
	case strings.Contains(code, "[") && !strings.Contains(code, "d"):
		return duration
	case strings.Contains(code, "s") || strings.Contains(code, "d") && hasClock: // only its size tells a date from d hh:mm
		return clock
	case hasClock:
		return hoursMinutes
	case strings.ContainsAny(code, "ymd"):
		return date
	}
	return plain
}

func (k cellKind) format(stored string, from1904 bool) string {
	const msPerDay, lastDay, year1927 = 24 * 3600 * 1000, 2_958_465, 10_000
	days, err := strconv.ParseFloat(stored, 64)
	switch {
	case k == noValue:
		return uncomputed
	case k == boolean:
		return strconv.FormatBool(stored == "1")
	case k == storedText || err != nil || !(days >= 0 && days <= lastDay):
		return stored
	}
	ms := int64(math.Round(days * msPerDay)) // which is all that a day count in 64 bits keeps
	if k == date || k == dateAndTime || k != duration && days > year1927 {
		origin := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
		if from1904 {
			origin = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
		}
		instant := time.UnixMilli(origin.UnixMilli() + ms).UTC()
		if k == date && ms%msPerDay == 0 {
			return instant.Format(time.DateOnly)
		}
		return instant.Format("2006-01-02T15:04:05.999")
	}
	text := fmt.Sprintf("%02d:%02d", ms/3600_000, ms/60_000%60)
	switch {
	case ms%1000 != 0:
		return fmt.Sprintf("%s:%02d.%03d", text, ms/1000%60, ms%1000)
	case k == hoursMinutes && ms%60_000 == 0:
		return text // a spreadsheet may have made this of minutes:seconds, so it stays open to both readings
	}
	return fmt.Sprintf("%s:%02d", text, ms/1000%60)
}
