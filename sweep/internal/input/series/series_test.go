package series

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/heatsweep/heatsweep/sweep/internal/input/inputtest"
	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

var carbon, price = Options{Quantity: Carbon}, Options{Quantity: Price}

func read(content string, options Options) (*Series, error) {
	file, err := text.NewFile("f", strings.NewReader(content), 1<<24)
	if err != nil {
		return nil, err
	}
	return parse(file, options)
}

// steps writes a series as "start: values, every step".
func steps(s *Series) string {
	for i, timeS := range append(slices.Clone(s.TimesS[1:]), s.EndS) {
		if timeS-s.TimesS[i] != s.StepS {
			return fmt.Sprintf("uneven: %.0f", s.TimesS)
		}
	}
	return fmt.Sprintf("%s: %.6g every %s", s.FormatTime(s.TimesS[0]), s.Values, FormatSpan(s.StepS))
}

// The layouts are those of real publishers; the values are made up.
var downloads = map[string]struct {
	content string
	options Options
	want    string
}{
	"simulated seconds": {"time_s,price_per_kwh\n0,0.231\n3600,-0.1\n", price, "0 s: [0.231 -0.1] every 1 h"},
	"two carbon columns": {
		"Datetime (UTC),Zone Id,Carbon Intensity gCO₂eq/kWh (direct),Carbon Intensity gCO₂eq/kWh (LCA),Low Carbon Percentage\n" +
			"2023-01-01 00:00:00,FR,10,30,90\n2023-01-01 01:00:00,FR,11,31,90\n",
		Options{Quantity: Carbon, Column: "lca"}, "2023-01-01T00:00:00Z: [30 31] every 1 h",
	},
	"spring in the header's zone": {
		"MTU (EET/EEST),Day-ahead Price [EUR/MWh],Currency,BZN|FI\n26.03.2023 02:00 - 26.03.2023 03:00,40,EUR\n" +
			"26.03.2023 03:00 - 26.03.2023 04:00,,\n26.03.2023 04:00 - 26.03.2023 05:00,50,EUR\n",
		price, "2023-03-26T00:00:00Z: [0.04 0.05] every 1 h",
	},
	"autumn in half hours": {
		"Time (CET/CEST);Preis [ct/kWh]\n29.10.2023 02:00;1,5\n29.10.2023 02:30;2\n29.10.2023 02:00;3\n29.10.2023 02:30;4\n29.10.2023 03:00;5\n",
		price, "2023-10-29T00:00:00Z: [0.015 0.02 0.03 0.04 0.05] every 30 min",
	},
	"autumn with the newest first": {
		"Time (Europe/London),p/kWh\n2023-10-29 02:00,4\n2023-10-29 01:00,3\n2023-10-29 01:00,2\n2023-10-29 00:00,1\n",
		price, "2023-10-28T23:00:00Z: [0.01 0.02 0.03 0.04] every 1 h",
	},
	"zones in the cells": {
		"MTU (CET/CEST),Area,Day-ahead Price (EUR/MWh),Intraday Price (EUR/MWh)\n" +
			"27/10/2024 02:00:00 (CEST) - 27/10/2024 02:00:00 (CET),BZN|AT,80,\n27/10/2024 02:00:00 (CET) - 27/10/2024 03:00:00,BZN|AT,70,\n",
		price, "2024-10-27T00:00:00Z: [0.08 0.07] every 1 h",
	},
	"a zone that is given": {
		"Datum von;Datum bis;Deutschland [€/MWh]\n01.07.2023 00:00;01.07.2023 00:15;1.012,50\n01.07.2023 00:15;01.07.2023 00:30;-3,25\n",
		Options{Quantity: Price, Zone: "Europe/Berlin"}, "2023-06-30T22:00:00Z: [1.0125 -0.00325] every 15 min",
	},
	"month names": {
		"Start date;End date;Germany [€/MWh]\nJan 1, 2023 11:00 AM;Jan 1, 2023 12:00 PM;10.5\nJan 1, 2023 12:00 PM;Jan 1, 2023 1:00 PM;20\n",
		price, "2023-01-01T11:00:00Z: [0.0105 0.02] every 1 h",
	},
	"offsets and a row of units": {
		"Date (GMT+1),Day Ahead Auction\n,\"Price (EUR/MWh, EUR/tCO2)\"\n2023-06-01T00:00+02:00,90\n2023-06-01T00:05+02:00,80\n",
		price, "2023-05-31T22:00:00Z: [0.09 0.08] every 5 min",
	},
	"UTC beside local time": {
		"Minutes5DK;Minutes5UTC;PriceArea;CO2Emission\n2023-01-01 01:05;2023-01-01 00:05;DK1;71,5\n2023-01-01 01:00;2023-01-01 00:00;DK1;70\n",
		carbon, "2023-01-01T00:00:00Z: [70 71.5] every 5 min",
	},
	"a title, and the time of day apart": {
		"Source;RTE\nExported;2024-01-05\n\nDate;Heure;Consommation (MW);Taux de CO2 (g/kWh)\n2023-01-01;00:00;47000;20\n2023-01-01;00:30;46000;21\n",
		carbon, "2023-01-01T00:00:00Z: [20 21] every 30 min",
	},
	"hours from 1 to 24": {
		"Date,Hour,Price ($/MWh)\n1/12/2023,24,10\n1/13/2023,1,20\n", price, "2023-01-12T23:00:00Z: [0.01 0.02] every 1 h",
	},
	"the ends of steps": {
		"Date,Hour Ending (EST),LMP $/MWHr\n2023-01-01,24:00,10\n2023-01-02,01:00,20\n", price, "2023-01-02T04:00:00Z: [0.01 0.02] every 1 h",
	},
	"pounds in a column of units": {
		"point_time,value,units\n2023-01-01T00:00:00.000Z,1000,lbs_co2_per_mwh\n2023-01-01T00:05:00.000Z,500,lbs_co2_per_mwh\n",
		carbon, "2023-01-01T00:00:00Z: [453.592 226.796] every 5 min",
	},
	"milliseconds since 1970": {
		"timestamp,value\n1672531200000,0.3\n1672534800000,0.4\n",
		Options{Quantity: Carbon, Unit: "kgCO2e/kWh"}, "2023-01-01T00:00:00Z: [300 400] every 1 h",
	},
	"a spreadsheet's days": {
		"Date (CET),carbon,note\n,(g/kWh),\n44927.04167,10,\"two\nlines\"\n44927.08333,20,\n", carbon, "2023-01-01T00:00:00Z: [10 20] every 1 h",
	},
	"an order that is given": {
		",carbon\n01/02/23 00:00,100\n02/02/23 00:00,200\n",
		Options{Quantity: Carbon, Order: stamp.DayFirst}, "2023-02-01T00:00:00Z: [100 200] every 24 h",
	},
	"two files joined, with a row in both": {
		"from,carbon\n2023-01-01T01:00Z,20\n2023-01-01T02:00Z,30\nfrom,carbon\n2023-01-01T00:00Z,10\n2023-01-01T01:00Z,20\n",
		carbon, "2023-01-01T00:00:00Z: [10 20 30] every 1 h",
	},
}

func TestDownloads(t *testing.T) {
	for name, c := range downloads {
		t.Run(name, func(t *testing.T) {
			s, err := read(c.content, c.options)
			if err != nil {
				t.Fatal(err)
			}
			if got := steps(s); got != c.want || len(s.Warnings) > 0 {
				t.Errorf("got %s %q\nwant %s", got, s.Warnings, c.want)
			}
		})
	}
}

func TestRefusals(t *testing.T) {
	const twoRows = "\n2023-01-01 00:00,1,2\n2023-01-01 01:00,1,2\n"
	for _, c := range []struct {
		content string
		options Options
		want    string
	}{
		{"t,carbon a,carbon b" + twoRows, carbon, `f:1: several columns could give the carbon; set electricity.carbon_column to a part of one name: "carbon a", "carbon b"`},
		{"t,carbon a,carbon b" + twoRows, Options{Quantity: Carbon, Column: "carb"}, `fits several columns: "carbon a", "carbon b"`},
		{"t,a,b" + twoRows, Options{Quantity: Carbon, Column: "c"}, `fits no column of numbers; those are "a", "b"`},
		{"t,price,load" + twoRows, price, "names no unit; set electricity.price_unit"},
		{"t,price EUR/MWh or ct/kWh,load" + twoRows, price, "names two units"},
		{"t,CO2 (tons/MWh),load" + twoRows, carbon, "not known, or not clear; set electricity.carbon_unit"},
		{"t,CO2 (kg),load" + twoRows, carbon, "not known, or not clear; set electricity.carbon_unit"},
		{"Local time,carbon,load" + twoRows, carbon, "set electricity.carbon_time_zone"},
		{"Time (IST),carbon,load" + twoRows, carbon, "set electricity.carbon_time_zone"},
		{"t,Price (EUR/MWh)\n2023-01-01,1\n2023-01-02,2\n", carbon, "seems to give the price"},
		{"t,carbon\n01/02/2023,1\n01/03/2023,2\n", carbon, "f:2: the date may have the day or the month first; set electricity.date_order"},
		{"t,carbon\n13/02/2023,1\n02/14/2023,2\n", carbon, `f:3: t: "02/14/2023" is no date if read day-first`},
		{"t,carbon\n2023-10-29 02:00,1\n2023-10-29 02:00,2\n", carbon, "f:3: line 2 has the same time and another value"},
		{"t (CET),carbon\n2023-03-26 01:00,1\n2023-03-26 02:00,2\n", carbon, "f:3: the clocks of Europe/Brussels skipped this time"},
		{"t,carbon\n2023-02-28,1\n2023-02-29,2\n", carbon, `f:3: t: "2023-02-29" is not a date`},
		{"time_s,carbon\n0,1\n60,-999\n", carbon, `f:3: carbon: "-999" is negative`},
		{"time_s,carbon\n0,1\n60,high\n", carbon, `f:3: carbon: "high" is not a number`},
		{"time_s,carbon\n0,1\n", carbon, "fewer than two values"},
		{"2023-01-01,1\n2023-01-02,2\n", carbon, "a series needs a row of column names"},
		{"", carbon, "the file is empty"},
	} {
		_, err := read(c.content, c.options)
		inputtest.WantError(t, err, c.want)
	}
}

func TestGapsHoldTheValueBefore(t *testing.T) {
	s, err := read("time_s,carbon\n-60,\n0,10\n60,n/e\n120,-\n180,20\n240,30\n600,40\n660,50\n", carbon)
	if err != nil {
		t.Fatal(err)
	}
	want := &Series{
		TimesS: []float64{0, 60, 120, 180, 240, 600, 660}, Values: []float64{10, 10, 10, 20, 30, 40, 50}, EndS: 720, StepS: 60,
		Gaps: []Gap{{60, 180}, {300, 600}}, Column: "carbon", Zone: "UTC",
		Assumed:  []string{"that its values are in g/kWh (electricity.carbon_unit)"},
		Warnings: []string{"f: 2 gaps, of 7 min in all, hold the value before them; the longest is 5 min from 300 s"},
	}
	if diff := cmp.Diff(want, s, cmpopts.IgnoreTypes(Unit{})); diff != "" {
		t.Error(diff)
	}
	if mean := s.Mean(120, 300); mean != 20 {
		t.Errorf("the mean is %v, want 20", mean)
	}
}

func TestKilogramsTakenForGramsAreDoubted(t *testing.T) {
	s, err := read("time_s,carbon\n0,0.3\n60,0.5\n", carbon)
	if err != nil || len(s.Warnings) != 1 || !strings.Contains(s.Warnings[0], "0.4 g/kWh is far from") {
		t.Errorf("got %+v, %v", s, err)
	}
}

// The means are those of pandas.
func TestRealFiles(t *testing.T) {
	for _, c := range []struct {
		name     string
		options  Options
		rows     int
		from, to string
		mean     float64
	}{
		{"electricity-maps-DE-2022.csv", Options{Quantity: Carbon, Column: "LCA"}, 8760, "2022-01-01T00:00:00Z", "2023-01-01T00:00:00Z", 477.862751142},
		{"entsoe-PL-2022.csv", price, 8760, "2021-12-31T23:00:00Z", "2022-12-31T23:00:00Z", 0.166719665525},
		{"opendc-NL-2022.parquet", carbon, 34944, "2022-01-01T00:00:00Z", "2022-12-31T00:00:00Z", 165.314898273},
		{"price-DE-LU-2022.csv", price, 8736, "2022-01-01T00:00:00Z", "2023-01-01T00:00:00Z", 0.235242380137},
	} {
		s, err := Read(inputtest.Shared(t, "electricity/"+c.name), c.options)
		if err != nil {
			t.Fatal(err)
		}
		from, to, mean := s.FormatTime(s.TimesS[0]), s.FormatTime(s.EndS), s.Mean(s.TimesS[0], s.EndS)
		if len(s.Values) != c.rows || from != c.from || to != c.to || math.Abs(mean/c.mean-1) > 1e-9 {
			t.Errorf("%s: %d rows from %s to %s, mean %v; want %+v", c.name, len(s.Values), from, to, mean, c)
		}
		if gaps := c.rows == 8736; gaps != (len(s.Warnings) > 0) {
			t.Errorf("%s: warnings %q", c.name, s.Warnings)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range downloads {
		f.Add(c.content, c.options.Quantity == Carbon)
	}
	f.Fuzz(func(t *testing.T, content string, isCarbon bool) {
		s, err := read(content, map[bool]Options{true: carbon, false: price}[isCarbon])
		if err != nil {
			return
		}
		for i, timeS := range append(slices.Clone(s.TimesS[1:]), s.EndS) {
			if timeS < s.TimesS[i] || math.IsNaN(timeS+s.Values[i]) || math.IsInf(s.Values[i], 0) {
				t.Fatalf("step %d of %+v is not sound", i, s)
			}
		}
	})
}

func BenchmarkYearOfFiveMinutes(b *testing.B) {
	var content strings.Builder
	content.WriteString("Datetime (UTC),Carbon Intensity gCO2eq/kWh\n")
	for i := range 365 * 288 {
		fmt.Fprintf(&content, "%s,%d.25\n", time.Unix(1672531200+300*int64(i), 0).UTC().Format(time.DateTime), 200+i%288)
	}
	for b.Loop() {
		if _, err := read(content.String(), carbon); err != nil {
			b.Fatal(err)
		}
	}
}
