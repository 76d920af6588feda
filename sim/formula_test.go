package sim_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sim/workload"
)

var builtInsAsFormulas = map[string]string{
	"uniform":         "0",
	"min-hr":          "recirculation",
	"coolest-inlet":   "rise_c",
	"perf-aware":      "duration_s",
	"thermal-aware":   "peak_c",
	"consolidate":     "server_free",
	"energy-aware":    "duration_s * power_w * (1 + 1 / cop(redline_c - peak_c))",
	"energy-marginal": "duration_s * (power_w + (heat_w + power_w) / cop(redline_c - peak_c) - cooling_w)",
}

func objectiveOf(name, text string) policy.Objective {
	return must(policy.ParseFormula(text, policy.ServerScope, map[string]float64{"w": 2})).Objective(name)
}

func formulaHeuristic(text string) policy.Heuristic {
	return must(policy.Parse("own", objectiveOf("own", text)))
}

func TestBuiltInObjectivesChooseAsTheirFormulas(t *testing.T) {
	var formulas []policy.Objective
	for _, name := range policy.Names() {
		formulas = append(formulas, objectiveOf(name, builtInsAsFormulas[name]))
	}
	rapid.Check(t, func(t *rapid.T) {
		s := drawAny(t)
		for _, text := range append(policy.Names(), s.scheduler.Heuristic.String()) {
			s.scheduler.Heuristic = heuristic(text)
			want := s.run(t).allocations
			s.scheduler.Heuristic = must(policy.Parse(text, formulas...))
			if got := s.run(t).allocations; !slices.Equal(got, want) {
				t.Fatalf("%s (-built in +formula):\n%s", text, cmp.Diff(want, got))
			}
		}
	})
}

func TestNamesMeanWhatTheySay(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := scenario{room: drawRoom(t), jobs: drawJobs(t, 1)}
		s.jobs = s.jobs[:min(len(s.jobs), 5)]
		var started []sim.Allocation
		probe := policy.Objective{Name: "probe", Cost: func(c policy.Candidate) float64 {
			job, slot, cooling := s.jobs[c.Job()], c.Slot(), s.room.Cooling
			server, on := s.room.Types[s.room.TypeBySlot[slot]], profile(s.room, job, slot)
			running := runningAt(started, job.ReleaseS)
			heatW, peakC, risesC := state(s.room, running, slot, 0)
			_, newPeakC, _ := state(s.room, running, slot, on.BusyW)
			runtimeS, serverW, free := job.RuntimeS, server.BaseW, server.Processors
			if job.Application != workload.NoApplication {
				runtimeS = s.room.Applications[job.Application].RuntimeS
			}
			for _, a := range running {
				if a.Slot == slot {
					serverW, free = serverW+a.PowerW, free-a.Processors
				}
			}
			for name, want := range map[string]float64{
				"processors": 1, "runtime_s": runtimeS, "requested_s": max(runtimeS, job.RequestedS),
				"release_s": job.ReleaseS, "now_s": job.ReleaseS, "queued_jobs": float64(c.Job() - len(started)),
				"heat_w": heatW, "cooling_w": cooling.PowerW(heatW, peakC), "supply_c": cooling.RedlineC - peakC,
				"redline_c": cooling.RedlineC, "carbon": math.NaN(), "no_such_name": math.NaN(),
				"duration_s": on.DurationS, "power_w": on.BusyW, "server_w": serverW, "server_free": float64(free),
				"server_processors": float64(server.Processors), "base_w": server.BaseW, "speed": server.Speed,
				"slot": float64(slot), "recirculation": c.Cost("min-hr"), "rise_c": risesC[slot], "peak_c": newPeakC,
				"wake_s": 0,
			} {
				if got := c.Value(name); got != want && !cmp.Equal(got, want, rounding) {
					t.Fatalf("%s in slot %d = %v, want %v", name, slot, got, want)
				}
			}
			return 0
		}}
		simulator := sim.Simulator{Observer: sim.Observer{Allocated: func(a sim.Allocation) { started = append(started, a) }}}
		scheduler := sim.Scheduler{Heuristic: must(policy.Parse("probe", probe))}
		must(simulator.Run(t.Context(), must(sim.NewDatacenter(s.room)), s.jobs, scheduler))
	})
}

func TestACostThatIsNotFiniteIsExplained(t *testing.T) {
	jobs := []workload.Job{timed(0, 10, 1), timed(5, 10, 2), timed(6, 10, 2)}
	scheduler := sim.Scheduler{Heuristic: formulaHeuristic("w * slot /\n  (server_free - processors - 1)")}
	var simulator sim.Simulator
	_, err := simulator.Run(t.Context(), must(sim.NewDatacenter(plainRoom(3, 3))), jobs, scheduler)
	const want = "objective \"own\": the formula `w * slot / (server_free - processors - 1)` is +Inf for job 1 in slot 1, " +
		"with processors = 2, server_free = 3, slot = 1, w = 2"
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v", err)
	}
}

func TestAnErrorGivesTheValueOfASignal(t *testing.T) {
	scheduler := sim.Scheduler{Heuristic: formulaHeuristic("slot / (carbon - 7)"), Meter: sim.Meter{Carbon: sim.ConstantSignal(7)}}
	_, err := new(sim.Simulator).Run(t.Context(), must(sim.NewDatacenter(plainRoom(2, 1))), []workload.Job{timed(0, 1, 1)}, scheduler)
	if err == nil || !strings.Contains(err.Error(), "with carbon = 7, slot = 0") {
		t.Errorf("got %v", err)
	}
}

func TestFormulasAllocateNothing(t *testing.T) {
	dc, jobs := must(sim.NewDatacenter(paperRoom(50))), paperJobs(50, 1, 1, 1)
	scheduler := sim.Scheduler{Heuristic: formulaHeuristic(builtInsAsFormulas["energy-marginal"] +
		" + where(server_w > base_w, log(1 + slot), speed ** 1.5) * exp(-rise_c) + wake_s + min(now_s, server_free)")}
	var simulator sim.Simulator
	if allocations := testing.AllocsPerRun(2, func() { must(simulator.Run(t.Context(), dc, jobs, scheduler)) }); allocations != 0 {
		t.Errorf("%v allocations in a run", allocations)
	}
}

func TestEachRunHasItsOwnState(t *testing.T) {
	// Every job goes to the slot after that of the job before.
	roundRobin := policy.Objective{Name: "round-robin", NewCost: func() func(policy.Candidate) float64 {
		job, turn := -1, -1
		return func(c policy.Candidate) float64 {
			if c.Job() != job {
				job, turn = c.Job(), turn+1
			}
			return math.Abs(float64(c.Slot() - turn%3))
		}
	}}
	var slots []int
	simulator := sim.Simulator{Observer: sim.Observer{Allocated: func(a sim.Allocation) { slots = append(slots, a.Slot) }}}
	scheduler := sim.Scheduler{Heuristic: must(policy.Parse("round-robin", roundRobin))}
	for range 2 {
		jobs := slices.Repeat([]workload.Job{timed(0, 10, 1)}, 4)
		must(simulator.Run(t.Context(), must(sim.NewDatacenter(plainRoom(3, 4))), jobs, scheduler))
	}
	if want := []int{0, 1, 2, 0, 0, 1, 2, 0}; !slices.Equal(slots, want) {
		t.Errorf("slots %v, want %v", slots, want)
	}
}

// BenchmarkOwnObjective prices energy-marginal in three ways.
func BenchmarkOwnObjective(b *testing.B) {
	const name = "energy-marginal"
	for _, servers := range []int{50, 500} {
		dc, jobs := must(sim.NewDatacenter(paperRoom(servers))), paperJobs(servers, 0.5, 8, 1)
		for way, own := range map[string][]policy.Objective{
			"built-in": nil,
			"formula":  {objectiveOf(name, builtInsAsFormulas[name])},
			"function": {{Name: name, Cost: func(c policy.Candidate) float64 { return c.Cost(name) }}},
		} {
			b.Run(fmt.Sprint(servers, "/", way), func(b *testing.B) {
				var simulator sim.Simulator
				scheduler := sim.Scheduler{Heuristic: must(policy.Parse(name, own...))}
				for b.Loop() {
					must(simulator.Run(b.Context(), dc, jobs, scheduler))
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(jobs)), "ns/job")
			})
		}
	}
}
