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

// arrivals is the source of the jobs that enter the queue. It passes over those that can never run.
type arrivals struct {
	dc   *Datacenter
	jobs []workload.Job
	// deferred has every job that can run, in the order in which they enter.
	// It is empty if jobs enter at their release.
	deferred []entrance
	next     int     // in deferred, or else in jobs
	nextS    float64 // infinite after the last

	search  steps.Search
	neededS float64 // how far deferring has looked ahead in its signal
}

type entrance struct {
	timeS float64
	job   int32
}

func (a *arrivals) reset(ctx context.Context, s *Simulator) error {
	a.dc, a.jobs, a.deferred, a.neededS = s.dc, s.jobs, a.deferred[:0], 0
	if !s.scheduler.DeferS.IsZero() {
		if err := a.deferJobs(ctx, s); err != nil {
			return err
		}
	}
	a.moveTo(0)
	return nil
}

func (a *arrivals) moveTo(next int) {
	a.nextS = math.Inf(1)
	if len(a.deferred) > 0 {
		if next < len(a.deferred) {
			a.nextS = a.deferred[next].timeS
		}
	} else {
		for next < len(a.jobs) && a.dc.rejects(&a.jobs[next]) {
			next++
		}
		if next < len(a.jobs) {
			a.nextS = a.jobs[next].ReleaseS
		}
	}
	a.next = next
}

// pop returns the next job. There must be one.
func (a *arrivals) pop() int {
	job := a.next
	if len(a.deferred) > 0 {
		job = int(a.deferred[job].job)
	}
	a.moveTo(a.next + 1)
	return job
}

// appendOrder appends the jobs that can run, in the order in which they enter.
func (a *arrivals) appendOrder(order []int32) []int32 {
	for ahead := *a; !math.IsInf(ahead.nextS, 1); {
		order = append(order, int32(ahead.pop()))
	}
	return order
}

// deferJobs works out when each job enters. That depends on the signal alone, and not on the room.
func (a *arrivals) deferJobs(ctx context.Context, s *Simulator) error {
	const jobsPerCheck = 64
	name, signal := s.scheduler.deferredBy()
	for index := range a.jobs {
		job := &a.jobs[index]
		if index%jobsPerCheck == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if a.dc.rejects(job) {
			continue
		}
		enterS, deferS := job.ReleaseS, s.evaluate("the deferral", s.scheduler.DeferS, index)
		switch {
		case s.chooser.Err != nil:
			return s.chooser.Err
		case deferS < 0:
			return fmt.Errorf("the deferral %q gives job %d %v s, but must not be negative", s.scheduler.DeferS, index, deferS)
		case deferS > 0 && signal == nil:
			return fmt.Errorf("jobs are to be deferred by %s, but there is no %s signal", name, name)
		case deferS > 0:
			var neededS float64
			enterS, neededS = a.search.Cheapest(&signal.steps, job.ReleaseS, job.ReleaseS+deferS, s.chooser.RuntimeS())
			a.neededS = max(a.neededS, neededS)
		}
		a.deferred = append(a.deferred, entrance{enterS, int32(index)})
	}
	slices.SortFunc(a.deferred, func(x, y entrance) int {
		return cmp.Or(cmp.Compare(x.timeS, y.timeS), cmp.Compare(x.job, y.job))
	})
	return nil
}
