package series

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// reader gathers the rows of one file.
type reader struct {
	lines       *text.Lines
	options     Options
	table       *table
	times       times
	value       int // the column
	unit        Unit
	unitAssumed bool

	rows  []row
	order stamp.Order
	open  []openDate // read before any date showed the order of day and month
}

type row struct {
	timeS, value float64
	lengthS      float32 // 0 unless the row gives its own end
	line         int32
	blank        bool
	local        bool // timeS is still by the clock of the file's zone
}

type openDate struct {
	row  int
	date stamp.Stamp
}

const (
	timeColumn = iota
	clockColumn
	valueColumn
)

func (r *reader) readRows() error {
	t := r.table
	columns := []sheet.Column{
		timeColumn:  {Name: cmp.Or(t.labels[r.times.column], "the time"), Required: true, Numeric: r.times.kind != written},
		clockColumn: {Name: "the time of day"},
		valueColumn: {Name: t.labels[r.value], Numeric: true},
	}
	cells := sheet.NewReaderAt(r.lines, t.header, columns, []int{r.times.column, r.times.clock, r.value})
	for r.order = r.options.Order; cells.Next(); {
		if len(r.rows) == maxRows {
			return cells.Errorf("the series is over the limit of %d rows", maxRows)
		}
		next := row{line: int32(cells.Line()), blank: sheet.MeansNoValue(cells.Cell(valueColumn))}
		if r.readTime(cells, &next); !next.blank {
			next.value, _ = cells.Number(valueColumn)
		}
		if math.Abs(next.value) > maxValue {
			cells.Refuse(valueColumn, fmt.Sprintf("is over the limit of %g", maxValue))
		}
		if next.value < 0 && r.options.Quantity == Carbon {
			cells.Refuse(valueColumn, "is negative; leave the cell blank if there is no value")
		}
		r.rows = append(r.rows, next)
	}
	if err := cells.Err(); err != nil {
		return err
	}
	return r.settleOpenDates()
}

func (r *reader) readTime(cells *sheet.Reader, into *row) {
	var ok bool
	switch r.times.kind {
	case written:
		r.readDate(cells, into)
	case serial:
		days, _ := cells.Number(timeColumn)
		if into.timeS, ok = stamp.FromSerial(days); !ok {
			cells.Refuse(timeColumn, "is not a date as a spreadsheet counts them")
		}
		// Saved as text, a count of days may have too few digits for the seconds.
		into.timeS, into.local = float64(60*math.Round(into.timeS/60))+r.clockS(cells), true
	case simulated:
		if into.timeS, ok = cells.Number(timeColumn); !ok || math.Abs(into.timeS) > maxSeconds {
			cells.Refuse(timeColumn, "is not a time in seconds")
		}
	default:
		count, _ := cells.Number(timeColumn)
		if into.timeS, ok = stamp.FromEpoch(count); !ok {
			cells.Refuse(timeColumn, "is not a time counted from 1970")
		}
	}
}

func (r *reader) readDate(cells *sheet.Reader, into *row) {
	date, lengthS, ok := stamp.ParseInterval(cells.Cell(timeColumn))
	if !ok {
		cells.Refuse(timeColumn, "is not a date such as 2024-03-01 12:00")
		return
	}
	if cells.Has(clockColumn) {
		date.ClockS = r.clockS(cells)
	}
	into.lengthS, into.local, r.order = float32(lengthS), !date.HasZone, cmp.Or(r.order, date.Shows())
	var err error
	if into.timeS, err = date.Seconds(r.order); errors.Is(err, stamp.ErrOrder) {
		r.open = append(r.open, openDate{len(r.rows), date})
	} else if err != nil {
		cells.Refuse(timeColumn, err.Error())
	}
}

// clockS returns the time of day from the column that gives it, or 0 if there is none.
func (r *reader) clockS(cells *sheet.Reader) float64 {
	if seconds, ok := parseClock(cells.Cell(clockColumn)); ok || !cells.Has(clockColumn) {
		return seconds
	}
	hour, isNumber := sheet.ParseNumber(cells.Cell(clockColumn))
	if hour -= r.times.firstHour; !isNumber || hour < 0 || hour >= 24 {
		cells.Refuse(clockColumn, "is neither a time such as 13:30, nor one of a day's 24 hours")
	}
	return 3600 * hour
}

func (r *reader) settleOpenDates() (err error) {
	for _, open := range r.open {
		row := &r.rows[open.row]
		if row.timeS, err = open.date.Seconds(r.order); err != nil {
			return r.errorAt(*row, "the date %w; set electricity.date_order to %s or %s", err, stamp.DayFirst, stamp.MonthFirst)
		}
	}
	return nil
}

func (r *reader) errorAt(at row, format string, args ...any) error {
	return text.Errorf(r.lines.Path(), int(at.line), format, args...)
}

// putInOrder turns the rows' times into UTC, sorts them, and keeps one row for each time.
func (r *reader) putInOrder() error {
	falls := 0
	for i := 1; i < len(r.rows); i++ {
		falls += cmp.Compare(r.rows[i-1].timeS, r.rows[i].timeS)
	}
	if falls > 0 {
		slices.Reverse(r.rows) // the newest came first
	}
	if err := r.leaveLocalTime(); err != nil {
		return err
	}
	slices.SortStableFunc(r.rows, func(a, b row) int { return cmp.Compare(a.timeS, b.timeS) })
	kept := r.rows[:0]
	for _, next := range r.rows {
		switch last := len(kept) - 1; {
		case last < 0 || kept[last].timeS != next.timeS:
			kept = append(kept, next)
		case kept[last].blank:
			kept[last] = next
		case !next.blank && next.value != kept[last].value:
			return r.errorAt(next, "line %d has the same time and another value; %s", kept[last].line, r.remedyForRepeat())
		}
	}
	r.rows = kept
	return nil
}

func (r *reader) remedyForRepeat() string {
	const oneArea = "if the file has several areas or products, keep the rows of one"
	if r.times.kind == epoch || r.times.kind == simulated {
		return oneArea
	}
	return "if the clocks went back here, set " + r.options.Quantity.key("time_zone") + ", such as Europe/Berlin; " + oneArea
}

// leaveLocalTime reads the repeated hour of autumn in the order of the rows, and drops the missing hour of spring.
func (r *reader) leaveLocalTime() error {
	kept, shown := r.rows[:0], map[float64]bool{}
	for _, next := range r.rows {
		if next.local {
			firstS, lastS, exists := stamp.Instants(r.times.zone, next.timeS)
			switch {
			case !exists && next.blank:
				continue
			case !exists:
				return r.errorAt(next, "the clocks of %s skipped this time; if the file's do not change, set %s to an offset such as UTC+1",
					r.times.zone, r.options.Quantity.key("time_zone"))
			case firstS == lastS || shown[firstS]:
				next.timeS = lastS
			default:
				next.timeS, shown[firstS] = firstS, true
			}
		}
		kept = append(kept, next)
	}
	r.rows = kept
	return nil
}
