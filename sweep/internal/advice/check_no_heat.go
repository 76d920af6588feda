package advice

import (
	"slices"

	"github.com/heatsweep/heatsweep/output/warning"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

const noHeatModel = "with room.pue alone there is no heat model"

// toSimulateHeat is the remedy for all that needs temperatures.
const toSimulateHeat = "For temperatures, give room.matrix, or a shape such as room.height."

var (
	thermalObjectives = []string{"min-hr", "coolest-inlet", "thermal-aware"}
	thermalNames      = []string{"supply_c", "recirculation", "rise_c", "peak_c"}
)

const needsHeat = "%s needs temperatures, but " + noHeatModel + ", so %s. " + toSimulateHeat

// checkFormulasWithoutHeat tells of the keys that need temperatures, where the settings have none.
func checkFormulasWithoutHeat(w *warningList, s *spec.Settings) {
	for _, name := range thermalNames {
		for _, key := range s.KeysNaming(name) {
			w.Addf(warning.NoEffect, needsHeat, key, "every rise is 0")
		}
	}
}

// checkPoliciesWithoutHeat does the same for heuristics and placements.
func checkPoliciesWithoutHeat(w *warningList, whole *spec.Spec, s *plan.Scenario) {
	for _, text := range s.Heuristics() {
		heuristic := whole.Heuristic(text)
		isThermal := func(name string) bool { return slices.Contains(thermalObjectives, name) }
		if slices.ContainsFunc(heuristic.Objectives(), isThermal) || slices.ContainsFunc(thermalNames, heuristic.Uses) {
			w.Addf(warning.NoEffect, needsHeat, "The heuristic "+text, "every rise is 0")
		}
	}
	for _, name := range s.Placements() {
		if _, isFile := spec.PlacementFile(name); !isFile && name != spec.LOC {
			w.Addf(warning.NoEffect, needsHeat, "The placement "+name, "it is the same as loc")
		}
	}
}
