package trace

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// ValuesKey is the key of the spec that asks for values.
const ValuesKey = "workload.values"

// Value asks for a column of the trace, under a name. The column may end in a unit of time, as in "limit (min)".
type Value struct{ Name, Column string }

// Values holds a number for each job.
type Values struct {
	Value
	Numbers []float64
	// AreDates says that the file has dates, which have become times on the clock of the jobs' releases.
	AreDates bool
}

// isTime reports whether the spec says that the value is in seconds. Its column's unit is then converted.
func (v Value) isTime() bool {
	_, unit := cutUnit(v.Column)
	return unit.isKnown() || strings.HasSuffix(v.Name, "_s") && !strings.HasSuffix(v.Name, "_per_s")
}

func (v Value) key() string { return ValuesKey + "." + v.Name }

// valueReader gathers one value among the extras. A blank is NaN until the jobs have been chosen,
// since it is no fault in a job that is left out. A date is the time from the job's release.
type valueReader struct {
	Values
	position int
	unit     timeUnit
	isKnown  bool // whether a cell has shown if they are dates
}

// findValues finds the columns of the values among a file's.
func (c *collector) findValues(names []string) error {
	for i := range c.values {
		v := &c.values[i]
		if v.position = findColumn(names, v.Column); v.position < 0 {
			return c.errorf("%s is %s, but the columns are %s", v.key(), text.Quote(v.Column), sheet.List(names))
		}
		if _, v.unit = cutUnit(v.Column); !v.unit.isKnown() && v.isTime() {
			v.unit, _ = unitIn(names[v.position])
		}
	}
	return nil
}

// recordValues notes the values of the job that is added next, and its line.
func (c *collector) recordValues(line int, read func(index int, v *valueReader) float64) {
	if len(c.values) == 0 {
		return
	}
	next := c.extras.next[len(c.extras.next)-len(c.values)-1:]
	next[0] = float64(line)
	for i := range c.values {
		next[1+i] = read(i, &c.values[i])
	}
}

// finishValues hands over the values of the jobs that are kept.
func (c *collector) finishValues() error {
	if len(c.values) == 0 {
		return nil
	}
	columns := c.extras.columns[len(c.extras.columns)-len(c.values)-1:]
	for i, v := range c.values {
		v.Numbers = columns[1+i]
		if job := slices.IndexFunc(v.Numbers, math.IsNaN); job >= 0 {
			return text.Errorf(c.path, int(columns[0][job]), "%s: the column %s is blank or unknown for this job; "+
				"fill it in, or leave such jobs out with workload.where, workload.skip_jobs or workload.from_s",
				v.key(), text.Quote(v.Column))
		}
		if v.AreDates {
			for job := range v.Numbers {
				v.Numbers[job] += c.Jobs[job].ReleaseS
			}
		}
		c.Values = append(c.Values, v.Values)
	}
	if parts := c.counts[joinedPart]; parts > 0 {
		c.warn("%d rows were joined to their jobs, whose %s are those of their first rows and not sums", parts, ValuesKey)
	}
	return nil
}

func sinceRelease(instantS, releaseS float64) float64 {
	if instantS == unknownTime {
		return math.NaN()
	}
	return instantS - releaseS
}

// swfNamesFor names the fields, and those that follow the standard's 18 by their numbers.
func swfNamesFor(values []Value) []string {
	const mostFields = 100
	names := slices.Clone(swfNames)
	for _, v := range values {
		bare, _ := cutUnit(v.Column)
		if number := int(digits([]byte(bare))); number > swfFields && number <= mostFields {
			for len(names) < number {
				names = append(names, strconv.Itoa(len(names)+1))
			}
		}
	}
	return names
}

func (r *swfReader) readValues() (err error) {
	r.recordValues(r.lines.Number(), func(_ int, v *valueReader) float64 {
		cell := r.fieldAt(v.position)
		number, ok := sheet.ParseNumber(cell)
		v.AreDates = v.position == swfSubmit
		switch {
		case !ok:
			err = r.errorf("%s: field %d, %s, is not a number", v.key(), v.position+1, text.Quote(cell))
		case number == -1:
			return math.NaN()
		case v.AreDates:
			return 0
		}
		return v.unit.seconds(number)
	})
	return err
}

// sacctDates are the columns that SLURM_TIME_FORMAT may print as plain numbers.
var sacctDates = []string{"submit", "eligible", "start", "end", "deadline"}

func (r *sacctReader) readValues(releaseS float64) (err error) {
	const unmeasured = 1 << 63 // Slurm prints its marks for no value as the greatest 64-bit numbers
	r.recordValues(r.line, func(_ int, v *valueReader) float64 {
		cell, name := r.row.cellAt(v.position), r.layout.names[v.position]
		number, isNumber := sheet.ParseNumber(cell)
		switch {
		case isPlaceholder(cell) || isNumber && number >= unmeasured:
			return math.NaN()
		case slices.Contains(sacctDates, sheet.Key(name)) || !isNumber && isStamp(cell):
			v.AreDates = true
			return sinceRelease(r.row.stampIn(name, cell, releaseS), releaseS)
		case isNumber:
			return v.unit.seconds(number)
		}
		whole, fraction, _ := bytes.Cut(cell, []byte(".")) // TotalCPU has milliseconds
		seconds, isDuration := parseDuration(whole)
		if !isDuration || len(fraction) > 0 && digits(fraction) < 0 || r.row.mayBeHours(whole) {
			err = r.errorf("%s: %s, in %s, is no number, date or duration; if sacct has shortened it, "+
				"ask for the column that ends in Raw, or give --noconvert", v.key(), text.Quote(cell), name)
		}
		return seconds + float64(max(digits(fraction), 0))/math.Pow10(len(fraction))
	})
	if len(r.values) > 0 && r.row.problem != nil {
		return r.errorf("%s", r.row.problem.text)
	}
	return err
}

// addValueColumns makes the values further columns of a table.
func (r *tableReader) addValueColumns(columns []sheet.Column, positions []int) ([]sheet.Column, []int) {
	for _, v := range r.values {
		c, name := tableColumn{key: v.key()}, r.names[v.position]
		r.describe(&c, v.Column, name)
		if !v.isTime() {
			c.unit, c.unclear = timeUnit{}, ""
		}
		r.columns = append(r.columns, c)
		columns, positions = append(columns, sheet.Column{Name: name}), append(positions, v.position)
	}
	return columns, positions
}

func (r *tableReader) readValues(releaseS float64) {
	r.recordValues(r.rows.Line(), func(index int, v *valueReader) float64 {
		column := csvColumnCount + index
		if r.isBlank(column) || releaseS == unknownTime {
			return math.NaN()
		}
		if !v.isKnown {
			v.isKnown, v.AreDates = true, r.holdsDates(column, v.isTime())
		}
		read := r.count
		if v.AreDates {
			return sinceRelease(r.instantS(column, releaseS), releaseS)
		} else if v.isTime() || bytes.IndexByte(r.rows.Cell(column), ':') >= 0 {
			read = r.lengthS
		}
		number, _ := read(column)
		return number
	})
}

// holdsDates judges a column of values by its first.
// A number can be a date only if it is a time, and the releases are dates.
func (r *tableReader) holdsDates(column int, isTime bool) bool {
	c, release, cell := &r.columns[column], &r.columns[csvRelease], r.rows.Cell(column)
	if _, isDate := stamp.Parse(cell); isDate {
		return true
	}
	if _, isLength := stamp.ParseDuration(cell); isLength || !isTime {
		return false
	}
	if release.isDated() {
		r.chooseFormOfNumbers(column)
		if c.isDated() {
			return true
		}
		c.form = notYetSeen
	}
	r.checkAgainstReleases(column)
	c.unit = cmp.Or(c.unit, inSeconds) // as the value's name says
	return false
}
