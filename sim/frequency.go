package sim

import (
	"fmt"
	"slices"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// governor holds the frequency of the job that is being placed, and its effects.
type governor struct {
	Frequency
	varies bool // whether the share must be worked out at each attempt
	byJob  bool // whether it may differ between jobs at one instant

	share      float64
	stretch    float64 // of the job's duration
	powerShare float64
	leastShare float64 // of the jobs that were placed
}

func (g *governor) reset(frequency Frequency) {
	*g = governor{Frequency: frequency, share: 1, stretch: 1, powerShare: 1, leastShare: 1}
	if g.Share.IsZero() {
		return
	}
	if share, constant := g.Share.Constant(); constant && validShare(share) {
		g.set(share)
		return
	}
	g.varies = true
	g.byJob = slices.ContainsFunc([]string{"processors", "runtime_s", "requested_s", "release_s"}, g.Share.Uses)
}

func validShare(share float64) bool { return share > 0 && share <= 1 }

func (g *governor) set(share float64) {
	if share != g.share {
		g.share, g.stretch, g.powerShare = share, 1+float64(g.Beta*(1/share-1)), kernel.Pow(share, g.Alpha)
	}
}

// scale applies the frequency to a job's duration and power.
func (g *governor) scale(durationS, powerW float64) (scaledS, scaledW float64) {
	return float64(durationS * g.stretch), float64(powerW * g.powerShare)
}

// govern sets the frequency for an attempt to place a job.
func (s *Simulator) govern(job int) {
	share := s.evaluate(frequencyField, s.governor.Share, job)
	if !validShare(share) {
		s.fail(&FormulaError{frequencyField, fmt.Errorf(
			"the formula `%s` gives %v for job %d at %v s, but must be above 0 and at most 1",
			s.governor.Share, share, job, s.nowS)})
		share = 1
	}
	s.governor.set(share)
}
