package sim

import (
	"cmp"
	"context"
	"errors"
	"math"
)

// source is a kind of event. Those of one instant are taken in this order, so
// that a job that arrives just at a timeout finds the server awake.
type source int

const (
	transition source = iota // a shutdown or a boot ends
	start                    // a job's servers are all awake
	completion
	arrival
	timeout // a server has been idle for long enough
)

// next returns the next event, whose time is infinite if there is none.
func (s *Simulator) next() (from source, atS float64) {
	from, atS = transition, s.power.transitions.NextS()
	if timeS := s.starts.NextS(); timeS < atS {
		from, atS = start, timeS
	}
	if timeS := s.completions.NextS(); timeS < atS {
		from, atS = completion, timeS
	}
	if timeS := s.arrivals.nextS; timeS < atS {
		from, atS = arrival, timeS
	}
	if timeS := s.power.timeouts.NextS(); timeS < atS {
		from, atS = timeout, timeS
	}
	return from, atS
}

// eventsPerCheck is how often a run looks whether it has failed or been cancelled.
const eventsPerCheck = 1 << 11

// play is the event loop. It ends when so many jobs have completed, or else just before untilS.
func (s *Simulator) play(ctx context.Context, jobs int, untilS float64) error {
	for events := uint(0); jobs > 0; events++ {
		if events%eventsPerCheck == 0 && (s.chooser.Err != nil || ctx.Err() != nil) {
			return cmp.Or(s.chooser.Err, ctx.Err())
		}
		from, atS := s.next()
		if atS >= untilS {
			if math.IsInf(untilS, 1) {
				s.fail(errors.New("a job takes so long that its end cannot be counted in seconds"))
			}
			break
		}
		s.advance(atS)
		switch from {
		case transition:
			s.power.endTransition(atS)
			s.dropRounding()
		case start:
			s.setDrawing(s.starts.Pop(), true)
		case completion:
			s.complete(s.completions.Pop())
			jobs--
		case arrival:
			s.arrive(s.arrivals.pop())
		case timeout:
			s.power.timeOut(atS)
			s.dropRounding()
		}
	}
	return s.chooser.Err
}

// advance moves the clock to the next event.
func (s *Simulator) advance(toS float64) {
	if s.Observer.Sampled != nil {
		s.sampleUntil(toS)
	}
	s.nowS = toS
}

func (s *Simulator) arrive(job int) {
	s.queued++
	s.discipline.arrive(job)
	if s.queued > 0 {
		s.room.Mark(s.nowS) // every arrival ends an interval of the integrals
	}
}

// complete ends the job with the given first share, and offers its processors to the queue.
func (s *Simulator) complete(first int32) {
	for id := first; id != noShare; {
		share := s.shares.at(id)
		id, share.drawing = share.next, false
		server := int(share.server)
		s.free[server] += share.processors
		s.allFree += int(share.processors)
		s.room.Add(server, -share.powerW, s.nowS)
		if s.power.Enabled && s.free[server] == s.dc.processors[server] {
			s.power.release(server, s.nowS)
		}
	}
	s.dropRounding()
	s.discipline.complete(first)
	s.shares.release(first)
}

// dropRounding sets the room's temperatures anew whenever they are known exactly.
func (s *Simulator) dropRounding() {
	if s.completions.Len() == 0 {
		s.power.restRoom()
	}
}
