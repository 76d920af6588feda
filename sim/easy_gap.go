package sim

import (
	"math"
	"slices"
)

// gap is the room that a reservation leaves. A job fits it if it either leaves
// the reserved processors and watts alone, or ends before they are needed.
type gap struct {
	s *Simulator
	reservation

	leastStretch, leastPowerShare float64 // see leastEffects

	// The next three cover the servers with at least so many free processors. A large room
	// has many with only a few, so they are surveyed no further than some waiting job needs.
	surveyed int32
	open     []int32 // in the order of their buckets in the [freeIndex], if that is on
	// vacancies has their free processors: first those that are awake, by type, and then the others.
	vacancies        []vacancy
	widestOutlasting int32 // the widest job that may run past the reservation on one of them

	// Scratch space.
	offer   offer
	offered []int32
	allowed []int32 // by server
}

// vacancy is the free processors of the servers of one type that could start a job at one time.
type vacancy struct {
	serverType     int32
	readyS         float64
	roomiest, free int32 // on one of them at most, and on all
}

func (g *gap) reset(s *Simulator) { g.s, g.allowed = s, append(g.allowed[:0], s.free...) }

// refresh forgets the survey, and must follow any change to the servers.
func (g *gap) refresh(head int) {
	g.surveyed = math.MaxInt32
	g.leastStretch, g.leastPowerShare = g.s.leastEffects(head)
}

// survey lists the servers that have at least so many free processors.
func (g *gap) survey(least int32) {
	if least >= g.surveyed {
		return
	}
	s := g.s
	g.surveyed, g.open, g.vacancies, g.widestOutlasting = least, g.open[:0], g.vacancies[:0], 0
	if s.byFree.isOn {
		g.open = s.byFree.appendAtLeast(g.open, least)
	} else {
		s.chooser.Candidates.SetAtLeast(s.free, least)
		for server := range s.chooser.Candidates.All {
			g.open = append(g.open, int32(server))
		}
	}
	for serverType := range s.dc.types {
		g.vacancies = append(g.vacancies, vacancy{serverType: int32(serverType), readyS: s.nowS})
	}
	v := &g.vacancies[0]
	for _, open := range g.open {
		server, free, serverType := int(open), s.free[open], s.dc.typeOf[open]
		g.widestOutlasting = max(g.widestOutlasting, g.allowance(server, free))
		if readyS := s.power.readyS(server, s.nowS); readyS != v.readyS || serverType != v.serverType {
			v = g.vacancyOf(serverType, readyS)
		}
		v.roomiest, v.free = max(v.roomiest, free), v.free+free
	}
}

// widestOutlastingSpan returns the widest job that may run past the reservation on several servers.
func (g *gap) widestOutlastingSpan() int32 {
	all := int32(g.s.allFree)
	if g.server == anyServer {
		return min(all, g.spare)
	}
	free := g.s.free[g.server]
	return all - free + g.allowance(g.server, free)
}

func (g *gap) vacancyOf(serverType int32, readyS float64) *vacancy {
	if readyS == g.s.nowS {
		return &g.vacancies[serverType]
	}
	at := slices.IndexFunc(g.vacancies, func(v vacancy) bool { return v.serverType == serverType && v.readyS == readyS })
	if at < 0 {
		at, g.vacancies = len(g.vacancies), append(g.vacancies, vacancy{serverType: serverType, readyS: readyS})
	}
	return &g.vacancies[at]
}

// MayPass and Passes implement queue.Test.
func (g *gap) MayPass(width, application int32, declaredS float64) bool {
	least, b := request{width, application, declaredS, g.leastStretch}, &g.s.budget
	if !b.isOn {
		return g.fits(least, true)
	}
	c := b.claimFor(least, g.leastPowerShare)
	return b.allows(c) && g.fits(least, c.powerW <= g.spareW)
}

func (g *gap) Passes(job int) bool {
	if !g.s.governor.byJob && !g.s.budget.isOn { // MayPass was then exact
		return true
	}
	p, allowed := g.s.paceOf(job)
	return allowed && g.fits(g.requestAt(job, p))
}

// requestAt describes a job at a frequency, and says whether its claim leaves the reserved watts alone.
func (g *gap) requestAt(job int, p pace) (r request, mayOutlast bool) {
	r, b := g.s.requestOf(job, p.stretch), &g.s.budget
	return r, !b.isOn || b.claimFor(r, p.powerShare).powerW <= g.spareW
}

func (g *gap) estimateS(r request, serverType int32) float64 {
	return g.s.dc.estimateS(r.application, r.declaredS, serverType, r.stretch)
}

func (g *gap) endsInTime(readyS, estimateS float64) bool { return readyS+estimateS <= g.atS }

// endsInTimeAnywhere is a short cut that needs no survey. Under a cap, most of a room may be free.
func (g *gap) endsInTimeAnywhere(r request) bool {
	return !g.s.power.Enabled && g.endsInTime(g.s.nowS, g.s.dc.longestEstimateS(r))
}

// fits reports whether a job has room now. Unless it mayOutlast the reservation, it must end by then.
func (g *gap) fits(r request, mayOutlast bool) bool {
	if g.s.dc.spans(r.width) {
		return (r.width <= g.widestOutlastingSpan() && mayOutlast) || g.endsInTimeAnywhere(r) || g.longestInTimeS(r) >= 0
	}
	g.survey(r.width)
	if r.width <= g.widestOutlasting && mayOutlast {
		return true
	}
	for i := range g.vacancies {
		if v := &g.vacancies[i]; v.roomiest >= r.width && g.endsInTime(v.readyS, g.estimateS(r, v.serverType)) {
			return true
		}
	}
	return false
}

// longestInTimeS returns the greatest estimate with which a spanning job finds
// enough processors to end in time, or a negative number if there is none.
//
// Such a job starts when the last of its servers is awake, and runs at the pace
// of the slowest. So the slower the types that it accepts, the sooner they must be ready.
func (g *gap) longestInTimeS(r request) float64 {
	longestS := math.Inf(-1)
	for slowestType := range g.s.dc.types {
		slowestS := g.estimateS(r, int32(slowestType))
		if slowestS <= longestS || !g.endsInTime(g.s.nowS, slowestS) {
			continue
		}
		g.survey(1)
		free := int32(0)
		for i := range g.vacancies {
			if v := &g.vacancies[i]; v.free > 0 && g.canJoin(r, slowestS, v.serverType, v.readyS) {
				free += v.free
			}
		}
		if free >= r.width {
			longestS = slowestS
		}
	}
	return longestS
}

// canJoin reports whether a server can be part of a job that takes slowestS on its slowest server, and ends in time.
func (g *gap) canJoin(r request, slowestS float64, serverType int32, readyS float64) bool {
	return g.endsInTime(readyS, slowestS) && g.estimateS(r, serverType) <= slowestS
}

// offerTo returns the servers on which a job fits the gap, or nil for all. One that spans
// must rely either on the allowance everywhere, or on ending in time everywhere.
func (g *gap) offerTo(job int) *offer {
	s := g.s
	p, _ := s.paceOf(job)
	r, mayOutlast := g.requestAt(job, p)
	spans, least, slowestS := s.dc.spans(r.width), r.width, 0.0
	if spans {
		least, mayOutlast = 1, mayOutlast && r.width <= g.widestOutlastingSpan()
	}
	if !mayOutlast && g.endsInTimeAnywhere(r) {
		return nil
	}
	if !mayOutlast && spans {
		slowestS = g.longestInTimeS(r)
	}
	mostTaken := r.width // of what the reservation covers
	if g.server != anyServer {
		mostTaken = s.free[g.server]
	}
	if mayOutlast && mostTaken <= g.spare {
		return nil
	}
	g.survey(least)
	servers := g.offered[:0]
	for _, server := range g.open {
		allowed, serverType, readyS := s.free[server], s.dc.typeOf[server], s.power.readyS(int(server), s.nowS)
		switch {
		case !spans && g.endsInTime(readyS, g.estimateS(r, serverType)):
		case mayOutlast:
			allowed = g.allowance(int(server), allowed)
		case !spans || !g.canJoin(r, slowestS, serverType, readyS):
			continue
		}
		if allowed >= least {
			g.allowed[server], servers = allowed, append(servers, server)
		}
	}
	g.offered, g.offer = servers, offer{servers: servers, allowed: g.allowed, isSorted: true}
	return &g.offer
}
