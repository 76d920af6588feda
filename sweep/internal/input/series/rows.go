package series

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// reader gathers the rows of one file.
type reader struct {
	lines   *text.Lines
	options Options
	table   *table
	times   times
	value   int // the column
	units   units
	zones   zones

	rows     []row
	order    stamp.Order
	open     []openDate // read before any date showed the order of day and month
	footer   int        // its first line
	marksEnd bool       // a row's time is the end of its step

	assumed, warnings []string
}

type row struct {
	timeS, value float64
	endS         float64        // NaN unless the row gives its own end
	zone         *time.Location // by whose clock the times still are; nil once they are in UTC
	count, part  float32        // see [times]
	line         int32
	blank        bool
}

type openDate struct {
	row   int
	date  stamp.Stamp
	isEnd bool
}

const (
	timeColumn = iota
	endColumn
	clockColumn
	endClockColumn
	countColumn
	partColumn
	zoneColumn
	valueColumn
	unitColumn
	currencyColumn
)

func (r *reader) openCells() *sheet.Reader {
	t, at := r.table, r.times
	positions := []int{
		timeColumn: at.column, endColumn: at.end, clockColumn: at.clock, endClockColumn: at.endClock,
		countColumn: at.count, partColumn: at.part, zoneColumn: at.zone, valueColumn: r.value,
		unitColumn: t.named("unit", "units", "einheit"), currencyColumn: t.named("currency"),
	}
	columns := make([]sheet.Column, len(positions))
	for i, position := range positions {
		if position >= 0 {
			columns[i].Name = cmp.Or(t.labels[position], "the time")
		}
	}
	columns[timeColumn].Required, columns[timeColumn].Numeric = true, at.kind != written
	columns[valueColumn].Numeric = true
	if r.options.Quantity.Units == moneyPerEnergy {
		columns[valueColumn].Bare = r.units.withoutSign
	}
	return sheet.NewReaderAt(r.lines, t.header, columns, positions)
}

func (r *reader) readRows() error {
	filter := sheet.NewFilter(r.key("where"), r.options.Where)
	if err := filter.Locate(r.table.header.Names); err != nil {
		return r.errorAtHeader(err)
	}
	cells := r.openCells()
	cells.PassOver = func() bool { return r.isFooter(cells) }
	for cells.Next() {
		switch {
		case r.footer > 0:
			return r.lines.ErrorAt(r.footer, "the row has no time, and more rows follow it")
		case !filter.Keeps(cells.CellAt):
		case len(r.rows) == maxRows:
			return cells.Errorf("the series is over the limit of %d rows", maxRows)
		default:
			if err := r.readRow(cells); err != nil {
				return cells.Errorf("%w", err)
			}
		}
	}
	if err := cells.Err(); err != nil {
		return err
	}
	if unmatched := strings.Join(filter.Unmatched(), "; "); len(r.rows) == 0 && len(r.options.Where) > 0 {
		return r.lines.ErrorAt(0, "%s", cmp.Or(unmatched, "no row meets all of "+r.key("where")))
	} else if unmatched != "" {
		r.warn("%s", unmatched)
	}
	if r.footer > 0 {
		r.assume(fmt.Sprintf("a footer begins on line %d", r.footer), "")
	}
	return r.settleOpenDates()
}

var summaryWords wordList = strings.Fields("total totals sum summe gesamt min minimum max maximum average avg mean median")

// isFooter reports whether a row is text, or a summary such as an average. Only more of those may follow it.
func (r *reader) isFooter(cells *sheet.Reader) bool {
	when := cells.Cell(timeColumn)
	if sheet.StartsWithDigit(when) && cells.CellAt(1) != nil || isNumber(when) || isDate(when) {
		return false
	}
	if isNumber(cells.Cell(valueColumn)) && !hasWord(string(cells.CellAt(0))+" "+string(when), summaryWords) {
		return false
	}
	r.footer = cmp.Or(r.footer, cells.Line())
	return true
}

func (r *reader) readRow(cells *sheet.Reader) error {
	blank := sheet.MeansNoValue(cells.Cell(valueColumn))
	r.rows = append(r.rows, row{line: int32(cells.Line()), endS: math.NaN(), blank: blank})
	next := &r.rows[len(r.rows)-1]
	if err := r.readTimes(cells, next); err != nil || next.blank {
		return err
	}
	if err := r.updateUnit(cells); err != nil {
		return err
	}
	value, _ := cells.Number(valueColumn)
	if math.Abs(value) > maxValue {
		cells.Refuse(valueColumn, fmt.Sprintf("is over the limit of %g", maxValue))
	}
	if value < 0 && !r.options.Quantity.Negative {
		cells.Refuse(valueColumn, "is negative; leave the cell blank if there is no value")
	}
	next.value = r.units.current.Convert(value)
	return nil
}

func (r *reader) readTimes(cells *sheet.Reader, into *row) (err error) {
	start, end, hasEnd := r.readStamp(cells, timeColumn)
	if !hasEnd && cells.Has(endColumn) && !sheet.MeansNoValue(cells.Cell(endColumn)) {
		end, _, _ = r.readStamp(cells, endColumn)
		hasEnd = true
	}
	if cells.Has(clockColumn) {
		fromS, toS := readClock(cells, clockColumn)
		if len(cells.Cell(endClockColumn)) > 0 {
			toS, _ = readClock(cells, endClockColumn)
		}
		if !hasEnd {
			end = start
			if toS <= fromS && (toS == 0 || toS+stamp.HourS < fromS) { // not when the clocks go back
				toS += stamp.DayS
			}
		}
		start.ClockS, end.ClockS, hasEnd = start.ClockS+fromS, end.ClockS+toS, !math.IsNaN(toS)
	}
	into.count, into.part = readCount(cells, countColumn), readCount(cells, partColumn)
	if into.zone, err = r.zoneOf(start, cells.Cell(zoneColumn)); err != nil {
		return err
	}
	r.order = cmp.Or(r.order, start.Shows(), end.Shows())
	r.setTime(cells, start, false)
	if hasEnd && end.HasZone && !start.HasZone {
		// Only one of the two is labelled at a change of the clocks, and the other is on the far side of it.
		end.HasZone, end.OffsetS = false, 0
	} else if hasEnd && !end.HasZone {
		end.OffsetS = start.OffsetS
	}
	if hasEnd {
		r.setTime(cells, end, true)
	}
	return nil
}

// readStamp reads a time of any kind, or an interval.
func (r *reader) readStamp(cells *sheet.Reader, column int) (start, end stamp.Stamp, hasEnd bool) {
	var count float64
	var ok bool
	if r.times.kind != written && r.times.kind != compact {
		count, ok = cells.Number(column)
	}
	problem := "is not a date such as 2024-03-01 12:00"
	switch r.times.kind {
	case written:
		start, end, hasEnd, ok = stamp.ParseInterval(cells.Cell(column))
	case compact:
		start, ok = stamp.ParseCompact(cells.Cell(column))
	case serial:
		count, ok = stamp.FromSerial(count)
		// Saved as text, a count of days may have too few digits for the seconds.
		start, problem = stamp.At(float64(60*math.Round(count/60)), false), "is not a date as a spreadsheet counts them"
	case simulated:
		start, ok, problem = stamp.At(count, true), ok && math.Abs(count) <= maxSeconds, "is not a time in seconds"
	default:
		count, ok = stamp.FromEpoch(count)
		start, problem = stamp.At(count, true), "is not a time counted from 1970"
	}
	if !ok {
		cells.Refuse(column, problem)
	}
	return start, end, hasEnd
}

func readClock(cells *sheet.Reader, column int) (fromS, toS float64) {
	fromS, toS, ok := parseClock(cells.Cell(column))
	if !ok {
		cells.Refuse(column, "is not a time of day such as 13:30")
	}
	return fromS, toS
}

func readCount(cells *sheet.Reader, column int) float32 {
	const most = 300 // periods of five minutes in 25 hours
	if !cells.Has(column) {
		return 0
	}
	count, ok := sheet.ParseNumber(cells.Cell(column))
	if !ok || count < 0 || count > most {
		cells.Refuse(column, "is neither a time such as 13:30, nor the number of an hour or a period")
	}
	return float32(count)
}

// setTime gives the last row its time or its end, now or when the order of day and month is known.
func (r *reader) setTime(cells *sheet.Reader, date stamp.Stamp, isEnd bool) {
	open := openDate{len(r.rows) - 1, date, isEnd}
	if err := r.settle(open); errors.Is(err, stamp.ErrOrder) {
		r.open = append(r.open, open)
	} else if err != nil {
		cells.Refuse(timeColumn, err.Error())
	}
}

func (r *reader) settle(open openDate) (err error) {
	into := &r.rows[open.row].timeS
	if open.isEnd {
		into = &r.rows[open.row].endS
	}
	*into, err = open.date.Seconds(r.order)
	return err
}

func (r *reader) settleOpenDates() error {
	for _, open := range r.open {
		if err := r.settle(open); err != nil {
			return r.errorAt(r.rows[open.row], "the date %w; set %s to %s or %s",
				err, r.key("date_order"), stamp.DayFirst, stamp.MonthFirst)
		}
	}
	return nil
}

func (r *reader) errorAt(at row, format string, args ...any) error {
	return r.lines.ErrorAt(int(at.line), format, args...)
}

func (r *reader) errorAtHeader(err error) error {
	return r.lines.ErrorAt(r.table.header.Line, "%w", err)
}

// key returns the name of one of the file's settings.
func (r *reader) key(setting string) string { return r.options.Quantity.key(setting) }

func (r *reader) askForWhere() string { return "set " + r.key("where") + " to keep the rows of one" }

// assume notes what the file leaves open, with the setting that would say otherwise.
func (r *reader) assume(what, setting string) {
	if setting != "" {
		what += " (" + r.key(setting) + ")"
	}
	if !slices.Contains(r.assumed, what) {
		r.assumed = append(r.assumed, what)
	}
}

// warn notes each of the first few faults once.
func (r *reader) warn(format string, args ...any) {
	const most = 10
	warning := r.lines.Path() + ": " + fmt.Sprintf(format, args...)
	if len(r.warnings) < most && !slices.Contains(r.warnings, warning) {
		r.warnings = append(r.warnings, warning)
	}
}
