//go:build integration && linux

package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"
)

// system runs another program, which must succeed, and returns its output.
func (w *workspace) system(program string, args ...string) string {
	w.Helper()
	_, wait := w.start(program, args...)
	return w.expect(wait(), 0).stdout
}

// seedsLasting returns how many seeds of a spec take about so long on one worker.
func (w *workspace) seedsLasting(spec string, duration time.Duration) string {
	const sample = 200
	start := time.Now()
	w.run("run", spec, "--out", w.TempDir(), "--workers", "1", "--set", fmt.Sprint("grid.seeds=", sample))
	return fmt.Sprint("grid.seeds=", sample+int64(sample*duration/time.Since(start)))
}

const longSpec = "grid: {load: [0.3, 0.9], heuristic: [uniform, thermal-aware, energy-aware/perf-aware], fuzzy: 0.5, placement: [loc, gsp1]}"

func TestTwentyKillsEndInTheSameBytes(t *testing.T) {
	w := newWorkspace(t)
	w.write("spec.yaml", longSpec)
	seeds := w.seedsLasting("spec.yaml", 16*time.Second)
	w.run("run", "spec.yaml", "--set", seeds, "--out", "clean")

	moments, killsWithProgress := rand.New(rand.NewPCG(1, 2)), 0
	command := []string{"run", "spec.yaml", "--set", seeds, "--out", "killed", "--workers", "1"}
	for kills, longest := 0, 3*time.Second; kills < 20; {
		process, wait := w.start(binary, command...)
		if kills == 10 { // however slow the machine is, the later kills come after a save
			w.await("a part is saved", func() bool { return len(w.glob("killed/parts/runs-*")) > 0 })
		}
		timer := time.AfterFunc(time.Duration(moments.Int64N(int64(longest))), func() { _ = process.Kill() })
		began, ended := time.Now(), wait()
		if timer.Stop(); ended.code == 0 {
			// It got through. The remaining kills fall on the merge.
			w.sameTables("killed", "clean")
			w.check(os.Remove(w.path("killed/runs.parquet")))
			longest = time.Since(began)
			continue
		}
		w.expect(ended, -1)
		if kills++; len(w.glob("killed/parts/runs-*")) > 0 {
			killsWithProgress++
		}
	}
	w.run(command...)
	w.sameTables("killed", "clean")
	if killsWithProgress == 0 || w.exists("killed/parts/damaged") {
		t.Errorf("%d kills came after a save; damaged files: %v", killsWithProgress, w.glob("killed/parts/damaged/*"))
	}
}

func TestAFullDiskLosesNothing(t *testing.T) {
	w := newWorkspace(t)
	w.write("spec.yaml", "workload: {hours: 0.2}\ngrid: {load: [0.3, 0.9], heuristic: [uniform, energy-aware], seeds: 20000}")
	w.run("run", "spec.yaml", "--out", "clean")
	w.check(os.Mkdir(w.path("disk"), 0o777))
	if err := syscall.Mount("tmpfs", w.path("disk"), "tmpfs", 0, "size=4k"); err != nil {
		t.Fatalf("mounting a small disk needs root: %v", err)
	}
	t.Cleanup(func() { w.check(syscall.Unmount(w.path("disk"), syscall.MNT_DETACH)) })

	// The disk grows, so that it is full at the manifest, at the parts, and at the tables.
	failuresWithAllRuns := 0
	for sizeKB := 8; ; sizeKB = sizeKB*3/2 + 4 {
		r := w.try("run", "spec.yaml", "--out", "disk/out")
		if r.code == 0 {
			break
		}
		if w.expect(r, exitFailure, "no space left"); w.exists("disk/out/runs.parquet") || len(w.glob("disk/out/*/.tmp-*")) > 0 {
			t.Fatalf("a failed run left %v", w.glob("disk/out/*"))
		}
		if w.exists("disk/out/manifest.json") && w.status("disk/out").Missing == 0 {
			failuresWithAllRuns++
		}
		w.check(syscall.Mount("tmpfs", w.path("disk"), "tmpfs", syscall.MS_REMOUNT, fmt.Sprintf("size=%dk", sizeKB)))
	}
	w.sameTables("disk/out", "clean")
	if failuresWithAllRuns == 0 {
		t.Error("the disk was never full during the merge")
	}
}

func TestArm64GivesTheSameBytes(t *testing.T) {
	w := newWorkspace(t)
	arm := w.path("heatsweep-arm64")
	w.check(build(arm, "GOARCH=arm64"))
	// A fused multiply-add rounds otherwise, perhaps only on inputs that the runs below do not have.
	const computesResults = `heatsweep/heatsweep/(sim|placement|sweep/internal|output\.|output/internal)`
	listing := w.system("go", "tool", "objdump", "-s", computesResults, arm)
	if fused := regexp.MustCompile(`.*\bFN?M(ADD|SUB)D\b.*`).FindAllString(listing, -1); len(fused) > 0 || !strings.Contains(listing, "FMULD") {
		t.Errorf("round these products with float64():\n%s", strings.Join(fused, "\n"))
	}
	w.write("everything.yaml", everythingSpec)
	w.write("placed.yaml", "workload: {hours: 2}\ngrid: {placement: [gsp2, gsp3, opt, joint], seeds: 3}\noutput: {jobs: true, timeline: true}")
	w.write("a.txt", "0.1 0.02 0.3\n0.07 0.11 0.013\n0.2 0.01 0.05\n")
	w.write("jobs.csv", "release_s,runtime_s,processors\n0,100.1,3\n7.3,55,9\n9,3000,1\n11,17,2\n")
	w.write("own.yaml", `
room: {matrix: a.txt, matrix_kind: cross-interference, scale: 0.9}
servers: [{type: a, count: 2, processors: 4, speed: 1.3, busy_w: 7.7}, {type: e5-2697v2, processors: 2}]
workload: {trace: jobs.csv}
grid: {load: [0.3, 0.7], heuristic: [energy-marginal, coolest-inlet], placement: [gsp1, opt], seeds: 3}`)
	w.write("formulas.yaml", formulaSpec)
	for _, name := range []string{"everything", "formulas", "placed", "own"} {
		w.run("run", name+".yaml", "--out", name+"-amd64")
		w.system("qemu-aarch64", arm, "run", name+".yaml", "--out", name+"-arm64")
		w.sameTables(name+"-arm64", name+"-amd64")
		w.expect(w.try("run", name+".yaml", "--out", name+"-arm64"), 0, "Simulated 0 runs") // it is the same build
	}
	for _, path := range append(w.glob("placed-amd64/jobs/*"), w.glob("placed-amd64/timeline/*")...) {
		if name := strings.TrimPrefix(path, w.path("placed-amd64")); w.read("placed-amd64", name) != w.read("placed-arm64", name) {
			t.Errorf("%s differs", name)
		}
	}

	// A mixed cluster: the shards must also agree on where each ends.
	simulated := w.simulated(w.run("run", "everything.yaml", "--out", "mixed", "--shard", "0/2"))
	_, wait := w.start("qemu-aarch64", arm, "run", "everything.yaml", "--out", "mixed", "--shard", "1/2")
	w.expect(wait(), 0, "reused 0")
	w.run("merge", "mixed")
	if w.sameTables("mixed", "everything-amd64"); simulated == 0 {
		t.Error("the first shard was empty")
	}
}
