package sweep_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"runtime"
	"testing"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep"
)

func Example() {
	dir, err := os.MkdirTemp("", "sweep")
	if err != nil {
		log.Fatal(err)
	}
	plan, err := sweep.Load(sweep.Source{Overrides: []string{"grid.heuristic=perf-aware,energy-aware", "grid.seeds=5"}})
	if err != nil {
		log.Fatal(err)
	}
	for range 2 {
		outcome, err := plan.Run(context.Background(), dir, sweep.Options{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println("simulated", outcome.Simulated, "and reused", outcome.Reused)
	}
	if err := os.RemoveAll(dir); err != nil {
		log.Fatal(err)
	}
	// Output:
	// simulated 10 and reused 0
	// simulated 0 and reused 10
}

func TestDefaultWorkersHonoursSlurm(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(8))
	for allotted, want := range map[string]int{"": 8, "3": 3, "64": 8, "0": 8, "many": 8} {
		if t.Setenv("SLURM_CPUS_PER_TASK", allotted); sweep.DefaultWorkers() != want {
			t.Errorf("with %q allotted there are %d workers, want %d", allotted, sweep.DefaultWorkers(), want)
		}
	}
}

func TestLoadSetsTheArrivalRate(t *testing.T) {
	const tolerance = 0.02 // about five standard errors of the smallest count
	for spec, jobsPerHour := range map[string]float64{
		"":                           200 * 0.5, // the paper's E[P], 4.5 h
		"workload: {mean_work_h: 3}": 900 * 0.5 / 3,
		"workload.max_processors: 4": 900 * 0.5 / (2.5 * 2924 / 3600), // 2,924 s is the mean of the paper's table
		"applications: [{application: x, runtime_s: 7200}]\nservers: [{type: a, count: 10, processors: 100, speed: 2, busy_w: 1}]": 1000 * 0.5 / 4.5,
	} {
		plan, err := sweep.Load(sweep.Source{Specs: []sweep.SpecFile{{Path: "a.yaml", Text: []byte(spec)}}, Overrides: []string{"workload.hours=70"}})
		if err != nil {
			t.Fatal(err)
		}
		dir := t.TempDir()
		if _, err := plan.Run(t.Context(), dir, sweep.Options{}); err != nil {
			t.Fatal(err)
		}
		folder, err := output.Open(dir)
		if err != nil {
			t.Fatal(err)
		}
		if got := folder.Points[0].Mean("jobs").Mean / 70; got < jobsPerHour*(1-tolerance) || got > jobsPerHour*(1+tolerance) {
			t.Errorf("%q gives %v jobs an hour, want %v", spec, got, jobsPerHour)
		}
	}
}
