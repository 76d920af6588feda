package series

import (
	"fmt"
	"slices"

	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// numbering is how a file counts the hours or periods of a day.
type numbering struct {
	first, lengthS float64
	partS          float64 // of an interval within an hour
}

func (n numbering) sinceMidnightS(r row) float64 {
	return float64((float64(r.count)-n.first)*n.lengthS) + float64(float64(r.part-1)*n.partS)
}

func (r *reader) findNumbering() (n numbering, err error) {
	has := func(count float32) bool {
		return slices.ContainsFunc(r.rows, func(each row) bool { return each.count == count })
	}
	var most, mostParts float32
	for _, each := range r.rows {
		most, mostParts = max(most, each.count), max(mostParts, each.part)
	}
	label := r.table.labels[r.times.count]
	n.lengthS = stamp.HourS
	switch marks := r.options.Marks; {
	case marks == End, marks == "" && namesEnd(label):
		n.first = 1
	case marks == "" && !has(0) && (has(1) || most >= 24 || r.times.countsPeriods || r.times.part >= 0):
		n.first = 1
		r.assume(fmt.Sprintf("number 1 of %s starts at midnight", text.Quote(label)), "marks")
	case marks == "" && !namesStart(label):
		r.assume(fmt.Sprintf("number 0 of %s starts at midnight", text.Quote(label)), "marks")
	}
	if r.times.part >= 0 {
		n.partS = stamp.HourS / float64(mostParts)
		if !slices.Contains([]float32{2, 4, 12}, mostParts) {
			return n, fmt.Errorf("column %s counts to %v, so its intervals are not of 5, 15 or 30 minutes; "+
				"give each row a time of day", text.Quote(r.table.labels[r.times.part]), mostParts)
		}
	}
	if !r.times.countsPeriods {
		return n, nil
	}
	periods := float64(most) + 1 - n.first
	for _, n.lengthS = range []float64{3600, 1800, 900, 300} {
		hours := periods * n.lengthS / stamp.HourS
		// Great Britain and New Zealand settle by the half hour.
		isNamed := mentions(label, "settlement trading")
		if hours <= 25 && (hours >= 23 && !isNamed || isNamed && n.lengthS <= 1800) {
			r.assume("a period lasts "+FormatSpan(n.lengthS), "")
			return n, nil
		}
	}
	return n, fmt.Errorf("column %s counts to %v, which is no whole day of periods; give each row a time of day",
		text.Quote(label), most)
}

// placeCounts adds to each row's date the time that its hour or period stands for.
//
// On the days of 23 and 25 hours, some markets count the time since midnight (1 to 23, or to 25).
// Others name each hour after the clock, and skip or repeat a number. The day's rows show which.
func (r *reader) placeCounts() error {
	if r.times.count < 0 {
		return nil
	}
	n, err := r.findNumbering()
	if err != nil {
		return r.errorAtHeader(err)
	}
	type day struct {
		midnightS, lengthS float64
		latestS            float64
		hasSkippedTime     bool
	}
	days := map[float64]*day{}
	for _, each := range r.rows {
		d := days[each.timeS]
		if d == nil {
			d = &day{midnightS: each.timeS, lengthS: stamp.DayS}
			days[each.timeS] = d
			if each.zone != nil {
				d.midnightS, _, _ = instants(each.zone, each.timeS, true)
				nextS, _, _ := instants(each.zone, each.timeS+stamp.DayS, true)
				d.lengthS = nextS - d.midnightS
			}
		}
		d.latestS = max(d.latestS, n.sinceMidnightS(each))
		if d.lengthS < stamp.DayS && !each.blank && each.zone != nil {
			_, _, exists := stamp.Instants(each.zone, each.timeS+n.sinceMidnightS(each))
			d.hasSkippedTime = d.hasSkippedTime || !exists
		}
	}
	for i := range r.rows {
		each := &r.rows[i]
		d, sinceS := days[each.timeS], n.sinceMidnightS(*each)
		isElapsed := d.latestS < d.lengthS && (r.times.countsPeriods || d.latestS >= stamp.DayS || d.hasSkippedTime)
		switch {
		case isElapsed:
			each.timeS, each.zone = d.midnightS+sinceS, nil
		case sinceS >= stamp.DayS:
			return r.errorAt(*each, "number %v of %s lies past the end of its day; "+
				"if the clocks went back then, set %s, such as Europe/Berlin",
				each.count, text.Quote(r.table.labels[r.times.count]), r.key("time_zone"))
		default:
			each.timeS += sinceS
		}
	}
	return nil
}
