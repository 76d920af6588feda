package sim

import (
	"math"

	"github.com/heatsweep/heatsweep/sim/internal/queue"
)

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
		for server := range s.shares.serversOf(freed) {
			space.OnOneServer = max(space.OnOneServer, s.free[server])
		}
		job, found := q.waiting.Pop(space)
		if !found {
			return
		}
		q.offered = q.offered[:0]
		if width := s.jobs[job].Processors; !s.dc.spans(width) {
			for server := range s.shares.serversOf(freed) {
				if s.free[server] >= width {
					q.offered = append(q.offered, int32(server))
				}
			}
			s.admit(job, &offer{servers: q.offered}) // which only a cap could refuse
		} else {
			s.admit(job, nil)
		}
	}
}

// walkingSJF is [SJF] under a cap, where watts that one server frees can start a job on another, or with an
// order that sees the present. It walks the whole queue, and offers each job all servers.
type walkingSJF struct {
	s *Simulator
	// Since the last job was placed, one server is known to have room for fitting processors, and none for tooMany.
	fitting, tooMany int32

	lastAdded                     int
	leastStretch, leastPowerShare float64 // see leastEffects
}

func (q *walkingSJF) reset(s *Simulator) {
	q.s = s
	s.line.reset(s)
}

func (q *walkingSJF) arrive(job int) {
	if _, fits := q.s.admit(job, nil); !fits {
		q.s.line.add(job)
		q.lastAdded = job
	}
}

func (q *walkingSJF) complete(int32) { q.pass() }

func (q *walkingSJF) pass() {
	s := q.s
	s.line.beginPass()
	q.tooMany = math.MaxInt32
	for rank := int32(0); s.queued > 0; {
		if q.fitting = 0; s.budget.isOn {
			q.leastStretch, q.leastPowerShare = s.leastEffects(q.lastAdded)
		}
		job, next, found := s.line.first(rank, q)
		if !found {
			return
		}
		s.admit(job, nil) // it has just passed
		s.line.remove(job)
		rank = next
	}
}

// MayPass and Passes implement queue.Test.
func (q *walkingSJF) MayPass(width, application int32, declaredS float64) bool {
	s := q.s
	least := request{width, application, declaredS, q.leastStretch}
	if s.budget.isOn && !s.budget.allows(s.budget.claimFor(least, q.leastPowerShare)) {
		return false
	}
	return s.dc.spans(width) || q.hasRoom(width)
}

func (q *walkingSJF) Passes(job int) bool {
	_, allowed := q.s.paceOf(job)
	return allowed
}

func (q *walkingSJF) hasRoom(width int32) bool {
	if width > q.fitting && width < q.tooMany {
		if q.s.chooser.Candidates.SetAtLeast(q.s.free, width) > 0 {
			q.fitting = width
		} else {
			q.tooMany = width
		}
	}
	return width <= q.fitting
}
