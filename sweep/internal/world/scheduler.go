package world

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sweep/internal/input/series"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

var queues = map[string]sim.Queue{"sjf": sim.SJF, "fcfs": sim.FCFS, "easy": sim.EASY}

// scheduler returns the scheduler of a group's simulations, but for its seed.
func (w *World) scheduler(g *plan.Group) sim.Scheduler {
	s := &g.Scenario.Settings
	meter := sim.Meter{HorizonS: s.Horizon.Seconds}
	if s.Horizon.IsSet && meter.HorizonS == 0 {
		meter.HorizonS = -1 // since 0 stands for the default there
	}
	meter.Carbon, meter.Price = w.Signal(s, series.Carbon), w.Signal(s, series.Price)
	sleep := sim.Sleep{Enabled: s.Sleeps(), AfterS: s.Power.SleepAfter.Seconds, WakeAny: s.Power.Wake == spec.WakeAny}
	return sim.Scheduler{
		Heuristic: g.Variant.Heuristic, Queue: queues[s.Queue], FirstOfTies: s.Ties != spec.RandomTies,
		Order: s.Order.Bound, DeferS: s.Deferral.LimitS.Bound, DeferByPrice: s.Deferral.By == spec.DeferByPrice,
		Sleep:     sleep,
		Frequency: sim.Frequency{Share: s.Power.Frequency.Bound, Alpha: s.Power.Alpha, Beta: s.Power.Beta},
		Cap:       sim.Cap{LimitW: w.Signal(s, series.Cap), LeastFrequency: s.Power.CapFrequency},
		Values:    w.values(s, g.Load), Intensity: s.Intensity.Bound,
		Meter: meter, Window: w.Window(s, g.Load),
	}
}

// checkSignalsGiven reports what asks for a signal that the settings do not give.
func (w *World) checkSignalsGiven(s *spec.Settings, heuristics []string) error {
	var errs []error
	for _, q := range series.Quantities {
		if s.Electricity.Of(q).IsSet() || q == series.Cap { // which no formula can name
			continue
		}
		missing := fmt.Sprintf("%s, but %s is not set", q.Name, q.Key)
		if heuristic := w.plan.Spec().HeuristicNaming(q.Name, heuristics); heuristic != "" {
			errs = append(errs, w.atKey("grid.heuristic", fmt.Errorf("a formula of %s names %s", heuristic, missing)))
		}
		for _, key := range s.KeysNaming(q.Name) {
			errs = append(errs, w.atKey(key, errors.New("the formula names "+missing)))
		}
		if s.Deferral.LimitS.IsSet() && s.Deferral.By == q.Name {
			for _, other := range []*series.Quantity{series.Carbon, series.Price} {
				if s.Electricity.Of(other).IsSet() {
					missing += "; give it, or set scheduler.defer_by to " + other.Name
				}
			}
			errs = append(errs, w.atKey(spec.DeferKey, errors.New("jobs are to be deferred by "+missing)))
		}
	}
	return errors.Join(errs...)
}

var keyOfFormula = map[string]string{
	"Order": spec.OrderKey, "DeferS": spec.DeferKey, "Frequency": spec.FrequencyKey, "Intensity": spec.IntensityKey,
}

// explainFailure puts the error of a simulation in the spec's terms. Unless it
// was cancelled, the cause lies in the input: the simulator touches nothing else.
func (w *World) explainFailure(ctx context.Context, g *plan.Group, seed int64, err error) error {
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		return err
	}
	if failed, ok := errors.AsType[*sim.FormulaError](err); ok {
		err = w.atKey(keyOfFormula[failed.Field], failed.Err)
	}
	run := "heuristic " + g.Variant.Heuristic.String()
	if names := w.plan.NamesOf(g.Scenario); names != "" {
		run = "the settings of " + names + ", " + run
	}
	if !math.IsNaN(g.Load) {
		run += fmt.Sprintf(", load %v", g.Load)
	}
	if seed > 0 {
		run += fmt.Sprintf(", seed %d", seed)
	}
	return &spec.InputError{Err: fmt.Errorf("%w\n  in a run with %s", w.explainSignalEnd(&g.Scenario.Settings, err), run)}
}

// values returns the jobs' own values at a load.
// Where that stretches the releases, a date keeps its distance from its job's.
func (w *World) values(s *spec.Settings, load float64) (byName map[string][]float64) {
	if !s.HasTrace() || len(w.Trace(s).Values) == 0 {
		return nil
	}
	read, byName := w.Trace(s), map[string][]float64{}
	for _, v := range read.Values {
		byName[v.Name] = v.Numbers
		if !v.AreDates || math.IsNaN(load) {
			continue
		}
		moved, factor := make([]float64, len(read.Jobs)), read.stretchTo(load)
		for i, job := range read.Jobs {
			moved[i] = float64(job.ReleaseS*factor) + (v.Numbers[i] - job.ReleaseS)
		}
		byName[v.Name] = moved
	}
	return byName
}

// checkValuesGiven reports a formula that names a value which other runs may have, but these settings lack.
func (w *World) checkValuesGiven(s *spec.Settings, heuristics []string) error {
	var errs []error
	for _, name := range w.plan.Spec().ValueNames {
		if s.HasValue(name) {
			continue
		}
		reason := "workload.values lacks it in some runs"
		if !s.HasTrace() {
			reason = "workload.values takes columns of a trace, and workload.trace is not set"
		}
		keys := s.KeysNaming(name)
		if w.plan.Spec().HeuristicNaming(name, heuristics) != "" {
			keys = append(keys, "grid.heuristic")
		}
		for _, key := range keys {
			errs = append(errs, w.atKey(key, fmt.Errorf("a formula names %s, but %s", name, reason)))
		}
	}
	return errors.Join(errs...)
}
