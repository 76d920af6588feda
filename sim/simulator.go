// Package sim runs one deterministic simulation of jobs in a datacenter whose
// servers warm each other's inlets.
//
// Describe a [Room], prepare it once with [NewDatacenter], and play jobs on it
// with [Simulator.Run]. The same inputs give the same bits on every CPU.
package sim

import (
	"context"
	"errors"

	"github.com/heatsweep/heatsweep/sim/internal/choice"
	"github.com/heatsweep/heatsweep/sim/internal/formula"
	"github.com/heatsweep/heatsweep/sim/internal/heat"
	"github.com/heatsweep/heatsweep/sim/internal/kernel"
	"github.com/heatsweep/heatsweep/sim/internal/queue"
	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sim/workload"
)

// Simulator runs simulations one after another. It keeps its memory between
// them, so that a run no larger than an earlier one allocates nothing. The
// zero value is ready; each goroutine needs its own.
type Simulator struct {
	// Observer, if set, receives the details of each run.
	Observer Observer

	dc        *Datacenter
	jobs      []workload.Job
	scheduler Scheduler
	nowS      float64

	// The sources of events; see events.go.
	power       powerStates
	starts      queue.Timers      // of the jobs that wait for their servers to boot
	completions queue.Completions // of all jobs that have their servers
	arrivals    arrivals

	discipline  discipline // one of those below
	sjf         sjf
	walkingSJF  walkingSJF
	fcfs        fcfs
	walkingFCFS walkingFCFS
	easy        easy
	capped      capped
	line        line // the waiting jobs of all but sjf and fcfs
	queued      int

	// Giving out servers; see dispatch.go.
	chooser     choice.Chooser
	governor    governor
	budget      budget
	intensities []float64 // by job; empty if all are 1
	free        []int32   // by server, padded: the processors that no job holds
	allFree     int
	spanning    spanning
	byFree      freeIndex
	shares      sharePool
	live        live

	// A share may have several servers only with no heat model. With one, their order shows in the last bits.
	groupsServers  bool
	followsServers bool // whether [Simulator.follow] has anything to do

	room     heat.Room
	meter    meter
	periods  periodMeter
	tally    tally
	makespan makespan
}

// makespan is what the room had been through when its last job completed.
type makespan struct {
	reading
	atS, staticJ float64
}

// discipline holds the waiting jobs, and decides which get servers when.
type discipline interface {
	reset(s *Simulator)
	arrive(job int)
	// complete is called when a job has ended and its processors are free. freed is the first of its shares.
	complete(freed int32)
}

// Run plays jobs, which must be in order of release, until all have completed.
// A job wider than the whole datacenter, or one that a [Cap] rejects, is counted and left out.
func (s *Simulator) Run(ctx context.Context, dc *Datacenter, jobs []workload.Job, scheduler Scheduler) (Result, error) {
	if dc == nil || dc.idle == nil {
		return Result{}, errors.New("the datacenter must come from NewDatacenter")
	}
	if err := scheduler.validate(); err != nil {
		return Result{}, err
	}
	if err := checkValues(scheduler.Values, len(jobs)); err != nil {
		return Result{}, err
	}
	facts, err := checkJobs(dc, jobs)
	if err != nil {
		return Result{}, err
	}
	isBounded := !scheduler.Sleep.Enabled && scheduler.Intensity.IsZero() && !dc.spans(facts.widest)
	if isBounded && !choice.Rule(scheduler.Heuristic).ReadsInlets() {
		dc = dc.bounded()
	}
	s.dc, s.jobs, s.scheduler = dc, jobs, scheduler
	if err := s.reset(ctx, facts.runnable); err != nil {
		return Result{}, err
	}

	if err := s.play(ctx, lastJob); err != nil {
		return Result{}, err
	}
	if s.completions.Len() > 0 {
		return Result{}, errors.New("a job takes so long that its end cannot be counted in seconds")
	}
	if s.queued > 0 {
		return Result{}, s.stuck("never started")
	}
	// A cap has noted the makespan already, as the clock may have gone on for jobs that it then rejected.
	if !s.budget.isOn {
		s.noteMakespan()
	}
	result := s.tally.result(dc, s.makespan.reading, s.makespan.staticJ, s.makespan.atS)
	result.RejectedJobs, result.MinFrequency = len(jobs)-result.Jobs, definedIf(result.Jobs > 0, s.governor.leastShare)
	if len(jobs) > 0 {
		result.LastReleaseS = jobs[len(jobs)-1].ReleaseS
	}

	// The room goes on until the horizon: servers idle, and fall asleep.
	meteredS := max(s.nowS, scheduler.Meter.HorizonS)
	if scheduler.Meter.HorizonS == 0 {
		meteredS = defaultHorizonS(dc, jobs, facts.longestRuntimeS, s.nowS)
	}
	meteredS = max(meteredS, scheduler.Window.ToS)
	if err := s.checkSignals(meteredS); err != nil {
		return Result{}, err
	}
	if err := s.play(ctx, meteredS); err != nil {
		return Result{}, err
	}
	s.finish(meteredS, &result)
	return result, nil
}

// reset starts the run that s.dc, s.jobs and s.scheduler describe.
func (s *Simulator) reset(ctx context.Context, runnable int) error {
	dc, jobs, scheduler := s.dc, s.jobs, &s.scheduler
	s.nowS, s.queued = 0, 0
	s.free, s.allFree = kernel.Unshared(s.free, len(dc.processors)), dc.allProcessors
	copy(s.free, dc.processors)
	s.spanning.reset(s)
	s.byFree.reset(s)
	s.groupsServers = !dc.idle.HasTemperatures() && !choice.Rule(scheduler.Heuristic).IsPlain()
	s.followsServers = s.groupsServers || s.byFree.isOn || scheduler.Sleep.Enabled
	s.shares.reset()
	s.tally.reset(len(jobs))
	periods, err := scheduler.Window.Periods()
	if err != nil {
		return err
	}
	if s.Observer.Metered == nil {
		periods = 0
	}
	s.periods.reset(scheduler.Window, periods, &scheduler.Meter)
	s.meter.reset(dc.idle, &scheduler.Meter, &s.periods)
	s.room.Reset(dc.idle, &s.meter, choice.Rule(scheduler.Heuristic).ReadsInlets())
	s.live.reset(s)
	d := &s.chooser.Decision
	d.Fleet, d.Room, d.Free, d.Jobs, d.Live, d.Stretch = &dc.fleet, &s.room, s.free, jobs, &s.live, 1
	s.chooser.Reset(choice.Rule(scheduler.Heuristic), len(dc.typeOf), !scheduler.FirstOfTies, scheduler.Seed)
	s.findIntensities()
	s.budget.reset(s)
	s.governor.reset(s)

	s.power.reset(dc, &s.room, scheduler.Sleep, s.Observer.WasDown, &s.periods)
	s.starts.Reset()
	s.completions.Reset(min(len(jobs), dc.allProcessors), workload.Span(jobs)/float64(len(jobs)))
	if err := s.arrivals.reset(ctx, s, runnable); err != nil {
		return err
	}
	s.discipline = s.chooseDiscipline()
	s.discipline.reset(s)
	return s.chooser.Err
}

// chooseDiscipline prefers a discipline with a queue of its own, which is quicker than the line.
func (s *Simulator) chooseDiscipline() discipline {
	walking := [...]walkingDiscipline{SJF: &s.walkingSJF, FCFS: &s.walkingFCFS, EASY: &s.easy}[s.scheduler.Queue]
	switch {
	case s.budget.isOn:
		s.capped.walkingDiscipline = walking
		return &s.capped
	case s.scheduler.resorts():
		return walking
	}
	return [...]discipline{SJF: &s.sjf, FCFS: &s.fcfs, EASY: &s.easy}[s.scheduler.Queue]
}

// noteMakespan takes the present for the last completion.
func (s *Simulator) noteMakespan() {
	s.room.Flush()
	s.makespan = makespan{s.meter.reading, s.nowS, s.power.usedJ(s.nowS)}
}

// finish stops the clock, and adds the meter's readings to a result.
func (s *Simulator) finish(meteredS float64, result *Result) {
	s.advance(meteredS)
	// Without these, the room stays as it is after the makespan, which has had its sample.
	if meteredS == result.MakespanS || s.scheduler.Sleep.Enabled || s.budget.isOn || s.scheduler.Meter != (Meter{}) {
		s.sample(meteredS)
	}
	s.room.Mark(meteredS)
	s.room.Flush()
	s.meter.report(meteredS, result)
	s.power.report(meteredS, result)
	s.periods.report(len(s.dc.typeOf), s.Observer.Metered)
}

// describe makes a job the one that formulas and objectives see.
func (s *Simulator) describe(job int) {
	s.chooser.Job, s.chooser.Demand = job, &s.dc.demands[s.jobs[job].Application+1]
}

// evaluate returns the value of a formula for a job. If it has none, the run fails.
func (s *Simulator) evaluate(field string, f policy.Formula, job int) float64 {
	s.describe(job)
	value, err := formula.Formula(f).Value(&s.chooser.Decision)
	if err != nil {
		s.fail(&FormulaError{field, err})
		return 1 // will do for any use until the run stops
	}
	return value
}

// orderOf returns a job's value in the order of the queue. Equals stand as they entered.
func (s *Simulator) orderOf(job int) float64 {
	switch {
	case !s.scheduler.Order.IsZero():
		return s.evaluate(orderField, s.scheduler.Order, job)
	case s.scheduler.Queue == SJF:
		return s.dc.durationS(&s.jobs[job], 0)
	}
	return 0
}

// fail keeps the first error of a run, which stops soon after.
func (s *Simulator) fail(err error) {
	if s.chooser.Err == nil {
		s.chooser.Err = err
	}
}
