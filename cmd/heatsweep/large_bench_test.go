//go:build integration && linux

package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

func paperServers(count int) string {
	return fmt.Sprintf("servers: [{type: i7-4770R, count: %[1]d}, {type: i7-4960HQ, count: %[1]d}, {type: i7-4600U, count: %[1]d}, "+
		"{type: e5-2697v2, count: %[1]d}, {type: e3-1230Lv3, count: %[1]d}]\n", count/5)
}

// largeCases returns the name and the spec of each.
func largeCases(tb testing.TB) (cases [][2]string) {
	atlas := fmt.Sprintf("workload: {trace: %q}\nscheduler: {queue: easy}\n", sharedData(tb, "swf/LLNL-Atlas.swf.gz"))
	for _, room := range [][2]string{
		{"atlas", atlas + "servers: [{type: a, count: 1152, processors: 8, busy_w: 10}]\n"},
		{"atlas-two-types", atlas + "servers: [{type: a, count: 500, processors: 8, busy_w: 10}, " +
			"{type: b, count: 440, processors: 12, speed: 1.3, busy_w: 11, base_w: 150}]\n"},
		{"5000", paperServers(5000) + "grid.load: 0.8\n"},
	} {
		for _, heuristic := range []string{"uniform", "perf-aware", "min-hr", "thermal-aware", "energy-aware", "energy-marginal"} {
			cases = append(cases, [2]string{room[0] + "/" + heuristic, room[1] + "grid.seeds: 1\ngrid.heuristic: " + heuristic})
		}
	}
	return append(cases,
		[2]string{"5000/gsp1", paperServers(5000) + "workload.hours: 0.1\ngrid: {seeds: 1, placement: gsp1}"},
		[2]string{"200/opt", paperServers(200) + "grid: {seeds: 1, placement: opt}"})
}

// timed runs a program into a new folder, and returns its seconds and its peak memory.
func (w *workspace) timed(program, out string, args ...string) (seconds, bytes float64) {
	w.check(os.RemoveAll(w.path(out)))
	command, start := exec.Command(program, append(args, "--out", out)...), time.Now()
	command.Dir = w.dir
	if log, err := command.CombinedOutput(); err != nil {
		w.Fatalf("%v\n%s", err, log)
	}
	return time.Since(start).Seconds(), float64(command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) * 1024
}

func reportMedians(b *testing.B, values map[string][]float64) {
	for unit, all := range values {
		b.ReportMetric(slices.Sorted(slices.Values(all))[len(all)/2], unit)
	}
	b.ReportMetric(0, "ns/op")
}

// BenchmarkLarge runs whole commands on one worker, by turns with the first release's, and
// holds them to its bits. It gives the medians of the speed-up, and of what plan promised over what they took.
func BenchmarkLarge(b *testing.B) {
	for _, c := range largeCases(b) {
		b.Run(c[0], func(b *testing.B) {
			w := newWorkspace(b)
			w.write("spec.yaml", c[1])
			var plan estimate
			w.check(json.Unmarshal([]byte(w.run("plan", "spec.yaml", "--json").stdout), &plan))
			values, args, released := map[string][]float64{}, strings.Fields("run spec.yaml --workers 1"), w.releasedBinary(firstRelease)
			for b.Loop() {
				oldS, _ := w.timed(released, "old", args...)
				seconds, bytes := w.timed(binary, "new", args...)
				for unit, value := range map[string]float64{
					"s": seconds, "MB": bytes / 1e6, "speed-up": oldS / seconds,
					"plan/time": plan.TimeS / seconds, "plan/memory": plan.MemoryBytes / bytes,
				} {
					values[unit] = append(values[unit], value)
				}
			}
			w.sameAsReleased("new", "old")
			reportMedians(b, values)
		})
	}
}

// BenchmarkPaperBesideTheRelease does the same for the paper: whole, and its runs and tables alone.
func BenchmarkPaperBesideTheRelease(b *testing.B) {
	for name, args := range map[string][]string{
		"whole": {"paper"}, "runs": {"paper", "--shard", "0/1"},
		"measured/runs": append([]string{"paper", "--shard", "0/1"}, measuredRoom(b)...),
	} {
		b.Run(name, func(b *testing.B) {
			w, values := newWorkspace(b), map[string][]float64{}
			released := w.releasedBinary(firstRelease)
			for b.Loop() {
				oldS, _ := w.timed(released, "old", args...)
				seconds, _ := w.timed(binary, "new", args...)
				values["s"], values["speed-up"] = append(values["s"], seconds), append(values["speed-up"], oldS/seconds)
			}
			reportMedians(b, values)
		})
	}
}

func TestWideJobsKeepTheBitsOfTheFirstRelease(t *testing.T) {
	w := newWorkspace(t)
	for _, c := range largeCases(t) {
		if room, heuristic, _ := strings.Cut(c[0], "/"); room == "atlas-two-types" {
			w.write("spec.yaml", c[1]+"\nworkload.max_jobs: 3000")
			w.system(w.releasedBinary(firstRelease), "run", "spec.yaml", "--out", "old-"+heuristic)
			w.run("run", "spec.yaml", "--out", "new-"+heuristic)
			w.sameAsReleased("new-"+heuristic, "old-"+heuristic)
		}
	}
}
