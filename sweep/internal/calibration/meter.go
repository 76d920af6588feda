package calibration

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output/warning"
	"github.com/heatsweep/heatsweep/sweep/internal/input/series"
	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

// PowerFile names a file of the servers' metered power, and says how to read it, as the keys of
// electricity.price do for a price. Every field may be empty; with no Path, no watts are fitted.
type PowerFile struct {
	Path                                     string
	Column, Unit, TimeZone, Marks, DateOrder string
	Where                                    []string // each COLUMN=VALUE
	// LogStart is the date of the log's time 0, for a log that has no dates.
	LogStart string
}

// meter is a power file that has been read.
type meter struct {
	*series.Series
	zeroS float64 // the time in the file that is the log's time 0
}

func (f PowerFile) check() error {
	var errs []error
	want := func(flag, value string, choices ...string) {
		if value != "" && !slices.Contains(choices, value) {
			errs = append(errs, fmt.Errorf("%s is %q; want %s", flag, value, strings.Join(choices, " or ")))
		}
	}
	want("--power-marks", f.Marks, series.Start, series.End)
	want("--power-date-order", f.DateOrder, string(stamp.DayFirst), string(stamp.MonthFirst))
	if slices.ContainsFunc(f.Where, func(condition string) bool { return !strings.Contains(condition, "=") }) {
		errs = append(errs, errors.New("--power-where: want COLUMN=VALUE"))
	}
	anyFlag := cmp.Or(f.Column, f.Unit, f.TimeZone, f.Marks, f.DateOrder, strings.Join(f.Where, ""), f.LogStart)
	if f.Path == "" && anyFlag != "" {
		errs = append(errs, errors.New("the flags that say how to read the meter's file need --power"))
	}
	return errors.Join(errs...)
}

// conditions takes several values for one column as alternatives.
func (f PowerFile) conditions() (all []sheet.Condition) {
	for _, each := range f.Where {
		column, value, _ := strings.Cut(each, "=")
		if i := slices.IndexFunc(all, func(c sheet.Condition) bool { return c.Column == column }); i >= 0 {
			all[i].Values = append(all[i].Values, value)
		} else {
			all = append(all, sheet.Condition{Column: column, Values: []string{value}})
		}
	}
	return all
}

// read returns nil if there is no file.
func (f PowerFile) read(c *Calibration, log *world.Trace) (*meter, error) {
	if err := f.check(); err != nil || f.Path == "" {
		return nil, err
	}
	read, err := series.Read(f.Path, series.Options{
		Quantity: series.Meter, Column: f.Column, Unit: f.Unit, Zone: f.TimeZone, Marks: f.Marks,
		Order: stamp.Order(f.DateOrder), Where: f.conditions(),
	})
	if err != nil {
		return nil, err
	}
	m, assumed, firstS := &meter{Series: read}, read.Assumed, read.TimesS[0]
	logS, isDated := stamp.FromEpoch(log.StartS)
	switch {
	case f.LogStart != "" && (isDated || !read.Dated):
		return nil, errors.New("--log-start is for a meter with dates, and a log without")
	case read.Dated && log.UnknownZone != nil:
		return nil, log.UnknownZone
	case f.LogStart != "":
		date, ok := stamp.Parse([]byte(f.LogStart))
		logS, err = date.Seconds("")
		if !ok || err != nil {
			return nil, fmt.Errorf("--log-start: want a date such as 2024-03-01T06:00+01:00, got %q", f.LogStart)
		}
		m.zeroS = logS + log.CutS
	case read.Dated && isDated:
		m.zeroS = logS
	case read.Dated:
		m.zeroS = firstS + log.CutS
		assumed = append(assumed, "the log, which has no dates, begins at "+read.FormatTime(firstS)+" (--log-start)")
	default:
		m.zeroS = log.CutS
	}
	c.note("%s covers %s to %s in steps of %s; mean %.4g kW (column %q)", f.Path, read.FormatTime(firstS),
		read.FormatTime(read.EndS), series.FormatSpan(read.StepS), read.Mean(firstS, read.EndS)/1000, read.Column)
	var said warning.List
	said.Assume(f.Path, assumed...)
	c.Notes, c.Warnings = append(c.Notes, said.Of(warning.Assumed)...), append(c.Warnings, read.Warnings...)
	return m, nil
}

// covers returns the span of the readings in the log's time.
func (m *meter) covers() span { return span{m.TimesS[0], m.EndS}.minus(m.zeroS) }

// describe writes a span of the log's time as the meter would.
func (m *meter) describe(s span) string {
	return m.FormatTime(s.fromS+m.zeroS) + " to " + m.FormatTime(s.toS+m.zeroS)
}

// hourlyMeans returns the mean watts of each hour of a grid. That is 0 unless nearly all of it
// was measured. A reading of 0 W is taken for none, since meters give it when they fail.
// But a counter of whole kWh may well stand still from one minute to the next.
func (m *meter) hourlyMeans(g hourGrid) []float64 {
	var joules, measured []pulse
	gaps := m.Gaps
	for i, watts := range m.Values {
		held := span{m.TimesS[i], m.EndS}
		if i+1 < len(m.TimesS) {
			held.toS = m.TimesS[i+1]
		}
		for len(gaps) > 0 && gaps[0].ToS <= held.fromS {
			gaps = gaps[1:]
		}
		if len(gaps) > 0 {
			held.toS = min(held.toS, gaps[0].FromS)
		}
		held = held.minus(m.zeroS)
		if watts > 0 || m.Unit.IsCounter() {
			joules, measured = append(joules, pulse{held, watts}), append(measured, pulse{held, 1})
		}
	}
	means := g.means(joules)
	for hour, share := range g.means(measured) {
		means[hour] /= share
		if share < mostOfAll {
			means[hour] = 0
		}
	}
	return means
}
