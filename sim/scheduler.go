package sim

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/sim/internal/choice"
	"github.com/heatsweep/heatsweep/sim/policy"
)

// Queue is the discipline for jobs that cannot start at once.
type Queue int

const (
	// SJF is the paper's: an arrival starts at once if it fits, and a server
	// that frees processors takes the shortest waiting jobs that fit it.
	SJF Queue = iota
	// FCFS starts jobs strictly in the order of their arrival.
	FCFS
	// EASY is FCFS, but a later job may start if, by the requested times,
	// that does not delay the first in the queue.
	EASY
)

// Scheduler says how jobs get their servers, and how the room is run and
// metered meanwhile. All but the heuristic may be left out.
type Scheduler struct {
	Heuristic policy.Heuristic
	Queue     Queue
	// FirstOfTies takes the lowest slot among equally good servers, where
	// otherwise one is drawn from a stream that depends on Seed alone.
	FirstOfTies bool
	Seed        int64

	// Order, of [policy.JobScope] or [policy.OrderScope], sorts the queue, lowest first, in place of the
	// duration under SJF and of the arrival under FCFS and EASY. If it names
	// now_s, carbon or price, the queue is sorted again before each pass over it.
	Order policy.Formula
	// DeferS, of [policy.JobScope], is for how long a job may be kept out of the
	// queue, to enter it when the carbon over its run time is least.
	DeferS policy.Formula
	// DeferByPrice defers jobs for the least price instead.
	DeferByPrice bool

	// Values gives the jobs values of their own, each with a number for every job.
	// Formulas from [policy.ParseFormulaWithValues] may name them.
	Values map[string][]float64
	// Intensity, of [policy.JobScope], multiplies a job's power. Neither it nor DeferS may name job_w.
	Intensity policy.Formula

	Sleep     Sleep
	Cap       Cap
	Frequency Frequency
	Meter     Meter
	Window    Window
}

// Sleep says when idle servers are switched off. [ServerType] says what that takes.
type Sleep struct {
	Enabled bool
	AfterS  float64 // for how long a server must have held no job
	// WakeAny lets the heuristic choose among all servers. Without it, a server
	// is woken only if none that is on will do.
	WakeAny bool
}

// Frequency slows jobs down. At a share f of the top frequency, a job takes
// 1 + Beta × (1/f - 1) times as long, and draws f^Alpha of its power.
type Frequency struct {
	Share       policy.Formula // f, in (0, 1]; of [policy.RoomScope] at most
	Alpha, Beta float64
}

// Meter says for how long the room's electricity is metered, and at what rates.
type Meter struct {
	// HorizonS is the least time that the meter runs; it always reaches the last
	// completion. Zero stands for the latest time at which a job would end if it
	// started at its release on its slowest server, and a negative value for none.
	HorizonS float64
	Carbon   *Signal // in grams a kWh
	Price    *Signal // in money a kWh
}

// FormulaError reports that a formula of the [Scheduler] gave a job a value that is of no use.
type FormulaError struct {
	Field string // "Order", "DeferS", "Frequency" or "Intensity"
	Err   error
}

const orderField, deferField, frequencyField, intensityField = "Order", "DeferS", "Frequency", "Intensity"

const claimName = "job_w"

func (e *FormulaError) Error() string { return e.Field + ": " + e.Err.Error() }

// Unwrap returns the cause.
func (e *FormulaError) Unwrap() error { return e.Err }

func (s *Scheduler) uses(name string) bool {
	return s.Heuristic.Uses(name) || s.Frequency.Share.Uses(name) || s.Order.Uses(name)
}

func (s *Scheduler) validate() error {
	exceeds := func(f policy.Formula, scopes ...policy.Scope) bool {
		return f.Scope() != policy.JobScope && !slices.Contains(scopes, f.Scope())
	}
	startsLate := func(signal *Signal) bool { return signal != nil && !signal.steps.CoversStart() }
	switch {
	case choice.Rule(s.Heuristic).Stages() == 0:
		return errors.New("the scheduler has no heuristic")
	case s.Queue < SJF || s.Queue > EASY:
		return fmt.Errorf("unknown queue discipline %d", s.Queue)
	case exceeds(s.Order, policy.OrderScope):
		return errors.New("the order must be a formula of the job's scope, or of the order's")
	case exceeds(s.DeferS), exceeds(s.Intensity), s.DeferS.Uses(claimName), s.Intensity.Uses(claimName):
		return errors.New("the deferral and the intensity must be formulas of the job's scope, without " + claimName)
	case !(s.Cap.LeastFrequency >= 0 && s.Cap.LeastFrequency <= 1):
		return errors.New("the cap's least frequency must be from 0 to 1")
	case exceeds(s.Frequency.Share, policy.OrderScope, policy.RoomScope):
		return errors.New("the frequency must be a formula of the job's or the room's scope")
	case !nonNegative(s.Frequency.Alpha), !nonNegative(s.Frequency.Beta):
		return errors.New("the frequency's alpha and beta must be finite and not negative")
	case !(s.Sleep.AfterS >= 0):
		return errors.New("the time before a server sleeps must not be negative")
	case !nonNegative(math.Abs(s.Meter.HorizonS)):
		return errors.New("the horizon must be finite")
	case startsLate(s.Meter.Carbon), startsLate(s.Meter.Price), startsLate(s.Cap.LimitW):
		return errors.New("a signal must have a finite value at time 0")
	case s.Meter.Carbon == nil && s.uses(carbonName):
		return errors.New("a formula names carbon, but there is no carbon signal")
	case s.Meter.Price == nil && s.uses(priceName):
		return errors.New("a formula names price, but there is no price signal")
	}
	return nil
}
