package sim_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/policy"
)

// rounding allows for sums taken in another order.
var rounding = cmp.Options{cmpopts.EquateApprox(1e-9, 1e-9), cmpopts.EquateNaNs()}

func TestNoServerIsOversubscribed(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := drawAny(t)
		allocations := s.run(t).allocations
		processors, _, _ := capacity(s.room)
		for _, a := range allocations {
			busy := 0
			for _, other := range allocations {
				if other.Slot == a.Slot && other.StartS <= a.StartS && a.StartS < other.EndS {
					busy += other.Processors
				}
			}
			if busy > processors[a.Slot] {
				t.Fatalf("slot %d runs %d processors of %d at %v s", a.Slot, busy, processors[a.Slot], a.StartS)
			}
		}
	})
}

func TestEveryJobRunsOnceAtThePaceOfItsSlowestServer(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := drawScenario(t)
		out := s.run(t)
		_, all, widest := capacity(s.room)
		rejected := 0
		for index, job := range s.jobs {
			shares := slices.DeleteFunc(slices.Clone(out.allocations), func(a sim.Allocation) bool { return a.Job != index })
			if int(job.Processors) > all && len(shares) == 0 {
				rejected++
				continue
			}
			width, durationS := 0, 0.0
			for _, a := range shares {
				on := profile(s.room, job, a.Slot)
				width, durationS = width+a.Processors, max(durationS, on.DurationS)
				if a.StartS < job.ReleaseS || a.StartS != shares[0].StartS || a.PowerW != on.BusyW*float64(a.Processors) {
					t.Fatalf("job %+v has share %+v", job, a)
				}
			}
			if width != int(job.Processors) || (width <= widest && len(shares) != 1) || shares[0].EndS != shares[0].StartS+durationS {
				t.Fatalf("job %+v ran as %+v", job, shares)
			}
		}
		if out.RejectedJobs != rejected || out.Jobs != len(s.jobs)-rejected {
			t.Fatalf("%d jobs ran and %d were rejected; want %d rejected of %d", out.Jobs, out.RejectedJobs, rejected, len(s.jobs))
		}
	})
}

// state recomputes the room from nothing, by a full product.
func state(room sim.Room, running []sim.Allocation, extraSlot int, extraW float64) (heatW, peakC float64, risesC []float64) {
	powerW := make([]float64, len(room.TypeBySlot))
	for slot, serverType := range room.TypeBySlot {
		if serverType != sim.EmptySlot {
			powerW[slot] = room.Types[serverType].BaseW
		}
	}
	for _, a := range running {
		powerW[a.Slot] += a.PowerW
	}
	powerW[extraSlot] += extraW
	peakC, risesC = math.Inf(-1), room.Matrix.Rises(powerW)
	for slot, riseC := range risesC {
		heatW += powerW[slot]
		if room.TypeBySlot[slot] != sim.EmptySlot {
			peakC = max(peakC, riseC)
		}
	}
	return heatW, peakC, risesC
}

func runningAt(allocations []sim.Allocation, timeS float64) []sim.Allocation {
	return slices.DeleteFunc(slices.Clone(allocations), func(a sim.Allocation) bool { return a.StartS > timeS || a.EndS <= timeS })
}

// Each objective, with its pruning and its kernels, against its definition.
func TestCostsEqualTheirDefinitions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := scenario{room: drawRoom(t)}
		_, _, widest := capacity(s.room)
		s.jobs = drawJobs(t, widest)
		share := rapid.SampledFrom([]float64{1, 0.5}).Draw(t, "frequency")
		s.jobs = s.jobs[:min(len(s.jobs), 8)]
		var started []sim.Allocation
		probe := policy.Objective{Name: "probe", Cost: func(c policy.Candidate) float64 {
			job, slot, cooling := s.jobs[c.Job()], c.Slot(), s.room.Cooling
			on, running := profile(s.room, job, slot), runningAt(started, job.ReleaseS)
			on.DurationS, on.BusyW = on.DurationS/share, on.BusyW*float64(job.Processors)*share*share // of the whole job
			heatW, peakC, risesC := state(s.room, running, slot, 0)
			_, newPeakC, _ := state(s.room, running, slot, on.BusyW)
			if !cmp.Equal(c.PowerW(), on.BusyW, rounding) {
				t.Fatalf("the job would draw %v W in slot %d, want %v", c.PowerW(), slot, on.BusyW)
			}
			recirculation := 0.0
			for _, coupling := range s.room.Matrix.Column(slot) {
				recirculation += coupling
			}
			for name, want := range map[string]float64{
				"uniform": 0, "min-hr": recirculation, "coolest-inlet": risesC[slot], "perf-aware": on.DurationS, "thermal-aware": newPeakC,
				"energy-aware":    on.DurationS * on.BusyW * (1 + 1/cooling.CoP.At(cooling.RedlineC-newPeakC)),
				"energy-marginal": on.DurationS * (on.BusyW + cooling.PowerW(heatW+on.BusyW, newPeakC) - cooling.PowerW(heatW, peakC)),
			} {
				if got := c.Cost(name); !cmp.Equal(got, want, rounding) {
					t.Fatalf("%s in slot %d = %v, want %v", name, slot, got, want)
				}
			}
			return 0
		}}
		simulator := sim.Simulator{Observer: sim.Observer{Allocated: func(a sim.Allocation) { started = append(started, a) }}}
		scheduler := sim.Scheduler{Heuristic: must(policy.Parse("probe", probe)), Frequency: frequency(fmt.Sprint(share))}
		scheduler.Frequency.Alpha = 2
		must(simulator.Run(t.Context(), must(sim.NewDatacenter(s.room)), s.jobs, scheduler))
	})
}

// A built-in objective may take short cuts that one of the caller's own cannot.
func TestBuiltInObjectivesChooseAsTheirCostsSay(t *testing.T) {
	var literal []policy.Objective
	for _, name := range policy.Names() {
		literal = append(literal, policy.Objective{Name: name, Cost: func(c policy.Candidate) float64 { return c.Cost(name) }})
	}
	rapid.Check(t, func(t *rapid.T) {
		s := drawScenario(t)
		got := s.run(t).allocations
		s.scheduler.Heuristic = must(policy.Parse(s.scheduler.Heuristic.String(), literal...))
		if diff := cmp.Diff(s.run(t).allocations, got); diff != "" {
			t.Fatalf("(-literal +built in):\n%s", diff)
		}
	})
}

func TestExtremeFactorsLeaveOneObjective(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := drawScenario(t)
		names := rapid.SliceOfN(rapid.SampledFrom(policy.Names()), 3, 3).Draw(t, "names")
		chain := heuristic(names[0] + "@0.5/" + names[1] + "/" + names[2])
		for fuzzy, alone := range map[float64]string{-1: names[0], 2: names[2]} {
			s.scheduler.Heuristic = must(chain.WithFuzzy(fuzzy))
			got := s.run(t).allocations
			s.scheduler.Heuristic = heuristic(alone)
			if diff := cmp.Diff(s.run(t).allocations, got); diff != "" {
				t.Fatalf("f = %v (-%s +chain):\n%s", fuzzy, alone, diff)
			}
		}
	})
}

func TestASimulatorForgetsItsEarlierRuns(t *testing.T) {
	var used sim.Simulator
	rapid.Check(t, func(t *rapid.T) {
		s := drawAny(t)
		got := must(used.Run(t.Context(), must(sim.NewDatacenter(s.room)), s.jobs, s.scheduler))
		if diff := cmp.Diff(s.run(t).Result, got, cmpopts.EquateNaNs()); diff != "" {
			t.Fatalf("(-fresh +used):\n%s", diff)
		}
	})
}
