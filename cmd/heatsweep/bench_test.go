//go:build linux

package main

import (
	"fmt"
	"os"
	"os/exec"
	"syscall"
	"testing"
)

// benchmarkCommand times whole processes, each into a new folder, and reports their peak memory.
func benchmarkCommand(b *testing.B, w *workspace, args ...string) {
	peakMB := 0.0
	for b.Loop() {
		command := exec.Command(binary, append(args, "--out", "out")...)
		command.Dir = w.dir
		if log, err := command.CombinedOutput(); err != nil {
			b.Fatalf("%v\n%s", err, log)
		}
		b.StopTimer()
		peakMB = max(peakMB, float64(command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)*1024/1e6)
		w.check(os.RemoveAll(w.path("out")))
		b.StartTimer()
	}
	b.ReportMetric(peakMB, "peak-MB")
}

// BenchmarkPaper is the whole main job: simulations, tables, figures and report.
func BenchmarkPaper(b *testing.B) {
	b.Run("built-in", func(b *testing.B) { benchmarkCommand(b, newWorkspace(b), "paper") })
	b.Run("measured", func(b *testing.B) {
		benchmarkCommand(b, newWorkspace(b), append([]string{"paper"}, measuredRoom(b)...)...)
	})
}

// BenchmarkShortRuns is a sweep of runs of about ten jobs, with its merge and summary.
func BenchmarkShortRuns(b *testing.B) {
	for _, runs := range []int{100_000, 1_000_000} {
		b.Run(fmt.Sprint(runs), func(b *testing.B) {
			w := newWorkspace(b)
			w.write("spec.yaml", fmt.Sprintf(`
workload: {hours: 0.1}
grid: {load: {from: 0.01, to: 1, step: 0.01}, heuristic: energy-aware/perf-aware, fuzzy: {from: 0.1, to: 1, step: 0.1}, seeds: %d}`, runs/1000))
			benchmarkCommand(b, w, "run", "spec.yaml")
		})
	}
}

// BenchmarkPlace is opt and its bound in the measured room.
func BenchmarkPlace(b *testing.B) {
	benchmarkCommand(b, newWorkspace(b), append([]string{"place"}, measuredRoom(b)...)...)
}
