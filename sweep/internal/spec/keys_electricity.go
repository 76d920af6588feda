package spec

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sweep/internal/input/series"
	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
)

// Electricity is the section "electricity". It is comparable.
type Electricity struct {
	Carbon, Price Signal
	Start         string // the date of time 0, as [stamp.Format] writes it; empty if it follows from the files
	DateOrder     string
	Repeat        bool
}

// Signal says where the carbon intensity or the price comes from.
type Signal struct {
	Rate               Rate
	Column, Unit, Zone string
}

// Rate is a constant or a file. The zero value is neither.
type Rate struct {
	File       File
	Constant   float64
	IsConstant bool
}

// Of returns the signal of a quantity.
func (e *Electricity) Of(q series.Quantity) *Signal {
	if q == series.Carbon {
		return &e.Carbon
	}
	return &e.Price
}

// HasFile reports whether a file gives the signal.
func (s *Signal) HasFile() bool { return s.Rate.File != File{} }

// IsSet reports whether there is a signal.
func (s *Signal) IsSet() bool { return s.Rate != Rate{} }

// unwrapped returns the number or the file that a [Rate] holds, and any other value as it is.
func unwrapped(value any) any {
	switch rate, isRate := value.(Rate); {
	case !isRate:
		return value
	case rate.IsConstant:
		return rate.Constant
	default:
		return rate.File
	}
}

func hasSeries(s *Settings) bool {
	return s.Electricity.Carbon.HasFile() || s.Electricity.Price.HasFile()
}

var electricityKeys = allAs(condition, slices.Concat(
	signalKeys(series.Carbon, 0, "Grams of CO₂ a kWh: a number, or a file of them over time.",
		"The unit of the carbon intensity, such as kg/MWh, if that is not g/kWh and no header names it."),
	signalKeys(series.Price, -maxMagnitude, "Money a kWh: a number, or a file of them over time.",
		"The unit of the price, such as EUR/MWh or ct/kWh, if no header names it."),
	[]*key{
		setting("electricity.start", OnRuns, "", form[string]{parse: parseDate, schema: aText.schema},
			"The date of time 0. Omit it for the trace's own date, or else the first that the files cover.",
			func(s *Settings) *string { return &s.Electricity.Start }).when(hasSeries),
		setting("electricity.repeat", OnRuns, false, aFlag,
			"Plays a file again when a run outlasts it.",
			func(s *Settings) *bool { return &s.Electricity.Repeat }).when(hasSeries),
		setting("electricity.date_order", OnRuns, "", aDateOrder,
			"How to read the files' dates such as 01/02/2024, if none of them shows it.",
			func(s *Settings) *string { return &s.Electricity.DateOrder }).when(hasSeries),
	},
))

var aDateOrder = aChoice(string(stamp.DayFirst), string(stamp.MonthFirst))

func signalKeys(q series.Quantity, least float64, meaning, unitMeaning string) []*key {
	name := "electricity." + string(q)
	isSet := func(s *Settings) bool { return s.Electricity.Of(q).IsSet() }
	hasFile := func(s *Settings) bool { return s.Electricity.Of(q).HasFile() }
	aUnit := aCheckedText(func(text string) error {
		_, err := series.ParseUnit(text, q)
		return err
	})
	aZone := aCheckedText(func(text string) error {
		_, err := stamp.Zone(text)
		return err
	})
	return []*key{
		setting(name, OnRuns, Rate{}, aRate(name, least), meaning,
			func(s *Settings) *Rate { return &s.Electricity.Of(q).Rate }),
		setting(name+"_column", OnRuns, "", aText,
			"Any unambiguous part of the name of the file's column, where it has several.",
			func(s *Settings) *string { return &s.Electricity.Of(q).Column }).when(hasFile),
		setting(name+"_unit", OnRuns, "", aUnit, unitMeaning,
			func(s *Settings) *string { return &s.Electricity.Of(q).Unit }).when(isSet),
		setting(name+"_time_zone", OnRuns, "", aZone,
			"The zone of the file's dates, such as Europe/Berlin. Omit it for the header's, or else UTC.",
			func(s *Settings) *string { return &s.Electricity.Of(q).Zone }).when(hasFile),
	}
}

func aRate(key string, least float64) form[Rate] {
	schema := map[string]any{"type": []string{"number", "string"}, "minimum": least, "maximum": maxMagnitude, fileKeyword: tableFile}
	return form[Rate]{schema: schema, parse: func(raw any) (Rate, error) {
		text, err := parseText(raw)
		if err != nil {
			return Rate{}, err
		}
		// A number with a decimal comma gets the error of a number, not that of a missing file.
		if _, isNumber := sheet.ParseNumber([]byte(strings.ReplaceAll(strings.TrimSpace(text), "_", ""))); isNumber {
			constant, err := number(least, maxMagnitude)(raw)
			return Rate{Constant: constant, IsConstant: true}, err
		}
		amount, unit, _ := strings.Cut(text, " ")
		if _, isNumber := sheet.ParseNumber([]byte(amount)); isNumber && strings.HasSuffix(strings.ToLower(unit), "wh") {
			return Rate{}, fmt.Errorf("want a number or a file, got %q: give the unit in %s_unit", text, key)
		}
		return Rate{File: File{Key: key, Name: text}}, nil
	}}
}

func aCheckedText(check func(string) error) form[string] {
	return form[string]{schema: aText.schema, parse: func(raw any) (string, error) {
		text, err := parseText(raw)
		if err != nil {
			return "", err
		}
		text = strings.TrimSpace(text)
		return text, check(text)
	}}
}

// parseDate gives one spelling to each instant, so that equal starts are equal runs.
func parseDate(raw any) (string, error) {
	text, _ := raw.(string)
	date, ok := stamp.Parse([]byte(strings.TrimSpace(text)))
	seconds, err := date.Seconds("")
	if !ok || err != nil {
		return "", errors.New("want a date such as 2022-03-01 or 2022-03-01T06:00:00+01:00, got " + describe(raw))
	}
	return stamp.Format(seconds), nil
}
