package main

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/heatsweep/heatsweep/sweep"
)

func TestTraceSummary(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	const rest = " -1 -1 -1 900 -1 1 1 1 -1 -1 -1 -1 -1\n"
	w.write("[1].swf", "; MaxProcs: 40\n1 50 0 100 3"+rest+"2 60 0 0 1"+rest+"3 70 0 25 4"+rest+"4 150 0 100 16"+rest)
	w.write("spec.yaml", "servers: [{type: e5-2697v2, processors: 10}]\n")
	var got sweep.TraceSummary
	w.check(json.Unmarshal([]byte(w.run("trace", "[1].swf", "--spec", "spec.yaml", "--json").stdout), &got))
	want := sweep.TraceSummary{
		Format: "swf", Jobs: 3, SpanS: 100, ShortestS: 25, MeanS: 75, LongestS: 100, TooWide: 1,
		Widths: []sweep.WidthClass{{Least: 3, Most: 4, Jobs: 2, WorkShare: 0.2}, {Least: 16, Most: 16, Jobs: 1, WorkShare: 0.8}},
		Loads:  []sweep.OfferedLoad{{Processors: 10, Load: 2}, {Processors: 40, Load: 0.5}},
		Counts: []sweep.TraceCount{{Key: "no_run_time", Text: "left out: no positive run time", Jobs: 1, LeftOut: true}},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	printed := w.run("trace", "[1].swf", "--set", "workload.max_jobs=1").stdout
	for _, text := range []string{"1 kept", "2 left out: past workload.max_jobs", "undefined"} {
		if !strings.Contains(printed, text) {
			t.Errorf("lacks %q:\n%s", text, printed)
		}
	}
	w.expect(w.try("trace", "absent.swf"), exitBadInput, "absent.swf")
}

func (w *workspace) room(args ...string) (room sweep.RoomSummary) {
	w.Helper()
	w.check(json.Unmarshal([]byte(w.run(append([]string{"room", "--json"}, args...)...).stdout), &room))
	return room
}

func TestRoomSummary(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("d.txt", "0.001 0.004\n-0.0005 0.002\n")
	// Neither the trace nor the number of servers matters here.
	w.write("spec.yaml", "room: {matrix: d.txt, scale: 2}\nworkload: {trace: absent}\nservers: [{type: a, count: 9, processors: 10, base_w: 50, busy_w: 5}]\n")
	want := sweep.RoomSummary{
		Slots: 2, HasHeatModel: true, LeastKW: -0.001, GreatestKW: 0.008, Negative: 1, PowerW: 100, RiseC: []float64{1, 0.3}, SupplyC: 24,
		SourceKW: []float64{0.001, 0.012}, WorstInlets: []int{0, 1}, WorstSources: []int{1, 0},
	}
	if diff := cmp.Diff(want, w.room("spec.yaml"), cmpopts.EquateApprox(1e-12, 0), cmpopts.IgnoreFields(want, "Room"), cmpopts.IgnoreUnexported(want)); diff != "" {
		t.Error(diff)
	}
	// K is 1.25 x 0.4 x 1000 = 500 W/K, and a quarter of slot 0's heat enters slot 1.
	w.write("d.txt", "0 0.25\n0 0\n")
	tang := w.room("spec.yaml", "--set", "room={scale: 1, matrix_kind: cross-interference, density_kg_m3: 1.25, flow_m3_s: 0.4, heat_capacity_j_kg_k: 1000}")
	if tang.RiseC[0] != 0 || math.Abs(tang.RiseC[1]-100*0.25/500) > 1e-12 {
		t.Errorf("got rises %v", tang.RiseC)
	}
}

func TestRoomWarnsOfWrongUnits(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	for content, want := range map[string]string{
		"1 4\n0.5 2\n":         "set room.scale to 0.001",
		"0.1 0.2\n0.15 0.3\n":  "set room.matrix_kind to cross-interference",
		"1e-6 4e-6\n0 2e-6\n":  "should be in kelvin per watt",
		"-0.001 0\n0 -0.002\n": "Check the matrix's sign",
		"0.07 0.07\n0 0.01\n":  "below the CoP curve's lowest point",
	} {
		w.write("d.txt", content)
		w.expect(w.try("room", "--set", "room.matrix=d.txt"), 0, "Warning:", want)
	}
	if warnings := w.room().Warnings; warnings != nil {
		t.Errorf("the built-in room: %q", warnings)
	}
	if warnings := w.room(measuredRoom(t)...).Warnings; warnings != nil {
		t.Errorf("the measured room: %q", warnings)
	}
}

func TestRoomWritesItsMatrixAndItsHeatMap(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	builtIn := w.room("--out", "d.mtx", "--heatmap", "d.svg")
	if read := w.room("--set", "room.matrix=d.mtx", "--heatmap", "d.csv"); len(read.RiseC) != 50 || !slices.Equal(read.RiseC, builtIn.RiseC) {
		t.Errorf("read back %v, want %v", read.RiseC, builtIn.RiseC)
	}
	if !strings.Contains(w.read("d.svg"), "<svg") || len(w.parseCSV(w.read("d.csv"))) != 50*50+2*50 {
		t.Error("the heat map is not whole")
	}
	w.write("d.txt", "0.009 0\n0.004 0.001\n")
	if printed := w.run("room", "--set", "room.matrix=d.txt").stdout; !strings.HasSuffix(printed, "0 |@@  |\n   1 |==..|\n") {
		t.Errorf("got\n%s", printed)
	}
	w.expect(w.try("room", "--heatmap", "d.gif"), exitBadInput, ".png")
}

func TestTraceSaysWhoseServersTheLoadIsOn(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("jobs.csv", "release_s,runtime_s,processors\n0,60,1\n60,60,1\n")
	for setting, want := range map[string]string{
		"grid.seeds=1":        "900 processors of the paper's servers",
		"server.processors=2": "100 processors of your servers",
	} {
		if printed := w.run("trace", "jobs.csv", "--set", setting).stdout; !strings.Contains(printed, want) {
			t.Errorf("with %s, want %q in\n%s", setting, want, printed)
		}
	}
}
