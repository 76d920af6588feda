package stamp

import (
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/heatsweep/heatsweep/sweep/internal/input/inputtest"
)

func TestMain(m *testing.M) { inputtest.RunWithFixedSeed(m) }

func TestDatesReadBackAsGoWritesThem(t *testing.T) {
	layouts := map[string]Order{
		time.RFC3339: "", "2006-01-02 15:04:05 -0700": "", "2006/1/2 15:04:05Z07:00": "", "02.01.2006 15:04:05 (-07:00)": "",
		"Jan 2, 2006 3:04:05 PM -0700": "", "02-Jan-2006 15:04:05-0700": "", "2 January 2006 15:04:05 -0700": "",
		"1/2/2006 3:04:05 pm -0700": MonthFirst, "02/01/06 15:04:05 -0700": DayFirst,
	}
	rapid.Check(t, func(t *rapid.T) {
		zone := time.FixedZone("", 900*rapid.IntRange(-48, 56).Draw(t, "quarters"))
		instant := time.Unix(rapid.Int64Range(0, 3e9).Draw(t, "seconds"), 0).In(zone)
		for layout, order := range layouts {
			s, ok := Parse([]byte(instant.Format(layout)))
			if got, err := s.Seconds(order); !ok || err != nil || got != float64(instant.Unix()) {
				t.Fatalf("%s: got %s, %v, %v", instant.Format(layout), Format(got), ok, err)
			}
		}
	})
}

func TestWhatIsNoDate(t *testing.T) {
	for _, cell := range []string{
		"", "2024", "1.5", "1.234.567", "2024-02-30", "2024-13-01", "13/13/2024", "2024-01-01 25:00", "2024-01-01 13:00 PM",
		"2024-01-01 12:60", "2024-01-01 12:00 CST", "2024-01/01", "1 2 2024", "1-02:03:04",
	} {
		if s, ok := Parse([]byte(cell)); ok {
			t.Errorf("%q was read as %+v", cell, s)
		}
	}
}

func TestDurations(t *testing.T) {
	const refused = -1
	for cell, want := range map[string]float64{
		"1:02:03": 3723, "100:00:00.5": 360000.5, "2-01:00:00": 176400, "1 days 00:00:01": 86401, "1 day, 0:00:01": 86401, "3 days": 259200,
		"2:49": refused, "1-02:03": refused, "1:60:00": refused, "-1:00:00": refused, "5-": refused, "5": refused,
	} {
		if got, ok := ParseDuration([]byte(cell)); ok != (want != refused) || ok && got != want {
			t.Errorf("%q: got %v, %v; want %v", cell, got, ok, want)
		}
	}
}

func TestInstantsUndoTheZone(t *testing.T) {
	for _, name := range []string{"CET/CEST", "America/Sao_Paulo", "Australia/Lord_Howe", "UTC-3:30"} {
		zone, err := Zone(name)
		if err != nil {
			t.Fatal(err)
		}
		const year2018, quarter = 1514764800, 900
		shownAt := map[float64][]float64{}
		for seconds := int64(year2018); seconds < year2018+367*DayS; seconds += quarter {
			_, offsetS := time.Unix(seconds, 0).In(zone).Zone()
			wallS := float64(seconds + int64(offsetS))
			shownAt[wallS] = append(shownAt[wallS], float64(seconds))
		}
		for wallS := float64(year2018 + DayS); wallS < year2018+365*DayS; wallS += quarter {
			want := shownAt[wallS]
			if firstS, lastS, ok := Instants(zone, wallS); ok != (want != nil) || ok && (firstS != want[0] || lastS != want[len(want)-1]) {
				t.Fatalf("%s at %s: got %v, %v, %v; want %v", name, Format(wallS), firstS, lastS, ok, want)
			}
		}
	}
}
