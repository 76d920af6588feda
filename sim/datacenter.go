package sim

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/heatsweep/heatsweep/sim/internal/choice"
	"github.com/heatsweep/heatsweep/sim/internal/heat"
	"github.com/heatsweep/heatsweep/sim/internal/kernel"
	"github.com/heatsweep/heatsweep/sim/thermal"
	"github.com/heatsweep/heatsweep/sim/workload"
)

// EmptySlot marks a slot with no server in [Room.TypeBySlot].
const EmptySlot = -1

// Room describes a machine room with its servers in place.
type Room struct {
	Matrix  *thermal.Matrix
	Cooling thermal.Cooling
	// Types lists the kinds of server. Shortest-job-first measures jobs on the first.
	Types []ServerType
	// TypeBySlot holds an index into Types, or EmptySlot, for each slot of the matrix.
	TypeBySlot   []int
	Applications []Application
}

// Datacenter is a [Room] made ready for simulation. It never changes, so any
// number of simulations may share it.
//
// Inside it, servers are numbered in the order of their slots, with the empty
// slots left out: those give off no heat and have no inlet to protect.
type Datacenter struct {
	idle       *heat.Idle
	fleet      choice.Fleet
	processors []int32 // by server, padded
	typeOf     []int32 // by server
	types      []ServerType
	// demands is indexed by a job's application plus one, so that
	// workload.NoApplication comes first.
	demands []choice.Demand
	// typeDurationS gives each application's duration on each type.
	typeDurationS [][]float64

	// longestS gives each application's duration on the server that is slowest for it.
	longestS   []float64
	leastSpeed float64
	// mostBusyW gives, indexed like demands, what a processor draws on the server where that is most.
	mostBusyW []float64
	// asleep returns the room with every server asleep.
	asleep func() *heat.Idle
	// bounded returns what [Datacenter.withBoundedPowers] does.
	bounded func() *Datacenter

	allProcessors int
	widestServer  int32
}

// NewDatacenter checks a room and prepares it for simulation.
func NewDatacenter(room Room) (*Datacenter, error) {
	if err := room.validate(); err != nil {
		return nil, err
	}
	dc := &Datacenter{types: slices.Clone(room.Types)}
	var baseW []float64
	for slot, typeIndex := range room.TypeBySlot {
		if typeIndex == EmptySlot {
			continue
		}
		t := room.Types[typeIndex]
		dc.fleet.Slot = append(dc.fleet.Slot, slot)
		dc.typeOf = append(dc.typeOf, int32(typeIndex))
		baseW = append(baseW, t.BaseW)
		dc.allProcessors += t.Processors
		dc.widestServer = max(dc.widestServer, int32(t.Processors))
	}
	if len(baseW) == 0 || dc.allProcessors > math.MaxInt32 {
		return nil, errors.New("a room needs at least one server, and fewer than 2^31 processors")
	}
	cop := room.Cooling.CoP
	chiller := kernel.Chiller{RedlineC: room.Cooling.RedlineC, FloorC: cop.FloorC(), A: cop.A, B: cop.B, C: cop.C}
	dc.idle = heat.NewIdle((*heat.Matrix)(room.Matrix), dc.fleet.Slot, chiller, baseW)
	dc.processors = byServer(dc, func(t int32) int32 { return int32(dc.types[t].Processors) })
	dc.fleet.Processors, dc.fleet.Type = dc.processors, byServer(dc, func(t int32) int32 { return t })
	for range dc.types {
		dc.fleet.OfType = append(dc.fleet.OfType, make(kernel.Set, kernel.Blocks(len(dc.typeOf))))
	}
	for server, t := range dc.typeOf {
		dc.fleet.OfType[t].Add(server)
	}
	dc.fleet.BaseW = byServer(dc, func(t int32) float64 { return dc.types[t].BaseW })
	dc.fleet.Speed = byServer(dc, func(t int32) float64 { return dc.types[t].Speed })
	dc.fleet.Recirculation = make([]float64, len(dc.processors))
	for server, slot := range dc.fleet.Slot {
		from, to := room.Matrix.Reach(slot)
		for _, coupling := range room.Matrix.Column(slot)[from:to] {
			dc.fleet.Recirculation[server] += coupling
		}
	}
	dc.fleet.LeastRecirculating = choice.NewRanking(dc.fleet.Recirculation[:len(dc.typeOf)])
	dc.leastSpeed = slices.Min(dc.fleet.Speed[:len(dc.typeOf)])
	dc.asleep = sync.OnceValue(func() *heat.Idle {
		return dc.idle.With(byServer(dc, func(t int32) float64 { return dc.types[t].SleepW }))
	})
	dc.tabulate(room.Applications)
	dc.bounded = sync.OnceValue(dc.withBoundedPowers)
	return dc, nil
}

// withBoundedPowers returns a quicker datacenter, for runs in which each server draws from its base to its full power.
// So none may sleep, and no job may have an intensity, or span servers and be priced beyond what one has free.
func (dc *Datacenter) withBoundedPowers() *Datacenter {
	mostW := slices.Clone(dc.fleet.BaseW)
	for _, demand := range dc.demands {
		for server, busyW := range demand.BusyW {
			mostW[server] = max(mostW[server], dc.fleet.BaseW[server]+float64(busyW*float64(dc.processors[server])))
		}
	}
	bounded := *dc
	if bounded.idle = dc.idle.Between(dc.fleet.BaseW, mostW); bounded.idle == nil {
		return dc
	}
	couplings := bounded.idle.CouplingsByType(dc.typeOf, len(dc.types))
	bounded.demands = slices.Clone(dc.demands)
	for i := range bounded.demands {
		bounded.demands[i].Draw = couplings.Draw(dc.demands[i].BusyW)
	}
	return &bounded
}

// byServer returns a padded vector with the value of each server's type.
func byServer[T any](dc *Datacenter, ofType func(int32) T) []T {
	values := make([]T, kernel.Padded(len(dc.typeOf)))
	for server, t := range dc.typeOf {
		values[server] = ofType(t)
	}
	return values
}

// tabulate works out once what each kind of job takes on each server.
func (dc *Datacenter) tabulate(applications []Application) {
	couplings := dc.idle.CouplingsByType(dc.typeOf, len(dc.types))
	// A job with a run time of its own is like an application with no profiles.
	for _, application := range slices.Concat([]Application{{RuntimeS: 1}}, applications) {
		typeDurationS, typeBusyW := make([]float64, len(dc.types)), make([]float64, len(dc.types))
		for i, t := range dc.types {
			profile := application.On(t)
			typeDurationS[i], typeBusyW[i] = profile.DurationS, profile.BusyW
		}
		durationS := byServer(dc, func(t int32) float64 { return typeDurationS[t] })
		dc.typeDurationS = append(dc.typeDurationS, typeDurationS)
		dc.longestS = append(dc.longestS, slices.Max(durationS))
		dc.demands = append(dc.demands, choice.Demand{
			RuntimeS: application.RuntimeS, DurationS: durationS,
			Draw:    couplings.Draw(byServer(dc, func(t int32) float64 { return typeBusyW[t] })),
			Fastest: choice.NewRanking(durationS[:len(dc.typeOf)]),
		})
		dc.mostBusyW = append(dc.mostBusyW, slices.Max(dc.demands[len(dc.demands)-1].BusyW))
	}
	dc.demands[0].DurationS, dc.typeDurationS, dc.longestS = nil, dc.typeDurationS[1:], dc.longestS[1:]
}

// spans reports whether a job of this width needs several servers.
func (dc *Datacenter) spans(width int32) bool { return width > dc.widestServer }

// rejects reports whether a job is too wide ever to run.
func (dc *Datacenter) rejects(job *workload.Job) bool { return int(job.Processors) > dc.allProcessors }

// durationS returns how long a job runs on a type of server, at full frequency.
func (dc *Datacenter) durationS(job *workload.Job, serverType int32) float64 {
	if job.Application == workload.NoApplication {
		return job.RuntimeS / dc.types[serverType].Speed
	}
	return dc.typeDurationS[job.Application][serverType]
}

// longestDurationS returns how long a job runs on the server that is slowest for it, at full frequency.
func (dc *Datacenter) longestDurationS(job *workload.Job) float64 {
	if job.Application == workload.NoApplication {
		return job.RuntimeS / dc.leastSpeed
	}
	return dc.longestS[job.Application]
}

// needs returns how long some processors of a job run on a server, and what they draw, at full frequency.
func (dc *Datacenter) needs(job *workload.Job, server int, processors int32) (durationS, powerW float64) {
	demand := &dc.demands[job.Application+1]
	powerW = float64(demand.BusyW[server] * float64(processors))
	if demand.DurationS == nil {
		return job.RuntimeS / dc.fleet.Speed[server], powerW
	}
	return demand.DurationS[server], powerW
}

// mostW returns the most that a job draws on any one type of server, at full frequency and an intensity of 1.
func (dc *Datacenter) mostW(width, application int32) float64 {
	return float64(dc.mostBusyW[application+1] * float64(width))
}

func positive(x float64) bool    { return x > 0 && x <= math.MaxFloat64 }
func nonNegative(x float64) bool { return x >= 0 && x <= math.MaxFloat64 }

func (r Room) validate() error {
	if r.Matrix == nil || r.Matrix.Slots() != len(r.TypeBySlot) {
		return fmt.Errorf("the room needs a heat matrix of its %d slots", len(r.TypeBySlot))
	}
	if !nonNegative(math.Abs(r.Cooling.RedlineC)) {
		return errors.New("the redline must be finite")
	}
	for slot, typeIndex := range r.TypeBySlot {
		if typeIndex < EmptySlot || typeIndex >= len(r.Types) {
			return fmt.Errorf("slot %d holds type %d, but there are %d types", slot, typeIndex, len(r.Types))
		}
	}
	for _, t := range r.Types {
		if err := t.validate(r.Applications); err != nil {
			return err
		}
	}
	return r.Cooling.CoP.Validate()
}

func (t ServerType) validate(applications []Application) error {
	if t.Processors < 1 || t.Processors > math.MaxInt32 || !positive(t.Speed) {
		return fmt.Errorf("server type %q needs processors and a positive speed", t.Name)
	}
	for _, value := range []float64{t.BaseW, t.BusyW, t.SleepW, t.BootS, t.BootW, t.ShutdownS, t.ShutdownW} {
		if !nonNegative(value) {
			return fmt.Errorf("server type %q needs powers and times that are finite and not negative", t.Name)
		}
	}
	for _, application := range applications {
		if profile := application.On(t); !positive(profile.DurationS) || !nonNegative(profile.BusyW) {
			return fmt.Errorf("application %q needs a positive duration and a power that is not negative on type %q",
				application.Name, t.Name)
		}
	}
	return nil
}
