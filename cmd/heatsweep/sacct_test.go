//go:build integration && linux

package main

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
)

// runLedger runs jobs of every kind that sacct lists in its own way, and keeps what the controller says of
// each run. That is a second witness: sacct asks the database.
type runLedger struct {
	*workspace
	cpuS map[string][]float64 // by the ID that the jobs table should have, for each run
}

func (l runLedger) submit(args ...string) string {
	return strings.TrimSpace(l.system("sbatch", append([]string{"--parsable", "--partition=big", "--mem=10"}, args...)...))
}

func (l runLedger) awaitState(id, state string) {
	l.awaitOutput("JobState="+state, "scontrol", "show", "job", id)
}

var controllerRecord = regexp.MustCompile(`RunTime=(\d+):(\d+):(\d+) .* NumCPUs=(\d+)`)

// note adds a job's present run, with all its components.
func (l runLedger) note(id string) {
	cpuS := 0.0
	for _, m := range controllerRecord.FindAllStringSubmatch(l.system("scontrol", "--oneliner", "show", "job", id), -1) {
		cpuS += (3600*l.number(m[1]) + 60*l.number(m[2]) + l.number(m[3])) * l.number(m[4])
	}
	l.cpuS[id] = append(l.cpuS[id], cpuS)
}

func TestLogsOfARealSlurm(t *testing.T) {
	if !inOwnNetwork(t) {
		return
	}
	c := startCluster(t, site{accounting: true, config: "AccountingStoreFlags=job_comment"})
	l := runLedger{c.workspace, map[string][]float64{}}
	l.write("requeued.sh", "#!/bin/sh\n[ -n \"$SLURM_RESTART_COUNT\" ] && exec sleep 2\nexec sleep 600\n")
	l.write("waits.sh", "#!/bin/sh\nuntil [ -e go-on ]; do sleep 0.2; done\n")
	array := l.submit("--array=0-2", "--cpus-per-task=2", "--job-name=a|b", "--comment=x|y", "--wrap=srun sleep 2 | cat\n# 2|end")
	dependent := l.submit("--dependency=afterok:"+array, "--cpus-per-task=5", "--job-name=# two\nlines", "--wrap=sleep 2")
	requeued := l.submit("--requeue", "--cpus-per-task=3", "requeued.sh")
	suspended := l.submit("--cpus-per-task=7", "waits.sh")
	l.write("parts.sh", "#!/bin/sh\n#SBATCH --cpus-per-task=4 --partition=big --mem=10\n#SBATCH hetjob\n"+
		"#SBATCH --cpus-per-task=2 --partition=debug --mem=10\nsleep 3\n")
	heterogeneous := strings.TrimSpace(l.system("sbatch", "--parsable", "parts.sh"))

	l.awaitState(requeued, "RUNNING")
	l.awaitState(suspended, "RUNNING")
	time.Sleep(2 * time.Second)
	l.system("scontrol", "suspend", suspended)
	l.note(requeued) // the controller forgets a run once it is requeued
	before := time.Now()
	l.system("scontrol", "requeue", requeued)
	slackS := 3 * (time.Since(before).Seconds() + 2) // of its three CPUs
	l.awaitState(requeued, "PENDING")
	l.restartRequeued(requeued)
	time.Sleep(3 * time.Second)
	l.system("scontrol", "resume", suspended)
	l.write("go-on", "")
	l.await("all jobs have ended", func() bool { return l.system("squeue", "--noheader") == "" })
	for _, id := range []string{array + "_0", array + "_1", array + "_2", dependent, requeued, suspended, heterogeneous} {
		l.note(id)
	}
	l.await("the database has every end", func() bool {
		return strings.Count(l.system("sacct", "--allusers", "--allocations", "--format=State"), "COMPLETED") == 8
	})

	documented := regexp.MustCompile(`(?m)^TZ=UTC sacct .*$`).FindString(l.page("docs/own-cluster.md"))
	const every = "sacct --allusers --duplicates "
	l.write("spec.yaml", "servers: [{type: node, processors: 64, busy_w: 10}]\noutput: {jobs: true}\ngrid: {heuristic: uniform, seeds: 1}\n")
	for i, dump := range []string{
		documented,
		every + "-P -o ALL > jobs.txt",
		every + "-p -o ALL --delimiter='^|^' > jobs.txt",
		every + "-P -o JobName,JobID,Submit,Eligible,Start,End,Suspended,AllocTRES,SubmitLine > jobs.txt",
		every + "-X -o JobID,Submit,Eligible,Elapsed,NCPUS > jobs.txt",
	} {
		out := fmt.Sprint("out", i)
		l.system("sh", "-c", dump)
		r := l.run("run", "spec.yaml", "--out", out, "--set", "workload.trace=jobs.txt", "--set", "workload.release=eligible")
		t.Logf("%s\n%s", dump, r.stderr)
		if warnings := warningsOf(r); warnings != nil {
			t.Errorf("%s: %q", dump, warnings)
		}
		got, releaseS := map[string][]float64{}, map[string]float64{}
		for _, job := range l.export(out, "jobs") {
			id := job["job_id"]
			got[id] = append(got[id], l.number(job["processors"])*(l.number(job["end_s"])-l.number(job["start_s"])))
			releaseS[id] = l.number(job["release_s"])
		}
		for id, want := range l.cpuS {
			if !slices.EqualFunc(got[id], want, func(a, b float64) bool {
				return a > 0 && (math.Abs(a-b) < 1e-9 || id == requeued && a > b && a-b <= slackS)
			}) || len(got) != len(l.cpuS) {
				t.Errorf("%s: job %s: got the CPU-seconds %v, want %v\n%s", dump, id, got, l.cpuS, l.read("jobs.txt"))
				break
			}
		}
		if releaseS[dependent] < releaseS[array+"_0"]+2 {
			t.Errorf("%s: the dependent job is released before the array has ended: %v", dump, releaseS)
		}
	}
	t.Logf("CPU-seconds: %v", l.cpuS)

	l.system("sh", "-c", "sacct --allusers -l > long.txt; sacct --allusers -lP > parsable.txt; sacct --allusers --json > jobs.json")
	l.expect(l.try("trace", "long.txt"), exitBadInput, "sacct -l", documented)
	l.expect(l.try("trace", "parsable.txt"), exitBadInput, "sacct -l", documented)
	l.expect(l.try("trace", "jobs.json"), exitBadInput, "sacct --json", documented)
}
