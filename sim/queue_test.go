package sim_test

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/workload"
)

func startsS(out outcome, jobs int) []float64 {
	starts := slices.Repeat([]float64{-1}, jobs)
	for _, a := range out.allocations {
		starts[a.Job] = a.StartS
	}
	return starts
}

func TestQueueDisciplines(t *testing.T) {
	requesting := func(job workload.Job, requestedS float64) workload.Job {
		job.RequestedS = requestedS
		return job
	}
	tests := []struct {
		name                string
		servers, processors int
		queue               sim.Queue
		jobs                []workload.Job
		wantStartsS         []float64
	}{
		{"sjf takes the shortest, and equals in arrival order", 1, 1, sim.SJF,
			[]workload.Job{timed(0, 10, 1), timed(1, 7, 1), timed(2, 3, 1), timed(3, 3, 1)}, []float64{0, 16, 10, 13}},
		{"sjf walks past a job that does not fit", 1, 4, sim.SJF,
			[]workload.Job{timed(0, 10, 2), timed(0, 20, 2), timed(1, 1, 3), timed(2, 5, 2)}, []float64{0, 0, 20, 10}},
		{"a completion comes before an arrival at the same instant", 1, 1, sim.SJF,
			[]workload.Job{timed(0, 10, 1), timed(1, 9, 1), timed(10, 1, 1)}, []float64{0, 10, 19}},
		{"sjf offers a spanning job all free processors", 3, 2, sim.SJF,
			[]workload.Job{timed(0, 10, 2), timed(0, 30, 2), timed(1, 5, 4)}, []float64{0, 0, 10}},
		{"a job wider than the datacenter blocks nothing", 2, 2, sim.FCFS,
			[]workload.Job{timed(0, 10, 4), timed(1, 10, 5), timed(2, 10, 1)}, []float64{0, -1, 10}},
		{"fcfs lets nobody pass", 4, 1, sim.FCFS,
			[]workload.Job{timed(0, 10, 3), timed(1, 10, 4), timed(2, 1, 1)}, []float64{0, 10, 20}},
		{"easy backfills a job that ends in time", 4, 1, sim.EASY,
			[]workload.Job{timed(0, 10, 3), timed(1, 10, 4), timed(2, 7, 1)}, []float64{0, 10, 2}},
		{"easy backfills a job that ends just as the head is due", 4, 1, sim.EASY,
			[]workload.Job{timed(0, 10, 3), timed(1, 10, 4), timed(2, 8, 1)}, []float64{0, 10, 2}},
		{"easy backfills a spanning job that ends just as the head is due", 4, 1, sim.EASY,
			[]workload.Job{timed(0, 10, 2), timed(1, 10, 4), timed(2, 8, 2)}, []float64{0, 10, 2}},
		{"a job that ends just as the head is due uses up no spare processors", 6, 1, sim.EASY,
			[]workload.Job{timed(0, 10, 3), timed(0, 2, 3), timed(1, 10, 5), timed(1, 8, 1), timed(1, 99, 1)},
			[]float64{0, 0, 10, 2, 2}},
		{"easy believes the requested time", 4, 1, sim.EASY,
			[]workload.Job{timed(0, 10, 3), timed(1, 10, 4), requesting(timed(2, 1, 1), 9)}, []float64{0, 10, 20}},
		{"easy takes the run time where it is longer", 4, 1, sim.EASY,
			[]workload.Job{timed(0, 10, 3), timed(1, 10, 4), requesting(timed(2, 9, 1), 1)}, []float64{0, 10, 20}},
		{"easy gives away spare processors once", 5, 1, sim.EASY,
			[]workload.Job{timed(0, 10, 3), timed(1, 10, 4), timed(2, 99, 1), timed(3, 99, 1)}, []float64{0, 10, 2, 20}},
		{"easy reserves one server for a job that fits one", 2, 4, sim.EASY,
			[]workload.Job{timed(0, 10, 3), timed(0, 50, 3), timed(1, 10, 4), timed(2, 99, 1), timed(3, 99, 1)}, []float64{0, 0, 10, 2, 20}},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			s := scenario{plainRoom(test.servers, test.processors), test.jobs, sim.Scheduler{Heuristic: heuristic("uniform"), Queue: test.queue, FirstOfTies: true}}
			if got := startsS(s.run(t), len(test.jobs)); !slices.Equal(got, test.wantStartsS) {
				t.Errorf("starts = %v, want %v", got, test.wantStartsS)
			}
		})
	}
}

func TestFCFSStartsJobsInOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := drawScenario(t)
		s.scheduler.Queue = sim.FCFS
		if allocations := s.run(t).allocations; !slices.IsSortedFunc(allocations, func(a, b sim.Allocation) int { return cmp.Compare(a.Job, b.Job) }) {
			t.Fatalf("jobs started out of order: %+v", allocations)
		}
	})
}

func TestOneServerMatchesMD1(t *testing.T) {
	// The standard error of the mean wait is under 1% at this length.
	const serviceS, hours, tolerance = 60.0, 20000, 0.03
	room := plainRoom(1, 1)
	room.Applications = []sim.Application{{Name: "only", RuntimeS: serviceS}}
	for _, rho := range []float64{0.3, 0.7} {
		arrivals := workload.Poisson{JobsPerHour: rho * 3600 / serviceS, Hours: hours, Applications: 1, MinProcessors: 1, MaxProcessors: 1}
		var simulator sim.Simulator
		got := must(simulator.Run(t.Context(), must(sim.NewDatacenter(room)), must(arrivals.Append(nil, 1)), sim.Scheduler{Heuristic: heuristic("perf-aware")}))
		if wantS := rho * serviceS / (2 * (1 - rho)); math.Abs(got.MeanWaitS/wantS-1) > tolerance {
			t.Errorf("at load %v the mean wait is %v s; Pollaczek-Khinchine gives %v s", rho, got.MeanWaitS, wantS)
		}
	}
}
