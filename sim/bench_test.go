package sim_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sim/workload"
)

// benchmarkRuns plays the workloads in turn. With only one, the processor would learn its branches by heart.
func benchmarkRuns(b *testing.B, dc *sim.Datacenter, workloads [][]workload.Job, scheduler sim.Scheduler) {
	var simulator sim.Simulator
	jobs := 0
	for i := 0; b.Loop(); i++ {
		jobs += must(simulator.Run(b.Context(), dc, workloads[i%len(workloads)], scheduler)).Jobs
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(jobs), "ns/job")
}

func benchmarkHeuristics(b *testing.B, servers int, names []string) {
	dc := must(sim.NewDatacenter(paperRoom(servers)))
	var workloads [][]workload.Job
	for seed := range max(1, 2500/servers) {
		workloads = append(workloads, paperJobs(servers, 0.8, 8, int64(seed)))
	}
	for _, name := range names {
		b.Run(strings.ReplaceAll(name, "/", "_"), func(b *testing.B) {
			benchmarkRuns(b, dc, workloads, sim.Scheduler{Heuristic: must(heuristic(name).WithFuzzy(0.5))})
		})
	}
}

// BenchmarkRun is one of the paper's runs at load 0.8.
func BenchmarkRun(b *testing.B) {
	benchmarkHeuristics(b, 50, append(policy.Names(), "energy-aware/perf-aware", "min-hr/perf-aware", "thermal-aware/perf-aware"))
}

// BenchmarkServers shows how the time for a job grows with the room, at equal load.
func BenchmarkServers(b *testing.B) {
	for _, servers := range []int{50, 500, 5000} {
		b.Run(fmt.Sprint(servers), func(b *testing.B) { benchmarkHeuristics(b, servers, policy.Names()) })
	}
}

// BenchmarkOverload shows how the time for a job grows with the queue, which holds most of the jobs.
func BenchmarkOverload(b *testing.B) {
	const load = 5
	dc := must(sim.NewDatacenter(paperRoom(50)))
	for queue, name := range []string{sim.SJF: "sjf", sim.FCFS: "fcfs", sim.EASY: "easy"} {
		for _, jobs := range []int{10_000, 100_000, 1_000_000} {
			b.Run(fmt.Sprintf("%s/%d", name, jobs), func(b *testing.B) {
				workloads := [][]workload.Job{paperJobs(50, load, float64(jobs)/(200*load), 1)}
				benchmarkRuns(b, dc, workloads, sim.Scheduler{Heuristic: heuristic("perf-aware"), Queue: sim.Queue(queue)})
			})
		}
	}
}
