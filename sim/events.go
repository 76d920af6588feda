package sim

import (
	"cmp"
	"context"
	"math"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// source is a kind of event. Those of one instant are taken in this order, so
// that a job that arrives just at a timeout finds the server awake.
type source int

const (
	transition source = iota // a shutdown or a boot ends
	start                    // a job's servers are all awake
	completion
	capRow // the limit on power has a new row
	arrival
	end     // of what is to be played
	timeout // a server has been idle for long enough
)

// event is the next of a source. Its time is infinite if there is none.
type event struct {
	source
	atS float64
}

// orEarlier returns e, unless another that would follow it at the same instant is earlier.
func (e event) orEarlier(from source, atS float64) event {
	if atS < e.atS {
		return event{from, atS}
	}
	return e
}

// lastJob stands for the time at which the last job completes.
const lastJob = -1

// play takes all events up to untilS, or up to the lastJob.
func (s *Simulator) play(ctx context.Context, untilS float64) error {
	const eventsPerCheck = 1 << 9
	for more := true; ; {
		if err := cmp.Or(s.chooser.Err, ctx.Err()); err != nil || !more {
			return err
		}
		more = s.takeEvents(eventsPerCheck, untilS)
		if more && s.Observer.Advanced != nil {
			s.Observer.Advanced(float64(s.tally.jobs) / float64(max(len(s.jobs), 1)))
		}
	}
}

// takeEvents is the event loop. It reports whether there may be more.
func (s *Simulator) takeEvents(most int, untilS float64) bool {
	hasOtherSources := s.budget.isOn || s.power.Enabled
	for range most {
		next := event{completion, s.completions.NextS()}.orEarlier(arrival, s.arrivals.nextS)
		if hasOtherSources || next.atS > math.MaxFloat64 {
			if next = s.orOtherEvent(next, untilS); next.source == end {
				return false
			}
		}
		s.advance(next.atS)
		switch next.source {
		case arrival:
			s.queued++
			s.discipline.arrive(s.arrivals.pop())
			if s.queued > 0 {
				s.room.Mark(s.nowS) // every arrival ends an interval of the integrals
			}
		case completion:
			s.complete(s.completions.Pop())
		case capRow:
			s.capped.takeRow()
		default:
			s.takePowerEvent(next.source)
		}
	}
	return true
}

// orOtherEvent returns the next arrival or completion, unless the event of another source is before it.
func (s *Simulator) orOtherEvent(e event, untilS float64) event {
	if e.atS > math.MaxFloat64 { // no job is left
		e = event{end, untilS}
	}
	if s.budget.isOn {
		e = s.capped.orRow(e)
	}
	if !s.power.Enabled {
		return e
	}
	first := event{transition, s.power.transitions.NextS()}.orEarlier(start, s.starts.NextS())
	return first.orEarlier(e.source, e.atS).orEarlier(timeout, s.power.timeouts.NextS())
}

// takePowerEvent takes a start, or all transitions or timeouts of the instant, between which nothing can come.
func (s *Simulator) takePowerEvent(from source) {
	switch from {
	case start:
		s.setDrawing(s.starts.Pop(), true)
	case transition:
		s.power.transitions.PopAll(func(due kernel.Group) {
			for due.Mask != 0 {
				g := kernel.GroupOf(due.First())
				if s.groupsServers {
					g = due.In(s.dc.fleet.OfType[s.dc.typeOf[due.First()]])
				}
				due.Mask &^= g.Mask
				s.power.moveOn(g, s.nowS)
				s.dropRounding()
			}
		})
	case timeout:
		for s.power.timeouts.NextS() == s.nowS {
			g := s.power.timeOut(s.nowS)
			s.byFree.noteShutdown(g, s.free[g.First()])
			s.dropRounding()
		}
	}
}

// advance moves the clock to the next event.
func (s *Simulator) advance(toS float64) {
	if s.Observer.Sampled != nil {
		s.sampleUntil(toS)
	}
	s.nowS = toS
}

// complete ends the job with the given first share, and offers its processors to the queue.
func (s *Simulator) complete(first int32) {
	last := first
	for id := first; id != noShare; {
		share := s.shares.at(id)
		last, id, share.drawing = id, share.next, false
		server := int(share.server)
		s.free[server] += share.processors
		s.allFree += int(share.processors)
		s.room.Add(server, -share.powerW, s.nowS)
		if s.followsServers {
			s.follow(share, share.processors)
		}
	}
	s.dropRounding()
	s.discipline.complete(first)
	s.shares.release(first, last)
}

// dropRounding clears the rounding error of the room's running sums, if no job runs.
func (s *Simulator) dropRounding() {
	if s.completions.Len() == 0 {
		s.power.restRoom()
	}
}
