package sim

import (
	"math"

	"github.com/heatsweep/heatsweep/sim/internal/steps"
)

// Allocation is the part of a job that runs on one server. A job that spans
// servers has several, with the same start and end.
type Allocation struct {
	Job        int // an index into the jobs given to the simulation
	Slot       int
	Processors int
	StartS     float64
	EndS       float64
	PowerW     float64
	Frequency  float64 // as a share of the top one
	BootWaitS  float64 // for how long before its start the job held its servers
}

// Sample is the state of the room from TimeS until the next sample.
type Sample struct {
	TimeS          float64
	RunningJobs    int
	QueuedJobs     int
	BusyProcessors int     // of the running jobs
	ComputingW     float64 // the servers' own power included
	CoolingW       float64
	PeakRiseC      float64 // NaN with no heat model, as is the next
	SupplyTempC    float64

	AsleepServers  int
	BootingServers int
	Carbon, Price  float64 // 0 where the run has no such signal
	CapW           float64 // likewise
}

// Downtime is a time that a server spends in one state other than awake.
type Downtime struct {
	Slot         int
	State        PowerState
	StartS, EndS float64
}

// Observer receives a simulation's details as they happen. Any function may be nil.
type Observer struct {
	// Allocated is called for each server that a job is given.
	Allocated func(Allocation)
	// Sampled is called for each state that lasts longer than zero seconds, and for
	// the room at the makespan. The last sample holds until [Result.MeteredS]; with
	// sleep, a signal, a cap or a horizon, it is taken then.
	Sampled func(Sample)
	// WasDown is called as a shutdown, sleep or boot ends, if it has lasted longer
	// than zero seconds. The end of the metered time ends them all.
	WasDown func(Downtime)
	// Metered is called for each period of the scheduler's [Window], in order, as the run ends.
	Metered func(Period)
	// Advanced is called now and then during a long run, with the share of its jobs that have been given their servers.
	Advanced func(share float64)
}

func (s *Simulator) reportAllocations(job int, p placed, endS float64) {
	for share := range s.shares.of(p.first) {
		_, eachW := s.governor.scale(s.dc.needs(&s.jobs[job], int(share.server), share.processors))
		for server := range share.group().All {
			s.Observer.Allocated(Allocation{
				Job: job, Slot: s.dc.fleet.Slot[server], Processors: int(share.processors),
				StartS: p.startS, EndS: endS, PowerW: eachW, Frequency: s.governor.share, BootWaitS: p.startS - s.nowS,
			})
		}
	}
}

// sampleUntil reports the present state if it lasts, and again at each row of a signal.
func (s *Simulator) sampleUntil(untilS float64) {
	for timeS := s.nowS; timeS < untilS; {
		s.sample(timeS)
		nextS := untilS
		for _, signal := range []*steps.Cursor{&s.live.carbon, &s.live.price, &s.budget.limit} {
			if signal.Valid() && signal.UntilS() > timeS {
				nextS = min(nextS, signal.UntilS())
			}
		}
		timeS = nextS
	}
}

func (s *Simulator) sample(timeS float64) {
	if s.Observer.Sampled == nil {
		return
	}
	sample := Sample{
		TimeS: timeS, RunningJobs: s.completions.Len() - s.starts.Len(), QueuedJobs: s.queued,
		BusyProcessors: s.dc.allProcessors - s.allFree,
		ComputingW:     s.room.HeatW(), CoolingW: s.room.CoolingW(),
		PeakRiseC: s.room.PeakC(), SupplyTempC: s.room.SupplyC(),
		AsleepServers: s.power.count[Asleep], BootingServers: s.power.count[Booting],
	}
	if !s.dc.idle.HasTemperatures() {
		sample.PeakRiseC, sample.SupplyTempC = math.NaN(), math.NaN()
	}
	for first := range s.starts.All {
		for share := range s.shares.of(first) {
			sample.BusyProcessors -= int(share.processors) * share.group().Count()
		}
	}
	sample.Carbon, _ = valueAt(&s.live.carbon, timeS)
	sample.Price, _ = valueAt(&s.live.price, timeS)
	sample.CapW, _ = valueAt(&s.budget.limit, timeS)
	s.Observer.Sampled(sample)
}
