package stamp

import (
	"fmt"
	"strings"
	"time"
	_ "time/tzdata" // for machines that have no zone files
)

// offsetHours has the abbreviations that can follow a time. CST is left out: China uses it too.
var offsetHours = map[string]int{
	"Z": 0, "ZULU": 0, "COORDINATED UNIVERSAL TIME": 0, "UTC": 0, "GMT": 0, "JST": 9, "KST": 9, "AEST": 10, "AEDT": 11,
	"WET": 0, "WEST": 1, "BST": 1, "CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2, "EET": 2, "EEST": 3,
	"EST": -5, "EDT": -4, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7,
}

// regions has the names that stand for a clock that changes in spring and autumn.
var regions = map[string]string{
	"CET/CEST": "Europe/Brussels", "CET": "Europe/Brussels", "MEZ/MESZ": "Europe/Brussels", "MEZ": "Europe/Brussels",
	"EET/EEST": "Europe/Athens", "EET": "Europe/Athens", "WET/WEST": "Europe/Lisbon", "WET": "Europe/Lisbon",
	"GMT/BST": "Europe/London", "AEST/AEDT": "Australia/Sydney",
	"EST/EDT": "America/New_York", "ET": "America/New_York", "EPT": "America/New_York",
	"CST/CDT": "America/Chicago", "CT": "America/Chicago", "CPT": "America/Chicago",
	"MST/MDT": "America/Denver", "MT": "America/Denver", "MPT": "America/Denver",
	"PST/PDT": "America/Los_Angeles", "PT": "America/Los_Angeles", "PPT": "America/Los_Angeles",
	"EASTERN TIME": "America/New_York", "CENTRAL TIME": "America/Chicago", "MOUNTAIN TIME": "America/Denver",
	"PACIFIC TIME": "America/Los_Angeles", "CENTRAL EUROPEAN TIME": "Europe/Brussels",
}

// fixedOffset reads a zone such as Z, CEST, +01:00, -0500 or UTC+1.
func fixedOffset(name string) (offsetS int, ok bool) {
	if hours, ok := offsetHours[strings.ToUpper(name)]; ok {
		return HourS * hours, true
	}
	in, sign := scanner{[]byte(name)}, 1
	_ = in.take("UTC") || in.take("GMT")
	if in.take("-") {
		sign = -1
	} else if !in.take("+") {
		return 0, false
	}
	hours, digits := in.number()
	minutes := 0
	if digits == 4 {
		hours, minutes = hours/100, hours%100
	} else if in.take(":") {
		minutes, _ = in.number()
	}
	return sign * (HourS*hours + 60*minutes), in.done() && digits > 0 && hours <= 14 && minutes < 60
}

// Zone returns the time zone of a name such as UTC, UTC+1, CET/CEST or Europe/Warsaw.
func Zone(name string) (*time.Location, error) {
	if region, ok := regions[strings.ToUpper(name)]; ok {
		return time.LoadLocation(region)
	}
	if offsetS, ok := fixedOffset(name); ok {
		return time.FixedZone(name, offsetS), nil
	}
	if strings.Contains(name, "/") { // which keeps out "Local"
		if zone, err := time.LoadLocation(name); err == nil {
			return zone, nil
		}
	}
	return nil, fmt.Errorf("unknown time zone %q; want one such as UTC, UTC+1 or Europe/Berlin", name)
}

// Instants returns the first and the last time at which a zone's clocks show
// wallS. They differ in the repeated hour of autumn; the missing hour of spring has none.
func Instants(zone *time.Location, wallS float64) (firstS, lastS float64, ok bool) {
	offsetAt := func(seconds float64) float64 {
		_, offsetS := time.Unix(int64(seconds), 0).In(zone).Zone()
		return float64(offsetS)
	}
	before, after := offsetAt(wallS-DayS), offsetAt(wallS+DayS)
	firstS, lastS = wallS-before, wallS-after
	if before == after {
		return firstS, lastS, true
	}
	switch isFirst, isLast := offsetAt(firstS) == before, offsetAt(lastS) == after; {
	case isFirst && isLast:
		return firstS, lastS, true
	case isFirst:
		return firstS, firstS, true
	default:
		return lastS, lastS, isLast
	}
}
