package sim

import "github.com/heatsweep/heatsweep/sim/internal/queue"

// sjf is the paper's discipline, [SJF].
type sjf struct {
	s       *Simulator
	waiting queue.ByWidth
}

func (q *sjf) reset(s *Simulator) {
	q.s = s
	q.waiting.Reset()
}

// arrive places a job if it fits, whoever is waiting, and otherwise queues it
// by its duration on the first type of server.
func (q *sjf) arrive(index int) {
	s := q.s
	if _, fits := s.tryPlace(index); !fits {
		job := &s.jobs[index]
		q.waiting.Push(index, job.Processors, s.orderOf(index, s.dc.durationS(job, 0)))
	}
}

// complete offers the servers of a completed job to the queue, in its order.
// A job that must span servers is offered all free processors.
func (q *sjf) complete(freed int32) {
	for s := q.s; s.queued > 0; {
		space := queue.Space{WidestServer: s.dc.widestServer, OnAllServers: int32(s.allFree)}
		for share := range s.shares.of(freed) {
			space.OnOneServer = max(space.OnOneServer, s.free[share.server])
		}
		job, found := q.waiting.Pop(space)
		if !found {
			return
		}
		s.attempt(job)
		if width := s.jobs[job].Processors; s.dc.spans(width) {
			s.placeSpanning(job, s.free)
		} else {
			s.placeOn(job, q.chooseAmongFreed(job, width, freed))
		}
	}
}

func (q *sjf) chooseAmongFreed(job int, width, freed int32) int {
	s := q.s
	if only := s.shares.at(freed); only.next == noShare {
		return int(only.server)
	}
	candidates := s.chooser.Candidates
	clear(candidates)
	for share := range s.shares.of(freed) {
		if s.free[share.server] >= width {
			candidates.Add(int(share.server))
		}
	}
	return s.choose(job, width, candidates.Count())
}
