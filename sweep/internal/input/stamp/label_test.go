package stamp

import "testing"

func TestZoneIn(t *testing.T) {
	const none, refused = "", "refused"
	for label, want := range map[string]string{
		"Datetime (UTC)": "UTC", "datetime_beginning_utc": "utc", "HourUTC": "UTC", "Time [UTC+5:30]": "UTC+5:30",
		"Date (GMT+1)": "GMT+1", "time UTC - 5": "UTC-5", "time (+01:00)": "+01:00", "start (yyyy-mm-dd hh:mm, UTC)": "UTC",
		"MTU (CET/CEST)": "Europe/Brussels", "cet_cest_timestamp": "Europe/Brussels", "Local time (CET)": "Europe/Brussels",
		"datetime_beginning_ept": "America/New_York", "Timestamp (Eastern Time)": "America/New_York", "Time (ET)": "America/New_York",
		"time America/Los_Angeles": "America/Los_Angeles", "Hour Ending (EST)": "EST", "Time (start, Europe/London)": "Europe/London",

		"": none, "time": none, "Date/Time": none, "valid_from": none, "Date et heure": none, "START": none, "Date - Heure": none,
		"Datum (TT.MM.JJJJ)": none, "Time (interval start)": none, "timestamp (ISO 8601)": none, "date-1": none,

		"Local time": refused, "LocalTime": refused, "Time (IST)": refused, "time_cst": refused, "Time PT": refused,
		"Time (Sydney)": refused, "time_berlin": refused, "Time (NEM)": refused, "Eastern Standard Time": refused,
		"time (Europe/Atlantis)": refused, "time Europe/Atlantis": refused, "time UTC+5.5": refused, "time +01:00": refused,
		"time (not UTC)": refused, "CET (UTC+1)": refused, "Time (market)": refused, "Time PKT": refused,
	} {
		got := none
		if zone, err := ZoneIn(label); err != nil {
			got = refused
		} else if zone != nil {
			got = zone.String()
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", label, got, want)
		}
	}
}
