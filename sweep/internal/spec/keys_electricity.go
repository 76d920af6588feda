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

// Electricity holds the signals, and the keys that they have in common. It is comparable.
type Electricity struct {
	signals   [len(series.Quantities)]Signal
	Start     string // the date of time 0, as [stamp.Format] writes it; empty if it follows from the files
	DateOrder string
	Repeat    bool
}

// Signal says where the values of a quantity come from.
type Signal struct {
	Rate                             Rate
	Column, Unit, Zone, Where, Marks string
}

// Rate is a constant or a file. The zero value is neither.
type Rate struct {
	File       File
	Constant   float64
	IsConstant bool
	isNone     bool // said in so many words, as on an axis; [Spec.Bind] makes it the zero value
}

// Of returns the signal of a quantity.
func (e *Electricity) Of(q *series.Quantity) *Signal {
	return &e.signals[slices.Index(series.Quantities[:], q)]
}

// Options says how to read the signal's file.
func (s *Signal) Options(q *series.Quantity, dateOrder string) series.Options {
	return series.Options{
		Quantity: q, Column: s.Column, Unit: s.Unit, Zone: s.Zone, Marks: s.Marks, Order: stamp.Order(dateOrder),
		Where: conditionsIn(s.Where),
	}
}

// HasFile reports whether a file gives the signal.
func (s *Signal) HasFile() bool { return s.Rate.File != File{} }

// IsSet reports whether there is a signal.
func (s *Signal) IsSet() bool { return s.Rate.IsConstant || s.HasFile() }

// unwrapped returns the number or the file that a [Rate] holds, and any other value as it is.
func unwrapped(value any) any {
	switch rate, isRate := value.(Rate); {
	case !isRate:
		return value
	case rate.isNone:
		return none
	case rate.IsConstant:
		return rate.Constant
	default:
		return rate.File
	}
}

func hasSeries(s *Settings) bool {
	return slices.ContainsFunc(s.Electricity.signals[:], func(signal Signal) bool { return signal.HasFile() })
}

var electricityKeys = allAs(condition, append(allSignalKeys(),
	setting("electricity.start", OnRuns, "", form[string]{parse: parseDate, schema: aText.schema},
		"The date of time 0. Omit it for the trace's own date, or else the first that the files cover.",
		func(s *Settings) *string { return &s.Electricity.Start }).when(hasSeries),
	setting("electricity.repeat", OnRuns, false, aFlag,
		"Plays a file again when a run outlasts it.",
		func(s *Settings) *bool { return &s.Electricity.Repeat }).when(hasSeries),
	setting("electricity.date_order", OnRuns, "", aDateOrder,
		"How to read the files' dates such as 01/02/2024, if none of them shows it.",
		func(s *Settings) *string { return &s.Electricity.DateOrder }).when(hasSeries),
))

var aDateOrder = aChoice(string(stamp.DayFirst), string(stamp.MonthFirst))

func allSignalKeys() (all []*key) {
	for _, q := range series.Quantities {
		all = append(all, signalKeys(q)...)
	}
	return all
}

// signalKeys returns the keys that follow from the declaration of a quantity.
func signalKeys(q *series.Quantity) []*key {
	of := func(s *Settings) *Signal { return s.Electricity.Of(q) }
	isSet := func(s *Settings) bool { return of(s).IsSet() }
	hasFile := func(s *Settings) bool { return of(s).HasFile() }
	aUnit := aCheckedText(func(text string) error {
		_, err := q.ParseUnit(text)
		return err
	})
	return []*key{
		setting(q.Key, OnRuns, Rate{}, aRate(q), q.Meaning,
			func(s *Settings) *Rate { return &of(s).Rate }),
		setting(q.Key+"_column", OnRuns, "", aText,
			"Any unambiguous part of the name of the file's column, where it has several.",
			func(s *Settings) *string { return &of(s).Column }).when(hasFile),
		setting(q.Key+"_unit", OnRuns, "", aUnit,
			fmt.Sprintf("The unit of the %s, such as %s. It goes before the file's own.", q.Name, q.Units.Examples),
			func(s *Settings) *string { return &of(s).Unit }).when(isSet),
		setting(q.Key+"_time_zone", OnRuns, "", aTimeZone,
			"The zone of the file's dates, such as Europe/Berlin. Omit it for the file's own, or else UTC.",
			func(s *Settings) *string { return &of(s).Zone }).when(hasFile),
		setting(q.Key+"_where", OnRuns, "", someConditions,
			"Keeps the file's rows whose columns have these values, such as {node: NORTH}.",
			func(s *Settings) *string { return &of(s).Where }).when(hasFile),
		setting(q.Key+"_marks", OnRuns, "", aChoice(series.Start, series.End),
			"Which end of its step a row's time is. Omit it for what the column's name says, or else the start.",
			func(s *Settings) *string { return &of(s).Marks }).when(hasFile),
	}
}

func aRate(q *series.Quantity) form[Rate] {
	aConstant := anAmount
	if q.Negative {
		aConstant = aNumber(-maxMagnitude, maxMagnitude)
	}
	schema := with(with(aConstant.schema, "type", []string{"number", "string"}), fileKeyword, tableFile)
	return form[Rate]{schema: schema, parse: func(raw any) (Rate, error) {
		text, err := parseText(raw)
		if err != nil {
			return Rate{}, err
		}
		if q == series.Cap && strings.EqualFold(strings.TrimSpace(text), none) {
			return Rate{isNone: true}, nil
		}
		// A number with a decimal comma gets the error of a number, not that of a missing file.
		if _, isNumber := sheet.ParseNumber([]byte(strings.ReplaceAll(strings.TrimSpace(text), "_", ""))); isNumber {
			constant, err := aConstant.parse(raw)
			return Rate{Constant: constant, IsConstant: true}, err
		}
		amount, unit, _ := strings.Cut(text, " ")
		_, isNumber := sheet.ParseNumber([]byte(amount))
		_, err = q.ParseUnit(unit)
		if isNumber && unit != "" && (err == nil || strings.HasSuffix(strings.ToLower(unit), "wh")) {
			return Rate{}, fmt.Errorf("want a number or a file, got %q: give the unit in %s_unit", text, q.Key)
		}
		return Rate{File: File{Key: q.Key, Name: text}}, nil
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
