package sim

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/sim/internal/steps"
	"github.com/heatsweep/heatsweep/sim/workload"
)

// arrivals is the source of the jobs that enter the queue.
type arrivals struct {
	// If all jobs enter at their release, they are asGiven. Otherwise those
	// that can run are listed, in the order in which they enter.
	asGiven []workload.Job
	listed  []entrance
	next    int
	nextS   float64 // infinite after the last

	search  steps.Search
	neededS float64 // how far deferring has looked ahead in its signal
}

type entrance struct {
	timeS float64
	job   int32
}

func (a *arrivals) reset(ctx context.Context, s *Simulator, runnable int) error {
	a.asGiven, a.listed, a.next, a.neededS = s.jobs, a.listed[:0], 0, 0
	if runnable < len(s.jobs) || !s.scheduler.DeferS.IsZero() {
		a.asGiven = nil
		if err := a.list(ctx, s); err != nil {
			return err
		}
	}
	a.nextS = a.timeS(0)
	return nil
}

func (a *arrivals) timeS(position int) float64 {
	switch {
	case uint(position) < uint(len(a.asGiven)):
		return a.asGiven[position].ReleaseS
	case uint(position) < uint(len(a.listed)):
		return a.listed[position].timeS
	}
	return math.Inf(1)
}

// pop returns the next job. There must be one.
func (a *arrivals) pop() int {
	job := a.next
	a.next, a.nextS = job+1, a.timeS(job+1)
	if uint(job) < uint(len(a.listed)) {
		return int(a.listed[job].job)
	}
	return job
}

// appendOrder appends the jobs that can run, in the order in which they enter.
func (a *arrivals) appendOrder(order []int32) []int32 {
	for ahead := *a; !math.IsInf(ahead.nextS, 1); {
		order = append(order, int32(ahead.pop()))
	}
	return order
}

// list works out when each job enters. That depends on the signal alone, and not on the room.
func (a *arrivals) list(ctx context.Context, s *Simulator) error {
	const jobsPerCheck = 64
	for index := range s.jobs {
		if index%jobsPerCheck == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if s.dc.rejects(&s.jobs[index]) {
			continue
		}
		timeS, err := a.entranceS(s, index)
		if err != nil {
			return err
		}
		a.listed = append(a.listed, entrance{timeS, int32(index)})
	}
	slices.SortFunc(a.listed, func(x, y entrance) int {
		return cmp.Or(cmp.Compare(x.timeS, y.timeS), cmp.Compare(x.job, y.job))
	})
	return nil
}

func (a *arrivals) entranceS(s *Simulator, job int) (float64, error) {
	releaseS, deferral := s.jobs[job].ReleaseS, s.scheduler.DeferS
	if deferral.IsZero() {
		return releaseS, nil
	}
	deferS := s.evaluate(deferField, deferral, job)
	name, signal := s.scheduler.deferredBy()
	switch {
	case s.chooser.Err != nil || deferS == 0:
		return releaseS, s.chooser.Err
	case deferS < 0:
		return 0, negativeError(deferField, deferral, deferS, job)
	case signal == nil:
		return 0, fmt.Errorf("jobs are to be deferred by %s, but there is no %s signal", name, name)
	}
	timeS, neededS := a.search.Cheapest(&signal.steps, releaseS, releaseS+deferS, s.chooser.RuntimeS())
	a.neededS = max(a.neededS, neededS)
	return timeS, nil
}
