//go:build integration && linux

package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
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

const (
	atlasNodes = "servers: [{type: a, count: 1152, processors: 8, busy_w: 10}]\n"
	denseRoom  = "room.matrix: dense.txt\n"
)

// writeSpec also writes the dense room, if the spec names it. That has blocks of the measured room along
// the diagonal, and noise everywhere, which gives a fifth of the rise and makes over a third of the entries negative.
func (w *workspace) writeSpec(spec string) {
	const slots, block, scale, meanToSD = 1152, 50, 3.4, 0.3
	if w.write("spec.yaml", spec); !strings.Contains(spec, denseRoom) {
		return
	}
	text, err := os.ReadFile(sharedData(w, "matrices/room50.txt"))
	w.check(err)
	measured, rowSum := make([]float64, block*block), 0.0
	for i, field := range strings.Fields(string(text)) {
		measured[i] = scale * w.number(field)
		rowSum += measured[i] / block
	}
	sd, random := rowSum/4/(meanToSD*slots), rand.New(rand.NewPCG(1, 2))
	file, err := os.Create(w.path("dense.txt"))
	w.check(err)
	out := bufio.NewWriter(file)
	for inlet := range slots {
		for source := range slots {
			entry := sd * (meanToSD + random.NormFloat64())
			if inlet/block == source/block {
				entry += measured[source%block*block+inlet%block]
			}
			fmt.Fprintf(out, "%.6g ", entry)
		}
		fmt.Fprintln(out)
	}
	w.check(errors.Join(out.Flush(), file.Close()))
}

// largeCases returns the name and the spec of each.
func largeCases(tb testing.TB) (cases [][2]string) {
	atlas := fmt.Sprintf("workload: {trace: %q}\nscheduler: {queue: easy}\n", sharedData(tb, "swf/LLNL-Atlas.swf.gz"))
	for _, heuristic := range []string{"thermal-aware", "energy-aware"} {
		cases = append(cases, [2]string{"dense/" + heuristic, atlas + atlasNodes + denseRoom + "grid: {seeds: 1, heuristic: " + heuristic + "}"})
	}
	for _, room := range [][2]string{
		{"atlas", atlas + atlasNodes},
		{"atlas-two-types", atlas + "servers: [{type: a, count: 500, processors: 8, busy_w: 10}, " +
			"{type: b, count: 440, processors: 12, speed: 1.3, busy_w: 11, base_w: 150}]\n"},
		{"5000", paperServers(5000) + "grid.load: 0.8\n"},
	} {
		for _, heuristic := range []string{
			"uniform", "min-hr", "consolidate", "thermal-aware", "energy-aware", "energy-marginal", "energy-aware@0.3/perf-aware",
		} {
			cases = append(cases, [2]string{room[0] + "/" + strings.ReplaceAll(heuristic, "/", "_"), room[1] + "grid.seeds: 1\ngrid.heuristic: " + heuristic})
		}
	}
	return append(cases,
		[2]string{"5000/gsp1", paperServers(5000) + "workload.hours: 0.1\ngrid: {seeds: 1, placement: gsp1}"},
		[2]string{"200/opt", paperServers(200) + "grid: {seeds: 1, placement: opt}"})
}

// timed runs a program into a new folder, and returns its seconds, its CPU-seconds and its peak memory.
func (w *workspace) timed(program, out string, args ...string) (seconds, cpuS, bytes float64) {
	w.check(os.RemoveAll(w.path(out)))
	command, start := exec.Command(program, append(args, "--out", out)...), time.Now()
	command.Dir = w.dir
	if log, err := command.CombinedOutput(); err != nil {
		w.Fatalf("%v\n%s", err, log)
	}
	seconds, ended := time.Since(start).Seconds(), command.ProcessState
	return seconds, (ended.UserTime() + ended.SystemTime()).Seconds(), float64(ended.SysUsage().(*syscall.Rusage).Maxrss) * 1024
}

func reportMedians(b *testing.B, values map[string][]float64) {
	for unit, all := range values {
		b.ReportMetric(slices.Sorted(slices.Values(all))[len(all)/2], unit)
	}
	b.ReportMetric(0, "ns/op")
}

// BenchmarkLarge runs whole commands on one worker, by turns with the second release's, and
// holds them to its bits. It gives the medians of the speed-up, and of what plan promised over what they took.
func BenchmarkLarge(b *testing.B) {
	for _, c := range largeCases(b) {
		b.Run(c[0], func(b *testing.B) {
			w := newWorkspace(b)
			w.writeSpec(c[1])
			var plan estimate
			w.check(json.Unmarshal([]byte(w.run("plan", "spec.yaml", "--json").stdout), &plan))
			values, args, released := map[string][]float64{}, strings.Fields("run spec.yaml --workers 1"), w.releasedBinary(secondRelease)
			for b.Loop() {
				oldS, _, _ := w.timed(released, "old", args...)
				seconds, _, bytes := w.timed(binary, "new", args...)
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

// BenchmarkPaperBesideTheRelease times the paper beside the first release: whole, and its runs and tables alone.
// It also gives how many cores were busy.
func BenchmarkPaperBesideTheRelease(b *testing.B) {
	for name, args := range map[string][]string{
		"whole": {"paper"}, "runs": {"paper", "--shard", "0/1"},
		"measured/runs": append([]string{"paper", "--shard", "0/1"}, measuredRoom(b)...),
	} {
		b.Run(name, func(b *testing.B) {
			w, values := newWorkspace(b), map[string][]float64{}
			released := w.releasedBinary(firstRelease)
			for b.Loop() {
				oldS, _, _ := w.timed(released, "old", args...)
				seconds, cpuS, _ := w.timed(binary, "new", args...)
				values["s"], values["speed-up"] = append(values["s"], seconds), append(values["speed-up"], oldS/seconds)
				values["cores"] = append(values["cores"], cpuS/seconds)
			}
			reportMedians(b, values)
		})
	}
}

func TestWideJobsKeepTheBitsOfTheFirstRelease(t *testing.T) {
	w := newWorkspace(t)
	for _, c := range largeCases(t) {
		// That release has no consolidate.
		if room, heuristic, _ := strings.Cut(c[0], "/"); room == "atlas-two-types" && heuristic != "consolidate" {
			w.write("spec.yaml", c[1]+"\nworkload.max_jobs: 3000")
			w.system(w.releasedBinary(firstRelease), "run", "spec.yaml", "--out", "old-"+heuristic)
			w.run("run", "spec.yaml", "--out", "new-"+heuristic)
			w.sameAsReleased("new-"+heuristic, "old-"+heuristic)
		}
	}
}

func TestADenseRoomKeepsEveryChoiceOfTheSecondRelease(t *testing.T) {
	w := newWorkspace(t)
	for _, c := range largeCases(t) {
		if room, heuristic, _ := strings.Cut(c[0], "/"); room == "dense" {
			w.writeSpec(c[1] + "\nworkload.max_jobs: 150\noutput.jobs: true")
			w.system(w.releasedBinary(secondRelease), "run", "spec.yaml", "--out", "old-"+heuristic)
			w.run("run", "spec.yaml", "--out", "new-"+heuristic)
			got, want := w.export("new-"+heuristic, "jobs"), w.export("old-"+heuristic, "jobs")
			if len(want) < 1000 || !slices.EqualFunc(got, want, func(a, b row) bool { return a["slot"] == b["slot"] }) {
				t.Errorf("under %s, the slots of %d picks differ", heuristic, len(want))
			}
		}
	}
}
