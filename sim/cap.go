package sim

import (
	"iter"

	"github.com/heatsweep/heatsweep/sim/internal/steps"
)

// Cap limits what the servers draw, cooling aside, by keeping jobs waiting. Watts are a second
// resource, as in Dutot et al., "Towards energy budget control in HPC" (2017): a job gets servers only if
//
//	committed + its claim <= the least limit from now until its longest estimate has passed
//
// Committed are the idle power of all servers, and the power of every job that holds servers. A job's
// claim is the most that it would draw on any one type of server. A job that could never pass, even in
// an empty room, is rejected.
//
// A formula for the frequency or the order can make a job miss its last chance. The meter then
// runs at least until the event at which that job is rejected, even after the makespan and the horizon.
type Cap struct {
	// LimitW is nil for no cap. Unless it repeats, its last value holds for ever.
	LimitW *Signal
	// LeastFrequency, if between 0 and 1, lets a job that fails try the
	// frequencies 19/20, 18/20 and so on that are below its own and not below this.
	LeastFrequency float64
}

const (
	capTolerance   = 1 + 1e-9 // so that rounding does not fail a job that just fits
	frequencySteps = 20
)

// budget counts the watts that are committed under a [Cap].
type budget struct {
	isOn bool
	s    *Simulator

	limit             steps.Cursor // never ahead of the clock
	idleW, committedW float64
	wakeS             float64 // the longest that a job may wait for its servers
	slower            []pace  // the frequencies that the cap may impose, highest first
}

func (b *budget) reset(s *Simulator) {
	settings := &s.scheduler.Cap
	*b = budget{isOn: settings.LimitW != nil, s: s, limit: settings.LimitW.cursor(), slower: b.slower[:0]}
	if !b.isOn {
		return
	}
	for _, serverType := range s.dc.typeOf {
		t := &s.dc.types[serverType]
		b.idleW += t.IdleW(s.scheduler.Sleep.Enabled)
		if s.scheduler.Sleep.Enabled {
			b.wakeS = max(b.wakeS, t.ShutdownS+t.BootS)
		}
	}
	b.committedW = b.idleW
	for step := frequencySteps - 1; settings.LeastFrequency > 0; step-- {
		share := float64(step) / frequencySteps
		if share < settings.LeastFrequency {
			break
		}
		b.slower = append(b.slower, s.scheduler.Frequency.pace(share))
	}
}

// IdleW returns what a [Cap] counts for a server with no job. Sleep frees
// no watts: if servers may sleep, it is the greatest power of any state.
func (t ServerType) IdleW(maySleep bool) float64 {
	if maySleep {
		return max(t.BaseW, t.BootW, t.ShutdownW, t.SleepW)
	}
	return t.BaseW
}

// paces yields a job's own frequency, and then the lower ones that the cap may impose.
func (b *budget) paces(own pace) iter.Seq[pace] {
	return func(yield func(pace) bool) {
		if !yield(own) {
			return
		}
		for _, p := range b.slower {
			if p.share < own.share && !yield(p) {
				return
			}
		}
	}
}

// claim is the most that a job may draw, and for how long at most from when it gets its servers.
type claim struct{ powerW, lengthS float64 }

// claimOf returns the claim of a job at a frequency.
func (b *budget) claimOf(index int, p pace) claim {
	return b.claimFor(b.s.requestOf(index, p.stretch), float64(b.s.intensityOf(index)*p.powerShare))
}

func (b *budget) claimFor(r request, powerShare float64) claim {
	dc := b.s.dc
	return claim{float64(dc.mostW(r.width, r.application) * powerShare), dc.longestEstimateS(r) + b.wakeS}
}

// needsW returns the least limit under which the claim passes, on top of what is committed.
func (c claim) needsW(committedW float64) float64 { return (committedW + c.powerW) / capTolerance }

// passes is the test that a job must pass to get servers at a time, to which it moves the limit's cursor.
func (c claim) passes(limit *steps.Cursor, atS, committedW float64) bool {
	needsW := c.needsW(committedW)
	return limit.At(atS) >= needsW && limit.Least(atS+c.lengthS) >= needsW
}

// allows reports whether a claim passes now.
func (b *budget) allows(c claim) bool { return c.passes(&b.limit, b.s.nowS, b.committedW) }

// fastest returns the highest frequency, from a job's own down, at which it passes now.
func (b *budget) fastest(job int, own pace) (_ pace, found bool) {
	for p := range b.paces(own) {
		if b.allows(b.claimOf(job, p)) {
			return p, true
		}
	}
	return own, false
}

// limitAt returns a cursor of the limit, now or later.
func (b *budget) limitAt(timeS float64) steps.Cursor {
	b.limit.At(b.s.nowS)
	limit := b.limit
	limit.At(timeS)
	return limit
}

// earliest returns the first time in an interval, its start or a row, at which a job would pass with so much
// committed, and its claim at the highest frequency that does. If there is none it returns the interval's end.
// It moves the limit's cursor to the interval's start.
func (b *budget) earliest(
	limit *steps.Cursor, job int, own pace, within interval, committedW float64,
) (atS float64, first claim) {
	atS = within.toS
	for p := range b.paces(own) {
		c := b.claimOf(job, p)
		if c.passes(limit, within.fromS, committedW) {
			return within.fromS, c
		}
		if limit.UntilS() >= atS {
			continue
		}
		if holdsS := limit.HoldsFromS(within.fromS, c.needsW(committedW), c.lengthS); holdsS < atS {
			atS, first = holdsS, c
		}
	}
	return atS, first
}
