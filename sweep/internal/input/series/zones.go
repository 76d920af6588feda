package series

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"time"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// zones knows the zone of the dates that name none.
type zones struct {
	stated *time.Location // by the key
	named  *time.Location // by the header or the title
	err    error          // why these name none, though they seem to
	inRows map[string]*time.Location

	first *time.Location // that a row was read in
}

var speaksOfZone = regexp.MustCompile(`(?i)time ?zone|zeitzone|\btimes\b`)

// findZone reads what the header says of the zone, or else the title.
func (r *reader) findZone() {
	z, source := &r.zones, "column "+text.Quote(r.times.label)
	z.named, z.err = stamp.ZoneIn(r.times.label)
	for _, line := range r.table.title {
		if z.named == nil && z.err == nil && speaksOfZone.MatchString(line) {
			z.named, z.err = stamp.ZoneIn(line)
			source = "the title " + text.Quote(line)
		}
	}
	if z.named == nil && r.isAEMO() {
		z.err = errors.New("is AEMO's name for its market time, which is UTC+10")
	}
	if z.err != nil {
		z.err = fmt.Errorf("%s %w", source, z.err)
	}
}

// isAEMO reports whether the times are a SETTLEMENTDATE with a time of day. That is the end of an interval.
func (r *reader) isAEMO() bool {
	return sheet.Key(r.times.label) == "settlementdate" && r.table.anyCell(r.times.column, func(cell []byte) bool {
		return hasClock(cell) && !hasZone(cell)
	})
}

// zoneOf returns the zone by whose clock a date is written, or nil if it names its own.
func (r *reader) zoneOf(date stamp.Stamp, cell []byte) (*time.Location, error) {
	if date.HasZone {
		return nil, nil
	}
	z := &r.zones
	ofFile, err := z.named, z.err
	if ofFile == nil && len(cell) > 0 {
		ofFile, err = z.inRow(cell)
	}
	switch {
	case z.stated != nil:
		// The order of day and month may be open yet, and a wrong one would give a false warning.
		wallS, err := date.Seconds(r.order)
		if ofFile != nil && err == nil && !agreeAt(z.stated, ofFile, wallS) {
			r.warn("%s is %s and is used, but the file seems to name %s", r.key("time_zone"), r.options.Zone, ofFile)
		}
	case err != nil:
		return nil, fmt.Errorf("%w; set %s to one such as UTC+10 or Europe/Berlin", err, r.key("time_zone"))
	case ofFile == nil && z.first != nil && z.inRows != nil:
		return nil, fmt.Errorf("the row names no time zone, as others do; set %s", r.key("time_zone"))
	case ofFile == nil && z.first == nil:
		r.assume("its dates are in UTC", "time_zone")
	}
	zone := cmp.Or(z.stated, ofFile, time.UTC)
	z.first = cmp.Or(z.first, zone)
	return zone, nil
}

func (z *zones) inRow(cell []byte) (zone *time.Location, err error) {
	if zone = z.inRows[string(cell)]; zone == nil {
		if zone, err = stamp.Zone(string(cell)); err != nil {
			return nil, fmt.Errorf("the time zone %s is not known, or not clear", text.Quote(cell))
		}
		if z.inRows == nil {
			z.inRows = map[string]*time.Location{}
		}
		z.inRows[string(cell)] = zone
	}
	return zone, nil
}

// agreeAt reports whether two zones can mean one instant by a time. Within a day of a change of the clocks they do.
func agreeAt(a, b *time.Location, wallS float64) bool {
	for _, atS := range []float64{wallS, wallS - stamp.DayS, wallS + stamp.DayS} {
		inA, _, _ := stamp.Instants(a, atS)
		if inB, _, _ := stamp.Instants(b, atS); inA == inB {
			return true
		}
	}
	return false
}

// leaveLocalTime turns the rows' times into UTC. It reads the repeated hour of
// autumn in the order of the rows, and drops the missing hour of spring.
func (r *reader) leaveLocalTime() error {
	remedy := "if the file's do not change, set " + r.key("time_zone") + " to an offset such as UTC+1"
	kept, taken, skipped := r.rows[:0], map[float64]bool{}, 0
	for _, next := range r.rows {
		if next.zone == nil {
			kept = append(kept, next)
			continue
		}
		wallS := next.timeS
		firstS, lastS, exists := instants(next.zone, wallS, r.marksEnd)
		switch {
		case !exists && next.blank:
			continue
		case !exists && r.zones.stated != nil:
			skipped++
			if skipped == 1 {
				r.warn("the clocks of %s skipped the time on line %d, and such rows are left out; %s",
					next.zone, next.line, remedy)
			}
			continue
		case !exists:
			return r.errorAt(next, "the clocks of %s skipped this time; %s", next.zone, remedy)
		case taken[firstS]:
			next.timeS = lastS
		default:
			next.timeS = firstS
		}
		if firstS != lastS || r.zones.inRows != nil {
			taken[next.timeS] = true
		}
		if next.hasEnd() {
			next.endS = endAfter(next, wallS)
		}
		kept = append(kept, next)
	}
	r.rows = kept
	return nil
}

// instants is [stamp.Instants] for a time that may end an interval. The instant at which the
// clocks change ends one by the clock before it, as in ERCOT's files, or by the clock after it.
func instants(zone *time.Location, wallS float64, isEnd bool) (firstS, lastS float64, exists bool) {
	firstS, lastS, exists = stamp.Instants(zone, wallS)
	if !isEnd {
		return firstS, lastS, exists
	}
	switch earlyS, lateS, existed := stamp.Instants(zone, wallS-1); {
	case !existed:
		return firstS, lastS, exists
	case !exists:
		return earlyS + 1, lateS + 1, true
	default:
		return min(firstS, earlyS+1), max(lastS, lateS+1), true
	}
}

// endAfter returns in UTC the end of a row whose start already is, and was wallS.
func endAfter(r row, wallS float64) float64 {
	switch firstS, lastS, exists := instants(r.zone, r.endS, true); {
	case !exists:
		return r.timeS + (r.endS - wallS)
	case firstS > r.timeS:
		return firstS
	default:
		return lastS
	}
}
