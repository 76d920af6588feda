package sim

import "github.com/heatsweep/heatsweep/sim/internal/queue"

// sjf is the paper's discipline, [SJF]. Under a cap, or an order that sees the present, [walkingSJF] takes its place.
type sjf struct {
	s       *Simulator
	waiting queue.ByWidth
	offered []int32 // scratch space
}

func (q *sjf) reset(s *Simulator) {
	q.s = s
	q.waiting.Reset()
}

// arrive places a job if it fits, whoever is waiting, and otherwise queues it.
func (q *sjf) arrive(job int) {
	s := q.s
	if _, fits := s.admit(job, nil); !fits {
		q.waiting.Push(job, s.jobs[job].Processors, s.orderOf(job))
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
		q.offered = q.offered[:0]
		if width := s.jobs[job].Processors; !s.dc.spans(width) {
			for share := range s.shares.of(freed) {
				if s.free[share.server] >= width {
					q.offered = append(q.offered, share.server)
				}
			}
			s.admit(job, &offer{servers: q.offered}) // which only a cap could refuse
		} else {
			s.admit(job, nil)
		}
	}
}
