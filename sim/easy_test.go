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

// reservationS returns the earliest time from nowS at which a job fits, if the
// placed jobs that have not ended all take their estimated time.
func reservationS(s scenario, placed []sim.Allocation, width int, nowS float64) float64 {
	promisedS := map[int]float64{}
	holding := slices.DeleteFunc(slices.Clone(placed), func(a sim.Allocation) bool { return a.EndS <= nowS })
	for _, a := range holding {
		job, speed := s.jobs[a.Job], s.room.Types[s.room.TypeBySlot[a.Slot]].Speed
		stretch := 1 + s.scheduler.Frequency.Beta*(1/a.Frequency-1)
		estimateS := max(profile(s.room, job, a.Slot).DurationS, job.RequestedS/speed) * stretch
		promisedS[a.Job] = max(promisedS[a.Job], a.StartS+estimateS)
	}
	fitsAt := func(timeS float64) bool {
		free, allFree, widest := capacity(s.room)
		for _, a := range holding {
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

// neverDelaysTheHead runs a scenario under EASY whose instants are distinct, and returns how many jobs were backfilled.
func (s scenario) neverDelaysTheHead(t rapid.TB) (backfilled int) {
	out := s.run(t)
	placedS := slices.Repeat([]float64{-1}, len(s.jobs))
	for _, a := range out.allocations {
		placedS[a.Job] = a.StartS - a.BootWaitS
	}
	isPlaced := make([]bool, len(s.jobs))
	for from, to := 0, 0; from < len(out.allocations); from = to {
		job := out.allocations[from].Job
		for to < len(out.allocations) && out.allocations[to].Job == job {
			to++
		}
		head := 0
		for isPlaced[head] || placedS[head] < 0 {
			head++
		}
		if isPlaced[job] = true; head == job {
			continue
		}
		backfilled++
		width, nowS := int(s.jobs[head].Processors), placedS[job]
		beforeS, afterS := reservationS(s, out.allocations[:from], width, nowS), reservationS(s, out.allocations[:to], width, nowS)
		if afterS > beforeS || placedS[head] > beforeS {
			t.Fatalf("job %d moved the reservation of job %d from %v to %v; that got its servers at %v",
				job, head, beforeS, afterS, placedS[head])
		}
	}
	return backfilled
}

func TestNoBackfilledJobDelaysTheHead(t *testing.T) {
	backfilled := 0
	rapid.Check(t, func(t *rapid.T) {
		s := drawAny(t).scenario
		s.scheduler.Queue, s.scheduler.Order, s.scheduler.DeferS = sim.EASY, jobFormula("0"), jobFormula("0")
		// Distinct instants, so that the schedule tells which jobs were still running.
		for i := range s.jobs {
			s.jobs[i].ReleaseS += float64(i) / 1024
			s.jobs[i].RuntimeS += math.Round(math.Cbrt(float64(i+2))*0x1p20) / 0x1p20
			s.jobs[i].Application = workload.NoApplication
		}
		backfilled += s.neverDelaysTheHead(t)
	})
	if backfilled == 0 {
		t.Error("no job was ever backfilled")
	}
}

// textbookEASY schedules on one pool of processors by sorting and walking the whole queue.
func textbookEASY(jobs []workload.Job, processors int32, order func(workload.Job) float64) []float64 {
	starts := make([]float64, len(jobs))
	var running, waiting []int
	endS := func(j int) float64 { return starts[j] + jobs[j].RuntimeS }
	promisedS := func(j int) float64 { return starts[j] + max(jobs[j].RuntimeS, jobs[j].RequestedS) }
	by := func(value func(int) float64) func(a, b int) int {
		return func(a, b int) int { return cmp.Compare(value(a), value(b)) }
	}
	for next := 0; next < len(jobs) || len(running) > 0; {
		var nowS float64
		slices.SortStableFunc(running, by(endS))
		if len(running) > 0 && (next == len(jobs) || endS(running[0]) <= jobs[next].ReleaseS) {
			nowS, processors, running = endS(running[0]), processors+jobs[running[0]].Processors, running[1:]
		} else {
			nowS, waiting, next = jobs[next].ReleaseS, append(waiting, next), next+1
		}
		slices.SortStableFunc(waiting, by(func(j int) float64 { return order(jobs[j]) }))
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
				for _, r := range slices.SortedFunc(slices.Values(running), by(promisedS)) {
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
	orders := []struct {
		text  string
		value func(workload.Job) float64
	}{
		{"", func(workload.Job) float64 { return 0 }},
		{"processors * release_s", func(j workload.Job) float64 { return float64(j.Processors) * j.ReleaseS }},
		{"-processors", func(j workload.Job) float64 { return -float64(j.Processors) }},
		{"(processors - 6) * 0", func(workload.Job) float64 { return 0 }}, // of either sign
		{"900 - release_s", func(j workload.Job) float64 { return 900 - j.ReleaseS }},
	}
	rapid.Check(t, func(t *rapid.T) {
		const processors = 12
		jobs := drawJobs(t, processors)
		scheduler := sim.Scheduler{Heuristic: heuristic("uniform"), Queue: sim.EASY}
		slowsLongJobs := rapid.Bool().Draw(t, "slows")
		if slowsLongJobs {
			scheduler.Frequency = frequency("where(runtime_s > 1500, 0.5, 1)")
		}
		var asRun []workload.Job
		for i := range jobs {
			jobs[i].Application = workload.NoApplication
			if asRun = append(asRun, jobs[i]); slowsLongJobs && jobs[i].RuntimeS > 1500 {
				asRun[i].RuntimeS, asRun[i].RequestedS = 2*jobs[i].RuntimeS, 2*jobs[i].RequestedS
			}
		}
		for _, order := range orders {
			if order.text != "" {
				scheduler.Order = jobFormula(order.text)
			}
			want := textbookEASY(asRun, processors, order.value)
			for _, room := range []sim.Room{plainRoom(processors, 1), plainRoom(1, processors)} {
				if got := startsS(scenario{room, jobs, scheduler}.run(t), len(jobs)); !slices.Equal(got, want) {
					t.Fatalf("by %q on %d servers, starts = %v, want %v", order.text, len(room.TypeBySlot), got, want)
				}
			}
		}
	})
}

func TestEASYCountsTheBootInABackfill(t *testing.T) {
	// One server is busy until 1000 s, when the head needs both. The other sleeps, and boots in 150 s.
	for runtimeS, wantS := range map[float64]float64{350: 650, 351: 1160} {
		jobs := []workload.Job{timed(0, 1000, 1), timed(400, 10, 2), timed(500, runtimeS, 1)}
		if got := startsS(scenario{sleepyRoom(2, 1), jobs, sleepy(sim.EASY, 60)}.run(t), 3)[2]; got != wantS {
			t.Errorf("a job of %v s starts at %v s, want %v", runtimeS, got, wantS)
		}
	}
}

func TestASpanningBackfillAvoidsALateStartAtASlowPace(t *testing.T) {
	// At 500 s slot 0 is busy until 1000 s, the slow slot 1 is awake, and the fast slots 2 and 3 sleep.
	// Each could end the last job in time, but slot 1 with a sleeper would take 150 + 400 s.
	room := sleepyRoom(4, 1)
	room.Types = append(room.Types, room.Types[0])
	room.Types[1].Name, room.Types[1].Speed, room.TypeBySlot = "fast", 2, []int{0, 0, 1, 1}
	jobs := []workload.Job{timed(0, 1000, 1), timed(0, 490, 1), timed(400, 10, 4), timed(500, 400, 2)}
	out := scenario{room, jobs, sleepy(sim.EASY, 60)}.run(t)
	for _, a := range out.allocations {
		if a.Job == 3 && (a.Slot < 2 || a.StartS != 650 || a.EndS != 850) {
			t.Errorf("the backfill has the share %+v", a)
		}
	}
}

func TestABackfillTellsSleepingServersApartByType(t *testing.T) {
	room := plainRoom(3, 1)
	room.Types[0].BootS = 50
	room.Types, room.TypeBySlot[1] = append(room.Types, room.Types[0]), 1
	room.Types[1].Speed = 0.5
	scheduler := sim.Scheduler{
		Heuristic: heuristic("uniform"), Queue: sim.EASY, FirstOfTies: true, Sleep: sim.Sleep{Enabled: true, AfterS: 10},
	}
	// The last job ends in time only on the second of the two that sleep.
	jobs := []workload.Job{timed(0, 1000, 1), timed(100, 10, 3), timed(101, 800, 1)}
	if got := (scenario{room, jobs, scheduler}).run(t).allocations[1]; got.Job != 2 || got.Slot != 2 || got.StartS != 151 {
		t.Errorf("got %+v", got)
	}
}

func TestASpanningBackfillThatOutlastsTheReservationLeavesItsServerAlone(t *testing.T) {
	room := plainRoom(4, 4)
	room.Types, room.TypeBySlot = append(room.Types, sim.ServerType{Processors: 2, Speed: 0.25}), []int{0, 1, 1, 1}
	// The last two would end in time on the first server, but not on the others that they need too.
	jobs := []workload.Job{timed(0, 1000, 2), timed(1, 10, 4), timed(2, 500, 7), timed(2, 500, 5)}
	s := scenario{room, jobs, sim.Scheduler{Heuristic: heuristic("perf-aware"), Queue: sim.EASY}}
	if got, want := startsS(s.run(t), len(jobs)), []float64{0, 1000, 2002, 2}; !slices.Equal(got, want) {
		t.Errorf("starts = %v, want %v", got, want)
	}
	jobs[1].Processors = 3
	if got, want := startsS(s.run(t), len(jobs)), []float64{0, 1000, 2, 2002}; !slices.Equal(got, want) {
		t.Errorf("with a processor to spare, starts = %v, want %v", got, want)
	}
}

func TestEASYEstimatesAnApplicationByItsDuration(t *testing.T) {
	room := plainRoom(1, 4)
	room.Applications = []sim.Application{{RuntimeS: 100}, {RuntimeS: 50}}
	jobs := []workload.Job{{Processors: 2}, timed(1, 10, 4), {ReleaseS: 2, Processors: 1}, {ReleaseS: 3, Processors: 1, Application: 1}}
	s := scenario{room, jobs, sim.Scheduler{Heuristic: heuristic("uniform"), Queue: sim.EASY}}
	if got, want := startsS(s.run(t), len(jobs)), []float64{0, 100, 110, 3}; !slices.Equal(got, want) {
		t.Errorf("starts = %v, want %v", got, want)
	}
}

// The first job frees both servers at once, and picked the second last. So that one is kept for the head.
func TestOfServersThatAreFreedTogetherTheLastPickIsReserved(t *testing.T) {
	jobs := []workload.Job{timed(0, 100, 3), timed(1, 100, 2), timed(2, 500, 1)}
	s := scenario{plainRoom(2, 2), jobs, sim.Scheduler{Heuristic: heuristic("uniform"), Queue: sim.EASY, FirstOfTies: true}}
	if got, want := startsS(s.run(t), len(jobs)), []float64{0, 100, 100}; !slices.Equal(got, want) {
		t.Errorf("starts = %v, want %v", got, want)
	}
}
