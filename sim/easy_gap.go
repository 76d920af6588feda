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
	open     []int32 // in the order of the stock
	// vacancies has their free processors: first those that are awake, by type, and then the others.
	vacancies     []vacancy
	lastingSingle int32 // the widest job that may run past the reservation on one of them

	// Scratch space.
	offer   offer
	offered []int32
	allowed []int32 // by server
}

// vacancy is the free processors of the servers of one type that could start a job at one time.
type vacancy struct {
	serverType     int32
	readyS         float64
	roomiest, free int32
}

func (g *gap) reset(s *Simulator) { g.s, g.allowed = s, append(g.allowed[:0], s.free...) }

// measure starts afresh, after any change to the servers.
func (g *gap) measure(head int) {
	g.surveyed = math.MaxInt32
	g.leastStretch, g.leastPowerShare = g.s.leastEffects(head)
}

// survey takes stock of the servers that have at least so many free processors.
func (g *gap) survey(least int32) {
	if least >= g.surveyed {
		return
	}
	s := g.s
	g.surveyed, g.open, g.vacancies, g.lastingSingle = least, s.stock.appendAtLeast(g.open[:0], least), g.vacancies[:0], 0
	for serverType := range s.dc.types {
		g.vacancies = append(g.vacancies, vacancy{serverType: int32(serverType), readyS: s.nowS})
	}
	o := &g.vacancies[0]
	for _, open := range g.open {
		server, free, serverType := int(open), s.free[open], s.dc.typeOf[open]
		g.lastingSingle = max(g.lastingSingle, g.allowance(server, free))
		if readyS := s.power.readyS(server, s.nowS); readyS != o.readyS || serverType != o.serverType {
			o = g.vacancyOf(serverType, readyS)
		}
		o.roomiest, o.free = max(o.roomiest, free), o.free+free
	}
}

// lastingSpanning returns the widest job that may run past the reservation on several servers.
func (g *gap) lastingSpanning() int32 {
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
	at := slices.IndexFunc(g.vacancies, func(o vacancy) bool { return o.serverType == serverType && o.readyS == readyS })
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
	s := g.s
	isSure := !s.governor.byJob && !s.budget.isOn
	return isSure || (s.attempt(job) && g.fits(g.attempted(job)))
}

// request is what the scheduler knows of a job.
type request struct {
	width, application int32
	declaredS, stretch float64
}

func (s *Simulator) requestOf(index int, stretch float64) request {
	job := &s.jobs[index]
	return request{job.Processors, job.Application, declaredS(job), stretch}
}

// attempted describes the job of the last attempt, and whether its claim leaves the reserved watts alone.
func (g *gap) attempted(job int) (r request, mayLast bool) {
	s := g.s
	r = s.requestOf(job, s.governor.stretch)
	return r, !s.budget.isOn || s.budget.claimFor(r, s.governor.powerShare).powerW <= g.spareW
}

func (g *gap) estimateS(r request, serverType int32) float64 {
	return g.s.dc.estimateS(r.application, r.declaredS, serverType, r.stretch)
}

func (g *gap) endsInTime(readyS, estimateS float64) bool { return readyS+estimateS <= g.atS }

// endsInTimeAnywhere is a short cut that needs no survey. Under a cap, most of a room may be free.
func (g *gap) endsInTimeAnywhere(r request) bool {
	return !g.s.power.Enabled && g.endsInTime(g.s.nowS, g.s.dc.longestEstimateS(r))
}

func (g *gap) fits(r request, mayLast bool) bool {
	if g.s.dc.spans(r.width) {
		return (r.width <= g.lastingSpanning() && mayLast) || g.endsInTimeAnywhere(r) || g.longestInTimeS(r) >= 0
	}
	if g.survey(r.width); r.width <= g.lastingSingle && mayLast {
		return true
	}
	for i := range g.vacancies {
		if o := &g.vacancies[i]; o.roomiest >= r.width && g.endsInTime(o.readyS, g.estimateS(r, o.serverType)) {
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
	for slowest := range g.s.dc.types {
		paceS := g.estimateS(r, int32(slowest))
		if paceS <= longestS || !g.endsInTime(g.s.nowS, paceS) {
			continue
		}
		g.survey(1)
		free := int32(0)
		for i := range g.vacancies {
			if o := &g.vacancies[i]; o.free > 0 && g.keepsPace(r, paceS, o.serverType, o.readyS) {
				free += o.free
			}
		}
		if free >= r.width {
			longestS = paceS
		}
	}
	return longestS
}

// keepsPace reports whether a server can be part of a job that takes paceS and ends in time.
func (g *gap) keepsPace(r request, paceS float64, serverType int32, readyS float64) bool {
	return g.endsInTime(readyS, paceS) && g.estimateS(r, serverType) <= paceS
}

// offerTo returns the servers on which a job fits the gap, or nil for all. One that spans
// must rely either on the allowance everywhere, or on ending in time everywhere.
func (g *gap) offerTo(job int) *offer {
	s := g.s
	s.attempt(job)
	r, mayLast := g.attempted(job)
	spans, least, paceS := s.dc.spans(r.width), r.width, 0.0
	if spans {
		least, mayLast = 1, mayLast && r.width <= g.lastingSpanning()
	}
	if !mayLast && g.endsInTimeAnywhere(r) {
		return nil
	} else if !mayLast && spans {
		paceS = g.longestInTimeS(r)
	}
	if mayLast && (g.server == anyServer && r.width <= g.spare || g.server != anyServer && g.spare >= s.free[g.server]) {
		return nil
	}
	g.survey(least)
	servers := g.offered[:0]
	for _, server := range g.open {
		allowed, serverType, readyS := s.free[server], s.dc.typeOf[server], s.power.readyS(int(server), s.nowS)
		switch {
		case !spans && g.endsInTime(readyS, g.estimateS(r, serverType)):
		case mayLast:
			allowed = g.allowance(int(server), allowed)
		case !spans || !g.keepsPace(r, paceS, serverType, readyS):
			continue
		}
		if allowed >= least {
			g.allowed[server], servers = allowed, append(servers, server)
		}
	}
	g.offered, g.offer = servers, offer{servers: servers, allowed: g.allowed, isShelved: true}
	return &g.offer
}
