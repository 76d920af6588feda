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
	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

var carbon, price, meter = Options{Quantity: Carbon}, Options{Quantity: Price}, Options{Quantity: Meter}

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
	"the last hours of a day, counted to 24": {
		"Date,Hour,carbon\n2023-01-01,23,10\n2023-01-01,24,20\n", carbon, "2023-01-01T22:00:00Z: [10 20] every 1 h",
	},
	"a few hours by their ends": {
		"Date,Hour Ending,carbon\n2023-01-01,5,10\n2023-01-01,6,20\n", carbon, "2023-01-01T04:00:00Z: [10 20] every 1 h",
	},
	"a few settlement periods": {
		"Date,Settlement Period,carbon\n2023-01-01,3,10\n2023-01-01,4,20\n", carbon, "2023-01-01T01:00:00Z: [10 20] every 30 min",
	},
	"an hour in autumn that ends as it starts by the clock": {
		"MTU (CET/CEST),carbon\n29.10.2023 02:00 - 29.10.2023 02:00,10\n", carbon, "2023-10-29T00:00:00Z: [10] every 1 h",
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
	"Electricity Maps since 2025": {
		"Datetime (UTC),Country,Zone name,Zone id,Carbon intensity gCO₂eq/kWh (direct),Carbon intensity gCO₂eq/kWh (Life cycle)," +
			"Carbon-free energy percentage (CFE%),Renewable energy percentage (RE%),Data source,Data estimated,Data estimation method\n" +
			"2024-01-01 00:00:00,France,France,FR,10,30,90,20,x,false,\n2024-01-01 01:00:00,France,France,FR,11,31,90,20,x,false,\n",
		Options{Quantity: Carbon, Column: "life cycle"}, "2024-01-01T00:00:00Z: [30 31] every 1 h",
	},
	"ENTSO-E with two auctions": {
		`"MTU (CET/CEST)","Area","Sequence","Day-ahead Price (EUR/MWh)","Intraday Period (CET/CEST)","Intraday Price (EUR/MWh)"` + "\n" +
			`"30/03/2025 01:00:00 (CET) - 30/03/2025 03:00:00 (CEST)","BZN|AT","Sequence 1","10","",""` + "\n" +
			`"30/03/2025 01:00:00 - 30/03/2025 01:15:00","BZN|AT","Sequence 2","99","",""` + "\n" +
			`"30/03/2025 03:00:00 - 30/03/2025 04:00:00","BZN|AT","Sequence 1","20","",""` + "\n",
		Options{Quantity: Price, Where: []sheet.Condition{{Column: "Sequence", Values: []string{"*1"}}}},
		"2025-03-30T00:00:00Z: [0.01 0.02] every 1 h",
	},
	"AEMO": {
		"REGION,SETTLEMENTDATE,TOTALDEMAND,RRP,PERIODTYPE\nSA1,2025/01/01 00:05:00,1300.5,140,TRADE\nSA1,2025/01/01 00:10:00,1290.5,130,TRADE\n",
		Options{Quantity: Price, Unit: "AUD/MWh", Zone: "UTC+10"}, "2024-12-31T14:00:00Z: [0.14 0.13] every 5 min",
	},
	"Nord Pool's yearly files": {
		"Elspot Prices in EUR/MWh;;;\nData was last updated 31-12-2020;;;\n;Hours;SYS;SE3\n" +
			"25-10-2020;02\u00a0-\u00a003;1,5;2,5\n25-10-2020;02\u00a0-\u00a003;1,5;3,5\n25-10-2020;03\u00a0-\u00a004;1,5;4,5\n",
		Options{Quantity: Price, Column: "SE3", Zone: "CET"}, "2020-10-25T00:00:00Z: [0.0025 0.0035 0.0045] every 1 h",
	},
	"Nord Pool's portal": {
		"Delivery Start (CET);Delivery End (CET);SE3 Price (EUR)\n01.07.2025 00:00:00;01.07.2025 01:00:00;30.5\n" +
			"01.07.2025 01:00:00;01.07.2025 02:00:00;20\nMin:;;20\nMax:;;30.5\nAverage:;;25.25\n",
		Options{Quantity: Price, Unit: "EUR/MWh"}, "2025-06-30T22:00:00Z: [0.0305 0.02] every 1 h",
	},
	"PJM, with its zone stated": {
		"datetime_beginning_utc,datetime_beginning_ept,pnode_id,pnode_name,system_energy_price_da,total_lmp_da,row_is_current\n" +
			"1/15/2024 5:00:00 AM,1/15/2024 12:00:00 AM,7,WEST,24,26,True\n1/15/2024 5:00:00 AM,1/15/2024 12:00:00 AM,8,EAST,24,27,True\n" +
			"1/15/2024 6:00:00 AM,1/15/2024 1:00:00 AM,7,WEST,24,28,True\n",
		Options{
			Quantity: Price, Column: "total_lmp", Unit: "USD/MWh", Zone: "America/New_York",
			Where: []sheet.Condition{{Column: "pnode_id", Values: []string{"7"}}},
		},
		"2024-01-15T05:00:00Z: [0.026 0.028] every 1 h",
	},
	"ERCOT in real time, in autumn": {
		"DeliveryDate,DeliveryHour,DeliveryInterval,SettlementPointName,SettlementPointType,SettlementPointPrice,DSTFlag\n" +
			"11/03/2024,2,1,HB,HU,1,N\n11/03/2024,2,1,HB,HU,5,Y\n11/03/2024,2,2,HB,HU,2,N\n11/03/2024,2,2,HB,HU,6,Y\n" +
			"11/03/2024,2,3,HB,HU,3,N\n11/03/2024,2,3,HB,HU,7,Y\n11/03/2024,2,4,HB,HU,4,N\n11/03/2024,2,4,HB,HU,8,Y\n",
		Options{Quantity: Price, Unit: "$/kWh", Zone: "CPT", Order: stamp.MonthFirst}, "2024-11-03T06:00:00Z: [1 2 3 4 5 6 7 8] every 15 min",
	},
	"settlement periods on the day of 25 hours": {
		"Settlement Date,Settlement Period,Price (£/MWh)\n27/10/2024,49,10\n27/10/2024,50,20\n28/10/2024,1,30\n",
		Options{Quantity: Price, Zone: "Europe/London"}, "2024-10-27T23:00:00Z: [0.01 0.02 0.03] every 30 min",
	},
	"settlement periods on the day of 23 hours": {
		"Settlement Date,Settlement Period,Price (£/MWh)\n31/03/2024,45,10\n31/03/2024,46,20\n01/04/2024,1,30\n",
		Options{Quantity: Price, Zone: "Europe/London"}, "2024-03-31T22:00:00Z: [0.01 0.02 0.03] every 30 min",
	},
	"summer and winter time in a column": {
		"time,TZ,carbon\n2023-10-29 02:00,CEST,10\n2023-10-29 02:00,CET,20\n", carbon, "2023-10-29T00:00:00Z: [10 20] every 1 h",
	},
	"a unit and a zone in the title": {
		"Unit: kg/kWh\nTime zone: UTC+2\n\ntime,carbon\n2023-01-01 02:00,0.1\n2023-01-01 03:00,0.2\n", carbon,
		"2023-01-01T00:00:00Z: [100 200] every 1 h",
	},
	"last days that belong to their rows": {
		"from,to,p/kWh\n2024-01-01,2024-01-02,25\n2024-01-03,2024-01-04,30\n", price, "2024-01-01T00:00:00Z: [0.25 0.3] every 2 days",
	},
	"one row with its own end": {"from,to,p/kWh\n2024-01-01,2024-01-03,25\n", price, "2024-01-01T00:00:00Z: [0.25] every 2 days"},
	"seconds since 1970 that begin like a date": {
		"timestamp,carbon\n2024031600,10\n2024035200,20\n", carbon, "2034-02-20T07:00:00Z: [10 20] every 1 h",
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
		{"t,carbon\n2023-01-01,1\nno data\n2023-01-03,2\n", carbon, "f:3: the row has no time, and more rows follow it"},
		{"t,carbon\n2023-01-01,1\n2023-01-02,2\n,3\n", carbon, `f:4: t: "" is not a date`},
		{"from,to,carbon\n2023-01-01,2023-01-09,1\n2023-01-02,2023-01-03,2\n", carbon, "f:2: the row ends after line 3 starts"},
		{"from,to,carbon\n2023-01-02,2023-01-01,1\n2023-01-03,2023-01-04,2\n", carbon, "f:2: the row ends before it starts"},
		{"t,price,unit\n2023-01-01,1,EUR/MWh\n2023-01-02,2,GBP/MWh\n", price, "f:3: the values change from EUR to GBP"},
		{"t,price (ct/kWh)\n2023-01-01,€0.2\n2023-01-02,€0.3\n", price, `"€0.2" is not a number`},
		{"date,period,carbon\n2023-01-01,1,1\n2023-01-01,2,2\n", carbon, "no whole day of periods"},
		{"t,price (ct/MWh)\n2023-01-01,€20\n2023-01-02,€30\n", price, `"€20" is not a number`},
		{"date,hour,carbon\n2023-01-01,24,1\n2023-01-01,25,2\n", carbon, `f:3: number 25 of "hour" lies past the end of its day`},
		{"time,TZ,carbon\n2023-01-01 00:00,CET,1\n2023-01-01 01:00,,2\n", carbon, "f:3: the row names no time zone, as others do"},
		{"time_s,power,unit\n0,1,kW\n60,2,kWh\n", meter, "f:3: the values change between a power and an energy"},
		{"time_s,energy (kWh)\n0,5\n60,4\n120,6\n180,3\n", meter, "falls in 2 of 3 steps, so it is no counter"},
		{"time_s,carbon\n0,1\n", carbon, "fewer than two values"},
		{"2023-01-01,1\n2023-01-02,2\n", carbon, "a series needs a row of column names"},
		{"Title\ntime (CET),carbon\n44927.04167,1\n44927.08333,2\n", carbon, `f:2: column "time (CET)" does not say what numbers ` +
			`such as "44927.04167" count; name it time_s if they are simulated seconds, or put "date" in its name`},
		{"carbon;Zeit\n1;44927,5\n2;44928\n", carbon, `column "Zeit" does not say what numbers such as "44927,5" count`},
		{"t,carbon\n0,1\n3600,2\n", carbon, "name it time_s if they are simulated seconds, or write dates such as"},
		{"runtime_s,carbon\n44927,1\n44928,2\n", carbon, "a series needs a row of column names"},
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
		Assumed:  []string{"its values are in g/kWh (electricity.carbon_unit)"},
		Warnings: []string{"f: 2 gaps, of 7 min in all, hold the value before them; the longest is 5 min from 300 s"},
	}
	if diff := cmp.Diff(want, s, cmpopts.IgnoreTypes(Unit{})); diff != "" {
		t.Error(diff)
	}
	if mean := s.Mean(120, 300); mean != 20 {
		t.Errorf("the mean is %v, want 20", mean)
	}
}

func TestAGapAmongEndsHoldsTheValueBeforeIt(t *testing.T) {
	s, err := read("time_s,carbon\n60,10\n120,20\n180,30\n420,40\n480,50\n", Options{Quantity: Carbon, Marks: End})
	if err != nil || !slices.Equal(s.TimesS, []float64{0, 60, 120, 360, 420}) || !slices.Equal(s.Gaps, []Gap{{180, 360}}) {
		t.Errorf("got %+v, %v", s, err)
	}
}

func TestWhatIsAGap(t *testing.T) {
	for _, c := range []struct {
		name, content string
		options       Options
		want          []Gap
	}{
		{"two equal gaps among ends are no new step", "time_s,carbon\n60,9\n120,9\n180,9\n240,9\n540,9\n840,9\n900,9\n960,9\n",
			Options{Quantity: Carbon, Marks: End}, []Gap{{240, 480}, {540, 780}}},
		{"a day between times of day is not a last day",
			"from,to,carbon\n1970-01-01 06:00,1970-01-02 06:00,9\n1970-01-03 06:00,1970-01-04 06:00,9\n",
			carbon, []Gap{{30 * stamp.HourS, 54 * stamp.HourS}}},
		{"a counter that was not read", "time_s,energy (J)\n0,0\n1,5\n2,9\n9,50\n10,55\n", meter, []Gap{{2, 9}}},
		{"a counter with a blank reading", "time_s,energy (J)\n0,0\n1,0\n2,\n3,9\n4,12\n", meter, []Gap{{1, 3}}},
	} {
		if s, err := read(c.content, c.options); err != nil || !slices.Equal(s.Gaps, c.want) {
			t.Errorf("%s: got %+v, %v; want %v", c.name, s, err, c.want)
		}
	}
}

func TestACounterIsReadAtTheEndOfItsRow(t *testing.T) {
	s, err := read("time_s,end_s,energy (Wh)\n0,60,1\n60,120,2\n120,180,4\n", meter)
	if err != nil || steps(s) != "60 s: [60 120] every 1 min" {
		t.Errorf("got %+v, %v", s, err)
	}
}

func TestStatedEndsWinOverAColumnOfStartsWithAWarning(t *testing.T) {
	s, err := read("start,carbon\n2023-01-01 01:00,10\n2023-01-01 02:00,20\n", Options{Quantity: Carbon, Marks: End})
	if err != nil || steps(s) != "2023-01-01T00:00:00Z: [10 20] every 1 h" ||
		!strings.Contains(strings.Join(s.Warnings, ""), `column "start" seems to say otherwise`) {
		t.Errorf("got %+v, %v", s, err)
	}
}

// RTE's files have 24 hours on every day.
func TestAStatedZoneLeavesOutTheHourThatItSkips(t *testing.T) {
	const content = "Date\tHeures\tTaux de Co2\t\n2023-03-26\t01:00\t20\t\n2023-03-26\t02:00\t30\t\n2023-03-26\t03:00\t30\t\n"
	s, err := read(content, Options{Quantity: Carbon, Zone: "Europe/Paris"})
	if err != nil || steps(s) != "2023-03-26T00:00:00Z: [20 30] every 1 h" || len(s.Warnings) != 1 {
		t.Errorf("got %+v, %v", s, err)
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
