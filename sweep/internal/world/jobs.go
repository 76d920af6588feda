package world

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"sync"

	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
	"github.com/heatsweep/heatsweep/sweep/internal/input/trace"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

const (
	jobBytes = 32
	// paperMeanWorkH is the E[P] that the paper states for its job mix, and on
	// which its loads rest. Its own table gives 3.65 h.
	paperMeanWorkH = 4.5
)

// Trace is a trace that has been read, measured against the datacenter.
type Trace struct {
	*trace.Trace
	Name     string // of its file, as the spec gives it
	Hardware *spec.Hardware
	Load

	picksPerJob float64
}

// Load is what a trace asks of some processors. Only the jobs that can run count.
type Load struct {
	TooWide     int64   // jobs wider than all processors together
	ProcessorS  float64 // the work of the others, at speed 1
	SpanS       float64 // from their first release to their last
	OfferedLoad float64 // NaN or +Inf if SpanS is 0

	firstS, lastS, longestRuntimeS float64
}

// Traces yields the traces that the plan plays, in the order of its scenarios.
// One that is played on several kinds of hardware comes once for each.
func (w *World) Traces() iter.Seq2[spec.Trace, *Trace] {
	return func(yield func(spec.Trace, *Trace) bool) {
		for _, t := range w.traceOrder {
			if !yield(t.input, w.traces[t]) {
				return
			}
		}
	}
}

func traceKey(s *spec.Settings) onHardware[spec.Trace] {
	return onHardware[spec.Trace]{s.Workload.Trace, s.Hardware}
}

// Trace returns the trace that some settings play, or nil.
func (w *World) Trace(s *spec.Settings) *Trace { return w.traces[traceKey(s)] }

// Recorded reads the trace of some settings again, with the starts and the nodes that it records.
// Its jobs are those of [World.Trace].
func (w *World) Recorded(s *spec.Settings) (*Trace, error) {
	read, err := w.readTrace(s.Workload.Trace, s.Hardware, true)
	return read, w.atKey(s.Workload.Trace.File.Key, err)
}

type traceReading struct {
	spec.Trace
	applications string
	recorded     bool
}

func (w *World) readTrace(t spec.Trace, h *spec.Hardware, recorded bool) (*Trace, error) {
	options := t.Options()
	options.Recorded = recorded
	for _, application := range h.Applications {
		options.Applications = append(options.Applications, application.Name)
	}
	// Hardware bears on the reading only by its applications, so most of it shares one copy of the jobs.
	reading := traceReading{t, fmt.Sprintf("%q", options.Applications), recorded}
	if w.readings[reading] == nil {
		w.readings[reading] = sync.OnceValues(func() (*trace.Trace, error) { return trace.Read(w.pathOf(t.File), options) })
	}
	read, err := w.readings[reading]()
	if err != nil {
		return nil, err
	}
	measured := &Trace{Trace: read, Name: t.File.Name, Hardware: h}
	measured.Load = measured.LoadOn(h.Processors())
	picks, jobs := picksOn(h), float64(len(read.Jobs))
	measured.picksPerJob = 1
	for _, job := range read.Jobs {
		measured.picksPerJob += (picks(int(job.Processors)) - 1) / jobs
	}
	return measured, nil
}

// LoadOn measures the trace against a number of processors.
func (t *Trace) LoadOn(processors int) (l Load) {
	running := 0
	for _, job := range t.Jobs {
		if int(job.Processors) > processors {
			l.TooWide++
			continue
		}
		running++
		if running == 1 {
			l.firstS = job.ReleaseS
		}
		l.lastS, l.longestRuntimeS = job.ReleaseS, max(l.longestRuntimeS, t.Hardware.RuntimeS(job))
		l.ProcessorS += t.WorkS(job)
	}
	l.SpanS = l.lastS - l.firstS
	l.OfferedLoad = l.ProcessorS / (float64(processors) * l.SpanS)
	return l
}

// stretchTo returns the factor on the releases that gives a load. It is 1 for a load of NaN, or one that no factor gives.
func (l *Load) stretchTo(load float64) float64 {
	if factor := l.OfferedLoad / load; factor < math.Inf(1) {
		return factor
	}
	return 1
}

// WorkS returns a job's processor-seconds at speed 1.
func (t *Trace) WorkS(job workload.Job) float64 {
	return float64(float64(job.Processors) * t.Hardware.RuntimeS(job))
}

func (w *World) checkWorkload(s *spec.Settings, loads []float64) error {
	if s.HasTrace() {
		return w.checkTrace(s, loads)
	}
	if s.Workload.MinProcessors > s.Workload.MaxProcessors {
		return w.atKey("workload.min_processors", fmt.Errorf("%d is above workload.max_processors, %d",
			s.Workload.MinProcessors, s.Workload.MaxProcessors))
	}
	if jobs := w.ExpectedJobs(s, slices.Max(loads)); !(jobs <= spec.MaxJobs) {
		return w.atKey("workload.hours", fmt.Errorf("at load %v a run would have about %.0f jobs, and the limit is %d",
			slices.Max(loads), jobs, spec.MaxJobs))
	}
	return nil
}

func (w *World) checkTrace(s *spec.Settings, loads []float64) (err error) {
	t, key := s.Workload.Trace, traceKey(s)
	if t.ToS != 0 && t.ToS <= t.FromS {
		return w.atKey("workload.to_s", fmt.Errorf("%v is not after workload.from_s, %v", t.ToS, t.FromS))
	}
	if _, tried := w.traces[key]; !tried && w.readable(t.File) {
		w.traces[key], err = w.readTrace(t, s.Hardware, false)
		w.traceOrder = append(w.traceOrder, key)
	}
	switch read := w.traces[key]; {
	case read == nil:
		return w.atKey(t.File.Key, err)
	case loads == nil || len(read.Jobs) == 0:
		return nil
	case read.TooWide == int64(len(read.Jobs)):
		return w.atKey("grid.load", fmt.Errorf("every job of %s is wider than the %d processors of the servers, "+
			"so it offers no load", t.File.Name, s.Hardware.Processors()))
	case read.SpanS == 0:
		return w.atKey("grid.load", fmt.Errorf("all jobs of %s that can run are released at once, "+
			"so it cannot be stretched to a load; leave the axis out", t.File.Name))
	case slices.Min(loads) < minTraceLoad:
		return w.atKey("grid.load", errors.New("a trace cannot be stretched to a load of 0"))
	}
	return nil
}

// minTraceLoad keeps stretched release times finite.
const minTraceLoad = 1e-12

// MeanWorkH returns E[P]: the mean of a job's width times its duration.
func MeanWorkH(s *spec.Workload, h *spec.Hardware) float64 {
	switch {
	case s.MeanWorkH != 0:
		return s.MeanWorkH
	case h.PaperMix() && s.MinProcessors == 1 && s.MaxProcessors == 8:
		return paperMeanWorkH
	}
	return float64(s.MinProcessors+s.MaxProcessors) / 2 * h.MeanDurationS() / stamp.HourS
}

func arrivals(settings *spec.Settings, load float64) workload.Poisson {
	s, h := &settings.Workload, settings.Hardware
	return workload.Poisson{
		JobsPerHour: load * float64(h.Processors()) / MeanWorkH(s, h), Hours: s.Hours,
		Applications: len(h.Applications), MinProcessors: s.MinProcessors, MaxProcessors: s.MaxProcessors,
	}
}

// ExpectedJobs returns the mean number of jobs in a run.
func (w *World) ExpectedJobs(s *spec.Settings, load float64) float64 {
	if s.HasTrace() {
		return float64(len(w.Trace(s).Jobs))
	}
	return float64(arrivals(s, load).JobsPerHour * s.Workload.Hours)
}

// draw makes room for all the jobs first, since growing would take their memory several times over.
func (w *World) draw(into []workload.Job, s *spec.Settings, load float64, seed int64) ([]workload.Job, error) {
	expected := w.ExpectedJobs(s, load)
	return arrivals(s, load).Append(slices.Grow(into[:0], int(expected+float64(4*math.Sqrt(expected)))), seed)
}

// Jobs returns the jobs of a run, which are shared and must not be changed.
// A load of NaN plays a trace as it is.
func (w *World) Jobs(g *plan.Group, seed int64) ([]workload.Job, error) {
	s, load := &g.Scenario.Settings, g.Load
	if !s.HasTrace() {
		return w.workloads.get(g.WorkloadKey(seed), func() ([]workload.Job, error) {
			return w.draw(nil, s, load, seed)
		})
	}
	read := w.Trace(s)
	if math.IsNaN(load) {
		return read.Jobs, nil
	}
	return w.workloads.get(g.WorkloadKey(0), func() ([]workload.Job, error) {
		return workload.Stretched(read.Jobs, read.stretchTo(load)), nil
	})
}
