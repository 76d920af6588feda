package sim

// fcfs is the discipline in which nobody passes the head of the queue, [FCFS].
type fcfs struct{ s *Simulator }

func (q *fcfs) reset(s *Simulator) {
	q.s = s
	s.line.reset(s, s.budget.isOn) // a cap may reject any job
}

func (q *fcfs) arrive(job int) {
	q.s.line.add(job)
	q.pass()
}

func (q *fcfs) complete(int32) { q.pass() }

func (q *fcfs) pass() {
	s := q.s
	s.line.beginPass()
	for s.queued > 0 {
		head := s.line.head()
		if _, fits := s.tryPlace(head); !fits {
			return
		}
		s.line.remove(head)
	}
}
