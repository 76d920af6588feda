package sim

// arriveSJF starts a job if it fits, whoever is waiting, and otherwise queues
// it by its duration on the first type of server.
func (s *Simulator) arriveSJF(index int) {
	if s.tryStart(index) == noShare {
		job := &s.jobs[index]
		s.shortest.Push(job.Processors, s.dc.durationS(job, 0), int32(index))
	}
}

// completeSJF offers the servers of a completed job to the queue, shortest job
// first. A job that must span servers is offered all free processors.
func (s *Simulator) completeSJF(freed int32) {
	for {
		roomiest := int32(0)
		for id := freed; id != noShare; id = s.shares.at(id).next {
			roomiest = max(roomiest, s.free[s.shares.at(id).server])
		}
		job, ok := s.shortest.Pop(roomiest, s.dc.widestServer, int32(s.allFree))
		if !ok {
			return
		}
		if width := s.jobs[job].Processors; s.dc.spans(width) {
			s.startSpanning(job, s.free)
		} else {
			s.startOn(job, s.chooseAmongFreed(job, width, freed))
		}
	}
}

func (s *Simulator) chooseAmongFreed(job int, width, freed int32) int {
	if only := s.shares.at(freed); only.next == noShare {
		return int(only.server)
	}
	candidates := s.chooser.Candidates
	clear(candidates)
	for id := freed; id != noShare; id = s.shares.at(id).next {
		if server := s.shares.at(id).server; s.free[server] >= width {
			candidates.Add(int(server))
		}
	}
	return s.choose(job, width, candidates.Count())
}
