//go:build integration && linux

package main

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const strictSite = `PartitionName=whole Nodes=n3 OverSubscribe=EXCLUSIVE
PartitionName=brief Nodes=n1,n2 DefaultTime=1
PartitionName=lean Nodes=n1,n2 MaxMemPerNode=100
PartitionName=wide Nodes=n1,n2 MinNodes=2
PartitionName=chosen Nodes=n1,n2
SelectTypeParameters=CR_Core_Memory
DefMemPerNode=400
JobAcctGatherType=jobacct_gather/linux
JobAcctGatherFrequency=1
JobAcctGatherParams=OverMemoryKill`

func TestGoingOnOnSlurm(t *testing.T) {
	runOnSlurm(t, site{accounting: true, config: strictSite},
		slurmCase{"after a timeout", afterATimeout},
		slurmCase{"after running out of memory", afterOutOfMemory},
		slurmCase{"jobs that will never start", neverStarting},
		slurmCase{"an exclusive partition", exclusivePartition},
		slurmCase{"no requeue", noRequeue},
		slurmCase{"an error file", errorFile},
		slurmCase{"no spec", submitWithoutSpec},
	)
}

// stalling returns the flag for a program whose task 1 runs some other command, until the file "go" exists.
func (w onSlurm) stalling(command string) string {
	w.script("in/stalling", fmt.Sprintf(`[ "$1" = task ] && [ "$4" = 1 ] && [ ! -e go ] && { %s; }
exec %s "$@"`, command, binary))
	return "slurm: {program: ./stalling, tasks: 3}\n"
}

// The time limit is the partition's default, so only Slurm knows it.
func afterATimeout(w onSlurm) {
	w.writeDays("in/jobs.csv", 23)
	w.write("in/spec.yaml", w.stalling("exec sleep 600")+"workload: {trace: jobs.csv}\ngrid: {heuristic: [uniform, min-hr]}")
	w.run("run", "in/spec.yaml", "--out", "local")
	const timedOut, advice = "Slurm ended 1 of the jobs at their time limit", "heatsweep submit --resume --out moved --time 2\n"
	w.expect(w.try("submit", "in/spec.yaml", "--out", "out", "--partition", "brief", "--wait"), exitFailure, timedOut, "--time 2")
	if log := w.system("cat", w.glob("out/slurm/*/merge-*.log")...); !strings.Contains(log, timedOut) {
		w.Errorf("the merge said: %s", log)
	}

	w.write("go", "")
	w.write("in/spec.yaml", "grid: {seeds: 1}")
	w.check(os.Remove(w.path("in/jobs.csv")))
	w.check(os.Rename(w.path("out"), w.path("moved")))
	status, missing := w.run("status", "moved"), w.status("moved").Missing
	w.says(status, timedOut, advice)
	w.close()
	w.root.system("scontrol", "update", "PartitionName=brief", "State=DOWN")
	w.says(w.paste(status.stdout, "To go on, run: "), fmt.Sprintf("Submitted %d runs", missing))
	if limits := distinct(w.queued("%P|%l", "PD")); !slices.Equal(limits, []string{"brief|2:00"}) || len(w.status("moved").Stopped) > 0 {
		w.Errorf("the new jobs have %v, and the status is %+v", limits, w.status("moved"))
	}
	w.root.system("scontrol", "update", "PartitionName=brief", "State=UP")
	w.run("wait", "moved")
	if w.sameTables("moved", "local"); !w.exists("moved/periods.parquet") || w.exists("out") {
		w.Error("it has no periods, or went to the old place")
	}
}

func afterOutOfMemory(w onSlurm) {
	w.write("in/spec.yaml", w.stalling("head -c 200M /dev/zero | tail -c 200M | sleep 60; exit 1")+smallSpec)
	said := w.expect(w.try("submit", "in/spec.yaml", "--out", "out", "--memory", "100M", "--wait"), exitFailure, "for lack of memory").stderr
	w.write("go", "")
	w.says(w.paste(said, "To go on, run: "), "Submitted")
	if w.endsLikeALocalRun(); !strings.Contains(said, "--memory 200M") {
		w.Errorf("the advice was:\n%s", said)
	}
}

func neverStarting(w onSlurm) {
	giveUp := func(reason string, r result) {
		w.expect(r, exitFailure, "will not start these jobs ("+reason)
		w.says(w.paste(r.stderr, "To take them back, run: "), "Cancelled job")
		w.awaitEmptyQueue()
	}
	giveUp("MaxMemPerLimit", w.submit("--partition", "lean", "--memory", "200M", "--wait"))
	giveUp("PartitionNodeLimit", w.submit("--partition", "wide", "--wait"))
	giveUp("JobHeldUser", w.submit("--sbatch=--hold", "--wait"))

	w.root.system("sacctmgr", "-i", "add", "qos", "gold")
	w.root.system("scontrol", "update", "PartitionName=chosen", "AllowQos=gold")
	refused := w.submit("--partition", "chosen", "--wait")
	giveUp("Job's QOS not permitted", refused)
	w.says(w.paste(strings.TrimSpace(refused.stderr)+" --partition debug", "that it allows to: "), "Submitted 40 runs")
	w.endsLikeALocalRun()
}

func exclusivePartition(w onSlurm) {
	tasks := func(flags ...string) float64 {
		said := w.expect(w.submit(slices.Concat(flags, []string{"--dry-run", "--set", "grid.seeds=1000000", "--set", "workload.hours=500"})...), 0).stderr
		return w.number(regexp.MustCompile(`in (\d+) tasks`).FindStringSubmatch(said)[1])
	}
	if whole, asked, one := tasks("--partition", "whole"), tasks("--partition", "big", "--cpus", "64"), tasks(); whole != asked || whole >= one {
		w.Errorf("whole nodes get %v tasks, 64 CPUs %v, and one CPU %v", whole, asked, one)
	}
	node := w.with("GOMAXPROCS=64") // the machine has fewer CPUs than the node claims
	w.expect(node.submit("--partition", "whole", "--memory", "1900M", "--wait"), 0, "each task 64 CPUs")
	if log := w.system("cat", w.glob("out/slurm/*/task-*.log")...); !strings.Contains(log, "has 64 workers") {
		w.Errorf("the task said: %s", log)
	}
	// This site kills a job that outgrows its memory, which is enough for one of these runs.
	large := []string{"--set", "workload.hours=400", "--set", "output.timeline=true"}
	w.expect(node.submit(append(large, "--partition", "whole", "--memory", "300M", "--wait")...), 0)
	w.endsLikeALocalRun(large...)
}

func noRequeue(w onSlurm) {
	w.close()
	for variable, want := range map[string]string{"SBATCH_NO_REQUEUE=1": "Requeue=0", "OTHER=1": "Requeue=1"} {
		w.says(w.with(variable).submit())
		if shown := w.system("scontrol", "show", "job", w.status("out").Queue.Jobs[0]); !strings.Contains(shown, want) {
			w.Errorf("with %s the job is %s", variable, shown)
		}
		w.run("cancel", "out")
	}
}

func errorFile(w onSlurm) {
	w.expect(w.submit("--sbatch=--error=logs/%j.err"), exitBadInput, "there is no folder logs")
	w.expect(w.submit("--sbatch=--err=%j/a.err"), exitBadInput, "there is no folder")
	w.expect(w.submit("--sbatch=--input=absent"), exitBadInput, "no such file")
	w.leftNothing()
	w.system("mkdir", "logs")
	w.says(w.submit("--sbatch=--error=logs/%j.err"))
	if w.endsLikeALocalRun(); len(w.glob("logs/*.err")) != 2 {
		w.Errorf("the logs are %v", w.glob("logs/*"))
	}
}

func submitWithoutSpec(w onSlurm) {
	flags := []string{"--set", "grid.seeds=3", "--set", "grid.load=0.2,0.4"}
	w.close()
	w.says(w.run(append([]string{"submit"}, flags...)...), "Submitted 6 runs")
	w.run("cancel", "results/sweep")
	w.open()
	w.says(w.run("submit", "--out", "results/sweep", "--tasks", "2", "--wait"), "Submitted 6 runs in 2 tasks")
	w.run(append([]string{"run", "--out", "local"}, flags...)...)
	w.sameTables("results/sweep", "local")
}
