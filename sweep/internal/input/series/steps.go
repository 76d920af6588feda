package series

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// gapSteps is how many steps may pass between two rows before that is a gap.
const gapSteps = 1.5

func (r row) hasEnd() bool { return !math.IsNaN(r.endS) }

// findMarks decides whether a row's time is the start or the end of its step.
func (r *reader) findMarks() {
	label, marks := r.times.label, r.options.Marks
	saysEnd := namesEnd(label) || r.isAEMO()
	switch {
	case slices.ContainsFunc(r.rows, row.hasEnd):
		if marks == End {
			r.warn("%s has no effect on rows that give both a start and an end", r.key("marks"))
		}
	case r.times.count >= 0, r.units.current.isCounter: // see findNumbering; a counter is read at an instant
	case marks != "":
		if r.marksEnd = marks == End; r.marksEnd && namesStart(label) || !r.marksEnd && saysEnd {
			r.warn("%s is %s and is used, but column %s seems to say otherwise", r.key("marks"), marks, text.Quote(label))
		}
	case saysEnd:
		r.marksEnd = true
		if !namesEnd(label) {
			r.assume("a time marks the end of its step, as AEMO's do", "marks")
		}
	case !namesStart(label) && r.times.kind != simulated:
		r.assume("a time marks the start of its step", "marks")
	}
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
	t := r.table
	remedy := "if the file has several areas or products, " + r.askForWhere()
	for column, name := range t.header.Names {
		first := t.cell(0, column)
		isName := len(first) > 0 && !isNumber(first) && !isDate(first) && !isClock(first) && !mentions(name, "flag")
		if isName && t.anyCell(column, func(cell []byte) bool { return len(cell) > 0 && !bytes.EqualFold(cell, first) }) {
			remedy += fmt.Sprintf(", such as {%s: %s}", text.Quote(name), text.Quote(first))
			break
		}
	}
	if r.zones.first == nil || r.zones.stated != nil {
		return remedy
	}
	return remedy + "; if the clocks went back here, set " + r.key("time_zone") + ", such as Europe/Berlin"
}

// medianStepS returns the median time from one row to the next, or the length of a row that stands alone.
func medianStepS(rows []row) float64 {
	if len(rows) == 1 && rows[0].hasEnd() {
		return rows[0].endS - rows[0].timeS
	} else if len(rows) == 1 {
		return stamp.DayS
	}
	steps := make([]float64, len(rows)-1)
	for i := range steps {
		steps[i] = rows[i+1].timeS - rows[i].timeS
	}
	slices.Sort(steps)
	return (steps[(len(steps)-1)/2] + steps[len(steps)/2]) / 2
}

// startAtEnds gives a start to rows whose times are ends: the time of the row before, or after a gap one step back.
// A market may move from half hours to five minutes, so the step is that of the last three that were equal.
func startAtEnds(rows []row, stepS float64) {
	for i := range rows {
		rows[i].endS = rows[i].timeS
	}
	sinceS := func(i int) float64 { return rows[i].endS - rows[i-1].endS }
	for i := range rows {
		if at := max(i, 1); at+2 < len(rows) && sinceS(at) == sinceS(at+1) && sinceS(at) == sinceS(at+2) {
			stepS = sinceS(at)
		}
		rows[i].timeS -= stepS
		if i > 0 && sinceS(i) <= gapSteps*stepS {
			rows[i].timeS = rows[i-1].endS
		}
	}
}

// checkEnds refuses rows that overlap, and extends ends that are written as the last minute or day of a row.
func (r *reader) checkEnds(rows []row) error {
	shortS := math.Inf(1) // the least by which a row ends before the next starts
	for i := range rows {
		each := &rows[i]
		if each.endS < each.timeS {
			return r.errorAt(*each, "the row ends before it starts")
		}
		if i+1 < len(rows) && each.hasEnd() {
			shortS = min(shortS, rows[i+1].timeS-each.endS)
		}
		if i+1 < len(rows) && each.endS > rows[i+1].timeS {
			return r.errorAt(*each, "the row ends after line %d starts; if the file has several products, %s",
				rows[i+1].line, r.askForWhere())
		}
	}
	inDays := r.times.clock < 0 && !r.table.anyCell(r.times.column, hasClock)
	for i := range rows {
		// Ends such as 00:59, or the last day of a month, belong to their row.
		if shortS <= 60 || shortS == stamp.DayS && inDays {
			rows[i].endS += shortS
		}
		if rows[i].endS == rows[i].timeS {
			rows[i].endS = math.NaN()
		}
	}
	return nil
}

// Gap is a stretch of time with no value of its own.
type Gap struct{ FromS, ToS float64 }

// findGaps lists the blank rows, and the time between rows that lie too far apart.
func (s *Series) findGaps(rows []row, holds bool) (gaps []Gap) {
	for i, each := range rows {
		gap := Gap{each.timeS, s.endOf(i)}
		switch {
		case each.blank:
		case each.hasEnd():
			gap.FromS = each.endS
		case holds || gap.ToS-gap.FromS <= gapSteps*s.StepS:
			continue
		default:
			gap.FromS += s.StepS
		}
		if last := len(gaps) - 1; last >= 0 && gaps[last].ToS == gap.FromS {
			gaps[last].ToS = gap.ToS
		} else if gap.FromS < gap.ToS {
			gaps = append(gaps, gap)
		}
	}
	return gaps
}

// describeGaps counts the gaps, of which there must be some.
func (s *Series) describeGaps() string {
	totalS, longest := 0.0, Gap{}
	for _, gap := range s.Gaps {
		totalS += gap.ToS - gap.FromS
		if gap.ToS-gap.FromS > longest.ToS-longest.FromS {
			longest = gap
		}
	}
	if len(s.Gaps) == 1 {
		return fmt.Sprintf("1 gap holds the value before it: %s from %s", FormatSpan(totalS), s.FormatTime(longest.FromS))
	}
	return fmt.Sprintf("%d gaps, of %s in all, hold the value before them; the longest is %s from %s",
		len(s.Gaps), FormatSpan(totalS), FormatSpan(longest.ToS-longest.FromS), s.FormatTime(longest.FromS))
}
