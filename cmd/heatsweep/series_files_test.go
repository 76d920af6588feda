package main

import (
	"encoding/json"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
)

// In the room of kw.yaml, which draws 1 kW, a bill is the sum of value times hours.
var bills = []struct {
	key, file, horizonS string
	settings            string // of the section electricity, with spaces between them
	want                float64
	says                string // on standard error; with no bill wanted, in the refusal
}{
	{"price", "tariff-intervals.csv", "172800", "repeat=true", 11.6, ""},
	{"price", "tariff-from-to.csv", "172800", "repeat=true", 12.72, ""},
	{"price", "price-canadian.csv", "3600", "", 0.05, ""},
	{"price", "price-GBp.csv", "3600", "", 0.2, ""},
	{"price", "price-GBp.csv", "3600", "price_unit=GBP/kWh", 20, "Warning: price-GBp.csv: electricity.price_unit is GBP/kWh and is used"},
	{"price", "per-kwh-cents.csv", "14400", "", 0, "set electricity.price_unit"},
	{"price", "per-kwh-cents.csv", "14400", "price_unit=c/kWh", 0.96, ""},
	{"price", "unit-changes.csv", "14400", "", 0.4, ""},
	{"carbon", "carbon-kilograms.csv", "3600", "", 0.35, ""},
	{"carbon", "carbon-MJ.csv", "3600", "", 0, "set electricity.carbon_unit"},
	{"carbon", "carbon-percent.csv", "3600", "", 0, "set electricity.carbon_unit"},
	{"carbon", "moer.csv", "7200", "", 0, "set electricity.carbon_unit"},
	{"carbon", "moer.csv", "7200", "carbon_unit=lb/MWh", 0.816466266, ""},
	{"price", "zone-column.csv", "7200", "start=2024-07-15T04:00Z", 0.03, ""},
	{"price", "zone-in-words.csv", "7200", "start=2024-07-15T04:00Z", 0.03, ""},
	{"price", "zone-in-words.csv", "7200", "start=2024-07-15T04:00Z price_time_zone=UTC", 0.11, "seems to name America/New_York"},
	{"price", "settlement-date.csv", "1800", "price_unit=AUD/MWh", 0, "set electricity.price_time_zone"},
	{"price", "settlement-date.csv", "1800", aemo, 0.45, "assumed that a time marks the end of its step"},
	{"price", "settlement-date.csv", "1800", aemo + " price_marks=end", 0.45, ""},
	{"price", "settlement-date.csv", "1800", aemo + " price_marks=start", 0.03, "price_marks is start and is used"},
	{"price", "interval-end-two-steps.csv", "3600", "start=2021-09-30T01:00Z", 0.035, ""},
	{"carbon", "time-yyyymmddhh.csv", "10800", "start=2024-03-13", 0.3, ""},
	{"price", "hour-ending-spring.csv", "82800", "start=2024-03-10T06:00Z" + ercot, 2.97, ""},
	{"price", "hour-ending-autumn.csv", "90000", "start=2024-11-03T05:00Z" + ercot, 3.25, ""},
	{"price", "25-hours.csv", "90000", "start=2024-10-26T22:00Z price_time_zone=Europe/Rome", 3.25, ""},
	{"price", "25-hours.csv", "90000", "", 0, "set electricity.price_time_zone"},
	{"price", "hour-span.csv", "86400", "start=2019-06-13T22:00Z price_column=AREA1 price_unit=EUR/MWh price_time_zone=CET", 3, ""},
	{"price", "hour-and-interval.csv", "3600", "start=2024-07-15T00:00Z", 0.0125, ""},
	{"price", "two-hubs.csv", "10800", "", 0, `set electricity.price_where to keep the rows of one, such as {"node": "NORTH"}`},
	{"price", "two-hubs.csv", "10800", `price_where={"node":"NORTH"}`, 0.09, ""},
	{"price", "two-hubs.csv", "10800", "price_where.node=south", 0.15, ""},
	{"price", "two-hubs.csv", "10800", "price_where.node=EAST", 0, `(there are "NORTH", "SOUTH")`},
	{"carbon", "footer.tsv", "14400", "start=2024-06-13T22:00Z carbon_time_zone=Europe/Paris", 0.086, "a footer begins on line 6"},
	{"price", "price-euro-sign.csv", "3600", "", 0.07477, ""},
	{"carbon", "time-iso-hour.csv", "7200", "start=2024-03-13", 0.2, ""},
}

const (
	aemo  = "start=2020-02-03T00:30+10:00 price_unit=AUD/MWh price_time_zone=UTC+10"
	ercot = " price_unit=USD/MWh price_time_zone=America/Chicago date_order=month-first"
)

func signalWorkspace(t *testing.T) *workspace {
	w := newWorkspace(t)
	w.check(os.CopyFS(w.dir, os.DirFS("testdata/signals")))
	return w
}

func TestFilesOfPricesAndCarbonGiveTheRightBill(t *testing.T) {
	t.Parallel()
	w := signalWorkspace(t)
	for _, c := range bills {
		args := []string{"run", "kw.yaml", "--out", t.TempDir(), "--set", "workload.horizon_s=" + c.horizonS}
		for _, setting := range append(strings.Fields(c.settings), c.key+"="+c.file) {
			args = append(args, "--set", "electricity."+setting)
		}
		t.Run(c.file+" "+c.settings, func(t *testing.T) {
			w := &workspace{TB: t, dir: w.dir}
			if c.want == 0 {
				w.expect(w.try(args...), 2, c.says)
				return
			}
			if said := w.expect(w.try(args...), 0, c.says).stderr; c.says == "" && strings.Contains(said, "Warning: "+c.file) {
				t.Errorf("a false warning:\n%s", said)
			}
			column := map[string]string{"price": "electricity_cost", "carbon": "carbon_kg"}[c.key]
			if got := w.number(w.export(args[3], "runs")[0][column]); math.Abs(got/c.want-1) > 1e-9 {
				t.Errorf("%s is %v, want %v", column, got, c.want)
			}
		})
	}
}

func TestTOMLHasDatesOfItsOwn(t *testing.T) {
	t.Parallel()
	w := signalWorkspace(t)
	w.write("two.csv", "time,carbon\n2024-03-13T00:00Z,100\n2024-03-13T01:00Z,300\n")
	for date, want := range map[string]float64{"2024-03-13T02:00:00+01:00": 300, "2024-03-13 01:00:00": 300, "2024-03-13": 100} {
		w.write("dated.toml", strings.Replace(w.read("start.toml"), "2024-03-13T01:00:00+01:00", date, 1))
		out := t.TempDir()
		w.run("run", "dated.toml", "--out", out, "--set", "electricity.carbon=two.csv", "--set", "workload.trace=one.csv", "--set", "grid.seeds=1")
		run := w.export(out, "runs")[0]
		if got := 1000 * w.number(run["carbon_kg"]) / w.number(run["facility_energy_kwh"]); math.Abs(got-want) > 1e-6 {
			t.Errorf("from %s: %v g/kWh, want %v", date, got, want)
		}
	}
}

func TestWhatIsAssumedOfASeriesIsSaidInOneLine(t *testing.T) {
	t.Parallel()
	w := signalWorkspace(t)
	w.write("bare.csv", "time,carbon\n2024-03-13 00:00,100\n2024-03-13 01:00,300\n")
	const line = "bare.csv: assumed that its dates are in UTC (electricity.carbon_time_zone); " +
		"its values are in g/kWh (electricity.carbon_unit); a time marks the start of its step (electricity.carbon_marks)"
	settings := []string{"kw.yaml", "--set", "electricity.carbon=bare.csv", "--set", "electricity.price=price-canadian.csv"}
	w.expect(w.try(slices.Concat([]string{"plan"}, settings)...), 0, line)
	w.expect(w.try(slices.Concat([]string{"run", "--out", "out"}, settings)...), 0, line)
	if w.run("report", "out"); !strings.Contains(w.read("out", "report.html"), line) {
		t.Error("the report does not say what was assumed")
	}
	var manifest struct{ Currency string }
	if w.check(json.Unmarshal([]byte(w.read("out", "manifest.json")), &manifest)); manifest.Currency != "CAD" {
		t.Errorf("the currency is %q, want CAD", manifest.Currency)
	}
	w.expect(w.try("plan", "kw.yaml", "--set", "grid.electricity.price=price-canadian.csv,price-GBp.csv"), 0, "in CAD and GBP")
}
