// Package sim runs one deterministic simulation of jobs in a datacenter whose
// servers warm each other's inlets.
//
// Describe a [Room], prepare it once with [NewDatacenter], and play jobs on it
// with [Simulator.Run]. The same inputs give the same bits on every CPU.
package sim

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/heatsweep/heatsweep/sim/internal/choice"
	"github.com/heatsweep/heatsweep/sim/internal/heat"
	"github.com/heatsweep/heatsweep/sim/internal/kernel"
	"github.com/heatsweep/heatsweep/sim/internal/queue"
	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sim/workload"
)

// Queue is the discipline for jobs that cannot start at once.
type Queue int

const (
	// SJF is the paper's: an arrival starts at once if it fits, and a server
	// that frees processors takes the shortest waiting jobs that fit it.
	SJF Queue = iota
	// FCFS starts jobs strictly in the order of their arrival.
	FCFS
	// EASY is FCFS, but a later job may start if, by the requested times,
	// that does not delay the first in the queue.
	EASY
)

// Scheduler says how jobs get their servers.
type Scheduler struct {
	Heuristic policy.Heuristic
	Queue     Queue
	// FirstOfTies takes the lowest slot among equally good servers, where
	// otherwise one is drawn from a stream that depends on Seed alone.
	FirstOfTies bool
	Seed        int64
}

// Simulator runs simulations one after another. It keeps its memory between
// them, so that a run no larger than an earlier one allocates nothing. The
// zero value is ready; each goroutine needs its own.
type Simulator struct {
	// Observer, if set, receives the details of each run.
	Observer Observer

	dc         *Datacenter
	jobs       []workload.Job
	discipline Queue

	nowS    float64
	room    heat.Room
	free    []int32 // idle processors by server, padded
	allFree int
	chooser choice.Chooser

	running queue.Completions
	shares  sharePool
	queued  int

	shortest queue.Shortest // under SJF
	inOrder  inOrder        // under FCFS and EASY
	tally    tally

	serverW, wakeS []float64 // by server, padded; filled on demand
}

// arrivalsPerCheck is how often a run looks whether it has been cancelled.
const arrivalsPerCheck = 1 << 10

// Run plays jobs, which must be in order of release, until all have completed.
// A job wider than the whole datacenter is counted and left out.
func (s *Simulator) Run(ctx context.Context, dc *Datacenter, jobs []workload.Job, scheduler Scheduler) (Result, error) {
	if err := validate(dc, jobs, scheduler); err != nil {
		return Result{}, err
	}
	s.reset(dc, jobs, scheduler)
	for index := range jobs {
		if index%arrivalsPerCheck == 0 && ctx.Err() != nil {
			return Result{}, ctx.Err()
		}
		if s.rejects(index) {
			continue
		}
		releaseS := jobs[index].ReleaseS
		for s.running.DueBy(releaseS) {
			s.complete()
		}
		s.advance(releaseS)
		s.queued++
		if s.discipline == SJF {
			s.arriveSJF(index)
		} else {
			s.arriveInOrder(index)
		}
		if s.queued > 0 {
			s.room.Add(0, 0, releaseS) // every event ends an interval of the integrals
		}
	}
	for done := 1; s.running.Len() > 0; done++ {
		if done%arrivalsPerCheck == 0 && ctx.Err() != nil {
			return Result{}, ctx.Err()
		}
		s.complete()
	}
	if s.Observer.Sampled != nil {
		s.sample(math.Inf(1))
	}
	if s.chooser.Err != nil {
		return Result{}, s.chooser.Err
	}
	return s.tally.result(dc, s.room.Totals(), s.nowS, len(jobs)), nil
}

func validate(dc *Datacenter, jobs []workload.Job, scheduler Scheduler) error {
	switch {
	case dc == nil || dc.idle == nil:
		return errors.New("the datacenter must come from NewDatacenter")
	case choice.Rule(scheduler.Heuristic).Stages() == 0:
		return errors.New("the scheduler has no heuristic")
	case scheduler.Queue < SJF || scheduler.Queue > EASY:
		return fmt.Errorf("unknown queue discipline %d", scheduler.Queue)
	case len(jobs) > math.MaxInt32:
		return errors.New("a run takes fewer than 2^31 jobs")
	}
	previousS := 0.0
	for index := range jobs {
		job := &jobs[index]
		switch {
		case !(job.ReleaseS >= previousS && job.ReleaseS <= math.MaxFloat64):
			return fmt.Errorf("job %d: releases must be finite and run upwards from 0", index)
		case job.Processors < 1:
			return fmt.Errorf("job %d needs at least one processor", index)
		case uint(job.Application+1) >= uint(len(dc.demands)):
			return fmt.Errorf("job %d has application %d, but there are %d", index, job.Application, len(dc.demands)-1)
		case job.Application == workload.NoApplication && !positive(job.RuntimeS), !nonNegative(job.RequestedS):
			return fmt.Errorf("job %d needs an application or a positive run time, and a finite requested time", index)
		}
		previousS = job.ReleaseS
	}
	return nil
}

func (s *Simulator) reset(dc *Datacenter, jobs []workload.Job, scheduler Scheduler) {
	s.dc, s.jobs, s.discipline = dc, jobs, scheduler.Queue
	s.nowS, s.queued = 0, 0
	s.room.Reset(dc.idle)
	s.free, s.allFree = kernel.Unshared(s.free, len(dc.processors)), dc.allProcessors
	copy(s.free, dc.processors)
	s.chooser.Reset(choice.Rule(scheduler.Heuristic), len(dc.typeOf), !scheduler.FirstOfTies, scheduler.Seed)
	s.chooser.Fleet, s.chooser.Room, s.chooser.Free = &dc.fleet, &s.room, s.free
	s.chooser.Jobs, s.chooser.Live, s.chooser.Stretch = jobs, (*live)(s), 1
	s.running.Reset(min(len(jobs), dc.allProcessors), workload.Span(jobs)/float64(len(jobs)))
	s.shares.reset()
	s.shortest.Reset()
	s.resetInOrder()
	s.tally.reset(len(jobs))
}

func (s *Simulator) rejects(job int) bool { return int(s.jobs[job].Processors) > s.dc.allProcessors }

// advance moves the clock to the next event.
func (s *Simulator) advance(toS float64) {
	if s.Observer.Sampled != nil {
		s.sample(toS)
	}
	s.nowS = toS
}

// sample reports the present state, if it lasts.
func (s *Simulator) sample(untilS float64) {
	if untilS <= s.nowS {
		return
	}
	s.Observer.Sampled(Sample{
		TimeS: s.nowS, RunningJobs: s.running.Len(), QueuedJobs: s.queued,
		BusyProcessors: s.dc.allProcessors - s.allFree,
		ComputingW:     s.room.HeatW(), CoolingW: s.room.CoolingW(),
		PeakRiseC: s.room.PeakC(), SupplyTempC: s.room.SupplyC(),
	})
}

// complete ends the next job, and starts those that were waiting for its processors.
func (s *Simulator) complete() {
	endS, first := s.running.Pop()
	s.advance(endS)
	for id := first; id != noShare; {
		share := s.shares.at(id)
		id = share.next
		s.free[share.server] += share.processors
		s.allFree += int(share.processors)
		s.room.Add(int(share.server), -share.powerW, endS)
		share.powerW = 0
	}
	if s.running.Len() == 0 {
		s.room.Rest()
	}
	if s.discipline != SJF {
		s.completeInOrder(first)
	} else if s.queued > 0 {
		s.completeSJF(first)
	}
	s.shares.release(first)
}
