package main

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/sweep"
)

func (w *workspace) place(args ...string) (advice sweep.Advice) {
	w.Helper()
	w.check(json.Unmarshal([]byte(w.run(append([]string{"place", "--json"}, args...)...).stdout), &advice))
	return advice
}

func TestOptInTheMeasuredRoom(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	advice := w.place(append(measuredRoom(t), "--set", "grid.placement=gsp1,opt")...)
	if advice.Placement != "opt" || advice.MaxRiseC > 6.70 || advice.LowerBoundC < 6.60 || advice.LowerBoundC > 6.679 || len(advice.Assignment) != 50 {
		t.Errorf("%s peaks at %v, with a bound of %v", advice.Placement, advice.MaxRiseC, advice.LowerBoundC)
	}
	if gsp1 := advice.Others[0]; math.Abs(gsp1.MaxRiseC-7.204) > 0.0005 {
		t.Errorf("%s peaks at %v", gsp1.Placement, gsp1.MaxRiseC)
	}
}

// sparseRoom has twelve slots for ten servers, one of them pinned where it does harm.
const sparseRoom = `
room: {rows: 1, racks: 3, height: 4}
servers: [{type: e5-2697v2, count: 3}, {type: "=odd, name", count: 3, busy_w: 40}, {type: i7-4600U, count: 4}]
placement: {pins: [{slot: 3, type: e5-2697v2}], steps: 20000}
workload: {hours: 2}
`

func TestEveryPlacementKeepsPinsAndLeavesSlotsEmpty(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", sparseRoom)
	advice := w.place("spec.yaml", "--out", "best.csv", "--picture", "racks.svg")
	w.run("run", "spec.yaml", "--out", "out", "--set", "grid.placement=loc,gsp1,gsp2,gsp3,opt,joint,best.csv")

	types, peaksC := map[string][]string{}, map[string]float64{}
	for _, r := range w.export("out", "placements") {
		name := r["placement"]
		if types[name] = append(types[name], r["server_type"]); r["server_type"] != "" {
			peaksC[name] = max(peaksC[name], w.number(r["rise_c"]))
		}
	}
	for name, bySlot := range types {
		if sorted := slices.Sorted(slices.Values(bySlot)); bySlot[3] != "e5-2697v2" || sorted[1] != "" || sorted[2] == "" || peaksC[name] < advice.LowerBoundC {
			t.Errorf("%s gives %q, with a peak of %v and a bound of %v", name, bySlot, peaksC[name], advice.LowerBoundC)
		}
	}
	if len(types) != 7 || !slices.Equal(types["best.csv"], types["opt"]) || peaksC["opt"] != advice.MaxRiseC || !strings.Contains(w.read("racks.svg"), "After: peak") {
		t.Errorf("the file that place wrote gives %q, and opt %q", types["best.csv"], types["opt"])
	}
}

func TestMovesAddUpAndLeadToThePlacementWritten(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", sparseRoom)
	before := w.place("spec.yaml", "--set", "grid.placement=gsp3", "--out", "current.csv")
	after := w.place("spec.yaml", "--from", "current.csv", "--max-moves", "2", "--out", "new.csv")
	savedC, savedW, slots := 0.0, 0.0, column(w.parseCSV(w.read("current.csv")), "server")
	for _, move := range after.Moves {
		savedC, savedW = savedC+move.SavedC, savedW+move.SavedW
		slots[move.From], slots[move.To] = slots[move.To], slots[move.From]
	}
	if len(after.Moves) != 2 || savedC <= 0 || !near(savedC, before.MaxRiseC-after.MaxRiseC) || !near(savedW, before.CoolingPowerW-after.CoolingPowerW) {
		t.Errorf("%+v take the peak from %v to %v", after.Moves, before.MaxRiseC, after.MaxRiseC)
	}
	if written := column(w.parseCSV(w.read("new.csv")), "server"); !slices.Equal(written, slots) || slots[3] != "0" {
		t.Errorf("the moves give %q, and the file has %q", slots, written)
	}
	shown := w.run("place", "spec.yaml", "--from", "current.csv", "--max-moves", "2").stdout
	for _, want := range []string{"before", "row 0", fmt.Sprintf("%.0f W", after.Moves[0].SavedW), "% above the optimum"} {
		if !strings.Contains(shown, want) {
			t.Errorf("no %q in:\n%s", want, shown)
		}
	}
}

func TestBadPlacementFilesAreRefusedWithTheirLine(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", "room: {height: 3}\nservers: [{type: i7-4600U}, {type: i7-4770R}]\nplacement: {pins: [{slot: 0, type: i7-4600U}]}")
	for content, want := range map[string]string{
		"slot,server\n0,0\n1,0\n":                      "p.csv:3: server 0 is also on line 2",
		"slot,type\n0,i7-4600U\n1,i7-4600U\n":          `p.csv:3: every server of type "i7-4600U" has a slot already`,
		"slot,server\n0,0\n2,\n":                       "p.csv:3: the file ends without server 1",
		"slot,server\n0,0\n0,1\n":                      "p.csv:3: slot 0 is also on line 2",
		"slot,server\n0,0\n3,1\n":                      "p.csv:3: there is no slot 3",
		"slot,server\n0,0\n-1,1\n":                     "p.csv:3: slot must be a whole number",
		"slot,server\n0,0\n1,2\n":                      "p.csv:3: there is no server 2",
		"slot,server\n0,1\n1,0\n":                      "p.csv:2: placement.pins holds",
		"slot,type\n0,i7-4600U\n1,i7-4770\n":           `p.csv:3: unknown server type "i7-4770"; did you mean "i7-4770R"?`,
		"slot,server,type\n0,0,i7-4770R\n1,1,i7-4770R": "p.csv:2: server 0 is of type",
	} {
		w.write("p.csv", content)
		w.expect(w.try("place", "spec.yaml", "--from", "p.csv"), exitBadInput, want)
		w.expect(w.try("run", "spec.yaml", "--set", "grid.placement=p.csv"), exitBadInput, want)
	}
	w.expect(w.try("place", "--max-moves", "2"), exitBadInput, "--from")
	w.expect(w.try("place", "--set", "placement.pins=[{slot: 50, type: i7-4600U}]"), exitBadInput, "there is no slot 50")
}

func TestJointSavesEnergyOnSeedsThatItHasNotSeen(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", "placement: {steps: 100000}\ngrid: {load: 0.4, heuristic: energy-aware, placement: [loc, gsp1, opt, joint]}")
	w.run("run", "spec.yaml", "--out", "out")
	w.run("run", "spec.yaml", "--out", "other", "--set", "grid.seeds=[77]")
	energyKWh := map[string][]string{}
	for _, r := range w.export("out", "runs") {
		energyKWh[r["placement"]] = append(energyKWh[r["placement"]], r["total_energy_kwh"])
	}
	for _, rival := range []string{"loc", "gsp1", "opt"} {
		for seed, joint := range energyKWh["joint"] {
			if w.number(joint) >= w.number(energyKWh[rival][seed]) {
				t.Errorf("with seed %d, joint takes %s kWh and %s takes %s", seed+1, joint, rival, energyKWh[rival][seed])
			}
		}
	}
	if len(energyKWh["joint"]) != 10 || w.read("out/placements.parquet") != w.read("other/placements.parquet") {
		t.Error("the placement depends on the sweep's seeds")
	}
}

// These 25 servers get one row of 13 racks, where 26 would get two rows of 7.
func TestPositionsAreThoseOfTheRoomThatIsSimulated(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", "room: {height: 2}\nservers: [{type: i7-4600U, count: 25}]\ngrid: {seeds: 1, placement: loc}")
	spelledOut := []string{"--set", "room.rows=1", "--set", "room.racks=13"}
	w.run("run", "spec.yaml", "--out", "fitted")
	w.run(append([]string{"run", "spec.yaml", "--out", "given"}, spelledOut...)...)
	if w.read("fitted/placements.parquet") != w.read("given/placements.parquet") || w.manifest("fitted").Room != w.manifest("given").Room {
		t.Errorf("%s ends with %v", w.manifest("fitted").Room, w.export("fitted", "placements")[25])
	}
	if last := w.place("spec.yaml").Assignment[25]; last.Row != 0 || last.Rack != 12 {
		t.Errorf("place puts the last slot at %+v", last)
	}
}
