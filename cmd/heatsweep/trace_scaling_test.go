//go:build linux

package main

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"syscall"
	"testing"
)

// BenchmarkTraceScaling runs a whole sweep of one trace with 100,000 and with
// 1,000,000 jobs. It reports the CPU time and peak memory of the larger, and
// their ratios to the smaller's, and fails if a ratio is over 12.
func BenchmarkTraceScaling(b *testing.B) {
	const fewer, more, greatestRatio = 100_000, 1_000_000, 12
	w := newWorkspace(b)
	w.write("spec.yaml", "grid: {seeds: 1}\n")
	for _, jobs := range []int{fewer, more} {
		w.writeLongTrace(jobs)
	}
	for _, queue := range []string{"sjf", "fcfs", "easy"} {
		for _, load := range []string{"0.5", "3"} {
			b.Run(queue+"/load="+load, func(b *testing.B) {
				w := &workspace{TB: b, dir: w.dir}
				var small, large usage
				for b.Loop() {
					small.add(w, fewer, queue, load)
					large.add(w, more, queue, load)
				}
				timeRatio, memoryRatio := large.cpuS/small.cpuS, large.peakMB/small.peakMB
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(large.cpuS/float64(b.N), "cpu-s")
				b.ReportMetric(large.peakMB/float64(b.N), "peak-MB")
				b.ReportMetric(timeRatio, "time-ratio")
				b.ReportMetric(memoryRatio, "memory-ratio")
				if max(timeRatio, memoryRatio) > greatestRatio {
					b.Errorf("ten times the jobs took %.1f times the time and %.1f times the memory", timeRatio, memoryRatio)
				}
			})
		}
	}
}

// writeLongTrace streams, since a child's peak memory starts at its parent's.
// One job in fifty spans servers, and requests overstate run times up to fourfold.
func (w *workspace) writeLongTrace(jobs int) {
	file, err := os.Create(w.path(fmt.Sprint(jobs, ".swf")))
	w.check(err)
	out, random, submitS := bufio.NewWriter(file), rand.New(rand.NewPCG(1, 2)), 0
	for i := range jobs {
		width, runtimeS := 1+random.IntN(16), 1+random.IntN(7200)
		if random.IntN(50) == 0 {
			width = 19 + random.IntN(110)
		}
		submitS += random.IntN(60)
		fmt.Fprintf(out, "%d %d 0 %d %d -1 -1 %[4]d %d -1 1 1 1 -1 -1 -1 -1 -1\n", i+1, submitS, runtimeS, width, runtimeS*(1+random.IntN(4)))
	}
	w.check(out.Flush())
	w.check(file.Close())
}

type usage struct{ cpuS, peakMB float64 }

func (u *usage) add(w *workspace, jobs int, queue, load string) {
	command := exec.Command(binary, "run", "spec.yaml", "--out", w.TempDir(), "--workers", "1",
		"--set", fmt.Sprint("workload.trace=", jobs, ".swf"), "--set", "scheduler.queue="+queue, "--set", "grid.load="+load)
	command.Dir = w.dir
	if log, err := command.CombinedOutput(); err != nil {
		w.Fatalf("%v\n%s", err, log)
	}
	ended := command.ProcessState
	u.cpuS += (ended.UserTime() + ended.SystemTime()).Seconds()
	u.peakMB += float64(ended.SysUsage().(*syscall.Rusage).Maxrss) * 1024 / 1e6
}
