package sim

import (
	"github.com/heatsweep/heatsweep/sim/internal/heat"
	"github.com/heatsweep/heatsweep/sim/internal/kernel"
	"github.com/heatsweep/heatsweep/sim/internal/queue"
)

// PowerState is what a server is doing, apart from its jobs. It goes round the four in their order.
type PowerState uint8

// The states of a server.
const (
	Awake PowerState = iota
	ShuttingDown
	Asleep
	Booting
)

// String returns the state's name in tables.
func (s PowerState) String() string {
	return [...]string{"awake", "shutting_down", "asleep", "booting"}[s%4]
}

// powerStates puts idle servers to sleep, and wakes those that are given a job.
type powerStates struct {
	Sleep
	dc      *Datacenter
	room    *heat.Room
	wasDown func(Downtime)
	periods *periodMeter

	in      [Booting + 1]kernel.Set // the servers in each state; like the rest, empty if nothing sleeps
	servers []readiness
	sinceS  []float64 // by server, when it entered its state; kept only for wasDown
	// on has the servers that hold a job, or are idle and have not begun to shut down.
	on          kernel.Set
	timeouts    queue.Timeouts // of the idle servers that are awake
	transitions queue.Batches  // the ends of shutdowns and boots

	count  [Booting + 1]int // of the servers in each state
	powerW float64          // of the servers themselves
	boots  int
	// The integrals of powerW and of the servers asleep reach up to the last change.
	changedS, energyJ, asleepS float64
}

// readiness says how soon a server could work.
type readiness struct {
	untilS float64 // when its last shutdown or boot ends
	bootS  float64 // of a boot that has yet to begin before it can work
}

// readyS returns when the server would be awake if it were given a job now.
func (s readiness) readyS(nowS float64) float64 { return max(s.untilS, nowS) + s.bootS }

// wakeS returns how long that would take.
func (s readiness) wakeS(nowS float64) float64 {
	if s.untilS > nowS {
		return s.untilS - nowS + s.bootS
	}
	return s.bootS
}

// reset starts over at time 0, with every server awake and idle.
func (p *powerStates) reset(dc *Datacenter, room *heat.Room, sleep Sleep, wasDown func(Downtime), periods *periodMeter) {
	p.Sleep, p.dc, p.room, p.wasDown, p.periods = sleep, dc, room, wasDown, periods
	p.count, p.powerW = [...]int{Awake: len(dc.typeOf), Booting: 0}, dc.idle.HeatW()
	p.boots, p.changedS, p.energyJ, p.asleepS = 0, 0, 0, 0
	servers := 0
	if sleep.Enabled {
		servers = len(dc.typeOf)
	}
	p.servers, p.sinceS = kernel.Unshared(p.servers, servers), kernel.Unshared(p.sinceS, servers)
	clear(p.servers)
	for _, set := range [...]*kernel.Set{&p.on, &p.in[Awake], &p.in[ShuttingDown], &p.in[Asleep], &p.in[Booting]} {
		*set = kernel.Unshared(*set, kernel.Blocks(servers))
		clear(*set)
	}
	p.transitions.Reset(servers)
	p.timeouts.Reset(servers)
	for server := range servers {
		p.on.Add(server)
		p.in[Awake].Add(server)
		p.release(kernel.GroupOf(server), 0)
	}
}

// readyS returns when a server would be awake if it were given a job now.
func (p *powerStates) readyS(server int, nowS float64) float64 {
	if !p.Enabled {
		return nowS
	}
	return p.servers[server].readyS(nowS)
}

// narrow leaves, of count candidates, those that need not be woken if there are any, and returns their number.
func (p *powerStates) narrow(candidates kernel.Set, count int) int {
	if p.WakeAny || !candidates.Meets(p.on) {
		return count
	}
	return candidates.Intersect(p.on)
}

// wake notes that servers of one type are given a job, and returns when all will be awake.
func (p *powerStates) wake(g kernel.Group, nowS float64) (readyS float64) {
	p.timeouts.Cancel(g.In(p.in[Awake]))
	down := g.Outside(p.in[Awake])
	if down.Mask == 0 {
		return nowS
	}
	if p.periods.isOn() {
		p.periods.addBoots(down.Outside(p.on).Count(), nowS)
	}
	p.on.AddGroup(down)
	p.change(down.In(p.in[Asleep]), Asleep, Booting, nowS)
	for server := range down.All {
		if serverS := p.servers[server].readyS(nowS); serverS > readyS {
			readyS = serverS
		}
	}
	return readyS
}

// release notes that servers of one type hold no job any more.
func (p *powerStates) release(g kernel.Group, nowS float64) { p.timeouts.Set(g, nowS+p.AfterS) }

// timeOut shuts down the servers that have been idle for longest, and returns them.
func (p *powerStates) timeOut(nowS float64) kernel.Group {
	g := p.timeouts.Pop()
	p.on.RemoveGroup(g)
	p.change(g, Awake, ShuttingDown, nowS)
	return g
}

// moveOn takes servers of one type past their shutdown or boot.
func (p *powerStates) moveOn(g kernel.Group, nowS float64) {
	booted, shutDown := g.In(p.in[Booting]), g.Outside(p.in[Booting])
	p.change(booted, Booting, Awake, nowS)
	p.change(shutDown.In(p.on), ShuttingDown, Booting, nowS)
	p.change(shutDown.Outside(p.on), ShuttingDown, Asleep, nowS)
}

// change takes servers of one type, if there are any, from one state to another.
func (p *powerStates) change(g kernel.Group, from, to PowerState, nowS float64) {
	if g.Mask == 0 {
		return
	}
	if nowS > p.changedS {
		p.integrate(nowS)
	}
	if p.wasDown != nil {
		for server := range g.All {
			p.endDowntime(server, from, nowS)
		}
	}
	count, serverType := g.Count(), &p.dc.types[p.dc.typeOf[g.First()]]
	p.in[from].RemoveGroup(g)
	p.in[to].AddGroup(g)
	p.count[from] -= count
	p.count[to] += count
	if changeW := float64(float64(count) * (serverType.PowerW(to) - serverType.PowerW(from))); changeW != 0 {
		p.powerW += changeW
		p.room.Add(g.First(), changeW, nowS)
	}
	switch to {
	case ShuttingDown:
		p.await(g, readiness{nowS + serverType.ShutdownS, serverType.BootS}, nowS)
	case Booting:
		p.boots += count
		p.await(g, readiness{nowS + serverType.BootS, 0}, nowS)
	}
}

// await schedules the end of a shutdown or boot.
func (p *powerStates) await(g kernel.Group, r readiness, nowS float64) {
	for server := range g.All {
		p.servers[server] = r
	}
	if r.untilS > nowS {
		p.transitions.Push(r.untilS, g)
	} else {
		p.moveOn(g, nowS) // it takes no time
	}
}

// stateOf returns a server's state, in a room where servers may sleep.
func (p *powerStates) stateOf(server int) (state PowerState) {
	for !p.in[state].Has(server) {
		state++
	}
	return state
}

// endDowntime tells the observer of the state that a server leaves, if that is not awake and has lasted.
func (p *powerStates) endDowntime(server int, state PowerState, nowS float64) {
	if state != Awake && nowS > p.sinceS[server] {
		p.wasDown(Downtime{Slot: p.dc.fleet.Slot[server], State: state, StartS: p.sinceS[server], EndS: nowS})
	}
	p.sinceS[server] = nowS
}

// usedJ returns what the servers themselves have drawn.
func (p *powerStates) usedJ(nowS float64) float64 {
	return p.energyJ + float64(p.powerW*(nowS-p.changedS))
}

func (p *powerStates) integrate(nowS float64) {
	if p.periods.isOn() && nowS > p.changedS {
		p.periods.addSleep(p.count[Asleep], interval{p.changedS, nowS})
	}
	p.asleepS += float64(float64(p.count[Asleep]) * (nowS - p.changedS))
	p.energyJ, p.changedS = p.usedJ(nowS), nowS
}

// restRoom drops the rounding from a room in which no job runs, if all its servers are awake or all asleep.
func (p *powerStates) restRoom() {
	var state *heat.Idle
	switch len(p.dc.typeOf) {
	case p.count[Awake]:
		state = p.dc.idle
	case p.count[Asleep]:
		state = p.dc.asleep()
	default:
		return
	}
	p.room.Rest(state)
	p.powerW = state.HeatW()
}

// report ends the run, and fills in what a result says of sleep.
func (p *powerStates) report(meteredS float64, result *Result) {
	p.integrate(meteredS)
	for server := 0; p.wasDown != nil && server < len(p.servers); server++ {
		p.endDowntime(server, p.stateOf(server), meteredS)
	}
	result.Boots, result.AsleepShare = p.boots, p.asleepS/(meteredS*float64(len(p.dc.typeOf)))
}
