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
			[]workload.Job{timed(0, 10, 3), timed(1, 10, 4), timed(2, 8, 1)}, []float64{0, 10, 2}},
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

// reservationS returns the earliest time from nowS at which a job fits, if the
// started jobs that are still running all take their estimated time.
func reservationS(s scenario, started []sim.Allocation, width int, nowS float64) float64 {
	promisedS := map[int]float64{}
	running := runningAt(started, nowS)
	for _, a := range running {
		job := s.jobs[a.Job]
		estimateS := max(profile(s.room, job, a.Slot).DurationS, job.RequestedS/s.room.Types[s.room.TypeBySlot[a.Slot]].Speed)
		promisedS[a.Job] = max(promisedS[a.Job], a.StartS+estimateS)
	}
	fitsAt := func(timeS float64) bool {
		free, allFree, widest := capacity(s.room)
		for _, a := range running {
			if promisedS[a.Job] > timeS {
				free[a.Slot] -= a.Processors
				allFree -= a.Processors
			}
		}
		return slices.Max(free) >= width || (width > widest && allFree >= width)
	}
	if fitsAt(nowS) {
		return nowS
	}
	earliestS := math.Inf(1)
	for _, timeS := range promisedS {
		if timeS < earliestS && fitsAt(timeS) {
			earliestS = timeS
		}
	}
	return earliestS
}

func TestNoBackfilledJobDelaysTheHead(t *testing.T) {
	backfilled := 0
	rapid.Check(t, func(t *rapid.T) {
		s := drawScenario(t)
		s.scheduler.Queue = sim.EASY
		// Distinct instants, so that the schedule tells which jobs were still running.
		for i := range s.jobs {
			s.jobs[i].ReleaseS += math.Sqrt(float64(i + 2))
			s.jobs[i].RuntimeS += math.Cbrt(float64(i + 2))
			s.jobs[i].Application = workload.NoApplication
		}
		out := s.run(t)
		starts := startsS(out, len(s.jobs))
		hasStarted := make([]bool, len(s.jobs))
		for from, to := 0, 0; from < len(out.allocations); from = to {
			job, nowS := out.allocations[from].Job, out.allocations[from].StartS
			for to < len(out.allocations) && out.allocations[to].Job == job {
				to++
			}
			head := 0
			for hasStarted[head] || starts[head] < 0 {
				head++
			}
			if hasStarted[job] = true; head == job {
				continue
			}
			backfilled++
			width := int(s.jobs[head].Processors)
			beforeS, afterS := reservationS(s, out.allocations[:from], width, nowS), reservationS(s, out.allocations[:to], width, nowS)
			if afterS > beforeS || starts[head] > beforeS {
				t.Fatalf("job %d moved the reservation of job %d from %v to %v; it started at %v", job, head, beforeS, afterS, starts[head])
			}
		}
	})
	if backfilled == 0 {
		t.Error("no job was ever backfilled")
	}
}

// textbookEASY schedules on one pool of processors by walking the whole queue.
func textbookEASY(jobs []workload.Job, processors int32) []float64 {
	starts := make([]float64, len(jobs))
	var running, waiting []int
	endS := func(j int) float64 { return starts[j] + jobs[j].RuntimeS }
	promisedS := func(j int) float64 { return starts[j] + max(jobs[j].RuntimeS, jobs[j].RequestedS) }
	for next := 0; next < len(jobs) || len(running) > 0; {
		var nowS float64
		slices.SortStableFunc(running, func(a, b int) int { return cmp.Compare(endS(a), endS(b)) })
		if len(running) > 0 && (next == len(jobs) || endS(running[0]) <= jobs[next].ReleaseS) {
			nowS, processors, running = endS(running[0]), processors+jobs[running[0]].Processors, running[1:]
		} else {
			nowS, waiting, next = jobs[next].ReleaseS, append(waiting, next), next+1
		}
		shadowS, spare := math.Inf(1), int32(0)
		waiting = slices.DeleteFunc(waiting, func(j int) bool {
			starts[j] = nowS
			if width := jobs[j].Processors; width <= processors && (promisedS(j) <= shadowS || width <= spare) {
				if promisedS(j) > shadowS {
					spare -= width
				}
				processors, running = processors-width, append(running, j)
				return true
			}
			if math.IsInf(shadowS, 1) {
				spare = processors - jobs[j].Processors
				for _, r := range slices.SortedFunc(slices.Values(running), func(a, b int) int { return cmp.Compare(promisedS(a), promisedS(b)) }) {
					if spare < 0 || promisedS(r) == shadowS {
						shadowS, spare = promisedS(r), spare+jobs[r].Processors
					}
				}
			}
			return false
		})
	}
	return starts
}

func TestEASYEqualsTheTextbookOnEqualProcessors(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const processors = 12
		jobs := drawJobs(t, processors)
		for i := range jobs {
			jobs[i].Application = workload.NoApplication
		}
		for _, room := range []sim.Room{plainRoom(processors, 1), plainRoom(1, processors)} {
			out := scenario{room, jobs, sim.Scheduler{Heuristic: heuristic("uniform"), Queue: sim.EASY}}.run(t)
			if got, want := startsS(out, len(jobs)), textbookEASY(jobs, processors); !slices.Equal(got, want) {
				t.Fatalf("on %d servers, starts = %v, want %v", len(room.TypeBySlot), got, want)
			}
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
