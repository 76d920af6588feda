package sim

import (
	"cmp"
	"fmt"

	"github.com/heatsweep/heatsweep/sim/internal/steps"
)

// Signal is a value that changes in steps over simulated time: the carbon
// intensity of electricity, its price, or a cap on power. It never changes, so any number of
// simulations may share it.
type Signal struct{ steps steps.Function }

// ConstantSignal returns the signal that has one value at all times.
func ConstantSignal(value float64) *Signal { return &Signal{steps.Constant(value)} }

// NewSignal returns the signal that has values[i] from timesS[i] until the next
// time, and the last value until endS. Times must rise, and may be negative. A
// signal that repeats plays all its rows again from endS; one that does not
// must have begun by time 0 when it is used.
func NewSignal(timesS, values []float64, endS float64, repeat bool) (*Signal, error) {
	function, err := steps.New(timesS, values, endS, repeat)
	if err != nil {
		return nil, err
	}
	return &Signal{function}, nil
}

// StartingAt returns the signal whose time 0 is timeS of this one. It copies no rows.
func (s *Signal) StartingAt(timeS float64) *Signal { return &Signal{s.steps.StartingAt(timeS)} }

// SignalEndError reports a run that needs more of a signal than there is.
type SignalEndError struct {
	Signal  string  // "carbon" or "price"
	EndS    float64 // when the signal ends
	NeededS float64 // how far the run needs it, looking ahead included
}

func (e *SignalEndError) Error() string {
	return fmt.Sprintf("the %s signal ends at %.0f s, but the run needs it until %.0f s", e.Signal, e.EndS, e.NeededS)
}

// cursor returns a cursor at time 0, which is not valid if there is no signal.
func (s *Signal) cursor() steps.Cursor {
	if s == nil {
		return steps.Cursor{}
	}
	return s.steps.CursorAt(0)
}

const carbonName, priceName = "carbon", "price"

// deferredBy returns the signal that deferring follows, which may be nil.
func (s *Scheduler) deferredBy() (name string, signal *Signal) {
	if s.DeferByPrice {
		return priceName, s.Meter.Price
	}
	return carbonName, s.Meter.Carbon
}

// checkSignals fails if the run has outlasted a signal. Until now the last
// value has stood in, so that the error can tell how much is needed.
func (s *Simulator) checkSignals(meteredS float64) error {
	check := func(name string, signal *Signal) error {
		neededS := meteredS
		if deferredBy, _ := s.scheduler.deferredBy(); name == deferredBy {
			neededS = max(neededS, s.arrivals.neededS)
		}
		if signal == nil || neededS <= signal.steps.EndS() {
			return nil
		}
		return &SignalEndError{Signal: name, EndS: signal.steps.EndS(), NeededS: neededS}
	}
	return cmp.Or(check(carbonName, s.scheduler.Meter.Carbon), check(priceName, s.scheduler.Meter.Price))
}
