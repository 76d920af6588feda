package sim

import (
	"fmt"
	"math"

	"github.com/heatsweep/heatsweep/sim/internal/queue"
	"github.com/heatsweep/heatsweep/sim/internal/steps"
)

// walkingDiscipline is a discipline that keeps its jobs in the simulator's line, and can try them at any time.
type walkingDiscipline interface {
	discipline
	pass()
}

// capped is a discipline under a [Cap]. It rejects the jobs that could never
// start, and makes a pass over the queue at each row of the limit.
type capped struct {
	walkingDiscipline
	s     *Simulator
	limit *steps.Function

	rowS     float64      // the next row, while jobs wait
	chances  queue.Timers // by waiting job, until when it is known to have a chance of starting
	lastJobS float64      // when a job last arrived or completed
}

func (q *capped) reset(s *Simulator) {
	q.s, q.limit = s, &s.scheduler.Cap.LimitW.steps
	q.chances.Reset()
	q.walkingDiscipline.reset(s)
	s.noteMakespan()
	q.skipHopeless()
}

func (q *capped) arrive(job int) {
	s := q.s
	q.lastJobS = s.nowS
	if s.queued == 1 { // rows are not followed while no job waits
		q.findRow()
	}
	q.rejectExpired()
	if hasChance := q.watch(job); hasChance {
		q.walkingDiscipline.arrive(job)
	} else {
		s.queued--
		if s.scheduler.Queue != SJF {
			q.pass() // the head may just have been rejected
		}
	}
	q.skipHopeless()
}

func (q *capped) complete(freed int32) {
	s := q.s
	for share := range s.shares.of(freed) {
		s.budget.committedW -= share.powerW
	}
	q.lastJobS = s.nowS
	q.rejectExpired()
	if s.completions.Len() == 0 {
		s.budget.committedW = s.budget.idleW // without the rounding
		s.noteMakespan()
	}
	q.walkingDiscipline.complete(freed)
	q.skipHopeless()
}

// takeRow is the event of a row of the limit.
func (q *capped) takeRow() {
	s := q.s
	q.findRow()
	q.rejectExpired()
	q.pass()
	if q.limit.Repeats() && s.queued > 0 && s.completions.Len() == 0 && s.nowS-q.lastJobS > q.limit.PeriodS() {
		s.fail(s.stuck("waited through a whole cycle of the power cap in an empty room"))
	}
	q.skipHopeless()
}

// findRow sets the time of the next row.
func (q *capped) findRow() {
	limit := q.s.budget.limitAt(q.s.nowS)
	q.rowS = limit.UntilS()
	if q.rowS <= q.s.nowS { // so late that seconds no longer tell rows apart
		q.rowS = math.Inf(1)
	}
}

// orRow returns e, unless a row of the limit is before it. Rows change nothing while no job waits.
func (q *capped) orRow(e event) event {
	if q.s.queued == 0 || math.IsInf(q.rowS, 1) {
		return e
	}
	isBefore := q.rowS < e.atS
	switch e.source {
	case arrival:
		isBefore = q.rowS <= e.atS
	case end: // unless a job runs for ever, which fails the run
		isBefore = q.s.completions.Len() == 0
	}
	if isBefore {
		return event{capRow, q.rowS}
	}
	return e
}

// chanceUntilS returns a time until which a job is sure to have a chance: it would pass in an
// empty room, then or at a later row. The time is negative if the job has no chance from fromS on.
func (q *capped) chanceUntilS(job int, fromS float64) (untilS float64) {
	b := &q.s.budget
	untilS = -1
	for p := range b.paces(q.s.governor.usual) {
		c := b.claimOf(job, p)
		needsW := c.needsW(b.idleW)
		if !q.limit.Repeats() && q.limit.Last() >= needsW {
			return math.Inf(1)
		}
		limit := b.limitAt(fromS)
		switch startS := limit.HoldsFromS(fromS, needsW, c.lengthS); {
		case math.IsInf(startS, 1):
		case q.limit.Repeats():
			return math.Inf(1)
		default:
			limit.At(startS)
			untilS = max(untilS, startS, limit.FallsS(needsW)-c.lengthS)
		}
	}
	return untilS
}

// watch notes when to ask again whether a job has a chance, and reports whether it has one now.
func (q *capped) watch(job int) (hasChance bool) {
	untilS := q.chanceUntilS(job, q.s.nowS)
	if untilS >= 0 && !math.IsInf(untilS, 1) {
		q.chances.Push(untilS, int32(job))
	}
	return untilS >= 0
}

// rejectExpired rejects the waiting jobs whose last chance has passed.
func (q *capped) rejectExpired() {
	for s := q.s; q.chances.NextS() < s.nowS; {
		job := int(q.chances.Pop())
		if !s.line.has(job) {
			continue
		}
		if hasChance := q.watch(job); !hasChance {
			s.line.remove(job)
			s.queued--
		}
	}
}

// skipHopeless rejects the next arrivals that have no chance, while no job runs or waits.
// That leaves the clock alone, so that they cannot make the meter run longer.
func (q *capped) skipHopeless() {
	s, a := q.s, &q.s.arrivals
	for s.queued+s.completions.Len() == 0 && !math.IsInf(a.nextS, 1) {
		ahead := *a
		if job := ahead.pop(); q.chanceUntilS(job, a.nextS) >= 0 {
			return
		}
		a.pop()
	}
}

// stuck returns the error of a run that cannot empty its queue.
func (s *Simulator) stuck(what string) error {
	for index, job := range s.jobs {
		if s.budget.isOn && !s.dc.rejects(&job) && s.line.has(index) {
			return fmt.Errorf("job %d (%d processors, released at %v s) %s, with %d in the queue: "+
				"the cap would admit each at some time, but not at the frequency or in the order that the formulas give",
				index, job.Processors, job.ReleaseS, what, s.queued)
		}
	}
	return fmt.Errorf("%d jobs %s", s.queued, what)
}
