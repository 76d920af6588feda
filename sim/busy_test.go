package sim_test

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/thermal"
	"github.com/heatsweep/heatsweep/sim/workload"
)

// busyCluster has a queue that comes and goes, narrow and wide jobs on shared servers, and servers that sleep.
// Drawn scenarios are short, and seldom have all of that at once. An odd seed has no heat model.
func busyCluster(seed uint64, servers int) scenario {
	random := rand.New(rand.NewPCG(seed, 1))
	s := scenario{room: paperRoom(servers), scheduler: sim.Scheduler{
		Queue: sim.EASY, FirstOfTies: seed%4 < 2, Sleep: sim.Sleep{Enabled: seed%3 > 0, AfterS: 20},
	}}
	for i := range s.room.Types {
		s.room.Types[i].Processors, s.room.Types[i].Speed = 4+i%2*2, 1+float64(i%3)/2
	}
	if seed%2 == 1 {
		s.room.Matrix = thermal.NoHeatModel(servers)
	}
	releaseS := 0.0
	for range 150 {
		releaseS += 90 * random.ExpFloat64()
		job := timed(releaseS, 1+900*random.ExpFloat64(), int32(1+random.IntN(6)))
		if random.IntN(4) == 0 {
			job.Processors = int32(7 + random.IntN(3*servers))
		}
		job.RequestedS = job.RuntimeS * (1 + 2*random.Float64())
		s.jobs = append(s.jobs, job)
	}
	return s
}

func TestABusyClusterFollowsThePlainRule(t *testing.T) {
	t.Parallel()
	rules := []string{
		"consolidate", "uniform", "min-hr", "energy-aware", "perf-aware@0.4/consolidate", "thermal-aware@0.5/energy-marginal",
		"coolest-inlet@0.3~consolidate", "consolidate@1~perf-aware", "min-hr@0.4+energy-aware",
	}
	for seed := range uint64(6) {
		for _, rule := range rules {
			s := busyCluster(seed, []int{10, 10, 10, 70, 135, 10}[seed])
			s.scheduler.Heuristic = heuristic(rule)
			s.matchesThePlainRule(t)
		}
	}
}

func TestNoJobOfABusyClusterDelaysTheHead(t *testing.T) {
	t.Parallel()
	for seed := range uint64(24) {
		s := busyCluster(seed, 10)
		s.scheduler.Heuristic = heuristic([]string{"consolidate", "uniform"}[seed/12])
		if backfilled := s.neverDelaysTheHead(t); backfilled < 10 {
			t.Errorf("with seed %d, only %d jobs were backfilled", seed, backfilled)
		}
	}
}

func TestASimulatorKeepsNothingOfAnotherRoomOrRun(t *testing.T) {
	t.Parallel()
	var reused sim.Simulator
	for seed := range uint64(12) {
		s := busyCluster(seed, []int{135, 135, 10, 70}[seed%4])
		s.scheduler.Heuristic = heuristic([]string{"energy-aware", "coolest-inlet", "consolidate"}[seed/4])
		if seed%5 == 0 {
			s.jobs = append([]workload.Job{timed(0, 1, 1000)}, s.jobs...) // too wide
		}
		got := must(reused.Run(context.Background(), must(sim.NewDatacenter(s.room)), s.jobs, s.scheduler))
		if diff := cmp.Diff(s.run(t).Result, got, cmpopts.EquateNaNs()); diff != "" {
			t.Errorf("with seed %d (-fresh +reused):\n%s", seed, diff)
		}
	}
}
