package trace

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
)

// anyTime sets no bound on an instant.
const anyTime = -math.MaxFloat64

// dateReader turns a trace's dates into seconds since 1970, and remembers what it had to assume.
type dateReader struct {
	order stamp.Order
	zone  *time.Location // of the dates that name none; nil for UTC

	sawLocal bool // a date that names no zone
	tookUTC  bool
	sawTwice bool // a time in the hour that the zone's clocks show twice
}

// seconds returns the instant of a date. Of the two in the repeated hour of autumn it takes
// the first, unless that is before earliestS. An error continues a sentence whose subject is the date.
func (d *dateReader) seconds(date stamp.Stamp, earliestS float64) (float64, error) {
	seconds, err := date.Seconds(d.order)
	if errors.Is(err, stamp.ErrOrder) {
		err = fmt.Errorf("%w; set workload.date_order to %s or %s", err, stamp.DayFirst, stamp.MonthFirst)
	}
	if err != nil || date.HasZone {
		return seconds, err
	}
	return d.local(seconds, earliestS)
}

// local is seconds for what the zone's clocks show.
func (d *dateReader) local(wallS, earliestS float64) (float64, error) {
	d.sawLocal = true
	if d.zone == nil {
		d.tookUTC = true
		return wallS, nil
	}
	firstS, lastS, exists := stamp.Instants(d.zone, wallS)
	switch {
	case !exists:
		return 0, fmt.Errorf("is in the hour that clocks skip in %s; "+
			"set workload.time_zone to the zone of the file", d.zone)
	case firstS < earliestS:
		return lastS, nil
	}
	d.sawTwice = d.sawTwice || firstS != lastS
	return firstS, nil
}

// learnOrder takes the order of day and month, unless it is known, from the first date of a column that shows it.
func (d *dateReader) learnOrder(head [][]byte, split func(line []byte) [][]byte, position int) {
	for i := 0; i < len(head) && d.order == "" && position >= 0; i++ {
		if cells := split(head[i]); position < len(cells) {
			if date, ok := stamp.Parse(cells[position]); ok {
				d.order = date.Shows()
			}
		}
	}
}

// noteDates says what was assumed of the dates, once they are all read.
func (c *collector) noteDates() {
	if c.dates.tookUTC {
		c.assume("its dates are in UTC (workload.time_zone)")
	}
	if c.dates.sawTwice {
		c.assume("a time in the hour that autumn's clock change repeats is the first, " +
			"unless the job's other times show otherwise")
	}
	if c.options.Zone != nil && !c.dates.sawLocal {
		c.warn("workload.time_zone has no effect: it is for dates that name no zone, and the trace has none")
	}
}
