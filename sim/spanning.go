package sim

import "github.com/heatsweep/heatsweep/sim/internal/kernel"

// spanning gives a job several servers, one pick after another.
//
// With no heat model, a pick changes nothing but its own server and the room's watts. Whole
// servers of one type are then only noted, and given together when a choice is needed or the job has enough.
type spanning struct {
	s *Simulator
	placed
	job       int
	left      int32   // the processors that it still needs
	allowed   []int32 // by server, how many it may take
	durationS float64

	offering kernel.Set // the servers that the chooser may still pick
	noted    kernel.Set
	blocks   []int // those in which some are noted
	last     int   // the server that was noted last
}

func (j *spanning) reset(s *Simulator) {
	blocks := kernel.Blocks(len(s.dc.typeOf))
	j.s, j.last = s, 0
	j.offering, j.noted = kernel.Unshared(j.offering, blocks), kernel.Unshared(j.noted, blocks)
}

// place picks from an offer, or from all servers. They must suffice.
func (j *spanning) place(job int, o *offer) placed {
	s := j.s
	j.placed, j.job, j.left, j.allowed, j.durationS = placed{noShare, s.nowS, 0}, job, s.jobs[job].Processors, s.free, 0
	if o != nil {
		j.allowed = o.allowed
	}
	switch {
	case !s.byFree.picks && o == nil:
		j.choose(j.offering.SetAtLeast(s.free, 1))
	case !s.byFree.picks:
		j.choose(o.into(j.offering))
	case o == nil:
		j.takeFullest()
	default:
		for j.left > 0 {
			j.take(s.takeFullest(o))
		}
	}
	j.giveNoted()
	if j.startS > s.nowS {
		s.setDrawing(j.first, false)
	}
	s.launch(job, j.placed, j.durationS)
	return j.placed
}

// choose lets the heuristic pick from the offering, which has so many servers.
func (j *spanning) choose(candidates int) {
	s := j.s
	s.chooser.Spans = true
	for j.left > 0 {
		j.giveNoted()
		copy(s.chooser.Candidates, j.offering)
		// Pricing every server for the same piece of the job keeps a nearly
		// full one from looking cheap only because it would do less.
		server := s.choose(j.job, min(j.left, s.dc.widestServer), candidates)
		for {
			j.offering.Remove(server)
			candidates--
			if j.take(server); j.left == 0 || !s.chooser.CanChooseAgain() {
				break
			}
			server = s.chooser.ChooseAgain(server)
		}
	}
	s.chooser.Spans = false
}

// takeFullest picks as consolidate does, among all servers.
func (j *spanning) takeFullest() {
	s := j.s
	for b := range s.byFree.from(1) {
		if s.scheduler.FirstOfTies {
			for g := range b.groups {
				if j.takeInOrder(g); j.left == 0 {
					return
				}
			}
			continue
		}
		for b.count > 0 {
			server := b.nth(s.chooser.Draw(b.count))
			b.remove(kernel.GroupOf(server))
			if j.take(server); j.left == 0 {
				return
			}
		}
	}
}

// takeInOrder takes servers that all have as much free, from the lowest, until the job has enough.
func (j *spanning) takeInOrder(g kernel.Group) {
	dc, first := j.s.dc, g.First()
	if each := dc.processors[first]; j.isWhole(first) && g.In(dc.fleet.OfType[dc.typeOf[first]]) == g {
		whole := g.Lowest(int(j.left / each))
		j.left, g.Mask = j.left-each*int32(whole.Count()), g.Mask&^whole.Mask
		j.note(whole, whole.Last())
	}
	for ; g.Mask != 0 && j.left > 0; g.Mask &= g.Mask - 1 {
		j.take(g.First())
	}
}

// isWhole reports whether the job would take all processors of a server, and may hold it in a group.
func (j *spanning) isWhole(server int) bool {
	return j.s.groupsServers && min(j.left, j.allowed[server]) == j.s.dc.processors[server]
}

// take takes all that a server offers, or all that the job still needs.
func (j *spanning) take(server int) {
	taken := min(j.left, j.allowed[server])
	if j.isWhole(server) {
		j.note(kernel.GroupOf(server), server)
	} else {
		j.giveNoted()
		j.give(server, kernel.GroupOf(server), taken)
	}
	j.left -= taken
}

// note puts off giving some whole servers of one type, of which one was picked last.
func (j *spanning) note(g kernel.Group, last int) {
	if typeOf := j.s.dc.typeOf; typeOf[last] != typeOf[j.last] {
		j.giveNoted()
	}
	if j.noted[g.Block] == 0 {
		j.blocks = append(j.blocks, g.Block)
	}
	j.noted.AddGroup(g)
	j.last = last
}

// giveNoted gives the last one's block last, so that the job's first share names its last pick.
func (j *spanning) giveNoted() {
	if len(j.blocks) > 0 {
		j.giveBlocks()
	}
}

func (j *spanning) giveBlocks() {
	processors, lastBlock := j.s.dc.processors[j.last], kernel.GroupOf(j.last).Block
	for _, block := range j.blocks {
		if g := (kernel.Group{Block: block, Mask: j.noted[block]}); block != lastBlock {
			j.give(g.First(), g, processors)
			j.noted[block] = 0
		}
	}
	j.give(j.last, kernel.Group{Block: lastBlock, Mask: j.noted[lastBlock]}, processors)
	j.noted[lastBlock], j.blocks = 0, j.blocks[:0]
}

// give makes a share of so many processors on each of a group, which has the named server.
func (j *spanning) give(server int, g kernel.Group, processors int32) {
	s := j.s
	durationS, eachW := s.governor.scale(s.dc.needs(&s.jobs[j.job], server, processors))
	powerW := float64(eachW * float64(g.Count()))
	j.first = s.hold(server, g.Mask, processors, powerW, j.first)
	if s.power.Enabled {
		j.startS = max(j.startS, s.power.wake(g, s.nowS))
	}
	s.room.Add(server, powerW, s.nowS) // the next pick reckons with this one's heat
	j.powerW += powerW
	if durationS > j.durationS {
		j.durationS = durationS
	}
}
