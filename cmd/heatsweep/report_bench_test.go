//go:build linux

package main

import (
	"fmt"
	"os/exec"
	"syscall"
	"testing"
)

// BenchmarkReport reports on a million runs, as few grid points of many seeds and the other way about.
func BenchmarkReport(b *testing.B) {
	for _, points := range []int{1000, 100_000, 1_000_000} {
		b.Run(fmt.Sprint("points=", points), func(b *testing.B) {
			w := newWorkspace(b)
			w.write("spec.yaml", fmt.Sprintf(`
workload: {hours: 0.02, horizon_s: 20000}
grid:
  load: {from: 0.1, to: 1, step: 0.1}
  heuristic: [energy-aware/perf-aware, min-hr/perf-aware]
  fuzzy: {from: %[1]v, to: 1, step: %[1]v}
  seeds: %d`, 20/float64(points), 1_000_000/points))
			w.run("run", "spec.yaml", "--out", "out")
			peakMB := 0.0
			for b.Loop() {
				command := exec.Command(binary, "report", "out")
				command.Dir = w.dir
				if log, err := command.CombinedOutput(); err != nil {
					b.Fatalf("%v\n%s", err, log)
				}
				peakMB = max(peakMB, float64(command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)*1024/1e6)
			}
			b.ReportMetric(peakMB, "peak-MB")
		})
	}
}
