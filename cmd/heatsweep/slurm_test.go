//go:build integration && linux

package main

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
)

func TestOnAPlainSlurm(t *testing.T) {
	runOnSlurm(t, site{},
		slurmCase{"a requeued and a killed task", requeueAndKill},
		slurmCase{"queued work is frozen and not doubled", submitTwice},
		slurmCase{"cancel", cancelAndGoOn},
		slurmCase{"a cancelled task saves its work", cancelWhileRunning},
		slurmCase{"awkward names", awkwardNames},
		slurmCase{"a failing sbatch", failingSbatch},
		slurmCase{"an interrupted submit", interruptedSubmit},
		slurmCase{"a throttle holds for a widened grid", throttleAfterWidening},
		slurmCase{"another sweep in the folder", anotherSweep},
		slurmCase{"the paper", submitPaper},
	)
}

// gated returns the flag for a program whose tasks log their start and end, and wait for the file "go".
func (w onSlurm) gated() string {
	return "--set=slurm.program=" + w.script("gated", fmt.Sprintf(`[ "$1" = task ] || exec %[1]s "$@"
echo start >> turns
until [ -e go ]; do sleep 0.2; done
%[1]s "$@"
echo end >> turns`, binary))
}

func requeueAndKill(w onSlurm) {
	flags := []string{"--tasks", "12", "--time", "10", "--memory", "400M", w.gated()}
	w.says(w.expect(w.submit(flags...), 0, "node-local"), "in 12 tasks")
	if jobs := distinct(w.queued("%F", "PD,R")); len(jobs) != 4 {
		w.Fatalf("want three arrays and a merge, got %v", jobs)
	}
	w.await("both nodes are full", func() bool { return w.exists("turns") && strings.Count(w.read("turns"), "start") == 4 })
	if queue := w.status("out").Queue; queue.Tasks["RUNNING"] != 4 || queue.Tasks["PENDING"] != 8 || queue.Merge != "PENDING" {
		w.Errorf("the queue is shown as %+v", queue)
	}
	running := w.queued("%i", "R")
	w.system("scontrol", "requeue", running[0])
	w.system("scancel", "--signal=KILL", running[1])
	w.awaitSlowly("one task pends again and one is gone", func() bool {
		return slices.Contains(w.queued("%i", "PD"), running[0]) && !slices.Contains(w.live(), running[1])
	})
	w.root.restartRequeued(running[0])
	w.write("go", "")
	w.awaitEmptyQueue()

	status := w.status("out")
	if status.Missing == 0 || strings.Count(w.read("turns"), "end") != 11 || status.Published || w.exists("out/runs.parquet") {
		w.Fatalf("after one of twelve tasks was killed the status is %+v", status)
	}
	if log := w.system("cat", w.glob("out/slurm/*/merge-*.log")...); !strings.Contains(log, "incomplete") {
		w.Errorf("the merge said: %s", log)
	}
	w.says(w.submit(append(flags, "--wait")...), fmt.Sprintf("Submitted %d runs", status.Missing))
	w.endsLikeALocalRun()
	if w.says(w.submit(flags...), "No runs to submit"); len(w.live()) > 0 {
		w.Error("a finished sweep was submitted again")
	}
}

func submitTwice(w onSlurm) {
	w.write("jobs.csv", "release_s,application,processors\n0,fft,4\n5,tar,2\n")
	w.write("spec.yaml", "workload: {trace: jobs.csv}\ngrid: {heuristic: [uniform, min-hr]}\nslurm: {tasks: 7, partition: debug}")
	w.run("run", "spec.yaml", "--set", "grid.seeds=12", "--out", "local")
	w.close()
	w.says(w.submit())
	before := w.live()
	if w.says(w.submit(), "20 runs are still queued"); !slices.Equal(w.live(), before) {
		w.Errorf("the second submit changed %v to %v", before, w.live())
	}
	w.says(w.submit("--set", "grid.seeds=12", "--tasks", "1"), "Submitted 4 runs")
	w.hasOneMerge(8)

	w.system("scancel", w.status("out").Queue.Jobs[3]) // the merge
	w.says(w.run("status", "out"), "To go on, run: heatsweep submit")
	w.says(w.submit("--set", "grid.seeds=12"), "No runs to submit", "The merge is job")
	w.hasOneMerge(8)

	w.write("jobs.csv", "release_s,application,processors\n0,fft,1\n")
	w.check(os.Remove(w.path("spec.yaml")))
	w.open()
	w.awaitEmptyQueue()
	w.sameTables("out", "local")
}

func cancelAndGoOn(w onSlurm) {
	w.close()
	w.run("submit", "spec.yaml", "--out", "theirs")
	w.says(w.submit("--tasks", "6"))
	w.says(w.run("status", "out"), "6 tasks pending")
	w.run("cancel", "out")
	if left := w.live(); len(left) != 2 || len(w.status("out").Queue.Jobs) != 0 {
		w.Errorf("want only the other sweep's task and merge, got %v", left)
	}
	w.open()
	w.says(w.submit("--cpus", "2", "--wait"))
	w.awaitEmptyQueue()
	w.sameTables("out", "theirs")
}

func cancelWhileRunning(w onSlurm) {
	w.says(w.submit("--set", "grid.seeds=1000000", "--tasks", "1"))
	w.await("the task has saved", func() bool { return len(w.glob("out/parts/runs-*")) > 0 })
	w.run("cancel", "out")
	w.awaitEmptyQueue()
	// Only the program itself can say this, so the signal reached it.
	if log := w.system("cat", w.glob("out/slurm/*/task-*.log")...); !strings.Contains(log, "signal: terminated") || w.status("out").Done == 0 {
		w.Errorf("the task said: %s", log)
	}
}

func awkwardNames(w onSlurm) {
	const awkward = `a 'b' "c" $HOME $(touch made) ` + "`touch made`" + ` 100%j;*`
	w.write(awkward+".csv", "release_s,application,processors\n0,fft,4\n")
	w.write("spec.yaml", "grid: {seeds: 2}")
	w.expect(w.try("submit", "spec.yaml", "--out", "two\nlines"), exitBadInput, "newline")
	trace := "workload.trace=" + awkward + ".csv"
	w.run("run", "spec.yaml", "--set", trace, "--out", "local")
	w.close()
	said := w.run("submit", "spec.yaml", "--set", trace, "--out", awkward, "--sbatch=--comment="+awkward+"\n#SBATCH --hold").stderr
	w.says(w.paste(said, "To follow it, run: "), "1 tasks pending")
	w.open()
	w.awaitEmptyQueue()
	w.sameTables(awkward, "local")
	logs := w.system("find", ".", "-name", "*.log")
	if strings.Count(logs, "./"+awkward+"/slurm/") != 2 || w.exists("made") || w.exists("two\nlines") {
		w.Errorf("the logs are %s", logs)
	}
}

// paste gives a shell the command that follows some words in a message.
func (w onSlurm) paste(message, words string) result {
	w.Helper()
	_, command, found := strings.Cut(message, words)
	if !found {
		w.Fatalf("no %q in:\n%s", words, message)
	}
	command, _, _ = strings.Cut(command, "\n")
	_, wait := w.start("sh", "-c", `heatsweep() { `+binary+` "$@"; }; `+command)
	return wait()
}

func failingSbatch(w onSlurm) {
	w.expect(w.submit("--partition", "none"), exitFailure, "invalid partition")
	w.leftNothing()
	w.close()
	w.says(w.submit("--tasks", "2"))
	before := w.live()

	// The second array is queued, but the answer is lost.
	flaky := w.wrapping("sbatch", `[ "$1" = --test-only ] || mkdir used 2>/dev/null && exec $real "$@"
$real "$@" >/dev/null; echo 'Socket timed out on send/recv operation' >&2; exit 1`)
	wider := []string{"--set", "grid.seeds=20", "--tasks", "8"}
	w.expect(flaky.submit(wider...), exitFailure, "Socket timed out", "None of the new jobs is left")
	if !slices.Equal(w.live(), before) {
		w.Errorf("the failed submit changed %v to %v", before, w.live())
	}
	w.says(w.paste(w.run("status", "out").stdout, "To try again, run: "), "40 runs are still queued", "40 runs in 8 tasks")
	w.hasOneMerge(10)
	w.endsLikeALocalRun(wider[:2]...)
}

func interruptedSubmit(w onSlurm) {
	w.close()
	slow := w.wrapping("sbatch", `case "$*" in *-merge*) touch slow; exec sleep 600; esac; exec $real "$@"`)
	process, wait := slow.start(binary, "submit", "spec.yaml", "--out", "out")
	w.await("only the merge is missing", func() bool { return w.exists("slow") })
	w.check(process.Signal(os.Interrupt))
	if w.expect(wait(), exitFailure, "None of the new jobs is left"); len(w.live()) > 0 {
		w.Errorf("it left %v", w.live())
	}
}

func throttleAfterWidening(w onSlurm) {
	flags := []string{"--throttle", "1", "--tasks", "2", w.gated()}
	w.says(w.submit(flags...))
	w.await("the first task runs", func() bool { return w.exists("turns") })
	flags = append(flags, "--set", "grid.seeds=12")
	w.expect(w.submit(append(flags, "--sbatch=--dependency=after:1?after:2")...), exitBadInput, "leave out one of the two")
	w.says(w.submit(flags...), "Submitted 8 runs in 2 tasks")
	w.awaitSlowly("Slurm has looked at every job", func() bool { return !slices.Contains(w.queued("%r", "PD"), "None") })
	if running := w.queued("%i", "R"); len(running) != 1 {
		w.Errorf("these run at once: %v", running)
	}
	w.write("go", "")
	w.endsLikeALocalRun("--set", "grid.seeds=12")
	if turns := w.read("turns"); turns != strings.Repeat("start\nend\n", 4) {
		w.Errorf("the tasks overlapped:\n%s", turns)
	}
}

func anotherSweep(w onSlurm) {
	w.close()
	// Its jobs are in the queue a little before it has let go of the folder, so only its own words tell.
	_, waiting := w.start("sh", "-c", `"$0" submit spec.yaml --out out --wait 2>said; code=$?; cat said >&2; exit $code`, binary)
	w.await("it waits", func() bool { return w.exists("said") && strings.Contains(w.read("said"), "runs done; Slurm:") })
	other := []string{"spec.yaml", "--out", "out", "--set", "grid.load=0.4"}
	for _, command := range []string{"run", "submit"} {
		w.expect(w.try(append([]string{command}, other...)...), exitBadInput, "has jobs of another sweep", "heatsweep cancel")
	}
	w.hasOneMerge(1)

	// On a machine that cannot ask Slurm, the other sweep takes the folder.
	blind := w.wrapping("squeue", "exit 1")
	w.expect(blind.try(append([]string{"run"}, other...)...), 0, "Slurm cannot be asked")
	tables := w.read("out/runs.parquet")
	w.expect(waiting(), exitFailure, "has been given a wider or another sweep")
	w.open()
	w.awaitEmptyQueue()
	log := w.system("cat", w.glob("out/slurm/*/merge-*.log")...)
	if !strings.Contains(log, "another sweep") || w.read("out/runs.parquet") != tables {
		w.Errorf("the merge touched the other sweep's tables, or said: %s", log)
	}
	w.says(w.submit(), "No runs to submit", "The merge is job")
	w.endsLikeALocalRun()
}

func submitPaper(w onSlurm) {
	w.run("paper", "--out", "local", "--set", "grid.seeds=2")
	w.run("submit", "--paper", "--out", "cluster", "--set", "grid.seeds=2", "--tasks", "3", "--wait")
	w.sameTables("cluster", "local")
	if w.read("cluster/claims.csv") != w.read("local/claims.csv") || w.read("cluster/figures/fig01.csv") != w.read("local/figures/fig01.csv") {
		w.Error("the claims or Figure 1 differ")
	}
}
