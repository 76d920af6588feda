//go:build integration && linux

package main

import (
	"os"
	"slices"
	"testing"
)

func TestOnASlurmWithAccounting(t *testing.T) {
	runOnSlurm(t, site{accounting: true, other: true},
		slurmCase{"another cluster", anotherCluster},
		slurmCase{"one of several clusters", severalClusters},
		slurmCase{"a cluster that the site chooses", routedBySite},
		slurmCase{"a widened grid at MaxSubmitJobs", widenAtTheLimit},
		slurmCase{"above MaxSubmitJobs", aboveSubmitLimit},
		slurmCase{"above MaxSubmitJobs with several arrays", aboveSubmitLimitLater},
		slurmCase{"more CPUs than the partition has", tooManyCPUs},
		slurmCase{"more time than the partition gives", tooMuchTime},
		slurmCase{"options and variables", optionsAndVariables},
	)
}

func TestOnSlurmAfterARelease(t *testing.T) {
	var cases []slurmCase
	for _, release := range []string{firstRelease, secondRelease} {
		if os.Getenv(builtVariable) == "" {
			newWorkspace(t).releasedBinary(release) // while modules can still be fetched
		}
		old := released(binary + "-" + release)
		cases = append(cases,
			slurmCase{release + " follow and merge", old.follow},
			slurmCase{release + " cancel on another cluster and resume", old.cancel},
			slurmCase{release + " submit again", old.submitAgain},
		)
	}
	runOnSlurm(t, site{accounting: true, other: true}, cases...)
}

// released is the program of a release.
type released string

// submit has the release queue three tasks on a closed cluster.
func (old released) submit(w onSlurm) {
	w.close()
	w.system(string(old), "submit", "spec.yaml", "--out", "out", "--tasks", "3")
}

func (old released) follow(w onSlurm) {
	old.submit(w)
	w.says(w.run("status", "out"), "3 tasks pending", "merge pending")
	w.system("scancel", w.status("out").Queue.Jobs[1]) // so that the merge is left to this build
	w.open()
	w.expect(w.try("wait", "out"), exitFailure, "0 of 40 runs are missing", "heatsweep merge out")
	w.run("merge", "out")
	w.system(string(old), "run", "spec.yaml", "--out", "local")
	w.sameExports("out", "local")
}

// The first release did not record the cluster.
func (old released) cancel(w onSlurm) {
	w.writeDays("jobs.csv", 2)
	w.write("spec.yaml", "workload: {trace: jobs.csv}\ngrid: {heuristic: [uniform, min-hr]}")
	w.run("run", "spec.yaml", "--out", "local")
	old.submit(w.with("SBATCH_CLUSTERS=other"))
	w.says(w.run("status", "out"), "3 tasks pending", "on cluster other")
	if w.says(w.run("cancel", "out"), "Cancelled job"); len(w.live()) > 0 {
		w.Errorf("cancel left %v", w.live())
	}
	w.system("rm", "spec.yaml", "jobs.csv")
	w.says(w.paste(w.run("status", "out").stdout, "To go on, run: "), "20 runs in 3 tasks")
	w.open()
	w.awaitEmptyQueue()
	w.sameTables("out", "local")
}

func (old released) submitAgain(w onSlurm) {
	old.submit(w)
	w.expect(w.try("run", "spec.yaml", "--out", "out"), exitBadInput, "has jobs of another sweep or build")
	w.says(w.expect(w.submit("--tasks", "2"), 0, "3 queued tasks are for another build"), "40 runs in 2 tasks")
	w.hasOneMerge(5)
	w.endsLikeALocalRun()
}

func TestOnAPrivateSlurm(t *testing.T) {
	runOnSlurm(t, site{config: "PrivateData=jobs,nodes,partitions\nMaxJobCount=14"},
		slurmCase{"nothing can be read", privateData},
		slurmCase{"above MaxJobCount", aboveJobCount},
	)
}

func anotherCluster(w onSlurm) {
	w.close()
	w.says(w.with("SBATCH_CLUSTERS=other").submit("--tasks", "4"), "on cluster other") // two arrays there, and one here
	before := w.live()
	w.hasOneMerge(4)
	// The folder knows its cluster, whatever the environment says, and from the other's login node too.
	there := w.with("SLURM_CONF=" + w.root.path("other/slurm.conf"))
	for _, shell := range []onSlurm{w, w.with("SLURM_CLUSTERS=test"), there} {
		w.says(shell.try("status", "out"), "4 tasks pending")
	}
	w.says(w.submit(), "40 runs are still queued")
	w.expect(w.submit("--set", "grid.seeds=11", "--sbatch=--clusters=test"), exitBadInput, "has jobs on cluster other", "heatsweep cancel")
	if !slices.Equal(w.live(), before) {
		w.Errorf("submitting again changed %v to %v", before, w.live())
	}
	w.says(w.submit("--set", "grid.seeds=11"), "4 runs in 1 tasks", "on cluster other")
	w.hasOneMerge(5)
	if w.says(w.run("cancel", "out"), "Cancelled job"); len(w.live()) > 0 {
		w.Errorf("cancel left %v", w.live())
	}
	w.open()
	w.says(w.submit("--sbatch=--cluster=other", "--wait"), "on cluster other")
	if !w.status("out").Published {
		w.Error("--wait did not wait")
	}
	w.endsLikeALocalRun()
}

func severalClusters(w onSlurm) {
	w.close()
	// Only the other cluster has a node for the tasks, but either could run the merge.
	w.says(w.with("SLURM_CLUSTERS=all").submit("--cpus", "4"), "on cluster other")
	w.says(w.submit("--cpus", "4", "--set", "grid.seeds=11", "--sbatch=--clusters=test,other"), "on cluster other")
	w.hasOneMerge(2)
	w.endsLikeALocalRun("--set", "grid.seeds=11")
}

func routedBySite(w onSlurm) {
	w.says(w.wrapping("sbatch", `exec $real --clusters=other "$@"`).submit("--tasks", "2", "--wait"), "on cluster other")
	if !w.status("out").Published {
		w.Error("--wait did not wait")
	}
	w.endsLikeALocalRun()
}

func widenAtTheLimit(w onSlurm) {
	w.limit(4)
	defer w.limit(-1)
	w.close()
	w.says(w.submit("--tasks", "1"))
	w.expect(w.submit("--set", "grid.seeds=12", "--tasks", "3"), exitFailure, "lower --tasks to 2", "AssocMaxSubmitJobLimit")
	if w.hasOneMerge(1); w.status("out").Runs != 40 {
		w.Error("the refused sweep has taken the folder")
	}
	w.says(w.submit("--set", "grid.seeds=12", "--tasks", "2"), "8 runs in 2 tasks") // the new merge takes the old one's place
	w.hasOneMerge(3)
	w.expect(w.submit("--set", "grid.seeds=13"), exitFailure, "submit again when some have ended")
	w.hasOneMerge(3)
	w.endsLikeALocalRun("--set", "grid.seeds=12")
}

// manyTasks makes a sweep so long that it has hundreds of tasks by default. It is for a closed cluster.
var manyTasks = []string{"--set", "grid.seeds=1000000", "--set", "workload.hours=2000"}

func aboveSubmitLimit(w onSlurm) {
	w.limit(4)
	defer w.limit(-1)
	w.close()
	w.expect(w.submit("--tasks", "4"), exitFailure, "lower --tasks to 3")
	w.leftNothing()
	w.says(w.expect(w.submit(manyTasks...), 0, "leave room for 3 tasks"), "in 3 tasks")
	w.hasOneMerge(3)
	w.run("cancel", "out")
	w.says(w.submit("--tasks", "3"))
	w.endsLikeALocalRun()
}

// aboveSubmitLimitLater has a limit above MaxArraySize, which no trial can show.
func aboveSubmitLimitLater(w onSlurm) {
	w.limit(7)
	defer w.limit(-1)
	w.close()
	w.says(w.submit(manyTasks...), "in 6 tasks")
	w.hasOneMerge(6)
	w.run("cancel", "out")
	for _, tasks := range []string{"7", "12"} { // the merge is refused, or an array
		if w.expect(w.submit("--tasks", tasks), exitFailure, "lower --tasks to 6"); len(w.live()) > 0 {
			w.Fatalf("the refused submit left %v", w.live())
		}
	}
	w.says(w.paste(w.run("status", "out").stdout, "To go on, run: "), "in 6 tasks")
	w.endsLikeALocalRun()
}

func tooManyCPUs(w onSlurm) {
	w.expect(w.submit("--cpus", "16"), exitBadInput, "no node has 16 CPUs in partition debug", "--partition big")
	w.expect(w.with("SBATCH_PARTITION=big").submit("--cpus", "16", "--sbatch=--part=debug"), exitBadInput, "in partition debug")
	w.expect(w.with("SBATCH_PARTITION=big").submit("--cpus", "65"), exitBadInput, "in partition big, where the largest has 64")
	w.leftNothing()
	// A node that is out of service for a while is worth waiting for.
	w.root.system("scontrol", "update", "NodeName=n3", "State=DRAIN", "Reason=repair")
	w.says(w.with("SBATCH_PARTITION=big").submit("--cpus", "16"))
	w.root.system("scontrol", "update", "NodeName=n3", "State=RESUME")
	w.endsLikeALocalRun()
}

func tooMuchTime(w onSlurm) {
	w.root.system("scontrol", "update", "PartitionName=debug", "MaxTime=10")
	defer w.root.system("scontrol", "update", "PartitionName=debug", "MaxTime=UNLIMITED")
	said := w.expect(w.submit("--time", "20", "--wait"), exitFailure, "will not start these jobs (PartitionTimeLimit)").stderr
	w.says(w.run("status", "out"), "will not start")
	w.says(w.paste(said, "To take them back, run: "), "Cancelled job")
	w.says(w.submit("--time", "10"))
	w.endsLikeALocalRun()
}

func optionsAndVariables(w onSlurm) {
	for option, complaint := range map[string]string{
		"--quiet": "--quiet cannot", "--qui": "--quiet cannot", "--arr=0-1": "--array cannot", "--wr=true": "--wrap cannot",
		"--test": "--test-only cannot", "--job=mine": "--job-name cannot", "--comment": "needs a value", "--comm": "needs a value",
	} {
		w.expect(w.submit("--sbatch="+option), exitBadInput, "slurm.options", complaint)
	}
	w.expect(w.submit("--sbatch=--nonsense"), exitFailure, "unrecognized option")
	w.leftNothing()

	w.close()
	noisy := w.with("SBATCH_WAIT=1", "SBATCH_ARRAY_INX=0-2", "SBATCH_JOB_NAME=mine", "SBATCH_OUTPUT=mine.log", "SBATCH_ERROR=mine.log",
		"SBATCH_INPUT=absent", "SBATCH_DEBUG=1", "SBATCH_EXPORT=NONE", "SQUEUE_STATES=R", "SCANCEL_STATE=RUNNING")
	w.says(noisy.submit("--tasks", "4", "--sbatch=--nice", "--sbatch=--no-requeue", "--sbatch=--open=truncate"))
	w.hasOneMerge(4)
	w.says(noisy.try("status", "out"), "4 tasks pending")
	if w.endsLikeALocalRun(); w.exists("mine.log") {
		w.Error("the logs went elsewhere")
	}
}

func privateData(w onSlurm) {
	_, wait := w.start("sinfo")
	w.expect(wait(), 1, "denied")
	w.says(w.submit("--tasks", "6", "--dry-run"), "--array=0-4 ", "--array=0-0 ")
	w.expect(w.submit("--cpus", "16"), exitBadInput, "no node has 16 CPUs in the default partition")
	w.leftNothing()
	// Without scontrol, trials find the size of an array.
	w.says(w.wrapping("scontrol", "exit 1").submit("--tasks", "6", "--cpus", "2", "--wait"))
	w.endsLikeALocalRun()
}

func aboveJobCount(w onSlurm) {
	w.close()
	w.expect(w.submit("--tasks", "20"), exitFailure, "lower --tasks to")
	w.leftNothing()
	// With no trial, sbatch itself meets the full queue, and would try for two minutes.
	untried := w.wrapping("sbatch", `[ "$1" = --test-only ] && exit 1; exec $real "$@"`)
	for w.trial("--array=0-4") == 0 {
		w.system("sbatch", "--hold", "--wrap=true")
	}
	theirs := w.live()
	w.expect(untried.submit("--tasks", "5"), exitFailure, "queue stayed full", "--tasks")
	if !slices.Equal(w.live(), theirs) {
		w.Errorf("the queue holds %v, not %v", w.live(), theirs)
	}
	w.says(w.expect(w.try(append([]string{"submit", "spec.yaml", "--out", "long", "--dry-run"}, manyTasks...)...), 0, "leave room for 3 tasks"))
	w.says(w.submit("--tasks", "3"))
	w.system("scancel", theirs...)
	w.endsLikeALocalRun()
}

// trial returns the exit code of sbatch --test-only.
func (w onSlurm) trial(option string) int {
	_, wait := w.start("sbatch", "--test-only", option, "--wrap=true")
	return wait().code
}
