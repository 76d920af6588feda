package series

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/heatsweep/heatsweep/sweep/internal/input/inputtest"
	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
)

func TestMain(m *testing.M) { inputtest.RunWithFixedSeed(m) }

// How many grams or whole units of money, and how many kWh, each word stands for. This is written apart from the reader's lists.
var (
	knownMasses = map[float64]string{
		1: "g gr gram grams gramm grammes gCO2eq", 1e3: "kg kilogram kilograms kgCO₂e", 1e6: "t tonne tonnes", 453.59237: "lb lbs pounds",
	}
	knownMoney = map[float64]string{
		1: "EUR usd Chf ISK € euro euros £ pounds $ dollar dollars US$ $US C$ CA$ A$ AU$ NZ$ S$ R$ HK$ ¥ ₹ yen 円 yuan RMB 元 won Rs " +
			"kr krone kroner krona kronor AUD$ zł Kč Ft lei TL Fr",
		0.01: "c ct cts Cent cents ¢ snt øre öre ore p pence GBp GBX USc ZAc Rp Rappen gr eurocent eurocents c€ €c ct€ €ct €cent €cents",
	}
	knownEnergies = map[float64]string{1e-3: "Wh", 1: "kWh", 1e3: "MWh", 1e6: "GWh"}
	knownZones    = map[string]string{
		"UTC": "UTC GMT", "Etc/GMT-1": "UTC+1 GMT+01:00 BST WEST", "Etc/GMT-2": "CEST MESZ", "Etc/GMT-3": "EEST",
		"Etc/GMT+4": "EDT", "Etc/GMT+5": "EST CDT UTC-5", "Etc/GMT+6": "MDT", "Etc/GMT+7": "MST PDT", "Etc/GMT+8": "PST",
		"Etc/GMT-9": "JST KST", "Etc/GMT-10": "AEST", "Etc/GMT-11": "AEDT", "Asia/Kolkata": "UTC+5:30",
		"Europe/Paris": "CET CET/CEST MEZ MEZ/MESZ Europe/Berlin Central_European_Time", "Europe/Helsinki": "EET EET/EEST",
		"Europe/London": "WET WET/WEST GMT/BST", "Australia/Melbourne": "AEST/AEDT",
		"America/Toronto": "ET EPT EST/EDT Eastern_Time", "America/Chicago": "CT CPT CST/CDT Central_Time",
		"America/Denver": "MT MPT MST/MDT Mountain_Time", "America/Los_Angeles": "PT PPT PST/PDT Pacific_Time",
	}
)

type named[T any] struct {
	word  string
	value T
}

func listed[T float64 | string](byValue map[T]string) (all []named[T]) {
	for _, value := range slices.Sorted(maps.Keys(byValue)) {
		for word := range strings.FieldsSeq(byValue[value]) {
			all = append(all, named[T]{strings.ReplaceAll(word, "_", " "), value})
		}
	}
	return all
}

const isoMinute = "2006-01-02 15:04"

// layouts write the hour from t, which is so many hours after midnight. ZONE stands for the name of the zone.
var layouts = []struct {
	header string
	cells  func(t time.Time, sinceMidnight int) string
}{
	{"time (ZONE)", func(t time.Time, _ int) string { return t.Format(isoMinute) }},
	{"time [ZONE]", func(t time.Time, _ int) string { return t.Format("1/2/2006 3:04:05 PM") }},
	{"time (ZONE)", func(t time.Time, _ int) string { return t.Format("2006-01-02T15") }},
	{"timestamp (ZONE)", func(t time.Time, _ int) string { return t.Format("2006010215") }},
	{"time;Time Zone", func(t time.Time, _ int) string { return t.Format(isoMinute) + ";ZONE" }},
	{"Interval End (ZONE)", func(t time.Time, _ int) string { return t.Add(time.Hour).Format(isoMinute) }},
	{"MTU (ZONE)", func(t time.Time, _ int) string {
		return t.Format("02.01.2006 15:04 - ") + t.Add(time.Hour).Format("02.01.2006 15:04")
	}},
	{"from (ZONE);to (ZONE)", func(t time.Time, _ int) string {
		return t.Format(isoMinute) + ";" + t.Add(time.Hour-time.Minute).Format(isoMinute)
	}},
	{"Date (ZONE);Time", func(t time.Time, _ int) string { return t.Format("Jan 2, 2006;15:04") }},
	{"Date (ZONE);From;To", func(t time.Time, _ int) string {
		return t.Format("2006-01-02;15:04;") + t.Add(time.Hour).Format("15:04")
	}},
	{"Date;Hours (ZONE)", func(t time.Time, _ int) string {
		return t.Format("02-01-2006;15 - ") + fmt.Sprintf("%02d", (t.Hour()+1)%24)
	}},
	{"Date;Hour Ending (ZONE)", func(t time.Time, _ int) string { return t.Format("2006-01-02;") + fmt.Sprintf("%02d:00", t.Hour()+1) }},
	{"Date;Hour (ZONE)", func(t time.Time, _ int) string { return t.Format("2006-01-02;15") }},
	{"Date (ZONE);HE", func(t time.Time, _ int) string { return t.Format("2006-01-02;") + strconv.Itoa(t.Hour()+1) }},
	{"Data (ZONE);Ora", func(t time.Time, hours int) string { return t.Format("20060102;") + strconv.Itoa(hours+1) }},
	{"Date (ZONE);Period", func(t time.Time, hours int) string { return t.Format("2006-01-02;") + strconv.Itoa(hours+1) }},
}

// unitPlaces put UNIT and VALUE in a file.
var unitPlaces = []struct{ header, cells string }{
	{"NAME (UNIT)", "VALUE"}, {"NAME [UNIT]", "VALUE"}, {"NAME UNIT", "VALUE"}, {"NAME;unit", "VALUE;UNIT"},
}

// knownFile is one series of hours over three days, on the second of which some zones change their clocks.
type knownFile struct {
	q             *Quantity
	layout, place int
	zone          named[string]
	amount        named[float64]
	energy        named[float64]
	per, firstDay string
}

var firstDays = []string{"2024-03-09", "2024-03-30", "2024-04-06", "2024-10-05", "2024-10-26", "2024-11-02"}

func knownValue(t time.Time) float64 { return float64(10 + t.Unix()/3600*37%101) }

func (f knownFile) write() (content string, from, to time.Time) {
	zone, _ := time.LoadLocation(f.zone.value)
	from, _ = time.ParseInLocation(time.DateOnly, f.firstDay, zone)
	to = from.AddDate(0, 0, 3)
	layout, place := layouts[f.layout], unitPlaces[f.place]
	content = layout.header + ";" + place.header + "\n"
	for t := from; t.Before(to); t = t.Add(time.Hour) {
		midnight := time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, zone)
		value := strconv.FormatFloat(knownValue(t)*f.energy.value/f.amount.value, 'e', -1, 64)
		content += layout.cells(t, int(t.Sub(midnight).Hours())) + ";" + strings.Replace(place.cells, "VALUE", value, 1) + "\n"
	}
	return strings.NewReplacer("ZONE", f.zone.word, "NAME", f.q.Name, "UNIT", f.amount.word+f.per+f.energy.word).Replace(content), from, to
}

func (f knownFile) read() (*Series, error) {
	content, _, _ := f.write()
	order := map[bool]stamp.Order{true: stamp.MonthFirst, false: stamp.DayFirst}[strings.Contains(content, " AM;")]
	return read(content, Options{Quantity: f.q, Order: order})
}

func (f knownFile) check(t interface{ Fatalf(string, ...any) }) {
	content, from, to := f.write()
	s, err := f.read()
	if err != nil || s.Warnings != nil {
		t.Fatalf("%v %+v\n%.300s", err, s, content)
	}
	if s.TimesS[0] != float64(from.Unix()) || s.EndS != float64(to.Unix()) {
		t.Fatalf("from %s to %s, want %s to %s\n%.300s", stamp.Format(s.TimesS[0]), stamp.Format(s.EndS), from, to, content)
	}
	for hour := from; hour.Before(to); hour = hour.Add(time.Hour) {
		if got := s.Mean(float64(hour.Unix()), float64(hour.Unix()+3600)); math.Abs(got/knownValue(hour)-1) > 1e-12 {
			t.Fatalf("at %s: %v, want %v\n%s", hour, got, knownValue(hour), content)
		}
	}
}

var amountsOf = map[*Quantity][]named[float64]{Carbon: listed(knownMasses), Price: listed(knownMoney)}

func drawFile(t *rapid.T) knownFile {
	q := rapid.SampledFrom([]*Quantity{Carbon, Price}).Draw(t, "quantity")
	return knownFile{
		q: q, layout: rapid.IntRange(0, len(layouts)-1).Draw(t, "layout"), place: rapid.IntRange(0, len(unitPlaces)-1).Draw(t, "place"),
		zone: rapid.SampledFrom(listed(knownZones)).Draw(t, "zone"), amount: rapid.SampledFrom(amountsOf[q]).Draw(t, "amount"),
		energy:   rapid.SampledFrom(listed(knownEnergies)).Draw(t, "energy"),
		per:      rapid.SampledFrom([]string{"/", " / ", " per ", "_per_"}).Draw(t, "per"),
		firstDay: rapid.SampledFrom(firstDays).Draw(t, "day"),
	}
}

func TestOneSeriesInAnyListedUnitZoneAndLayout(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { drawFile(t).check(t) })

	// Chance may miss a word, or a layout on the one day that is hard for it.
	f := knownFile{q: Price, amount: amountsOf[Price][0], energy: listed(knownEnergies)[1], per: "/", firstDay: firstDays[0]}
	for _, f.zone = range listed(knownZones) {
		for _, f.firstDay = range []string{"2024-03-09", "2024-10-26"} {
			f.check(t)
		}
	}
	for _, f.zone = range []named[string]{{"CET", "Europe/Paris"}, {"CT", "America/Chicago"}, {"AEST/AEDT", "Australia/Sydney"}} {
		for f.layout = range layouts {
			for _, f.firstDay = range firstDays {
				f.check(t)
			}
		}
	}
	for _, f.q = range []*Quantity{Carbon, Price} {
		for _, f.amount = range amountsOf[f.q] {
			f.check(t)
		}
	}
}

func TestTheListsHaveNoWordThatIsNotTested(t *testing.T) {
	for q, words := range map[*Quantity][]string{
		Carbon: slices.Collect(maps.Keys(gramsIn)),
		Price:  slices.Concat(slices.Collect(maps.Keys(wholes)), slices.Collect(maps.Keys(hundredths)), slices.Collect(maps.Keys(byCase))),
	} {
		for _, word := range words {
			if !slices.ContainsFunc(amountsOf[q], func(known named[float64]) bool { return strings.EqualFold(known.word, word) }) {
				t.Errorf("add %s to the units of this test", word)
			}
		}
	}
}

func TestAWordOutsideTheListsIsRefused(t *testing.T) {
	nearMisses := strings.Fields("MJ tons mg k€ kEUR M€ c$ USd mills percent furlong IST CST Sydney local UTC+15 Europe/Atlantis MW")
	anyWord := rapid.OneOf(rapid.SampledFrom(nearMisses), rapid.StringMatching(`[A-Za-z]{0,4}[qQ][a-z]{3,5}`))
	rapid.Check(t, func(t *rapid.T) {
		f, word := drawFile(t), anyWord.Draw(t, "word")
		for _, change := range []struct {
			setting string
			apply   func(*knownFile)
		}{
			{"time_zone", func(f *knownFile) { f.zone.word = word }},
			{"unit", func(f *knownFile) { f.amount.word = word }},
			{"unit", func(f *knownFile) { f.energy.word = word }},
			{"unit", func(f *knownFile) { f.amount.word, f.per, f.energy.word, f.place = word, "", "", 3*(f.place%2) }},
		} {
			changed := f
			change.apply(&changed)
			if s, err := changed.read(); err == nil || !strings.Contains(err.Error(), "set "+f.q.key(change.setting)) {
				content, _, _ := changed.write()
				t.Fatalf("got %+v, %v\n%.200s", s, err, content)
			}
		}
	})
}
