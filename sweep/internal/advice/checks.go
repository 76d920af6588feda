package advice

import (
	"fmt"
	"slices"

	"github.com/heatsweep/heatsweep/sweep/internal/load"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// warningList gathers warnings. An axis may repeat a fault with many values, so each kind is told only a few times.
type warningList struct {
	texts  []string
	byKind map[string]int
}

// add takes the format for the warning's kind.
func (w *warningList) add(format string, args ...any) {
	const mostOfAKind = 3
	if w.byKind == nil {
		w.byKind = map[string]int{}
	}
	if text := fmt.Sprintf(format, args...); w.byKind[format] < mostOfAKind && !slices.Contains(w.texts, text) {
		w.texts = append(w.texts, text)
		w.byKind[format]++
	}
}

func (w *warningList) addTexts(texts []string) { w.texts = union(w.texts, texts) }

// Warnings returns what looks wrong in a sweep's inputs, or had to be guessed, each with what mends it.
func Warnings(p *load.Sweep) []string {
	p.Checked.Do(func() { p.Checked.Warnings = check(p) })
	return slices.Clone(p.Checked.Warnings)
}

func check(p *load.Sweep) []string {
	var w warningList
	checkSpecs(&w, p.Plan.Specs)
	loads := givenLoads(p)
	rooms := roomChecker{world: p.World, entriesLeft: maxCheckedEntries}
	checked := map[any]bool{}
	isNew := func(subject any) bool {
		was := checked[subject]
		checked[subject] = true
		return !was
	}
	type roomKey struct {
		room     spec.Room
		hardware *spec.Hardware
	}
	type workloadKey struct {
		workload spec.Workload
		hardware *spec.Hardware
	}
	for scenario := range p.Plan.Scenarios() {
		s := &scenario.Settings
		if isNew(s.Hardware) {
			checkHardware(&w, s)
		}
		if isNew(roomKey{s.Room, s.Hardware}) {
			checkRedline(&w, s.Room.Cooling.RedlineC)
			rooms.check(&w, s)
		}
		switch {
		case !isNew(workloadKey{s.Workload, s.Hardware}):
		case s.HasTrace():
			checkTrace(&w, s.Workload.Trace.File.Name, p.World.Trace(s), loads)
		default:
			checkPoissonLoad(&w, s, loads)
		}
	}
	w.addTexts(electricityWarnings(p))
	return w.texts
}

// No study asks several times as much of its servers as they can do.
const greatestLoad = 5

func checkSpecs(w *warningList, specs []*spec.Spec) {
	w.addTexts(specs[0].Warnings)
	for _, key := range specs[0].Idle() {
		w.addTexts([]string{key + " has no effect with the other settings"})
	}
	w.addTexts(spec.Unused(specs))
	for _, s := range specs {
		if loads := s.Grid.Loads; loads != nil && slices.Max(loads) > greatestLoad {
			w.add("grid.load is a share of the processors, and %[1]v asks %[1]v times what they can do. For %[1]v%%, write %.6[2]g.",
				slices.Max(loads), slices.Max(loads)/100)
		}
	}
}
