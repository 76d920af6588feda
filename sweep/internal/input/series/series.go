// Package series reads the carbon intensity and the price of electricity over
// time, from tables as grid operators and markets publish them.
package series

import (
	"fmt"
	"slices"
	"time"

	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// The limits of a series. A year of five-minute steps has about 105,000 rows.
const (
	maxBytes   = 1 << 30
	maxRows    = 5_000_000
	maxSeconds = 1e12
	maxValue   = 1e12
)

// Quantity is what a series gives. It is also the name of its key in a spec.
type Quantity string

// The quantities.
const (
	Carbon Quantity = "carbon" // grams a kWh
	Price  Quantity = "price"  // money a kWh
)

// key returns the name of one of the quantity's settings.
func (q Quantity) key(setting string) string { return "electricity." + string(q) + "_" + setting }

// Options says what a file itself leaves open.
type Options struct {
	Quantity Quantity
	Column   string // any unambiguous part of the name of the values' column
	Unit     string
	Zone     string // of the dates that name none; it goes before the header's
	Order    stamp.Order
}

// Series is a step function: Values[i] holds from TimesS[i] until the next time, and the last until EndS.
type Series struct {
	TimesS []float64 // rising; since 1970 if Dated, and otherwise simulated
	Values []float64 // for a kWh
	EndS   float64
	StepS  float64 // the median
	Dated  bool

	Column   string // the name of the values' column
	Unit     string // of Values, such as g/kWh or EUR/kWh
	Zone     string // in which dates that name none were read
	Warnings []string
}

// Read reads a series from a table of any format.
func Read(path string, options Options) (*Series, error) {
	file, err := text.Open(path, maxBytes)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return parse(file, options)
}

func parse(file *text.File, options Options) (*Series, error) {
	lines := file.LinesOfSheet(func(head [][]byte) int {
		switch t, rows := findHeader(head); {
		case rows < 2:
			return 0
		case slices.ContainsFunc(t.labels, options.Quantity.isNamedBy):
			return 2
		}
		return 1
	})
	t, err := findTable(lines)
	if err != nil {
		return nil, err
	}
	r := reader{lines: lines, options: options, table: t}
	if err := r.chooseColumns(); err != nil {
		return nil, text.Errorf(lines.Path(), t.header.Line, "%w", err)
	}
	if err := r.readRows(); err != nil {
		return nil, err
	}
	if err := r.putInOrder(); err != nil {
		return nil, err
	}
	return r.series()
}

// series turns rows that are in order into steps.
func (r *reader) series() (*Series, error) {
	rows := r.rows
	for len(rows) > 0 && rows[0].blank {
		rows = rows[1:] // there is no value to hold
	}
	name := r.table.labels[r.value]
	if len(rows) < 2 {
		return nil, text.Errorf(r.lines.Path(), 0, "column %s has fewer than two values; for a constant, set electricity.%s to a number",
			text.Quote(name), r.options.Quantity)
	}
	s := &Series{
		TimesS: make([]float64, len(rows)), Values: make([]float64, len(rows)), StepS: medianStepS(rows),
		Dated: r.times.kind != simulated, Column: name, Unit: r.unit.String(), Zone: r.times.zone.String(),
	}
	for i, row := range rows {
		if s.TimesS[i], s.Values[i] = row.timeS, r.unit.PerKWh(row.value); row.blank {
			s.Values[i] = s.Values[i-1]
		}
		if r.times.marksEnd {
			s.TimesS[i] -= s.StepS
		}
	}
	s.EndS = s.TimesS[len(rows)-1] + s.StepS
	warnings := []string{s.describeGaps(rows)}
	if r.unitAssumed {
		warnings = append(warnings, r.options.Quantity.Doubt(s.Mean(s.TimesS[0], s.EndS)))
	}
	for _, warning := range warnings {
		if warning != "" {
			s.Warnings = append(s.Warnings, r.lines.Path()+": "+warning)
		}
	}
	return s, nil
}

// Mean returns the mean over the part of a span that the series covers.
func (s *Series) Mean(fromS, toS float64) float64 {
	sum, lengthS := 0.0, 0.0
	for i, value := range s.Values {
		endS := s.EndS
		if i+1 < len(s.TimesS) {
			endS = s.TimesS[i+1]
		}
		if heldS := min(endS, toS) - max(s.TimesS[i], fromS); heldS > 0 {
			sum, lengthS = sum+float64(value*heldS), lengthS+heldS
		}
	}
	return sum / lengthS
}

// FormatTime writes one of the series' times: a date, or simulated seconds.
func (s *Series) FormatTime(timeS float64) string {
	if s.Dated {
		return stamp.Format(timeS)
	}
	return fmt.Sprintf("%.0f s", timeS)
}

// FormatSpan writes a length of time in the unit that suits it.
func FormatSpan(seconds float64) string {
	switch {
	case seconds >= 48*time.Hour.Seconds():
		return fmt.Sprintf("%.4g days", seconds/(24*time.Hour.Seconds()))
	case seconds >= time.Hour.Seconds():
		return fmt.Sprintf("%.3g h", seconds/time.Hour.Seconds())
	case seconds >= time.Minute.Seconds():
		return fmt.Sprintf("%.3g min", seconds/time.Minute.Seconds())
	}
	return fmt.Sprintf("%.3g s", seconds)
}
