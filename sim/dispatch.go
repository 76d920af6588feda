package sim

import "github.com/heatsweep/heatsweep/sim/internal/kernel"

// placed is a job that has been given its servers.
type placed struct {
	first          int32 // of its shares
	startS, powerW float64
}

// offer is the servers that a discipline offers to a job, which has room on them.
type offer struct {
	servers []int32
	allowed []int32 // to a job that spans servers: by server, how many processors it may take

	isSorted bool // whether the servers are in the order of their buckets in the [freeIndex]
	tied     int  // how many of the first share a bucket, once that is known
}

// admit is the one gate through which a job gets servers. It sets the job's frequency, asks the cap,
// and lets the heuristic choose from an offer or, if that is nil, from all servers that have room.
func (s *Simulator) admit(job int, o *offer) (_ placed, admitted bool) {
	width := s.jobs[job].Processors
	if int(width) > s.allFree {
		return placed{}, false
	}
	spans, candidates, fullest := s.dc.spans(width), 0, (*bucket)(nil)
	switch {
	case spans || o != nil:
	case s.byFree.picks:
		if fullest = s.byFree.firstFor(width); fullest == nil {
			return placed{}, false
		}
	default:
		if candidates = s.chooser.Candidates.SetAtLeast(s.free, width); candidates == 0 {
			return placed{}, false
		}
	}
	if s.governor.varies {
		p, allowed := s.paceOf(job)
		if !allowed {
			return placed{}, false
		}
		s.governor.pace = p
	}
	switch {
	case candidates > 0:
		return s.placeOn(job, s.choose(job, width, candidates)), true
	case fullest != nil:
		return s.placeOn(job, fullest.nth(s.chooser.Draw(fullest.count))), true
	case spans:
		return s.spanning.place(job, o), true
	}
	return s.placeOn(job, s.chooseFrom(o, job)), true
}

// chooseFrom picks among the servers of an offer to a job that needs one.
func (s *Simulator) chooseFrom(o *offer, job int) int {
	switch {
	case len(o.servers) == 1:
		return int(o.servers[0])
	case s.byFree.picks:
		return s.takeFullest(o)
	}
	return s.choose(job, s.jobs[job].Processors, o.into(s.chooser.Candidates))
}

// into makes a set the servers of the offer, and returns their number.
func (o *offer) into(set kernel.Set) int {
	clear(set)
	for _, server := range o.servers {
		set.Add(int(server))
	}
	return len(o.servers)
}

// choose picks among the chooser's candidates for width processors of a job.
func (s *Simulator) choose(job int, width int32, candidates int) int {
	s.describe(job)
	s.chooser.Width, s.chooser.Stretch = float64(width)*s.governor.powerShare, s.governor.stretch
	if s.power.Enabled {
		candidates = s.power.narrow(s.chooser.Candidates, candidates)
	}
	return s.chooser.Choose(candidates)
}

// placeOn gives a job one server.
func (s *Simulator) placeOn(index, server int) placed {
	job := &s.jobs[index]
	durationS, powerW := s.governor.scale(s.dc.needs(job, server, job.Processors))
	p := placed{s.hold(server, kernel.GroupOf(server).Mask, job.Processors, powerW, noShare), s.nowS, powerW}
	if s.power.Enabled {
		p.startS = s.power.wake(kernel.GroupOf(server), s.nowS)
	}
	if p.startS == s.nowS {
		s.room.Add(server, powerW, s.nowS)
	} else {
		s.shares.at(p.first).drawing = false
	}
	s.launch(index, p, durationS)
	return p
}

// hold takes processors of each server of a share, and returns it as the new first of their job.
func (s *Simulator) hold(server int, mask uint64, processors int32, powerW float64, next int32) int32 {
	id, share := s.shares.add()
	// Field by field: a literal would be built on the stack, and copying it stalls.
	share.powerW, share.mask, share.server, share.processors = powerW, mask, int32(server), processors
	share.next, share.drawing = next, true
	s.free[server] -= processors
	s.allFree -= int(processors)
	if s.followsServers {
		s.follow(share, -processors)
	}
	return id
}

// follow carries a change in the free processors of a share's server to its other servers, the index and the timeouts.
func (s *Simulator) follow(share *share, change int32) {
	g, free := share.group(), s.free[share.server]
	if g.Mask&(g.Mask-1) != 0 {
		g.Fill(s.free, free)
		s.allFree += (g.Count() - 1) * int(change)
	}
	if s.byFree.isOn {
		s.byFree.move(g, free-change, free)
	}
	if s.power.Enabled && free == s.dc.processors[share.server] {
		s.power.release(g, s.nowS)
	}
}

// setDrawing adds the power of a job's shares to the room, or takes it out.
func (s *Simulator) setDrawing(first int32, drawing bool) {
	for share := range s.shares.of(first) {
		watts := share.powerW
		if !drawing {
			watts = -watts
		}
		share.drawing = drawing
		s.room.Add(int(share.server), watts, s.nowS)
	}
}

// launch takes a job out of the queue, and schedules its start and its end.
func (s *Simulator) launch(index int, p placed, durationS float64) {
	job, endS := &s.jobs[index], p.startS+durationS
	if p.startS > s.nowS {
		s.starts.Push(p.startS, p.first)
	}
	s.completions.Push(endS, int32(s.tally.jobs), p.first)
	s.queued--
	s.budget.committedW += p.powerW
	s.tally.add(p.startS-job.ReleaseS, durationS, float64(job.Processors), p.powerW)
	if s.periods.isOn() {
		s.describe(index)
		s.periods.addJob(job.ReleaseS, p.startS, durationS, float64(job.Processors)*s.chooser.RuntimeS())
	}
	if s.governor.share < s.governor.leastShare {
		s.governor.leastShare = s.governor.share
	}
	if s.Observer.Allocated != nil {
		s.reportAllocations(index, p, endS)
	}
}
