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

// takes returns how long some processors of a job run on a server, and what they draw.
func (dc *Datacenter) takes(job *workload.Job, server int, processors int32) (durationS, powerW float64) {
	demand := &dc.demands[job.Application+1]
	powerW = float64(demand.BusyW[server] * float64(processors))
	if demand.DurationS == nil {
		return job.RuntimeS / dc.fleet.Speed[server], powerW
	}
	return demand.DurationS[server], powerW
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
	d.Demand = &s.dc.demands[s.jobs[job].Application+1]
	return s.chooser.Choose(candidates)
}

// startOn starts a job on one server, and returns its share.
func (s *Simulator) startOn(index, server int) int32 {
	job := &s.jobs[index]
	durationS, powerW := s.dc.takes(job, server, job.Processors)
	id := s.occupy(share{powerW, int32(server), job.Processors, noShare})
	s.launch(index, id, durationS, powerW)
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
		shareS, shareW := s.dc.takes(job, server, taken)
		first = s.occupy(share{shareW, int32(server), taken, first})
		allowed[server] = offered - taken // no change where allowed is s.free itself
		left, durationS, powerW = left-taken, max(durationS, shareS), powerW+shareW
	}
	s.launch(index, first, durationS, powerW)
	return first
}

// occupy takes a share of a server, and returns its identifier.
func (s *Simulator) occupy(taken share) int32 {
	s.free[taken.server] -= taken.processors
	s.allFree -= int(taken.processors)
	id := s.shares.add(taken)
	s.room.Add(int(taken.server), taken.powerW, s.nowS)
	return id
}

// launch records that a job holds its shares from now on.
func (s *Simulator) launch(index int, first int32, durationS, powerW float64) {
	job, order := &s.jobs[index], s.tally.jobs
	endS := s.nowS + durationS
	s.queued--
	s.tally.start(s.nowS-job.ReleaseS, durationS, float64(job.Processors), powerW)
	s.running.Push(endS, uint32(order), first)
	if s.Observer.Allocated != nil {
		s.report(index, first, endS)
	}
}

func (s *Simulator) report(index int, first int32, endS float64) {
	for id := first; id != noShare; id = s.shares.at(id).next {
		share := s.shares.at(id)
		s.Observer.Allocated(Allocation{
			Job: index, Slot: s.dc.fleet.Slot[share.server], Processors: int(share.processors),
			StartS: s.nowS, EndS: endS, PowerW: share.powerW,
		})
	}
}
