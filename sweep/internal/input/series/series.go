// Package series reads a value over time, such as the price of electricity, from tables as grid operators and
// markets publish them. It takes a unit or a zone only from closed lists, and says what it had to assume.
package series

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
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

// The values of [Options.Marks].
const (
	Start = "start"
	End   = "end"
)

// Options says how to read a file. What it states goes before what the file says.
type Options struct {
	Quantity *Quantity
	Column   string // any unambiguous part of the name of the values' column
	Unit     string
	Zone     string // of the dates that name none
	Where    []sheet.Condition
	Marks    string // which end of its step a row's time is
	Order    stamp.Order
}

// Series is a step function: Values[i] holds from TimesS[i] until the next time, and the last until EndS.
type Series struct {
	TimesS []float64 // rising; since 1970 if Dated, and otherwise simulated
	Values []float64
	EndS   float64
	StepS  float64 // the median
	Dated  bool
	Gaps   []Gap // in which the value before holds

	Column   string   // the name of the values' column
	Unit     Unit     // which names that of Values, such as g/kWh or EUR/kWh
	Zone     string   // in which dates that name none were read
	Assumed  []string // each continues "assumed that"
	Warnings []string
	// EndIsGiven says that EndS is the last row's own, and does not follow from the steps.
	EndIsGiven bool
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
		switch t, rows := findHeader(head, isTime); {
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
	r := reader{lines: lines, options: options, table: t, order: options.Order}
	if err := r.chooseColumns(); err != nil {
		return nil, r.errorAtHeader(err)
	}
	if err := r.readRows(); err != nil {
		return nil, err
	}
	r.findMarks()
	if err := r.placeCounts(); err != nil {
		return nil, err
	}
	if err := r.putInOrder(); err != nil {
		return nil, err
	}
	return r.series()
}

// series turns rows that are in order into steps.
func (r *reader) series() (_ *Series, err error) {
	q, rows, name := r.options.Quantity, r.rows, r.table.labels[r.value]
	if r.units.current.isCounter {
		if rows, err = r.powersOf(rows); err != nil {
			return nil, err
		}
	}
	if blank := slices.IndexFunc(rows, func(each row) bool { return each.blank }); blank >= 0 && q.Holds {
		return nil, r.errorAt(rows[blank], "there is no %s in this row; give every time a value", q.Name)
	}
	for len(rows) > 0 && rows[0].blank {
		rows = rows[1:] // there is no value to hold
	}
	if len(rows) == 0 || len(rows) == 1 && !rows[0].hasEnd() && !q.Holds {
		remedy := "; for a constant, set " + q.Key + " to a number"
		if q == Meter {
			remedy = ""
		}
		return nil, r.lines.ErrorAt(0, "column %s has fewer than two values%s", text.Quote(name), remedy)
	}
	if err := r.checkEnds(rows); err != nil {
		return nil, err
	}
	s := &Series{
		TimesS: make([]float64, len(rows)), Values: make([]float64, len(rows)), StepS: medianStepS(rows),
		Dated: r.times.kind != simulated, Column: name, Unit: r.units.current,
		Zone: cmp.Or(r.zones.first, time.UTC).String(),
	}
	s.Unit.name = r.units.name
	if r.marksEnd {
		startAtEnds(rows, s.StepS)
	}
	for i, row := range rows {
		s.TimesS[i], s.Values[i] = row.timeS, row.value
		if row.blank {
			s.Values[i] = s.Values[i-1]
		}
	}
	last := rows[len(rows)-1]
	s.EndS = last.endS
	if !last.hasEnd() {
		s.EndS = last.timeS + s.StepS
	}
	if s.Gaps = s.findGaps(rows, q.Holds); s.Gaps != nil && q.Holds {
		return nil, r.lines.ErrorAt(0, "there is no %s from %s to %s; give every time a value",
			q.Name, s.FormatTime(s.Gaps[0].FromS), s.FormatTime(s.Gaps[0].ToS))
	}
	r.review(s)
	s.Assumed, s.Warnings, s.EndIsGiven = r.assumed, r.warnings, last.hasEnd()
	return s, nil
}

// review notes what is doubtful about a series as a whole.
func (r *reader) review(s *Series) {
	q := r.options.Quantity
	if s.Gaps != nil && q != Meter { // a fit leaves them out
		r.warn("%s", s.describeGaps())
	}
	if doubt := q.Doubt(s.Mean(s.TimesS[0], s.EndS)); doubt != "" && r.options.Unit == "" && !s.Unit.isWhole {
		r.warn("%s", doubt)
	}
	if r.zones.stated != nil && r.zones.first == nil {
		r.warn("%s has no effect, since the times need no zone or name their own", q.key("time_zone"))
	}
	if r.times.kind == epoch {
		r.assume("its times count from 1970 in UTC, so that the first is "+stamp.Format(s.TimesS[0]), "")
	}
}

// endOf returns the time until which a value holds.
func (s *Series) endOf(i int) float64 {
	if i+1 < len(s.TimesS) {
		return s.TimesS[i+1]
	}
	return s.EndS
}

// Mean returns the mean over the part of a span that the series covers.
func (s *Series) Mean(fromS, toS float64) float64 {
	sum, lengthS := 0.0, 0.0
	for i, value := range s.Values {
		if heldS := min(s.endOf(i), toS) - max(s.TimesS[i], fromS); heldS > 0 {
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
	case seconds >= 2*stamp.DayS:
		return fmt.Sprintf("%.4g days", seconds/stamp.DayS)
	case seconds >= stamp.HourS:
		return fmt.Sprintf("%.3g h", seconds/stamp.HourS)
	case seconds >= time.Minute.Seconds():
		return fmt.Sprintf("%.3g min", seconds/time.Minute.Seconds())
	}
	return fmt.Sprintf("%.3g s", seconds)
}
