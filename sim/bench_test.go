package sim_test

import (
	"fmt"
	"math"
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

// fiveMinuteSignal is a daily swing of carbon intensity over some days.
func fiveMinuteSignal(days int) *sim.Signal {
	const stepS, rowsPerDay = 300, 288
	timesS, values := make([]float64, days*rowsPerDay), make([]float64, days*rowsPerDay)
	for row := range values {
		timesS[row], values[row] = float64(row*stepS), 300+100*math.Sin(2*math.Pi*float64(row)/rowsPerDay)
	}
	return must(sim.NewSignal(timesS, values, float64(len(values)*stepS), false))
}

// BenchmarkPower shows what each part of power management adds to a run that covers a day.
func BenchmarkPower(b *testing.B) {
	dc := must(sim.NewDatacenter(paperRoom(50)))
	sleep := sim.Sleep{Enabled: true, AfterS: 30}
	days, year := sim.Meter{Carbon: fiveMinuteSignal(4)}, sim.Meter{Carbon: fiveMinuteSignal(365).StartingAt(180 * 86400)}
	for _, load := range []float64{0.2, 0.8} {
		var workloads [][]workload.Job
		for seed := range int64(20) {
			workloads = append(workloads, paperJobs(50, load, 24, seed))
		}
		for _, variant := range []struct {
			name string
			sim.Scheduler
		}{
			{"plain", sim.Scheduler{}},
			{"sleep_carbon", sim.Scheduler{Sleep: sleep, Meter: days}},
			{"sleep_carbon_year", sim.Scheduler{Sleep: sleep, Meter: year}},
			{"governor", sim.Scheduler{Frequency: frequency("where(queued_jobs > 0, 1, 0.9)")}},
			{"defer_6h", sim.Scheduler{DeferS: jobFormula("6 * 3600"), Meter: days}},
			{"defer_6h_year", sim.Scheduler{DeferS: jobFormula("6 * 3600"), Meter: year}},
			{"defer_24h_year", sim.Scheduler{DeferS: jobFormula("24 * 3600"), Meter: year}},
		} {
			variant.Heuristic = heuristic("energy-aware")
			b.Run(fmt.Sprintf("%v/%s", load, variant.name), func(b *testing.B) { benchmarkRuns(b, dc, workloads, variant.Scheduler) })
		}
	}
}
