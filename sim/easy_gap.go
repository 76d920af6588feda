package sim

import (
	"math"
	"slices"
)

// gap is the room that a reservation leaves. A job fits it if it either leaves
// the reserved processors alone, or ends before they are needed.
type gap struct {
	s *Simulator
	reservation

	// The widest jobs that may run past the reservation, on one server and on several.
	lastingSingle, lastingSpanning int32
	// offers has the free processors: first those that are awake, by type, and then the others.
	offers []offer
	// leastStretch is a bound on what the frequency does to the waiting jobs.
	leastStretch float64

	allowed []int32 // scratch space, by server
}

// offer is the free processors of the servers of one type that could start a job at one time.
type offer struct {
	serverType     int32
	readyS         float64
	roomiest, free int32
}

func (g *gap) reset(s *Simulator) { g.s, g.allowed = s, append(g.allowed[:0], s.free...) }

// measure takes stock of the free processors.
func (g *gap) measure(head int) {
	s := g.s
	g.offers = g.offers[:0]
	for serverType := range s.dc.types {
		g.offers = append(g.offers, offer{serverType: int32(serverType), readyS: s.nowS})
	}
	single, spanning := int32(0), int32(0)
	for server, serverType := range s.dc.typeOf {
		free := s.free[server]
		allowance := g.allowance(server, free)
		single, spanning = max(single, allowance), spanning+allowance
		o := &g.offers[serverType]
		if s.power.Enabled && free > 0 {
			o = g.offerOf(serverType, s.power.readyS(server, s.nowS))
		}
		o.roomiest, o.free = max(o.roomiest, free), o.free+free
	}
	if g.server == anyServer {
		spanning = min(spanning, g.spare)
	}
	g.lastingSingle, g.lastingSpanning = single, spanning

	g.leastStretch = 1
	if !s.governor.byJob {
		s.attempt(head)
		g.leastStretch = s.governor.stretch
	}
}

func (g *gap) offerOf(serverType int32, readyS float64) *offer {
	at := slices.IndexFunc(g.offers, func(o offer) bool { return o.serverType == serverType && o.readyS == readyS })
	if at < 0 {
		at, g.offers = len(g.offers), append(g.offers, offer{serverType: serverType, readyS: readyS})
	}
	return &g.offers[at]
}

// MayPass and Passes implement queue.Test.
func (g *gap) MayPass(width, application int32, declaredS float64) bool {
	return g.fits(request{width, application, declaredS, g.leastStretch})
}

func (g *gap) Passes(job int) bool { return !g.s.governor.byJob || g.fits(g.attempt(job)) }

// request is what the scheduler knows of a job.
type request struct {
	width, application int32
	declaredS, stretch float64
}

func (g *gap) attempt(index int) request {
	g.s.attempt(index)
	job := &g.s.jobs[index]
	return request{job.Processors, job.Application, declaredS(job), g.s.governor.stretch}
}

func (g *gap) estimateS(r request, serverType int32) float64 {
	return g.s.dc.estimateS(r.application, r.declaredS, serverType, r.stretch)
}

func (g *gap) endsInTime(readyS, estimateS float64) bool { return readyS+estimateS <= g.atS }

func (g *gap) fits(r request) bool {
	if g.s.dc.spans(r.width) {
		return r.width <= g.lastingSpanning || g.longestInTimeS(r) >= 0
	}
	if r.width <= g.lastingSingle {
		return true
	}
	for i := range g.offers {
		if o := &g.offers[i]; o.roomiest >= r.width && g.endsInTime(o.readyS, g.estimateS(r, o.serverType)) {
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
		for i := range g.offers {
			if o := &g.offers[i]; o.free > 0 && g.keepsPace(r, paceS, o.serverType, o.readyS) {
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

// fill places a job that fits the gap.
func (g *gap) fill(job int) placed {
	s, r := g.s, g.attempt(job)
	if s.dc.spans(r.width) {
		g.allowSpanning(r)
		return s.placeSpanning(job, g.allowed)
	}
	for server, serverType := range s.dc.typeOf {
		g.allowed[server] = s.free[server]
		if !g.endsInTime(s.power.readyS(server, s.nowS), g.estimateS(r, serverType)) {
			g.allowed[server] = g.allowance(server, s.free[server])
		}
	}
	return s.placeOn(job, s.choose(job, r.width, s.chooser.Candidates.SetAtLeast(g.allowed, r.width)))
}

// allowSpanning sets what a spanning job may take of each server. It must rely
// either on the allowance everywhere, or on ending in time everywhere.
func (g *gap) allowSpanning(r request) {
	s := g.s
	if r.width <= g.lastingSpanning {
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
