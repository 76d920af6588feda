package sim

import (
	"math"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
	"github.com/heatsweep/heatsweep/sim/internal/steps"
)

// live answers what a policy asks about the present; it implements choice.Live.
type live struct {
	s              *Simulator
	carbon, price  steps.Cursor
	serverW, wakeS []float64 // by server, padded
}

func (l *live) reset(s *Simulator) {
	l.s, l.carbon, l.price = s, s.scheduler.Meter.Carbon.cursor(), s.scheduler.Meter.Price.cursor()
	l.serverW, l.wakeS = kernel.Unshared(l.serverW, len(s.free)), kernel.Unshared(l.wakeS, len(s.free))
	clear(l.wakeS)
}

func (l *live) NowS() float64 { return l.s.nowS }

func (l *live) QueuedJobs() int { return l.s.queued - 1 }

func (l *live) Carbon() (float64, bool) { return valueAt(&l.carbon, l.s.nowS) }

func (l *live) Price() (float64, bool) { return valueAt(&l.price, l.s.nowS) }

func valueAt(signal *steps.Cursor, timeS float64) (float64, bool) {
	if !signal.Valid() {
		return 0, false
	}
	return signal.At(timeS), true
}

func (l *live) ClaimW(index int) float64 {
	job := &l.s.jobs[index]
	return float64(l.s.dc.mostW(job.Processors, job.Application) * l.s.intensityOf(index))
}

func (l *live) Value(name string, job int) float64 {
	if values, found := l.s.scheduler.Values[name]; found {
		return values[job]
	}
	return math.NaN()
}

// ServerW sums anew, so that an idle server draws exactly its base power.
func (l *live) ServerW() []float64 {
	copy(l.serverW, l.s.dc.fleet.BaseW)
	for state := ShuttingDown; state <= Booting; state++ {
		for server := range l.s.power.in[state].All {
			l.serverW[server] = l.s.dc.types[l.s.dc.typeOf[server]].PowerW(state)
		}
	}
	for i := range l.s.shares.shares {
		if share := &l.s.shares.shares[i]; share.drawing {
			eachW := share.powerW / float64(share.group().Count())
			for server := range share.group().All {
				l.serverW[server] += eachW
			}
		}
	}
	return l.serverW
}

func (l *live) WakeS() []float64 {
	for server := range l.s.power.servers {
		l.wakeS[server] = l.s.power.servers[server].wakeS(l.s.nowS)
	}
	return l.wakeS
}
