package advice

import (
	"fmt"
	"slices"

	"github.com/heatsweep/heatsweep/output/warning"
	"github.com/heatsweep/heatsweep/sweep/internal/load"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// warningList gathers warnings. An axis may repeat a fault with many values, so each is told only a few times.
type warningList struct {
	warning.List
	byFormat map[string]int
}

// add tells of an input that looks wrong.
func (w *warningList) add(format string, args ...any) { w.addAs(warning.Input, format, args...) }

func (w *warningList) addAs(kind warning.Kind, format string, args ...any) {
	const mostOfAFormat = 3
	if w.byFormat == nil {
		w.byFormat = map[string]int{}
	}
	if before := len(w.List); w.byFormat[format] < mostOfAFormat {
		w.Add(kind, fmt.Sprintf(format, args...))
		w.byFormat[format] += len(w.List) - before
	}
}

// Warnings returns what looks wrong in a sweep's inputs, each with what fixes it, and what was assumed of them.
func Warnings(p *load.Sweep) warning.List {
	p.Checked.Do(func() { p.Checked.Warnings = check(p) })
	return slices.Clone(p.Checked.Warnings)
}

func check(p *load.Sweep) warning.List {
	var w warningList
	checkSpec(&w, p.Plan.Spec())
	rooms := roomChecker{world: p.World, entriesLeft: maxCheckedEntries}
	// once skips a check that has been made with the same inputs. A list that scenarios share stands as its address.
	checked := map[[3]any]bool{}
	once := func(inputs [3]any, check func()) {
		if !checked[inputs] {
			checked[inputs] = true
			check()
		}
	}
	for scenario := range p.Plan.Scenarios() {
		s, loads := &scenario.Settings, scenario.Loads()
		once([3]any{s.Hardware}, func() { checkHardware(&w, s) })
		once([3]any{s.Hardware, s.Room}, func() {
			checkRedline(&w, s.Room.Cooling.RedlineC)
			rooms.check(&w, s)
		})
		if !s.HasHeatModel() {
			checkFormulasWithoutHeat(&w, s)
			once([3]any{&scenario.Heuristics()[0]}, func() { checkPoliciesWithoutHeat(&w, p.Plan.Spec(), scenario) })
		}
		if s.HasCap() {
			once([3]any{s.Hardware, s.Electricity, s.Sleeps()}, func() { checkCap(&w, p, s) })
		}
		once([3]any{s.Hardware, s.Workload, fmt.Sprintf("%p", loads)}, func() {
			if s.HasTrace() {
				checkTrace(&w, p.World.Trace(s), loads)
			} else {
				checkPoissonLoad(&w, s, loads)
			}
		})
	}
	checkSignals(&w, p)
	return w.List
}

// No study asks several times as much of its servers as they can do.
const greatestLoad = 5

func checkSpec(w *warningList, s *spec.Spec) {
	w.Add(warning.Input, s.Warnings...)
	for _, key := range s.KeysWithNoEffect() {
		w.Add(warning.NoEffect, key+" has no effect with the other settings")
	}
	w.Add(warning.NoEffect, s.Unused()...)
	if loads := s.Grid.Loads; loads != nil && slices.Max(loads) > greatestLoad {
		w.add("grid.load is a share of the processors, and %[1]v asks %[1]v times what they can do. "+
			"For %[1]v%%, write %.6[2]g.", slices.Max(loads), slices.Max(loads)/100)
	}
}
