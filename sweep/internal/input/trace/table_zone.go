package trace

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// writtenZone is what the name of a column, or a cell, says of a zone.
type writtenZone struct {
	zone *time.Location
	err  error // continues a sentence whose subject is the text
	text string
}

// chooseZone sets the zone for a date that names none: the spec's, or else the one in the column's name or in the row.
func (r *tableReader) chooseZone(column int) {
	written := &r.columns[column].zone
	if cell := r.rows.CellAt(r.zonePosition); written.zone == nil && len(cell) > 0 {
		if written = &r.rowZone; written.text != string(cell) {
			*written = writtenZone{text: string(cell)}
			if written.zone, _ = stamp.Zone(written.text); written.zone == nil {
				written.err = errors.New("is no known time zone")
			}
		}
	}
	r.dates.zone = cmp.Or(r.options.Zone, written.zone)
	switch {
	case r.dates.zone == nil && written.err != nil:
		r.doubtZone(column, written)
	case r.options.Zone != nil && written.zone != nil && !r.comparedZones:
		r.comparedZones = true
		if !showSameTime(written.zone, r.options.Zone) {
			r.warn("its dates seem to be in %s, but are read in %s, as workload.time_zone says",
				written.zone, r.options.Zone)
		}
	}
}

// doubtZone refuses a date whose zone is not known. For the releases that can wait until the zone is seen to matter.
func (r *tableReader) doubtZone(column int, written *writtenZone) {
	const problem = "names no zone, and %s %v; set workload.time_zone to one such as UTC or Europe/Berlin"
	if column != csvRelease || r.zonePosition >= 0 {
		r.rows.Refuse(column, fmt.Sprintf(problem, text.Quote(written.text), written.err))
	} else if r.UnknownZone == nil {
		r.UnknownZone = r.rows.Errorf("%s "+problem,
			text.Quote(r.rows.Cell(column)), text.Quote(written.text), written.err)
	}
}

// needsZone reports whether the zone of the releases bears on the jobs:
// other columns have dates, or the clocks may have changed.
func (r *tableReader) needsZone() bool {
	fromS, toS := math.Inf(1), math.Inf(-1)
	for _, job := range r.Jobs {
		fromS, toS = min(fromS, job.ReleaseS), max(toS, job.ReleaseS)
	}
	return slices.ContainsFunc(r.columns[csvRelease+1:], func(c tableColumn) bool { return c.isDated() }) ||
		fromS < toS && new(clockWatch).spansChange(fromS, toS)
}

// showSameTime compares two zones in a winter and a summer.
func showSameTime(a, b *time.Location) bool {
	noon := func(month time.Month, zone *time.Location) int64 {
		return time.Date(2024, month, 1, 12, 0, 0, 0, zone).Unix()
	}
	return noon(time.January, a) == noon(time.January, b) && noon(time.July, a) == noon(time.July, b)
}
