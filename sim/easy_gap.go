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

	// The widest jobs that may run past the reservation, on one server and on several.
	lastingSingle, lastingSpanning int32
	// vacancies has the free processors: first those that are awake, by type, and then the others.
	vacancies []vacancy
	// leastStretch is a bound on what the frequency does to the waiting jobs.
	leastStretch float64

	allowed []int32 // scratch space, by server
}

// vacancy is the free processors of the servers of one type that could start a job at one time.
type vacancy struct {
	serverType     int32
	readyS         float64
	roomiest, free int32
}

func (g *gap) reset(s *Simulator) { g.s, g.allowed = s, append(g.allowed[:0], s.free...) }

// measure takes stock of the free processors.
func (g *gap) measure(head int) {
	s := g.s
	g.vacancies = g.vacancies[:0]
	for serverType := range s.dc.types {
		g.vacancies = append(g.vacancies, vacancy{serverType: int32(serverType), readyS: s.nowS})
	}
	single, spanning := int32(0), int32(0)
	for server, serverType := range s.dc.typeOf {
		free := s.free[server]
		allowance := g.allowance(server, free)
		single, spanning = max(single, allowance), spanning+allowance
		o := &g.vacancies[serverType]
		if s.power.Enabled && free > 0 {
			o = g.vacancyOf(serverType, s.power.readyS(server, s.nowS))
		}
		o.roomiest, o.free = max(o.roomiest, free), o.free+free
	}
	if g.server == anyServer {
		spanning = min(spanning, g.spare)
	}
	g.lastingSingle, g.lastingSpanning = single, spanning

	g.leastStretch = 1
	if !s.governor.byJob {
		g.leastStretch = s.ownPace(head).stretch
	}
}

func (g *gap) vacancyOf(serverType int32, readyS float64) *vacancy {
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
	c := b.claimFor(least, g.s.governor.leastPowerShare)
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

func (g *gap) fits(r request, mayLast bool) bool {
	if g.s.dc.spans(r.width) {
		return (r.width <= g.lastingSpanning && mayLast) || g.longestInTimeS(r) >= 0
	}
	if r.width <= g.lastingSingle && mayLast {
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

// offerTo returns the servers on which a job fits the gap.
func (g *gap) offerTo(job int) offer {
	s := g.s
	s.attempt(job)
	r, mayLast := g.attempted(job)
	if s.dc.spans(r.width) {
		g.allowSpanning(r, mayLast)
		return offer{allowed: g.allowed}
	}
	for server, serverType := range s.dc.typeOf {
		switch {
		case g.endsInTime(s.power.readyS(server, s.nowS), g.estimateS(r, serverType)):
			g.allowed[server] = s.free[server]
		case mayLast:
			g.allowed[server] = g.allowance(server, s.free[server])
		default:
			g.allowed[server] = 0
		}
	}
	return offer{candidates: s.chooser.Candidates.SetAtLeast(g.allowed, r.width)}
}

// allowSpanning sets what a spanning job may take of each server. It must rely
// either on the allowance everywhere, or on ending in time everywhere.
func (g *gap) allowSpanning(r request, mayLast bool) {
	s := g.s
	if r.width <= g.lastingSpanning && mayLast {
		for server := range s.dc.typeOf {
			g.allowed[server] = g.allowance(server, s.free[server])
		}
		return
	}
	paceS := g.longestInTimeS(r)
	for server, serverType := range s.dc.typeOf {
		g.allowed[server] = 0
		if g.keepsPace(r, paceS, serverType, s.power.readyS(server, s.nowS)) {
			g.allowed[server] = s.free[server]
		}
	}
}
