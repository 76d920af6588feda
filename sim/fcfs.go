package sim

// inOrder is the queue under FCFS and EASY. Jobs arrive in the order of their
// indices, so the queue is a range of them, less those that were backfilled.
type inOrder struct {
	head    int // no job before it is waiting
	arrived int // no job from it on has arrived
	easy    backfill
}

func (s *Simulator) resetInOrder() {
	s.inOrder.head, s.inOrder.arrived = 0, 0
	if s.discipline == EASY {
		s.resetBackfill()
	}
}

func (s *Simulator) arriveInOrder(job int) {
	s.inOrder.arrived = job + 1
	if s.discipline == EASY {
		s.inOrder.easy.waiting.Add(job, declaredS(&s.jobs[job]))
	}
	s.startInOrder()
}

func (s *Simulator) completeInOrder(freed int32) {
	if s.discipline == EASY {
		s.inOrder.easy.forget(freed)
	}
	s.startInOrder()
}

// startInOrder starts jobs from the head of the queue until one does not fit.
func (s *Simulator) startInOrder() {
	q := &s.inOrder
	for ; q.head < q.arrived; q.head++ {
		if s.rejects(q.head) || (s.discipline == EASY && !q.easy.waiting.Has(q.head)) {
			continue
		}
		first := s.tryStart(q.head)
		if s.discipline != EASY {
			if first == noShare {
				return
			}
			continue
		}
		if first == noShare {
			s.backfillBehind(q.head)
			return
		}
		s.promise(q.head, first)
	}
}
