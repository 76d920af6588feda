package trace

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// tableColumn is what is known of one of the columns that a table's jobs are made from.
type tableColumn struct {
	key   string // of the spec, which may name it
	name  string // the header's
	named bool   // by that key

	unit       timeUnit
	unitStated bool        // in the key
	unclear    string      // what looks like a unit in the name, and is none of the list
	zone       writtenZone // in the name
	hasNumbers bool

	// For a column of instants, whose first value decides their form.
	form        instantForm
	unitBySize  bool // they count from 1970 in less than seconds
	least, most float64
}

type instantForm int

const (
	notYetSeen instantForm = iota
	fromZero
	lengthsFromZero // such as 26:00:00
	from1970
	serialDays
	writtenDates
)

func (c *tableColumn) isDated() bool { return c.form >= from1970 }

// remedy shows the key with the column's name and each of some units.
func (r *tableReader) remedy(column int, units ...string) string {
	c := &r.columns[column]
	var values []string
	for _, unit := range units {
		bare, _ := cutBrackets(c.name)
		value := bare + " (" + unit + ")"
		if findColumn(r.names, value) != r.rows.Position(column) {
			value = c.name + " (" + unit + ")"
		}
		values = append(values, text.Quote(value))
	}
	return fmt.Sprintf("set %s to %s", c.key, strings.Join(values, " or "))
}

// askForUnit refuses a column that could be in seconds, or in the unit of the releases.
func (r *tableReader) askForUnit(column int, ofReleases string) {
	r.rows.Refuse(column, "has no unit, and the release times are not in seconds; "+r.remedy(column, ofReleases, "s"))
}

// instantS returns a cell's time, in seconds from the file's zero or from 1970, or unknownTime.
// For earliestS, see dateReader.seconds.
func (r *tableReader) instantS(column int, earliestS float64) float64 {
	c := &r.columns[column]
	if c.named && (r.isBlank(column) || meansNever(r.rows.Cell(column), c.isDated() || earliestS > 0)) {
		return unknownTime
	}
	if c.form == notYetSeen {
		r.chooseForm(column)
	}
	switch c.form {
	case writtenDates:
		date, ok := stamp.Parse(r.rows.Cell(column))
		if !ok {
			r.rows.Refuse(column, "is not a date, as the first row's is")
			return unknownTime
		}
		return r.dateS(column, date, earliestS)
	case lengthsFromZero:
		seconds, ok := stamp.ParseDuration(r.rows.Cell(column))
		if !ok {
			r.rows.Refuse(column, "is not hours:minutes:seconds, as the first row's is")
		}
		c.most = max(c.most, seconds)
		return seconds
	}
	count, given := r.count(column)
	if !given || count < 0 {
		r.rows.Refuse(column, "is not a time of 0 s or more")
	}
	c.least, c.most = min(c.least, count), max(c.most, count)
	if c.form == serialDays {
		wallS, _ := stamp.FromSerial(count)
		return r.dateS(column, stamp.At(wallS, false), earliestS)
	}
	seconds := c.unit.seconds(count)
	if c.named && isDate(seconds) != (c.form == from1970) {
		r.rows.Refuse(column, "is far from the first row's time: only one of them counts from 1970")
	}
	return seconds
}

// meansNever reports whether a cell is a database's number for no time: negative, or 0 where that is too early.
func meansNever(cell []byte, zeroIsTooEarly bool) bool {
	if cell[0] > '0' && cell[0] <= '9' {
		return false
	}
	number, ok := sheet.ParseNumber(cell)
	return ok && (number < 0 || number == 0 && zeroIsTooEarly)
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

func (r *tableReader) chooseForm(column int) {
	c, cell, release := &r.columns[column], r.rows.Cell(column), &r.columns[csvRelease]
	if _, ok := stamp.Parse(cell); ok {
		c.form = writtenDates
	} else if _, ok := stamp.ParseDuration(cell); ok {
		c.form = lengthsFromZero
	} else {
		r.chooseFormOfNumbers(column)
	}
	switch {
	case column == csvRelease:
		r.keepsZero = !c.isDated()
	case c.isDated() != release.isDated():
		r.rows.Refuse(column, "does not count from the same time as "+text.Quote(release.name)+
			": only one of them is a date")
	case c.form == fromZero:
		r.checkAgainstReleases(column)
	}
}

// checkAgainstReleases asks for the unit of a column that names none, if the releases are in another than seconds.
func (r *tableReader) checkAgainstReleases(column int) {
	if unit := r.columns[csvRelease].unit; !r.columns[column].unit.isKnown() && unit.isKnown() && unit != inSeconds {
		r.askForUnit(column, unit.name)
	}
}

func (r *tableReader) chooseFormOfNumbers(column int) {
	c := &r.columns[column]
	count, _ := r.count(column)
	c.form, c.least, c.most = fromZero, count, count
	if seconds, ok := stamp.FromEpoch(count); ok && !c.unit.isKnown() {
		c.unclear, c.unitBySize = "", seconds < count
		for _, u := range timeUnits {
			if u.seconds(count) == seconds {
				c.unit = u.timeUnit
			}
		}
	}
	switch {
	case c.named && c.unit != inDays && isDate(c.unit.seconds(count)):
		c.form = from1970
	case c.named && c.unit == inDays && isSerial(count):
		c.form = serialDays
	default:
		r.checkUnit(column)
	}
}

func (r *tableReader) dateS(column int, date stamp.Stamp, earliestS float64) float64 {
	if !date.HasZone {
		r.chooseZone(column)
	}
	seconds, err := r.dates.seconds(date, earliestS)
	if err != nil {
		r.rows.Refuse(column, err.Error())
	} else if seconds < stamp.DayS && earliestS > earliestUnixS { // a database's 0, written as a date
		return unknownTime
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
	c, cell := &r.columns[column], r.rows.Cell(column)
	if colons := bytes.Count(cell, []byte(":")); colons > 0 || bytes.Contains(cell, []byte(" day")) {
		if seconds, given = stamp.ParseDuration(cell); !given && colons == 1 {
			r.rows.Refuse(column, "may be hours:minutes or minutes:seconds; write hours:minutes:seconds")
		} else if !given {
			r.rows.Refuse(column, "is not a length of time such as 3600, 1:00:00 or 1-12:00:00")
		}
		return seconds, given
	}
	if seconds, given = r.count(column); given && !c.hasNumbers {
		r.checkUnit(column)
		if r.columns[csvRelease].unitBySize && !c.unit.isKnown() {
			r.askForUnit(column, "ms")
		}
	}
	return c.unit.seconds(seconds), given
}

// checkUnit asks for the unit of a column, at its first number, if the file gives reason to doubt it.
func (r *tableReader) checkUnit(column int) {
	c := &r.columns[column]
	c.hasNumbers = true
	switch {
	case c.unitStated:
	case c.unclear != "":
		r.rows.Refuse(column, fmt.Sprintf("is in %s, which is none of the units ns, us, ms, s, min, h and days; "+
			"%s, or likewise", text.Quote(c.unclear), r.remedy(column, "min", "s")))
	case c.unit.seconds(1) == 1 && r.mayHoldDays(column):
		r.rows.Refuse(column, "may be in days, as pandas saves a duration in a workbook; "+r.remedy(column, "days", "s"))
	}
}

// mayHoldDays reports whether a workbook's column is as pandas saves durations: days, of which a job has few, in the
// format "0". pandas gives that format to nothing else, so if the processors have it too, a person chose it.
func (r *tableReader) mayHoldDays(column int) bool {
	n := r.lines.Numbers(r.rows.Position(column))
	switch {
	case !n.ShownWhole || n.Greatest == 0:
		return false
	case n.HasFraction:
		return n.Greatest <= 366
	}
	processors := r.lines.Numbers(r.rows.Position(csvProcessors))
	return n.Greatest <= 31 && !r.columns[column].unit.isKnown() && !processors.ShownWhole
}

// noteTimes says what was assumed of the columns' numbers, once they are all read.
func (r *tableReader) noteTimes() error {
	if r.UnknownZone != nil && r.needsZone() {
		return r.UnknownZone
	}
	var withoutUnit []string
	for column, c := range r.columns {
		switch {
		case c.form == fromZero && !c.unit.isKnown() && isSerial(c.least) && isSerial(c.most):
			return r.lines.ErrorAt(0, "the times in %s, from %g to %g, may be seconds or a spreadsheet's dates; %s",
				text.Quote(c.name), c.least, c.most, r.remedy(column, "days", "s"))
		case c.form == from1970:
			r.assume("%s counts %s since 1970", text.Quote(c.name), c.unit.name)
		case c.form == lengthsFromZero && c.most < stamp.DayS:
			r.assume("%s counts from time 0, and is no time of day", text.Quote(c.name))
		case c.hasNumbers && !c.unit.isKnown():
			withoutUnit = append(withoutUnit, c.name)
		}
	}
	if withoutUnit != nil {
		r.assume("the numbers in %s are seconds (workload.fields takes a unit)", sheet.List(withoutUnit))
	}
	return nil
}
