package sim

import (
	"cmp"
	"slices"

	"github.com/heatsweep/heatsweep/sim/internal/formula"
	"github.com/heatsweep/heatsweep/sim/internal/queue"
)

// line holds the waiting jobs in the scheduler's order, in the cheapest of three ways that will do.
type line struct {
	s *Simulator
	// resorts is set if the order sees the present; then sorted has the jobs. Otherwise searched is
	// set if jobs may leave from behind the head; then the backlog has them. Failing that, heads has.
	resorts, searched bool
	sorted            queue.Resorted
	backlog           queue.Backlog
	heads             queue.Line // finds the head; it may still have jobs that have left the backlog

	// Scratch space.
	order  []int32
	values []float64 // by job
}

// resorts reports whether the queue is sorted again before each pass.
func (s *Scheduler) resorts() bool { return formula.Formula(s.Order).ChangesDuringRun() }

// reset ranks all jobs in advance, if they are searched and their places depend on nothing but themselves.
func (l *line) reset(s *Simulator, searched bool) {
	l.s, l.resorts, l.searched = s, s.scheduler.resorts(), searched
	l.sorted.Reset()
	l.heads.Reset()
	if l.resorts || !searched {
		return
	}
	l.order = s.arrivals.appendOrder(l.order[:0])
	if !s.scheduler.Order.IsZero() || s.scheduler.Queue == SJF {
		l.values = slices.Grow(l.values[:0], len(s.jobs))[:len(s.jobs)]
		for _, job := range l.order {
			l.values[job] = s.orderOf(int(job))
		}
		slices.SortStableFunc(l.order, func(a, b int32) int { return cmp.Compare(l.values[a], l.values[b]) })
	}
	l.backlog.Reset(s.jobs, l.order)
}

func (l *line) add(job int) {
	switch {
	case l.resorts:
		l.sorted.Add(job)
	case l.searched:
		l.backlog.Add(job, declaredS(&l.s.jobs[job]))
		if l.s.scheduler.Queue != SJF { // which never asks for the head
			l.heads.Push(job, float64(l.backlog.Rank(job)))
		}
	default:
		l.heads.Push(job, l.s.orderOf(job))
	}
}

// remove takes out the head or, if the line is searched, any job.
func (l *line) remove(job int) {
	switch {
	case l.resorts:
		l.sorted.Remove(job)
	case l.searched:
		l.backlog.Remove(job)
	default:
		l.heads.Pop()
	}
}

// has reports whether a job waits in a line that is searched.
func (l *line) has(job int) bool {
	if l.resorts {
		return l.sorted.Rank(job) >= 0
	}
	return l.backlog.Has(job)
}

// beginPass brings the order up to date, unless no job could start anyway.
func (l *line) beginPass() {
	if l.resorts && l.s.allFree > 0 {
		l.sorted.Sort(l.s.orderOf)
	}
}

// head returns the first job. There must be one.
func (l *line) head() int {
	if l.resorts {
		return l.sorted.At(0)
	}
	for l.searched && !l.backlog.Has(l.heads.Head()) {
		l.heads.Pop()
	}
	return l.heads.Head()
}

// mayFit reports whether some job may be no wider than the free processors together.
func (l *line) mayFit() bool { return l.resorts || l.backlog.AnyWithin(int32(l.s.allFree)) }

// first returns the first job from a rank on that is no wider than the free processors together, and
// passes a test. Once the job has been removed, a walk over the line goes on from the rank returned.
func (l *line) first(fromRank int32, test queue.Test) (index int, nextRank int32, found bool) {
	free := int32(l.s.allFree)
	if !l.resorts {
		if index, found = l.backlog.First(free, fromRank, test); !found {
			return 0, 0, false
		}
		return index, l.backlog.Rank(index) + 1, true
	}
	for rank := int(fromRank); rank < l.sorted.Len(); rank++ {
		index = l.sorted.At(rank)
		job := &l.s.jobs[index]
		if job.Processors <= free && test.MayPass(job.Processors, job.Application, declaredS(job)) && test.Passes(index) {
			return index, int32(rank), true
		}
	}
	return 0, 0, false
}
