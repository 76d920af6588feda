package sim

import (
	"slices"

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

	servers []serverPower // empty if nothing sleeps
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

type serverPower struct {
	state  PowerState
	powerW float64
	sinceS float64
	untilS float64 // when its last shutdown or boot ends
	bootS  float64 // of a boot that has yet to begin before it can work
}

// readyS returns when the server would be awake if it were given a job now.
func (s *serverPower) readyS(nowS float64) float64 { return max(s.untilS, nowS) + s.bootS }

// wakeS returns how long that would take.
func (s *serverPower) wakeS(nowS float64) float64 {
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
	p.servers, p.on = slices.Grow(p.servers[:0], servers), kernel.Unshared(p.on, kernel.Blocks(servers))
	clear(p.on)
	p.transitions.Reset(servers)
	p.timeouts.Reset(servers)
	for server := range servers {
		p.servers = append(p.servers, serverPower{powerW: dc.fleet.BaseW[server]})
		p.on.Add(server)
		p.release(server, 0)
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

// wakeIfNeeded notes that a server is given a job, and returns when it will be awake.
func (p *powerStates) wakeIfNeeded(server int, nowS float64) (readyS float64) {
	if !p.Enabled {
		return nowS
	}
	return p.wake(server, nowS)
}

// wake is wakeIfNeeded where servers may sleep.
func (p *powerStates) wake(server int, nowS float64) (readyS float64) {
	if p.periods.isOn() && !p.on.Has(server) {
		p.periods.addBoot(nowS)
	}
	p.on.Add(server)
	switch p.servers[server].state {
	case Awake:
		p.timeouts.Cancel(server)
		return nowS
	case Asleep:
		p.enter(server, Booting, nowS)
	}
	return p.servers[server].readyS(nowS)
}

// release notes that a server holds no job any more.
func (p *powerStates) release(server int, nowS float64) { p.timeouts.Set(server, nowS+p.AfterS) }

// timeOut shuts down the server that has been idle for longest, and returns it.
func (p *powerStates) timeOut(nowS float64) int {
	server := p.timeouts.First()
	p.timeouts.Cancel(server)
	p.on.Remove(server)
	p.enter(server, ShuttingDown, nowS)
	return server
}

// moveOn takes a server past its shutdown or boot.
func (p *powerStates) moveOn(server int, nowS float64) {
	switch {
	case p.servers[server].state == Booting:
		p.enter(server, Awake, nowS)
	case p.on.Has(server):
		p.enter(server, Booting, nowS)
	default:
		p.enter(server, Asleep, nowS)
	}
}

func (p *powerStates) enter(server int, state PowerState, nowS float64) {
	s, serverType := &p.servers[server], &p.dc.types[p.dc.typeOf[server]]
	if nowS > p.changedS {
		p.integrate(nowS)
	}
	p.endDowntime(server, nowS)
	oldW := s.powerW
	p.count[s.state]--
	p.count[state]++
	s.state, s.sinceS, s.powerW = state, nowS, serverType.PowerW(state)
	if state == ShuttingDown {
		s.untilS, s.bootS = nowS+serverType.ShutdownS, serverType.BootS
	}
	if state == Booting {
		s.untilS, s.bootS = nowS+serverType.BootS, 0
		p.boots++
	}
	if s.powerW != oldW {
		p.powerW += s.powerW - oldW
		p.room.Add(server, s.powerW-oldW, nowS)
	}
	switch {
	case s.untilS > nowS:
		p.transitions.Push(s.untilS, int32(server))
	case state == ShuttingDown || state == Booting:
		p.moveOn(server, nowS) // it takes no time
	}
}

// endDowntime tells the observer of a server's present state, if that is not awake and has lasted.
func (p *powerStates) endDowntime(server int, nowS float64) {
	if s := &p.servers[server]; p.wasDown != nil && s.state != Awake && nowS > s.sinceS {
		p.wasDown(Downtime{Slot: p.dc.fleet.Slot[server], State: s.state, StartS: s.sinceS, EndS: nowS})
	}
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
	for server := range p.servers {
		p.endDowntime(server, meteredS)
	}
	result.Boots, result.AsleepShare = p.boots, p.asleepS/(meteredS*float64(len(p.dc.typeOf)))
}
