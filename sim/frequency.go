package sim

import (
	"fmt"
	"slices"

	"github.com/heatsweep/heatsweep/sim/internal/formula"
	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// pace is a frequency, and its effects on a job.
type pace struct {
	share      float64 // of the top frequency
	stretch    float64 // of the job's duration
	powerShare float64
}

var fullPace = pace{1, 1, 1}

func (f *Frequency) pace(share float64) pace {
	if share == 1 {
		return fullPace
	}
	return pace{share, 1 + float64(f.Beta*(1/share-1)), kernel.Pow(share, f.Alpha)}
}

// governor holds the frequency of the job that is being placed.
type governor struct {
	pace           // whose powerShare includes the job's intensity
	varies    bool // whether the pace must be worked out at each attempt to place a job
	isFormula bool // whether a formula gives each job its own frequency, the one before any cap
	byJob     bool // whether that formula may differ between jobs at one instant

	usual pace // the frequency of all jobs, or the top one if a formula gives it
	own   pace // the formula's last result, kept to save working out its power again

	leastIntensity float64 // of all jobs
	leastShare     float64 // of the jobs that were placed
}

func (g *governor) reset(s *Simulator) {
	frequency := &s.scheduler.Frequency
	*g = governor{usual: fullPace, leastIntensity: 1, leastShare: 1}
	if share, constant := frequency.Share.Constant(); constant && validShare(share) {
		g.usual = frequency.pace(share)
	} else if !frequency.Share.IsZero() {
		g.isFormula, g.byJob = true, formula.Formula(frequency.Share).ChangesWithJob()
	}
	g.pace, g.own, g.varies = g.usual, g.usual, g.isFormula || s.budget.isOn || len(s.intensities) > 0
	if len(s.intensities) > 0 {
		g.leastIntensity = slices.Min(s.intensities)
	}
}

// leastEffects returns lower bounds on the stretch and the share of power that any job would have now.
// A formula that is the same for all jobs is evaluated for anyJob.
func (s *Simulator) leastEffects(anyJob int) (stretch, powerShare float64) {
	if s.governor.byJob {
		return 1, 0
	}
	own := s.ownPace(anyJob)
	powerShare = own.powerShare
	if len(s.budget.slower) > 0 {
		powerShare = min(powerShare, s.budget.slower[len(s.budget.slower)-1].powerShare)
	}
	return own.stretch, float64(s.governor.leastIntensity * powerShare)
}

func validShare(share float64) bool { return share > 0 && share <= 1 }

// scale applies the frequency and the intensity to a job's duration and power.
func (g *governor) scale(durationS, powerW float64) (scaledS, scaledW float64) {
	return float64(durationS * g.stretch), float64(powerW * g.powerShare)
}

// ownPace returns the frequency that a job would have now, if there were no cap.
func (s *Simulator) ownPace(job int) pace {
	g, frequency := &s.governor, &s.scheduler.Frequency
	if !g.isFormula {
		return g.usual
	}
	share := s.evaluate(frequencyField, frequency.Share, job)
	if !validShare(share) {
		s.fail(&FormulaError{frequencyField, fmt.Errorf(
			"the formula `%s` gives %v for job %d at %v s, but must be above 0 and at most 1",
			frequency.Share, share, job, s.nowS)})
		share = 1
	}
	if share != g.own.share {
		g.own = frequency.pace(share)
	}
	return g.own
}

// paceOf returns the frequency that a job would have now, with its intensity, and whether the cap allows it.
func (s *Simulator) paceOf(job int) (p pace, allowed bool) {
	p, allowed = s.ownPace(job), true
	if s.budget.isOn {
		p, allowed = s.budget.fastest(job, p)
	}
	p.powerShare = float64(s.intensityOf(job) * p.powerShare)
	return p, allowed
}
