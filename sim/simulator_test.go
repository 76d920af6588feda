package sim_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sim/thermal"
	"github.com/heatsweep/heatsweep/sim/workload"
)

func TestEventLoopAllocatesNothing(t *testing.T) {
	t.Run("small", func(t *testing.T) { allocatesNothing(t, 50) })
	t.Run("large", func(t *testing.T) { allocatesNothing(t, 500) })
}

func allocatesNothing(t *testing.T, servers int) {
	dc := must(sim.NewDatacenter(paperRoom(servers)))
	// Overloaded, so that jobs queue, and with some that span servers or have a run time.
	jobs := paperJobs(servers, 6, 0.5, 1)
	for i := 0; i < len(jobs); i += 20 {
		jobs[i] = timed(jobs[i].ReleaseS, 900, 40)
	}
	for _, name := range append(policy.Names(), "energy-aware@0.5/thermal-aware/perf-aware", "min-hr@0.5+perf-aware", "energy-aware@0.2~perf-aware") {
		for _, queue := range []sim.Queue{sim.SJF, sim.FCFS, sim.EASY} {
			var simulator sim.Simulator
			var result sim.Result
			scheduler := sim.Scheduler{Heuristic: heuristic(name), Queue: queue}
			// AllocsPerRun makes one run first, in which the simulator gets its memory.
			allocations := testing.AllocsPerRun(2, func() { result = must(simulator.Run(t.Context(), dc, jobs, scheduler)) })
			if allocations != 0 || result.MeanWaitS == 0 {
				t.Errorf("%s, queue %d: %v allocations in a run with a mean wait of %v s", name, queue, allocations, result.MeanWaitS)
			}
		}
	}
}

func TestPowerManagementAllocatesNothing(t *testing.T) {
	dc, jobs := must(sim.NewDatacenter(paperRoom(50))), paperJobs(50, 1, 2, 1)
	for _, queue := range []sim.Queue{sim.SJF, sim.FCFS, sim.EASY} {
		scheduler := sleepy(queue, 30)
		scheduler.Order, scheduler.DeferS = jobFormula("-processors"), jobFormula("3600")
		scheduler.Frequency = frequency("where(carbon > 1 and processors > 2, 0.8, 1)")
		scheduler.Meter.Carbon = series{values: []float64{3, 1, 2}, stepS: 900}.signal()
		var simulator sim.Simulator
		var result sim.Result
		allocations := testing.AllocsPerRun(2, func() { result = must(simulator.Run(t.Context(), dc, jobs, scheduler)) })
		if allocations != 0 || result.Boots == 0 {
			t.Errorf("queue %d: %v allocations in a run with %d boots", queue, allocations, result.Boots)
		}
	}
}

func TestRandomTiesAreUniformAndFollowTheSeed(t *testing.T) {
	const servers, jobCount = 70, 14000
	s := scenario{room: plainRoom(servers, 1), scheduler: sim.Scheduler{Heuristic: heuristic("perf-aware"), Seed: 1}}
	for i := range jobCount {
		s.jobs = append(s.jobs, timed(float64(i), 1, 1))
	}
	first := s.run(t).allocations
	s.scheduler.Seed = 2
	second := s.run(t).allocations
	counts, same := make([]float64, servers), 0
	for i, a := range first {
		if counts[a.Slot]++; a.Slot == second[i].Slot {
			same++
		}
	}
	const expected, chiSquared999 = jobCount / servers, 111.1 // for 69 degrees of freedom
	chiSquared := 0.0
	for _, count := range counts {
		chiSquared += (count - expected) * (count - expected) / expected
	}
	if chiSquared > chiSquared999 || same > 2*expected {
		t.Errorf("chi squared is %v, and two seeds agree on %d of %d jobs", chiSquared, same, jobCount)
	}
}

func TestNoJobsLeaveMeansUndefined(t *testing.T) {
	r := scenario{room: plainRoom(2, 2), scheduler: sim.Scheduler{Heuristic: heuristic("uniform")}}.run(t).Result
	for _, metric := range sim.Metrics() {
		isSum := metric.Count || metric.Unit == "kWh" ||
			slices.Contains([]string{"makespan_s", "metered_s", "last_release_s"}, metric.Name)
		if value := metric.Of(&r); isSum && value != 0 || !isSum && !math.IsNaN(value) {
			t.Errorf("%s = %v", metric.Name, value)
		}
	}
}

func TestMinimumSupplyIgnoresStatesOfNoDuration(t *testing.T) {
	// The second server warms the room and the third cools it. They start at one instant, and end at one.
	room := plainRoom(3, 1)
	room.Types[0].BaseW = 0
	room.Matrix = must(thermal.NewMatrix(3, func(_, source int) float64 { return []float64{0, 1, -0.75}[source] }))
	jobs := []workload.Job{timed(0, 9, 1), timed(1, 5, 1), timed(1, 5, 1)}
	r := scenario{room, jobs, sim.Scheduler{Heuristic: heuristic("uniform"), FirstOfTies: true}}.run(t)
	if r.MinSupplyTempC != 22.5 {
		t.Errorf("minimum supply = %v °C, want 22.5", r.MinSupplyTempC)
	}
}

func TestBadInputIsRefused(t *testing.T) {
	notFinite := must(policy.Parse("nan", policy.Objective{Name: "nan", Cost: func(policy.Candidate) float64 { return math.NaN() }}))
	for want, spoil := range map[string]func(*scenario){
		"heat matrix":         func(s *scenario) { s.room.TypeBySlot = []int{0} },
		"at least one server": func(s *scenario) { s.room.TypeBySlot = []int{sim.EmptySlot, sim.EmptySlot} },
		"holds type 1":        func(s *scenario) { s.room.TypeBySlot[1] = 1 },
		"positive speed":      func(s *scenario) { s.room.Types[0].Speed = 0 },
		"positive duration":   func(s *scenario) { s.room.Applications = []sim.Application{{Name: "x"}} },
		"CoP":                 func(s *scenario) { s.room.Cooling.CoP = thermal.CoP{} },
		"no heuristic":        func(s *scenario) { s.scheduler.Heuristic = policy.Heuristic{} },
		"queue":               func(s *scenario) { s.scheduler.Queue = 7 },
		"run upwards":         func(s *scenario) { s.jobs[1].ReleaseS = 0 },
		"one processor":       func(s *scenario) { s.jobs[0].Processors = 0 },
		"has application":     func(s *scenario) { s.jobs[0].Application = 0 },
		"positive run time":   func(s *scenario) { s.jobs[0].RuntimeS = math.NaN() },
		"not negative":        func(s *scenario) { s.room.Types[0].BootS = -1 },
		"before a server":     func(s *scenario) { s.scheduler.Sleep.AfterS = math.NaN() },
		"horizon":             func(s *scenario) { s.scheduler.Meter.HorizonS = math.Inf(1) },
		"alpha and beta":      func(s *scenario) { s.scheduler.Frequency.Beta = -1 },
		"0 for job 0 at 1 s":  func(s *scenario) { s.scheduler.Frequency = frequency("0") },
		"2 for job 1 at 2 s":  func(s *scenario) { s.scheduler.Frequency = frequency("now_s") },
		"cannot be counted":   func(s *scenario) { s.scheduler.Frequency = frequency("1e-320") },
		"no carbon signal":    func(s *scenario) { s.scheduler.Frequency = frequency("where(1, 1, carbon)") },
		"no price signal":     func(s *scenario) { s.scheduler.Frequency = frequency("where(1, 1, price)") },
		"deferred by carbon":  func(s *scenario) { s.scheduler.DeferS = jobFormula("60") },
		"-1 for job 1":        func(s *scenario) { s.scheduler.DeferS = jobFormula("1 - release_s") },
		"DeferS: ":            func(s *scenario) { s.scheduler.DeferS = jobFormula("1 / (1 - release_s)") },
		"of the job's scope":  func(s *scenario) { s.scheduler.Order = frequency("now_s").Share },
		"at time 0": func(s *scenario) {
			s.scheduler.Meter.Price = must(sim.NewSignal([]float64{1}, []float64{1}, 9, false))
		},
		"a finite value":     func(s *scenario) { s.scheduler.Cap.LimitW = sim.ConstantSignal(math.NaN()) },
		"must have a finite": func(s *scenario) { s.scheduler.Meter.Carbon = sim.ConstantSignal(math.Inf(1)) },
		"least frequency":    func(s *scenario) { s.scheduler.Cap.LeastFrequency = 1.5 },
		"-2 for job 1":       func(s *scenario) { s.scheduler.Intensity = jobFormula("2 - 2 * release_s") },
		"at most 1e+15":      func(s *scenario) { s.scheduler.Intensity = jobFormula("1e308") },
		"without job_w":      func(s *scenario) { s.scheduler.Intensity = jobFormula("job_w") },
		`1 values of "use"`:  func(s *scenario) { s.scheduler.Values = map[string][]float64{"use": {1}} },
		"is empty":           func(s *scenario) { s.scheduler.Window = sim.Window{FromS: 2, ToS: 1, PeriodS: 1} },
		"Order: ": func(s *scenario) {
			s.scheduler.Queue, s.scheduler.Order = sim.FCFS, jobFormula("log(2 - release_s)")
		},
		"a cost of NaN": func(s *scenario) { s.scheduler.Heuristic = notFinite },
	} {
		s := scenario{plainRoom(2, 2), []workload.Job{timed(1, 1, 1), timed(2, 1, 1)}, sim.Scheduler{Heuristic: heuristic("uniform")}}
		spoil(&s)
		dc, err := sim.NewDatacenter(s.room)
		if err == nil {
			_, err = new(sim.Simulator).Run(t.Context(), dc, s.jobs, s.scheduler)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want one about %q", err, want)
		}
	}
}

func TestARunStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	started := 0
	simulator := sim.Simulator{Observer: sim.Observer{Allocated: func(sim.Allocation) { started++; cancel() }}}
	jobs := paperJobs(50, 0.5, 200, 1)
	_, err := simulator.Run(ctx, must(sim.NewDatacenter(paperRoom(50))), jobs, sim.Scheduler{Heuristic: heuristic("uniform")})
	if !errors.Is(err, context.Canceled) || started > len(jobs)/10 {
		t.Errorf("got %v after %d of %d jobs", err, started, len(jobs))
	}
}

func TestACancelledRunLeavesNothingInTheSimulator(t *testing.T) {
	dc, jobs := must(sim.NewDatacenter(paperRoom(10))), paperJobs(10, 3, 6, 1)
	for _, order := range []string{"-processors", "(release_s - now_s) * processors"} {
		for queue := sim.SJF; queue <= sim.EASY; queue++ {
			for _, limitW := range []*sim.Signal{nil, limit{watts: []float64{9000, 4000, 2000}, stepS: 20_000}.signal()} {
				scheduler := sleepy(queue, 30)
				scheduler.Order, scheduler.Cap.LimitW = orderFormula(order), limitW
				scheduler.Intensity = jobFormula("0.5")
				ctx, cancel := context.WithCancel(t.Context())
				simulator := sim.Simulator{Observer: sim.Observer{Allocated: func(sim.Allocation) { cancel() }}}
				if _, err := simulator.Run(ctx, dc, jobs, scheduler); !errors.Is(err, context.Canceled) {
					t.Fatal(err)
				}
				scheduler.Intensity = policy.Formula{}
				want := must(new(sim.Simulator).Run(t.Context(), dc, jobs[:200], scheduler))
				if got := must(simulator.Run(t.Context(), dc, jobs[:200], scheduler)); got != want {
					t.Errorf("queue %d by %s: got %+v, want %+v", queue, order, got, want)
				}
			}
		}
	}
}

func TestThePapersTypesServeJobsWithNoProfile(t *testing.T) {
	types := sim.PaperServerTypes()
	const fastestBusyW = (124.54 + 67.41 + 72.22 + 107.61 + 101.83) / 5
	if fastest := types[3]; types[0].Speed != 1 || math.Abs(fastest.Speed-3400.0/1850) > 0.05 || math.Abs(fastest.BusyW-fastestBusyW) > 1e-9 {
		t.Errorf("got %+v", types)
	}
}
