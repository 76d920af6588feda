package main

import (
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/table"
	"github.com/heatsweep/heatsweep/sim"
)

func point(energyKWh float64, responsesS ...float64) output.Point {
	p := output.Point{Heuristic: "bill", Axes: []table.Value{table.Text("30")}}
	for seed, responseS := range responsesS {
		run := output.Run{Seed: int64(seed)}
		for _, metric := range sim.Metrics() {
			run.Metrics = append(run.Metrics, map[string]float64{facility: energyKWh, response: responseS}[metric.Name])
		}
		p.Runs = append(p.Runs, run)
	}
	return p
}

func TestOnlyWhatIsSurelyNoSlowerIsChosen(t *testing.T) {
	f, baseline := &output.Folder{Axes: []table.Column{{Name: timeout}}}, point(100, 10, 20, 30)
	slower, unsure, faster, costlier := point(10, 11, 21, 31), point(20, 5, 22, 30), point(30, 9, 19, 29), point(40, 1, 11, 21)
	chosen, err := contenders[2].choose(f, []output.Point{slower, unsure, costlier, faster}, baseline)
	if got := change(chosen, baseline, facility).Mean; err != nil || math.Abs(got+70) > 1e-9 {
		t.Errorf("got a change of %v%%, and %v", got, err)
	}
	if _, err := contenders[2].choose(f, []output.Point{slower, unsure}, baseline); err == nil {
		t.Error("a slower point was chosen")
	}
}

func TestTheStudyReadsTheWindow(t *testing.T) {
	s := study{t.TempDir(), []string{"workload.hours=9", "grid.seeds=1", "grid.load=0.5", "grid.fuzzy=0"}, io.Discard}
	f, err := s.sweep("hour", consolidateSpec)
	if err != nil {
		t.Fatal(err)
	}
	// The window lasts an hour, so its kWh are its mean kW. The whole run's would be far above the peak.
	p := f.Points[0]
	if meanW, peakW := 1000*p.Mean(facility).Mean, p.Mean("peak_facility_power_w").Mean; !(0 < meanW && meanW <= peakW) {
		t.Errorf("the mean power is %v W, and the peak %v W", meanW, peakW)
	}
}

func TestTheStudyReportsOnSeedsThatItDidNotChooseOn(t *testing.T) {
	var printed strings.Builder
	dir := t.TempDir()
	if err := run([]string{dir, "workload.hours=0.5", "meter.from_s=60", "grid.seeds=4", "grid.load=0.5"}, &printed); err != nil {
		t.Fatal(err)
	}
	if _, err := os.Stat(filepath.Join(dir, "sleep.png")); err != nil || strings.Count(printed.String(), " ± ") != 3*2+2*3 {
		t.Errorf("got %v and\n%s", err, &printed)
	}
	seeds := func(name string) (all []int64) {
		f, err := output.Open(filepath.Join(dir, name))
		if err != nil {
			t.Fatal(err)
		}
		for _, run := range f.Points[0].Runs {
			all = append(all, run.Seed)
		}
		return all
	}
	if slices.Max(seeds("choose")) >= slices.Min(seeds("formula-and-sleep-0.5")) {
		t.Error("the seeds overlap")
	}
}
