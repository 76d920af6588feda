package sim

import (
	"cmp"
	"slices"

	"github.com/heatsweep/heatsweep/sim/internal/formula"
	"github.com/heatsweep/heatsweep/sim/internal/queue"
)

// line holds the waiting jobs in the scheduler's order, for a discipline that takes them from anywhere in it.
type line struct {
	s       *Simulator
	resorts bool           // whether the order sees the present
	sorted  queue.Resorted // has the jobs if the order sees the present
	backlog queue.Backlog  // has them otherwise
	heads   queue.Line     // finds the backlog's head; it may still have jobs that have left

	// Scratch space.
	order  []int32
	values []float64 // by job
}

// resorts reports whether the queue is sorted again before each pass.
func (s *Scheduler) resorts() bool { return formula.Formula(s.Order).ChangesDuringRun() }

// reset ranks all jobs in advance, if their places depend on nothing but themselves.
func (l *line) reset(s *Simulator) {
	l.s, l.resorts = s, s.scheduler.resorts()
	l.sorted.Reset()
	l.heads.Reset()
	if l.resorts {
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
	if l.resorts {
		l.sorted.Add(job)
		return
	}
	l.backlog.Add(job, declaredS(&l.s.jobs[job]))
	if l.s.scheduler.Queue != SJF { // which never asks for the head
		l.heads.Push(job, float64(l.backlog.Rank(job)))
	}
}

func (l *line) remove(job int) {
	if l.resorts {
		l.sorted.Remove(job)
	} else {
		l.backlog.Remove(job)
	}
}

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
	for ; ; l.heads.Pop() {
		if job := l.heads.Head(); l.backlog.Has(job) {
			return job
		}
	}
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
