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
	q.waiting.Push(job, q.s.orderOf(job, 0))
	q.placeFromHead()
}

func (q *fcfs) complete(int32) { q.placeFromHead() }

func (q *fcfs) placeFromHead() {
	for !q.waiting.Empty() {
		if _, fits := q.s.tryPlace(q.waiting.Head()); !fits {
			return
		}
		q.waiting.Pop()
	}
}
