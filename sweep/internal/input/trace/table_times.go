package trace

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// releaseTimes is what a table's rows have shown of its release times. The first row decides their form.
type releaseTimes struct {
	form            releaseForm
	order           stamp.Order
	finerThanSecond bool // they count from 1970 in a unit that was told by their size
	least, most     float64
}

type releaseForm int

const (
	notYetSeen releaseForm = iota
	fromZero
	from1970
	serialDays
	writtenDates
)

// orderShown returns the order of day and month, if one of a column's first dates shows it.
func orderShown(head [][]byte, separator byte, position int) stamp.Order {
	var cells [][]byte
	for _, line := range head {
		if cells, _ = sheet.Split(cells[:0], line, separator); position < 0 || position >= len(cells) {
			continue
		}
		if date, ok := stamp.Parse(cells[position]); ok && date.Shows() != "" {
			return date.Shows()
		}
	}
	return ""
}

// releaseS returns the row's release, in seconds from the file's zero or from 1970.
func (r *tableReader) releaseS() float64 {
	t := &r.releases
	if r.named[csvRelease] && r.isBlank(csvRelease) {
		return unknownTime
	}
	if t.form == notYetSeen {
		r.chooseReleaseForm()
	}
	if t.form == writtenDates {
		return r.dateS()
	}
	count, given := r.count(csvRelease)
	if !given || count < 0 && !r.named[csvRelease] {
		r.rows.Refuse(csvRelease, "is not a time of 0 s or more")
	}
	if count < 0 || count == 0 && t.form != fromZero { // which databases have for no date
		return unknownTime
	}
	t.least, t.most = min(t.least, count), max(t.most, count)
	if t.form == serialDays {
		seconds, _ := stamp.FromSerial(count)
		return seconds
	}
	seconds := r.units[csvRelease].seconds(count)
	if r.named[csvRelease] && isDate(seconds) != (t.form == from1970) {
		r.rows.Refuse(csvRelease, "is far from the first row's time: only one of them counts from 1970")
	}
	return seconds
}

// isDate reports whether a number of seconds is large enough to count from 1970.
func isDate(seconds float64) bool {
	inS, ok := stamp.FromEpoch(seconds)
	return ok && inS == seconds
}

func isSerial(days float64) bool {
	_, ok := stamp.FromSerial(days)
	return ok
}

func (r *tableReader) chooseReleaseForm() {
	t, unit := &r.releases, &r.units[csvRelease]
	if _, ok := stamp.Parse(r.rows.Cell(csvRelease)); ok {
		t.form, r.keepsZero = writtenDates, false
		return
	}
	count, _ := r.count(csvRelease)
	t.form, t.least, t.most = fromZero, count, count
	if !r.named[csvRelease] {
		return
	}
	if seconds, ok := stamp.FromEpoch(count); ok && *unit == (timeUnit{}) && seconds < count {
		*unit, t.finerThanSecond = timeUnit{1, 1e3}, true
		for unit.seconds(count) > 10*seconds {
			unit.over *= 1e3
		}
	}
	if isDate(unit.seconds(count)) && *unit != inDays {
		t.form, r.keepsZero = from1970, false
	} else if *unit == inDays && isSerial(count) {
		t.form, r.keepsZero = serialDays, false
	}
}

func (r *tableReader) dateS() float64 {
	date, ok := stamp.Parse(r.rows.Cell(csvRelease))
	if !ok {
		r.rows.Refuse(csvRelease, "is not a date, as the first row's is")
		return unknownTime
	}
	seconds, err := date.Seconds(r.releases.order)
	if errors.Is(err, stamp.ErrOrder) {
		err = fmt.Errorf("%w; set workload.date_order to %s or %s", err, stamp.DayFirst, stamp.MonthFirst)
	}
	if err != nil {
		r.rows.Refuse(csvRelease, err.Error())
	}
	return seconds
}

// count returns a cell's number, in whatever unit the column has.
func (r *tableReader) count(column int) (count float64, given bool) {
	if r.isBlank(column) {
		return 0, false
	}
	return r.rows.Number(column)
}

// lengthS reads a length of time: a number, or hours:minutes:seconds.
func (r *tableReader) lengthS(column int) (seconds float64, given bool) {
	cell := r.rows.Cell(column)
	if colons := bytes.Count(cell, []byte(":")); colons > 0 || bytes.Contains(cell, []byte(" day")) {
		if seconds, given = stamp.ParseDuration(cell); !given && colons == 1 {
			r.rows.Refuse(column, "may be hours:minutes or minutes:seconds; write hours:minutes:seconds")
		} else if !given {
			r.rows.Refuse(column, "is not a length of time such as 3600, 1:00:00 or 1-12:00:00")
		}
		return seconds, given
	}
	if seconds, given = r.count(column); given && r.releases.finerThanSecond && r.units[column] == (timeUnit{}) {
		r.rows.Refuse(column, "has no unit, and the release times are not in seconds; "+r.unitRemedy(column, "ms", "s"))
	}
	return r.units[column].seconds(seconds), given
}

// refuseSerialDates catches dates that a spreadsheet has saved as its count of days.
func (r *tableReader) refuseSerialDates() error {
	t := &r.releases
	if t.form != fromZero || r.units[csvRelease] != (timeUnit{}) || !isSerial(t.least) || !isSerial(t.most) {
		return nil
	}
	return text.Errorf(r.lines.Path(), 0, "the release times, from %g to %g, may be seconds or a spreadsheet's dates; %s",
		t.least, t.most, r.unitRemedy(csvRelease, "days", "s"))
}

func (r *tableReader) unitRemedy(column int, unit, otherUnit string) string {
	name, key := r.names[r.rows.Position(column)], ""
	for _, f := range fields {
		if f.column == column {
			key = f.key
		}
	}
	return fmt.Sprintf("set workload.fields.%s to %s or %s", key, text.Quote(name+" ("+unit+")"), text.Quote(name+" ("+otherUnit+")"))
}
