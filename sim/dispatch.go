package sim

import "github.com/heatsweep/heatsweep/sim/workload"

// placed is a job that has been given its servers.
type placed struct {
	first          int32 // of its shares
	startS, powerW float64
}

// offer is the servers that a discipline offers to a job, which has room on them.
type offer struct {
	allowed    []int32 // to a job that spans servers: how many processors it may take of each
	candidates int     // to another job: how many servers the chooser's Candidates has,
	server     int     // or, if that is 0, the only one
}

// admit is the one gate through which a job gets servers. It sets the job's frequency, asks the cap,
// and lets the heuristic choose from an offer or, if that is nil, from all servers that have room.
func (s *Simulator) admit(job int, o *offer) (_ placed, admitted bool) {
	width := s.jobs[job].Processors
	if int(width) > s.allFree {
		return placed{}, false
	}
	spans, candidates := s.dc.spans(width), 0
	if o != nil {
		candidates = o.candidates
	} else if !spans {
		if candidates = s.chooser.Candidates.SetAtLeast(s.free, width); candidates == 0 {
			return placed{}, false
		}
	}
	switch allowed := s.attempt(job); {
	case !allowed:
		return placed{}, false
	case candidates > 0:
		return s.placeOn(job, s.choose(job, width, candidates)), true
	case !spans:
		return s.placeOn(job, o.server), true
	case o != nil:
		return s.placeSpanning(job, o.allowed), true
	}
	return s.placeSpanning(job, s.free), true
}

// attempt sets the frequency that a job would have now, and reports whether the cap allows it.
func (s *Simulator) attempt(job int) bool { return !s.governor.varies || s.govern(job) }

// choose picks among the chooser's candidates for width processors of a job.
func (s *Simulator) choose(job int, width int32, candidates int) int {
	s.describe(job)
	s.chooser.Width, s.chooser.Stretch = float64(width)*s.governor.powerShare, s.governor.stretch
	if s.power.Enabled {
		candidates = s.power.narrow(s.chooser.Candidates, candidates)
	}
	return s.chooser.Choose(candidates)
}

// needs returns how long some processors of a job run on a server, and what they draw, at full frequency.
func (dc *Datacenter) needs(job *workload.Job, server int, processors int32) (durationS, powerW float64) {
	demand := &dc.demands[job.Application+1]
	powerW = float64(demand.BusyW[server] * float64(processors))
	if demand.DurationS == nil {
		return job.RuntimeS / dc.fleet.Speed[server], powerW
	}
	return demand.DurationS[server], powerW
}

// runtimeS returns a job's duration at speed 1.
func (dc *Datacenter) runtimeS(job *workload.Job) float64 {
	if job.Application == workload.NoApplication {
		return job.RuntimeS
	}
	return dc.demands[job.Application+1].RuntimeS
}

// placeOn gives a job one server.
func (s *Simulator) placeOn(index, server int) placed {
	job := &s.jobs[index]
	durationS, powerW := s.governor.scale(s.dc.needs(job, server, job.Processors))
	p := placed{s.hold(server, job.Processors, powerW, noShare), s.power.claim(server, s.nowS), powerW}
	if p.startS == s.nowS {
		s.room.Add(server, powerW, s.nowS)
	} else {
		s.shares.at(p.first).drawing = false
	}
	s.launch(index, p, durationS)
	return p
}

// placeSpanning gives a job several servers, taking from each no more than it
// is allowed. The allowance must suffice.
func (s *Simulator) placeSpanning(job int, allowed []int32) placed {
	p, durationS := placed{noShare, s.nowS, 0}, 0.0
	s.chooser.Spans = true
	candidates, server := s.offering.SetAtLeast(allowed, 1), 0
	for left := s.jobs[job].Processors; left > 0; candidates-- {
		chosen := false
		if p.first != noShare {
			server, chosen = s.chooser.ChooseAgain(server)
		}
		if !chosen {
			// Pricing every server for the same piece of the job keeps a nearly
			// full one from looking cheap only because it would do less.
			copy(s.chooser.Candidates, s.offering)
			server = s.choose(job, min(left, s.dc.widestServer), candidates)
		}
		s.offering.Remove(server) // the job takes all that it offers, or needs no more
		offered := allowed[server]
		taken := min(left, offered)
		shareS, shareW := s.governor.scale(s.dc.needs(&s.jobs[job], server, taken))
		p.first = s.hold(server, taken, shareW, p.first)
		if s.power.Enabled {
			p.startS = max(p.startS, s.power.wake(server, s.nowS))
		}
		s.room.Add(server, shareW, s.nowS) // the next pick reckons with this one's heat
		allowed[server] = offered - taken  // no change where allowed is s.free itself
		left, p.powerW = left-taken, p.powerW+shareW
		if shareS > durationS {
			durationS = shareS
		}
	}
	s.chooser.Spans = false
	if p.startS > s.nowS {
		s.setDrawing(p.first, false)
	}
	s.launch(job, p, durationS)
	return p
}

// hold takes processors of a server, and returns the new first share of their job.
func (s *Simulator) hold(server int, processors int32, powerW float64, next int32) int32 {
	s.free[server] -= processors
	s.allFree -= int(processors)
	id, share := s.shares.add()
	// Field by field: a literal would be built on the stack, and copying it stalls.
	share.powerW, share.server, share.processors, share.next, share.drawing = powerW, int32(server), processors, next, true
	return id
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
		s.periods.addJob(job.ReleaseS, p.startS, durationS, float64(job.Processors)*s.dc.runtimeS(job))
	}
	if s.governor.share < s.governor.leastShare {
		s.governor.leastShare = s.governor.share
	}
	if s.Observer.Allocated != nil {
		s.reportAllocations(index, p, endS)
	}
}
