package sim

import "github.com/heatsweep/heatsweep/sim/internal/kernel"

// live is a simulator as policies see it; it implements [choice.Live].
type live Simulator

func (l *live) NowS() float64 { return l.nowS }

func (l *live) QueuedJobs() int { return l.queued - 1 }

func (l *live) Carbon() (float64, bool) { return 0, false }

func (l *live) Price() (float64, bool) { return 0, false }

func (l *live) ServerW() []float64 {
	l.serverW = kernel.Unshared(l.serverW, len(l.free))
	copy(l.serverW, l.dc.fleet.BaseW)
	for _, share := range l.shares.shares {
		l.serverW[share.server] += share.powerW
	}
	return l.serverW
}

func (l *live) WakeS() []float64 {
	l.wakeS = kernel.Unshared(l.wakeS, len(l.free))
	return l.wakeS
}
