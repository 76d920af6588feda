//go:build linux

package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"syscall"
	"testing"
)

const fewer, more = 100_000, 1_000_000 // jobs

// BenchmarkTraceScaling runs a whole sweep of one trace with 100,000 and with
// 1,000,000 jobs. It reports the CPU time and peak memory of the larger, and
// their ratios to the smaller's, and fails if a ratio is over 12.
func BenchmarkTraceScaling(b *testing.B) {
	const greatestRatio = 12
	w := newWorkspace(b)
	w.write("spec.yaml", "grid: {seeds: 1}\n")
	for _, jobs := range []int{fewer, more} {
		w.writeLongTrace(jobs, func(float64) float64 { return 30 })
	}
	for _, queue := range []string{"sjf", "fcfs", "easy"} {
		for _, load := range []string{"0.5", "3"} {
			b.Run(queue+"/load="+load, func(b *testing.B) {
				w := &workspace{TB: b, dir: w.dir}
				var small, large usage
				for b.Loop() {
					small.add(w, fewer, "scheduler.queue="+queue, "grid.load="+load)
					large.add(w, more, "scheduler.queue="+queue, "grid.load="+load)
				}
				large.report(b, small, greatestRatio)
			})
		}
	}
}

// BenchmarkManyNodes does the same with no heat model, under easy, consolidate and sleep, and with a node for each
// fifty jobs: 2,000 and 20,000. The load swings each day between 0.4 and 1.2, so that nodes sleep and jobs queue.
func BenchmarkManyNodes(b *testing.B) {
	const greatestRatio, greatestMB = 15, 400
	const jobsPerNode, processors, meanWorkS, dayS = 50, 16, 9.8 * 3600, 86400
	w := newWorkspace(b)
	w.write("spec.yaml", "{room.pue: 1.4, scheduler.queue: easy, power.sleep_after_s: 600, grid: {seeds: 1, heuristic: consolidate}}")
	for _, jobs := range []int{fewer, more} {
		w.writeLongTrace(jobs, func(nowS float64) float64 {
			return meanWorkS / float64(jobs/jobsPerNode*processors) / (0.8 + 0.4*math.Sin(2*math.Pi*nowS/dayS))
		})
	}
	nodes := func(jobs int) string {
		return fmt.Sprintf("servers=[{type: a, count: %d, processors: %d, busy_w: 10}]", jobs/jobsPerNode, processors)
	}
	var small, large usage
	for b.Loop() {
		small.add(w, fewer, nodes(fewer))
		large.add(w, more, nodes(more))
	}
	if large.report(b, small, greatestRatio); large.peakMB/float64(b.N) > greatestMB {
		b.Errorf("it took over %d MB", greatestMB)
	}
	var plan estimate
	w.check(json.Unmarshal([]byte(w.run(append([]string{"plan", "spec.yaml", "--json"}, withTrace(more, nodes(more))...)...).stdout), &plan))
	b.ReportMetric(plan.TimeS/large.cpuS*float64(b.N), "plan/time")
	b.ReportMetric(plan.MemoryBytes/1e6/large.peakMB*float64(b.N), "plan/memory")
}

// writeLongTrace streams, since a child's peak memory starts at its parent's.
// One job in fifty spans servers, and requests overstate run times up to fourfold.
func (w *workspace) writeLongTrace(jobs int, meanGapS func(nowS float64) float64) {
	file, err := os.Create(w.path(fmt.Sprint(jobs, ".swf")))
	w.check(err)
	out, random, submitS := bufio.NewWriter(file), rand.New(rand.NewPCG(1, 2)), 0.0
	for i := range jobs {
		width, runtimeS := 1+random.IntN(16), 1+random.IntN(7200)
		if random.IntN(50) == 0 {
			width = 19 + random.IntN(110)
		}
		submitS += meanGapS(submitS) * random.ExpFloat64()
		fmt.Fprintf(out, "%d %d 0 %d %d -1 -1 %[4]d %d -1 1 1 1 -1 -1 -1 -1 -1\n", i+1, int(submitS), runtimeS, width, runtimeS*(1+random.IntN(4)))
	}
	w.check(out.Flush())
	w.check(file.Close())
}

type usage struct{ cpuS, peakMB float64 }

func withTrace(jobs int, settings ...string) []string {
	return setting(append(settings, fmt.Sprint("workload.trace=", jobs, ".swf"))...)
}

func (u *usage) report(b *testing.B, smaller usage, greatestRatio float64) {
	timeRatio, memoryRatio := u.cpuS/smaller.cpuS, u.peakMB/smaller.peakMB
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(u.cpuS/float64(b.N), "cpu-s")
	b.ReportMetric(u.peakMB/float64(b.N), "peak-MB")
	b.ReportMetric(timeRatio, "time-ratio")
	b.ReportMetric(memoryRatio, "memory-ratio")
	if max(timeRatio, memoryRatio) > greatestRatio {
		b.Errorf("ten times the jobs took %.1f times the time and %.1f times the memory", timeRatio, memoryRatio)
	}
}

func (u *usage) add(w *workspace, jobs int, settings ...string) {
	args := []string{"run", "spec.yaml", "--out", w.TempDir(), "--workers", "1"}
	command := exec.Command(binary, append(args, withTrace(jobs, settings...)...)...)
	command.Dir = w.dir
	if log, err := command.CombinedOutput(); err != nil {
		w.Fatalf("%v\n%s", err, log)
	}
	ended := command.ProcessState
	u.cpuS += (ended.UserTime() + ended.SystemTime()).Seconds()
	u.peakMB += float64(ended.SysUsage().(*syscall.Rusage).Maxrss) * 1024 / 1e6
}
