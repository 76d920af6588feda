package world

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sweep/internal/input/series"
	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// Series is the file of a signal that has been read.
type Series struct {
	*series.Series
	File     spec.File
	Quantity *series.Quantity

	key    seriesKey
	signal *sim.Signal // over the file's own times; nil if the file was refused
}

// seriesKey holds all that decides how a file is read and played.
type seriesKey struct {
	quantity  *series.Quantity
	signal    spec.Signal
	dateOrder string
	repeat    bool
}

// Series returns the files that the plan reads, once for each way of reading them.
func (w *World) Series() []*Series { return w.series }

// SeriesOf returns the file of a quantity, or nil if there is none or it has not been read.
func (w *World) SeriesOf(s *spec.Settings, q *series.Quantity) *Series {
	key := seriesKeyOf(s, q)
	if i := slices.IndexFunc(w.series, func(read *Series) bool { return read.key == key }); i >= 0 {
		return w.series[i]
	}
	return nil
}

func seriesKeyOf(s *spec.Settings, q *series.Quantity) seriesKey {
	return seriesKey{q, *s.Electricity.Of(q), s.Electricity.DateOrder, s.Electricity.Repeat}
}

func (w *World) readSeries(key seriesKey) (err error) {
	q := key.quantity
	read := &Series{File: key.signal.Rate.File, Quantity: q, key: key}
	w.series = append(w.series, read)
	if !w.readable(read.File) {
		return nil
	}
	read.Series, err = series.Read(w.pathOf(read.File), key.signal.Options(q, key.dateOrder))
	if err == nil {
		read.signal, err = sim.NewSignal(read.TimesS, read.Values, read.EndS, key.repeat)
	}
	return w.atKey(read.File.Key, err)
}

// checkElectricity reads a scenario's files, and checks that they cover what is known of its runs.
func (w *World) checkElectricity(s *spec.Settings, loads []float64) error {
	var errs []error
	usable := !s.HasTrace() || w.Trace(s) != nil
	for _, q := range series.Quantities {
		if !s.Electricity.Of(q).HasFile() {
			continue
		}
		if w.SeriesOf(s, q) == nil {
			errs = append(errs, w.readSeries(seriesKeyOf(s, q)))
		}
		usable = usable && w.SeriesOf(s, q).signal != nil
	}
	if usable && s.HasTrace() && w.Trace(s).UnknownZone != nil {
		if from := w.StartOf(s).From; from == startOfTrace || from == startOffTheLog {
			return w.atKey(s.Workload.Trace.File.Key, w.Trace(s).UnknownZone)
		}
	}
	if !usable || s.Electricity.Repeat {
		return errors.Join(errs...)
	}
	for _, q := range series.Quantities {
		if read := w.SeriesOf(s, q); read != nil {
			errs = append(errs, w.checkCover(s, loads, read))
		}
	}
	return errors.Join(errs...)
}

func (w *World) checkCover(s *spec.Settings, loads []float64, read *Series) error {
	const remedy = "set electricity.repeat to play the file in a loop"
	start := w.StartOf(s)
	switch zeroS := read.zeroS(start); {
	case read.covers(zeroS):
		if lastS := w.lastReleaseS(s, loads); zeroS+lastS > read.EndS && !read.Quantity.Holds {
			return w.endsEarly(read, start, "jobs are released until", lastS)
		}
		return nil
	case !read.Dated:
		return w.atKey(read.File.Key, fmt.Errorf("%s, and a run starts at 0 s; give it a value for that time, "+
			"or call the column timestamp if it counts from 1970", read.Span()))
	case start.From == StartGiven:
		return w.atKey("electricity.start", fmt.Errorf("%s, but not %s; choose a date within it, or %s",
			read.Span(), s.Electricity.Start, remedy))
	}
	return w.atKey(read.File.Key, fmt.Errorf("%s, and another file begins at %s; use files of the same dates, or %s",
		read.Span(), stamp.Format(start.TimeS), remedy))
}

// Span says what the file covers, as a clause.
func (s *Series) Span() string {
	return fmt.Sprintf("%s covers %s to %s", s.File.Name, s.FormatTime(s.TimesS[0]), s.FormatTime(s.EndS))
}

func (s *Series) covers(timeS float64) bool {
	if s.Quantity.Holds { // so that a daily cap keeps its hours on the trace's clock, whatever day its file names
		return s.TimesS[0] <= timeS || s.key.repeat
	}
	return s.TimesS[0] <= timeS && timeS < s.EndS
}

// zeroS returns the time in the file that is a run's time 0.
func (s *Series) zeroS(start Start) float64 {
	if s.Dated {
		return start.TimeS
	}
	return 0
}

// Start is the date of a run's time 0.
type Start struct {
	TimeS float64 // since 1970
	From  string  // where it comes from; empty if no file has dates
}

// The values of [Start.From].
const (
	StartGiven     = "electricity.start"
	startOfTrace   = "the trace's own date"
	startOfFiles   = "the first date covered"
	startOffTheLog = startOfFiles + ", since the trace's own date is not"
)

// StartOf returns the date of time 0 under some settings.
func (w *World) StartOf(s *spec.Settings) Start {
	var dated []*Series
	first := Start{math.Inf(-1), startOfFiles}
	for _, q := range series.Quantities {
		if read := w.SeriesOf(s, q); read != nil && read.Dated {
			dated, first.TimeS = append(dated, read), max(first.TimeS, read.TimesS[0])
		}
	}
	if dated == nil {
		return Start{}
	}
	if given, ok := stamp.Parse([]byte(s.Electricity.Start)); ok {
		timeS, _ := given.Seconds("") // the spec has put the year first
		return Start{timeS, StartGiven}
	}
	if traceS, known := w.traceDate(s); known {
		if !slices.ContainsFunc(dated, func(read *Series) bool { return !read.covers(traceS) }) {
			return Start{traceS, startOfTrace}
		}
		first.From = startOffTheLog
	}
	return first
}

func (w *World) traceDate(s *spec.Settings) (timeS float64, known bool) {
	if !s.HasTrace() {
		return 0, false
	}
	return stamp.FromEpoch(w.Trace(s).StartS)
}

// Signal returns a quantity over a run's time, or nil if the settings give none.
func (w *World) Signal(s *spec.Settings, q *series.Quantity) *sim.Signal {
	switch given := s.Electricity.Of(q); {
	case given.HasFile():
		read := w.SeriesOf(s, q)
		return read.signal.StartingAt(read.zeroS(w.StartOf(s)))
	case given.IsSet():
		return sim.ConstantSignal(Constant(given, q))
	}
	return nil
}

// Constant returns the value, in the quantity's own unit, of a signal that is a number.
func Constant(s *spec.Signal, q *series.Quantity) float64 {
	unit, _ := q.ParseUnit(s.Unit) // the spec has checked it
	return unit.Convert(s.Rate.Constant)
}

// Currency returns that of the price, or "" if neither its file nor its unit gives one.
func (w *World) Currency(s *spec.Settings) string {
	if read := w.SeriesOf(s, series.Price); read != nil {
		return read.Unit.Name()
	}
	unit, _ := series.Price.ParseUnit(s.Electricity.Of(series.Price).Unit) // the spec has checked it
	return unit.Name()
}

// explainSignalEnd puts a [sim.SignalEndError] in terms of the file. It returns any other error as it is.
func (w *World) explainSignalEnd(s *spec.Settings, err error) error {
	end, ok := errors.AsType[*sim.SignalEndError](err)
	if !ok {
		return err
	}
	named := slices.IndexFunc(series.Quantities[:], func(q *series.Quantity) bool { return q.Name == end.Signal })
	return w.endsEarly(w.SeriesOf(s, series.Quantities[named]), w.StartOf(s), "a run needs it until", end.NeededS)
}

func (w *World) endsEarly(read *Series, start Start, need string, neededS float64) error {
	zeroS, earlier := read.zeroS(start), ""
	if read.Dated && zeroS > read.TimesS[0] {
		earlier = ", choose an earlier electricity.start"
	}
	return w.atKey(read.File.Key, fmt.Errorf("%s, but %s %s, which is %s after time 0 (%s); "+
		"give a longer file%s, or set electricity.repeat to play this one again",
		read.Span(), need, read.FormatTime(math.Ceil(zeroS+neededS)), series.FormatSpan(neededS),
		read.FormatTime(zeroS), earlier))
}
