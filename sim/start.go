package sim

import "github.com/heatsweep/heatsweep/sim/workload"

// spans reports whether a job of this width needs several servers.
func (dc *Datacenter) spans(width int32) bool { return width > dc.widestServer }

// durationS returns how long a job runs on a type of server.
func (dc *Datacenter) durationS(job *workload.Job, serverType int32) float64 {
	if job.Application == workload.NoApplication {
		return job.RuntimeS / dc.types[serverType].Speed
	}
	return dc.typeDurationS[job.Application][serverType]
}

// tryStart starts a job wherever the heuristic likes, and returns its first
// share, or noShare if it does not fit.
func (s *Simulator) tryStart(job int) int32 {
	width := s.jobs[job].Processors
	if int(width) > s.allFree {
		return noShare
	}
	if s.dc.spans(width) {
		return s.startSpanning(job, s.free)
	}
	candidates := s.chooser.Candidates.SetAtLeast(s.free, width)
	if candidates == 0 {
		return noShare
	}
	return s.startOn(job, s.choose(job, width, candidates))
}

// choose picks among the chooser's candidates for width processors of a job.
func (s *Simulator) choose(job int, width int32, candidates int) int {
	d := &s.chooser.Decision
	d.Job, d.Width = job, float64(width)
	d.Demand, d.RuntimeS = &s.dc.demands[s.jobs[job].Application+1], s.jobs[job].RuntimeS
	return s.chooser.Choose(candidates)
}

// startOn starts a job on one server, and returns its share.
func (s *Simulator) startOn(index, server int) int32 {
	job := &s.jobs[index]
	id := s.occupy(job, server, job.Processors, noShare)
	s.launch(index, id, s.dc.durationS(job, s.dc.typeOf[server]), s.shares.at(id).powerW)
	return id
}

// startSpanning starts a job on several servers, taking from each no more than
// it is allowed, and returns its first share. The allowance must suffice.
func (s *Simulator) startSpanning(index int, allowed []int32) int32 {
	job := &s.jobs[index]
	first, durationS, powerW := int32(noShare), 0.0, 0.0
	for left := job.Processors; left > 0; {
		candidates := s.chooser.Candidates.SetAtLeast(allowed, 1)
		// Pricing every server for the same piece of the job keeps a nearly
		// full one from looking cheap only because it would do less.
		server := s.choose(index, min(left, s.dc.widestServer), candidates)
		offered := allowed[server]
		taken := min(left, offered)
		first = s.occupy(job, server, taken, first)
		allowed[server] = offered - taken // no change where allowed is s.free itself
		left -= taken
		durationS = max(durationS, s.dc.durationS(job, s.dc.typeOf[server]))
		powerW += s.shares.at(first).powerW
	}
	s.launch(index, first, durationS, powerW)
	return first
}

// occupy gives processors of a server to a job, and returns the new share.
func (s *Simulator) occupy(job *workload.Job, server int, processors, next int32) int32 {
	powerW := float64(s.dc.demands[job.Application+1].Draw.BusyW[server] * float64(processors))
	s.free[server] -= processors
	s.allFree -= int(processors)
	s.room.Add(server, powerW)
	return s.shares.add(share{powerW: powerW, server: int32(server), processors: processors, next: next})
}

// launch records that a job holds its shares from now on.
func (s *Simulator) launch(index int, first int32, durationS, powerW float64) {
	job := &s.jobs[index]
	endS := s.nowS + durationS
	s.running.Push(endS, s.started, first)
	s.started++
	s.queued--
	s.tally.start(s.nowS-job.ReleaseS, durationS, float64(job.Processors), powerW)
	if s.Observer.Allocated == nil {
		return
	}
	for id := first; id != noShare; id = s.shares.at(id).next {
		share := s.shares.at(id)
		s.Observer.Allocated(Allocation{
			Job: index, Slot: s.dc.fleet.Slot[share.server], Processors: int(share.processors),
			StartS: s.nowS, EndS: endS, PowerW: share.powerW,
		})
	}
}
