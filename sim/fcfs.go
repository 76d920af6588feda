package sim

import "github.com/heatsweep/heatsweep/sim/internal/queue"

// fcfs is the discipline in which nobody passes the head of the queue, [FCFS].
type fcfs struct {
	s       *Simulator
	waiting queue.Line
}

func (q *fcfs) reset(s *Simulator) {
	q.s = s
	q.waiting.Reset()
}

func (q *fcfs) arrive(job int) {
	q.waiting.Push(job, q.s.orderOf(job))
	q.pass()
}

func (q *fcfs) complete(int32) { q.pass() }

func (q *fcfs) pass() {
	for !q.waiting.Empty() {
		if _, fits := q.s.admit(q.waiting.Head(), nil); !fits {
			return
		}
		q.waiting.Pop()
	}
}

// walkingFCFS is [FCFS] under a cap, which may reject any job, or with an order that sees the present.
type walkingFCFS struct{ s *Simulator }

func (q *walkingFCFS) reset(s *Simulator) {
	q.s = s
	s.line.reset(s)
}

func (q *walkingFCFS) arrive(job int) {
	q.s.line.add(job)
	q.pass()
}

func (q *walkingFCFS) complete(int32) { q.pass() }

func (q *walkingFCFS) pass() {
	s := q.s
	for s.line.beginPass(); s.queued > 0; {
		head := s.line.head()
		if _, fits := s.admit(head, nil); !fits {
			return
		}
		s.line.remove(head)
	}
}
