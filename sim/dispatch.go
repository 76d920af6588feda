package sim

// placed is a job that has been given its servers.
type placed struct {
	first  int32 // of its shares
	startS float64
}

// attempt begins an attempt to place a job, which all that follows here needs.
func (s *Simulator) attempt(job int) {
	if s.governor.varies {
		s.govern(job)
	}
	s.describe(job)
}

// tryPlace gives a job whichever servers the heuristic likes, if it fits.
func (s *Simulator) tryPlace(job int) (_ placed, fits bool) {
	width := s.jobs[job].Processors
	if int(width) > s.allFree {
		return placed{}, false
	}
	if s.dc.spans(width) {
		s.attempt(job)
		return s.placeSpanning(job, s.free), true
	}
	candidates := s.chooser.Candidates.SetAtLeast(s.free, width)
	if candidates == 0 {
		return placed{}, false
	}
	s.attempt(job)
	return s.placeOn(job, s.choose(width, candidates)), true
}

// choose picks among the chooser's candidates for width processors of the job.
func (s *Simulator) choose(width int32, candidates int) int {
	s.chooser.Width, s.chooser.Stretch = float64(width)*s.governor.powerShare, s.governor.stretch
	if s.power.Enabled {
		candidates = s.power.narrow(s.chooser.Candidates, candidates)
	}
	return s.chooser.Choose(candidates)
}

// needs returns how long some processors of the job run on a server, and what they draw.
func (s *Simulator) needs(job, server int, processors int32) (durationS, powerW float64) {
	demand := s.chooser.Demand
	if demand.DurationS == nil {
		durationS = s.jobs[job].RuntimeS / s.dc.fleet.Speed[server]
	} else {
		durationS = demand.DurationS[server]
	}
	powerW = float64(demand.BusyW[server] * float64(float64(processors)*s.governor.powerShare))
	return float64(durationS * s.governor.stretch), powerW
}

// placeOn gives a job one server.
func (s *Simulator) placeOn(job, server int) placed {
	width := s.jobs[job].Processors
	durationS, powerW := s.needs(job, server, width)
	startS := s.hold(server, width)
	drawing := startS == s.nowS
	if drawing {
		s.room.Add(server, powerW, s.nowS)
	}
	p := placed{s.shares.add(share{powerW, int32(server), width, noShare, drawing}), startS}
	s.launch(job, p, durationS, powerW)
	return p
}

// placeSpanning gives a job several servers, taking from each no more than it
// is allowed. The allowance must suffice.
func (s *Simulator) placeSpanning(job int, allowed []int32) placed {
	p, durationS, powerW := placed{noShare, s.nowS}, 0.0, 0.0
	for left := s.jobs[job].Processors; left > 0; {
		candidates := s.chooser.Candidates.SetAtLeast(allowed, 1)
		// Pricing every server for the same piece of the job keeps a nearly
		// full one from looking cheap only because it would do less.
		server := s.choose(min(left, s.dc.widestServer), candidates)
		offered := allowed[server]
		taken := min(left, offered)
		shareS, shareW := s.needs(job, server, taken)
		p.startS = max(p.startS, s.hold(server, taken))
		p.first = s.shares.add(share{shareW, int32(server), taken, p.first, true})
		s.room.Add(server, shareW, s.nowS) // the next pick reckons with this one's heat
		allowed[server] = offered - taken  // no change where allowed is s.free itself
		left, durationS, powerW = left-taken, max(durationS, shareS), powerW+shareW
	}
	if p.startS > s.nowS {
		s.setDrawing(p.first, false)
	}
	s.launch(job, p, durationS, powerW)
	return p
}

// hold takes processors of a server, and returns when it is awake.
func (s *Simulator) hold(server int, processors int32) (readyS float64) {
	s.free[server] -= processors
	s.allFree -= int(processors)
	if s.power.Enabled {
		return s.power.claim(server, s.nowS)
	}
	return s.nowS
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
func (s *Simulator) launch(index int, p placed, durationS, powerW float64) {
	job, endS := &s.jobs[index], p.startS+durationS
	if p.startS > s.nowS {
		s.starts.Push(p.startS, p.first)
	}
	s.completions.Push(endS, int32(s.tally.jobs), p.first)
	s.queued--
	s.tally.add(p.startS-job.ReleaseS, durationS, float64(job.Processors), powerW)
	if s.governor.share < s.governor.leastShare {
		s.governor.leastShare = s.governor.share
	}
	if s.Observer.Allocated != nil {
		s.reportAllocations(index, p, endS)
	}
}
