//go:build integration && linux

package main

import (
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestOnARealSlurm(t *testing.T) {
	if !inOwnNetwork(t) {
		return
	}
	environment := startCluster(t, site{}).env
	for _, test := range []struct {
		name string
		run  func(*workspace)
	}{
		{"a requeued and a killed task", requeueAndKill},
		{"queued work is frozen and not doubled", submitTwice},
		{"cancel", cancelAndGoOn},
		{"awkward names", awkwardNames},
		{"a failing sbatch", failingSbatch},
		{"the paper", submitPaper},
	} {
		t.Run(test.name, func(t *testing.T) {
			w := newWorkspace(t)
			w.env = environment
			defer w.drain()
			test.run(w)
		})
	}
}

// queued returns a field of each job and array task in the given states.
func (w *workspace) queued(field, states string) []string {
	w.Helper()
	return strings.Fields(w.system("squeue", "--noheader", "--array", "--format="+field, "--states="+states))
}

func (w *workspace) awaitEmptyQueue() {
	w.Helper()
	w.await("the queue is empty", func() bool { return len(w.queued("%i", "PD,R,CG")) == 0 })
}

// drain leaves the test's own cluster empty and open for the next test.
func (w *workspace) drain() {
	w.system("scancel", "--partition=debug")
	w.setPartition("UP")
	w.awaitEmptyQueue()
}

// setPartition with "DOWN" keeps jobs pending.
func (w *workspace) setPartition(state string) {
	w.system("scontrol", "update", "PartitionName=debug", "State="+state)
}

func requeueAndKill(w *workspace) {
	w.write("spec.yaml", longSpec)
	seeds := w.seedsLasting("spec.yaml", 24*time.Second)
	w.run("run", "spec.yaml", "--set", seeds, "--out", "local")

	submit := []string{"submit", "spec.yaml", "--set", seeds, "--out", "cluster", "--tasks", "12", "--time", "10", "--memory", "400M"}
	if r := w.expect(w.try(submit...), 0, "node-local"); !strings.Contains(r.stdout, "in 12 tasks") || len(distinct(w.queued("%F", "PD,R"))) != 4 {
		w.Fatalf("want three arrays and a merge, got: %s", r.stdout)
	}
	var running []string
	w.await("both nodes are full", func() bool {
		running = w.queued("%i", "R")
		return len(running) == 4 && len(w.glob("cluster/slurm/*/task-*.log")) >= 4
	})
	if queue := w.status("cluster").Queue; queue.Tasks["RUNNING"] == 0 || queue.Tasks["PENDING"] == 0 || queue.Merge != "PENDING" {
		w.Errorf("the queue is shown as %+v", queue)
	}
	w.system("scontrol", "requeue", running[0])
	w.system("scancel", "--signal=KILL", running[1])
	w.await("the requeued task pends", func() bool { return slices.Contains(w.queued("%i", "PD"), running[0]) })
	w.system("scontrol", "update", "JobId="+running[0], "StartTime=now")
	w.awaitEmptyQueue()

	status := w.status("cluster")
	if status.Missing == 0 || status.Missing > status.Runs/4 || status.Published || w.exists("cluster/runs.parquet") {
		w.Fatalf("after one of twelve tasks was killed the status is %+v", status)
	}
	if log := w.system("cat", w.glob("cluster/slurm/*/merge-*.log")...); !strings.Contains(log, "incomplete") {
		w.Errorf("the merge said: %s", log)
	}
	again := w.run(append(submit, "--wait")...)
	if want := fmt.Sprintf("Submitted %d runs", status.Missing); !strings.Contains(again.stdout, want) {
		w.Errorf("want %q, got: %s", want, again.stdout)
	}
	w.sameTables("cluster", "local")
	if r := w.run(submit...); !strings.Contains(r.stdout, "No runs to submit") || len(w.queued("%i", "PD,R")) > 0 {
		w.Errorf("a finished sweep was submitted again: %s", r.stdout)
	}
}

func submitTwice(w *workspace) {
	w.write("jobs.csv", "release_s,application,processors\n0,fft,4\n5,tar,2\n")
	w.write("spec.yaml", "workload: {trace: jobs.csv}\ngrid: {heuristic: [uniform, min-hr]}\nslurm: {tasks: 7, throttle: 2, partition: debug}")
	w.run("run", "spec.yaml", "--set", "grid.seeds=12", "--out", "local")
	w.setPartition("DOWN")
	w.run("submit", "spec.yaml", "--out", "cluster")
	before := w.queued("%i", "PD")
	if r := w.run("submit", "spec.yaml", "--out", "cluster"); !strings.Contains(r.stdout, "20 runs are still queued") || !slices.Equal(distinct(w.queued("%i", "PD")), distinct(before)) {
		w.Errorf("the second submit queued more: %s", r.stdout)
	}
	if r := w.run("submit", "spec.yaml", "--out", "cluster", "--set", "grid.seeds=12", "--tasks", "1"); !strings.Contains(r.stdout, "Submitted 4 runs") {
		w.Errorf("two more seeds gave: %s", r.stdout)
	}
	if got := w.queued("%i", "PD"); len(got) != len(before)+1 {
		w.Errorf("want one more task and still one merge, got %v after %v", got, before)
	}
	w.write("jobs.csv", "release_s,application,processors\n0,fft,1\n")
	w.check(os.Remove(w.path("spec.yaml")))
	w.setPartition("UP")
	w.awaitEmptyQueue()
	w.sameTables("cluster", "local")
}

func cancelAndGoOn(w *workspace) {
	w.write("spec.yaml", smallSpec)
	w.setPartition("DOWN")
	w.run("submit", "spec.yaml", "--out", "theirs")
	w.run("submit", "spec.yaml", "--out", "ours", "--tasks", "6")
	if shown := w.run("status", "ours").stdout; !strings.Contains(shown, "6 tasks pending") {
		w.Errorf("status shows: %s", shown)
	}
	w.run("cancel", "ours")
	if left := w.queued("%i", "PD"); len(left) != 2 || len(w.status("ours").Queue.Jobs) != 0 {
		w.Errorf("want only the other sweep's task and merge, got %v", left)
	}
	w.setPartition("UP")
	w.run("submit", "spec.yaml", "--out", "ours", "--cpus", "2", "--wait")
	w.awaitEmptyQueue()
	w.sameTables("ours", "theirs")
}

func awkwardNames(w *workspace) {
	const awkward = `a 'b' "c" $HOME $(touch made) ` + "`touch made`" + ` 100%j;*`
	w.write(awkward+".csv", "release_s,application,processors\n0,fft,4\n")
	w.write("spec.yaml", "grid: {seeds: 2}")
	trace := "workload.trace=" + awkward + ".csv"
	w.run("run", "spec.yaml", "--set", trace, "--out", "local")
	w.run("submit", "spec.yaml", "--set", trace, "--out", awkward, "--sbatch=--comment="+awkward+"\n#SBATCH --hold", "--wait")
	w.sameTables(awkward, "local")
	if logs := w.system("find", ".", "-name", "*.log"); strings.Count(logs, "./"+awkward+"/slurm/") != 2 || w.exists("made") {
		w.Errorf("the logs are %s", logs)
	}
	w.expect(w.try("submit", "spec.yaml", "--out", "two\nlines"), exitBadInput, "newline")
	w.expect(w.try("submit", "spec.yaml", "--out", "out", "--sbatch=--wrap=true"), exitBadInput, "--wrap")
	w.expect(w.try("submit", "spec.yaml", "--out", "out", "--cpus", "65"), exitBadInput, "no node has 65 CPUs")
	if w.exists("two\nlines") || w.exists("out") {
		w.Error("a refused submit made its folder")
	}
}

func failingSbatch(w *workspace) {
	w.write("spec.yaml", smallSpec)
	w.expect(w.try("submit", "spec.yaml", "--out", "out", "--partition", "none"), exitFailure, "invalid partition")

	// An sbatch that passes one call on to the real one, and refuses the next.
	sbatch, err := exec.LookPath("sbatch")
	w.check(err)
	w.write("flaky/sbatch", "#!/bin/sh\nmkdir flaky/used 2>/dev/null || { echo 'job submit limit' >&2; exit 1; }\nexec "+sbatch+` "$@"`)
	w.check(os.Chmod(w.path("flaky/sbatch"), 0o755))
	w.setPartition("DOWN")
	flaky := &workspace{TB: w.TB, dir: w.dir, env: append(slices.Clone(w.env), "PATH="+w.path("flaky")+":"+os.Getenv("PATH"))}
	failed := flaky.try("submit", "spec.yaml", "--out", "out", "--tasks", "8")
	w.expect(failed, exitFailure, "job submit limit", "Already queued: job "+w.queued("%F", "PD")[0])

	if r := w.run("submit", "spec.yaml", "--out", "out"); !strings.Contains(r.stdout, "still queued") || !strings.Contains(r.stdout, "in 1 tasks") {
		w.Errorf("the second submit said: %s", r.stdout)
	}
	w.setPartition("UP")
	w.awaitEmptyQueue()
	if status := w.status("out"); !status.Published {
		w.Errorf("status %+v", status)
	}
}

func submitPaper(w *workspace) {
	w.run("paper", "--out", "local", "--set", "grid.seeds=2")
	w.run("submit", "--paper", "--out", "cluster", "--set", "grid.seeds=2", "--tasks", "3", "--wait")
	w.sameTables("cluster", "local")
	if w.read("cluster/claims.csv") != w.read("local/claims.csv") || w.read("cluster/figures/fig01.csv") != w.read("local/figures/fig01.csv") {
		w.Error("the claims or Figure 1 differ")
	}
}
