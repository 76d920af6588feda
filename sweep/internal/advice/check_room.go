package advice

import (
	"slices"

	"github.com/heatsweep/heatsweep/output/warning"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

// The warmest class of servers takes in air at 45 °C.
const greatestRedlineC = 45

func checkRedline(w *warningList, redlineC float64) {
	const zeroK, warmestF = 273.15, 113
	const tooWarm = "room.redline_c is %v, but no server takes in air above 45 °C. "
	switch {
	case redlineC > zeroK && redlineC <= zeroK+greatestRedlineC:
		w.add(tooWarm+"If that is kelvin, write %.4g.", redlineC, redlineC-zeroK)
	case redlineC > greatestRedlineC && redlineC <= warmestF:
		w.add(tooWarm+"If that is Fahrenheit, write %.3g. It is the limit at the inlet, not on the chip.",
			redlineC, (redlineC-32)/1.8)
	case redlineC > greatestRedlineC:
		w.add(tooWarm+"Give it in degrees Celsius.", redlineC)
	}
}

// maxCheckedEntries keeps the checks of large rooms, or of very many, to a fraction of a second.
const maxCheckedEntries = 10_000_000

type roomChecker struct {
	world       *world.World
	entriesLeft int
}

// check takes the first matrix file whatever its size, since that has been read already.
func (c *roomChecker) check(w *warningList, s *spec.Settings) {
	slots := c.world.Slots(s)
	isFirstFile := s.HasMatrix() && c.entriesLeft == maxCheckedEntries
	if slots*slots > c.entriesLeft && !isFirstFile {
		return
	}
	c.entriesLeft -= slots * slots
	if m, err := c.world.Matrix(s); err == nil { // a run reports the error
		measureRoom(m, s).checkUnits(w, s)
	}
}

// A watt warms a small server's air by about 0.02 K, so it cannot add much
// more to all inlets together. Measured rooms add 0.001 to 0.01 K.
const leastSourceKW, greatestSourceKW = 2e-5, 0.1

func (r *RoomSummary) checkUnits(w *warningList, s *spec.Settings) {
	meanKW := 0.0
	for _, sumKW := range r.SourceKW {
		meanKW += sumKW / float64(r.Slots)
	}
	cooling := s.Room.Cooling
	filled := min(1, float64(len(s.Hardware.Servers))/float64(r.Slots))
	supplyC := cooling.RedlineC - float64(filled*(cooling.RedlineC-r.SupplyC))
	const usual = "A watt adds %.3g K to all inlets together, where real rooms have 0.001 to 0.01. "
	switch isFrozen := supplyC < cooling.CoP.FloorC(); {
	case !s.HasMatrix() && !isFrozen:
	case meanKW < 0 || -r.LeastKW > r.GreatestKW:
		w.add("The largest entries of the heat matrix are negative, so heat would cool the inlets. " +
			"Check the matrix's sign.")
	case meanKW > greatestSourceKW && s.HasMatrix() && s.Room.Heat.Kind == spec.CrossInterference:
		w.add(usual+"room.flow_m3_s must be one server's airflow, in cubic metres a second.", meanKW)
	case meanKW > greatestSourceKW && s.HasMatrix():
		w.add(usual+"If the matrix is in kelvin per kilowatt, set room.scale to 0.001; "+
			"if it holds shares of heat, set room.matrix_kind to cross-interference.", meanKW)
	case meanKW < leastSourceKW:
		w.add(usual+"The matrix should be in kelvin per watt: check room.scale and room.matrix_kind, "+
			"and that any airflow is in cubic metres a second.", meanKW)
	case isFrozen:
		w.addAs(warning.ColdSupply, "With %.0f W in every slot, as at full load, the supply air would be %.1f °C, "+
			"below the CoP curve's lowest point, where cooling energy means little. "+
			"Check room.scale and room.redline_c, and that busy_w is for one processor.", filled*r.PowerW, supplyC)
	}
}

const noHeatModel = "with room.pue alone there is no heat model"

// toSimulateHeat is the remedy for all that needs temperatures.
const toSimulateHeat = "For temperatures, give room.matrix, or a shape such as room.height."

var (
	thermalObjectives = []string{"min-hr", "coolest-inlet", "thermal-aware"}
	thermalNames      = []string{"supply_c", "recirculation", "rise_c", "peak_c"}
)

func (w *warningList) needsHeat(subject, result string) {
	w.Add(warning.NoEffect, subject+" needs temperatures, but "+noHeatModel+", so "+result+". "+toSimulateHeat)
}

// checkFormulasWithoutHeat tells of the keys that need temperatures, where the settings have none.
func checkFormulasWithoutHeat(w *warningList, s *spec.Settings) {
	for _, name := range thermalNames {
		for _, key := range s.KeysNaming(name) {
			w.needsHeat(key, "every rise is 0")
		}
	}
}

// checkPoliciesWithoutHeat does the same for heuristics and placements.
func checkPoliciesWithoutHeat(w *warningList, whole *spec.Spec, s *plan.Scenario) {
	for _, text := range s.Heuristics() {
		heuristic := whole.Heuristic(text)
		isThermal := func(name string) bool { return slices.Contains(thermalObjectives, name) }
		if slices.ContainsFunc(heuristic.Objectives(), isThermal) || slices.ContainsFunc(thermalNames, heuristic.Uses) {
			w.needsHeat("The heuristic "+text, "every rise is 0")
		}
	}
	for _, name := range s.Placements() {
		if _, isFile := spec.PlacementFile(name); !isFile && name != spec.LOC {
			w.needsHeat("The placement "+name, "it is the same as loc")
		}
	}
}
