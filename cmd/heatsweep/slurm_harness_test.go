//go:build integration && linux

package main

import (
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
)

// onSlurm is the workspace of an ordinary user of a test cluster. It holds spec.yaml.
type onSlurm struct {
	*workspace
	root  testCluster
	other bool // there is a second cluster
}

type slurmCase struct {
	name string
	run  func(onSlurm)
}

// runOnSlurm runs cases one after another on a cluster of their own, each from an empty queue.
func runOnSlurm(t *testing.T, s site, cases ...slurmCase) {
	t.Parallel()
	if !inOwnNetwork(t) {
		return
	}
	c := startCluster(t, s)
	for _, test := range cases {
		t.Run(test.name, func(t *testing.T) {
			root := *c.workspace
			root.TB = t
			w := onSlurm{workspace: c.user(t), root: testCluster{&root}, other: s.other}
			defer w.drain()
			w.write("spec.yaml", smallSpec)
			test.run(w)
		})
	}
}

// roots returns root on a login node of each cluster.
func (w onSlurm) roots() []*workspace {
	if w.other {
		return []*workspace{w.root.workspace, w.root.with("SLURM_CONF=" + w.root.path("other/slurm.conf"))}
	}
	return []*workspace{w.root.workspace}
}

// queued returns a field of each job and array task in the given states, on any cluster.
func (w onSlurm) queued(field, states string) (fields []string) {
	w.Helper()
	for _, root := range w.roots() {
		fields = append(fields, strings.Fields(root.system("squeue", "-h", "--array", "-o", field, "-t", states))...)
	}
	return fields
}

func (w onSlurm) live() []string { return distinct(w.queued("%i", "PD,R,CG")) }

// awaitSlowly is await for a condition that asks Slurm.
func (w onSlurm) awaitSlowly(what string, holds func() bool) {
	w.Helper()
	w.await(what, func() bool {
		time.Sleep(150 * time.Millisecond)
		return holds()
	})
}

func (w onSlurm) awaitEmptyQueue() {
	w.Helper()
	w.awaitSlowly("the queue is empty", func() bool { return len(w.live()) == 0 })
}

// drain leaves the clusters empty and open for the next case.
func (w onSlurm) drain() {
	for _, root := range w.roots() {
		root.system("scancel", "--user="+clusterUser)
	}
	w.open()
	w.awaitEmptyQueue()
}

// close keeps jobs pending until open.
func (w onSlurm) close() { w.setPartitions("DOWN") }
func (w onSlurm) open()  { w.setPartitions("UP") }

func (w onSlurm) setPartitions(state string) {
	w.root.system("scontrol", "update", "PartitionName=debug", "State="+state)
	if w.other {
		w.root.system("scontrol", "--clusters=other", "update", "PartitionName=far", "State="+state)
	}
}

// limit sets MaxSubmitJobs, or lifts it with -1, and waits until the controller knows.
func (w onSlurm) limit(jobs int) {
	_, wait := w.root.start("sacctmgr", "-i", "modify", "user", clusterUser, "set", fmt.Sprint("MaxSubmitJobs=", jobs))
	wait() // it fails if nothing changes
	shown := regexp.MustCompile(`MaxSubmitJobs=(\d+)\(`)
	w.awaitSlowly("the limit holds", func() bool {
		match := shown.FindStringSubmatch(w.root.system("scontrol", "show", "assoc_mgr", "flags=assoc", "users="+clusterUser))
		return (jobs < 0 && match == nil) || (match != nil && match[1] == fmt.Sprint(jobs))
	})
}

// submit tries to submit spec.yaml into the folder "out".
func (w onSlurm) submit(flags ...string) result {
	w.Helper()
	return w.try(append([]string{"submit", "spec.yaml", "--out", "out"}, flags...)...)
}

func (w onSlurm) with(variables ...string) onSlurm {
	w.workspace = w.workspace.with(variables...)
	return w
}

// script writes a shell script that everybody may run.
func (w onSlurm) script(name, text string) string {
	w.write(name, "#!/bin/sh\n"+text+"\n")
	w.check(os.Chmod(w.path(name), 0o755))
	return w.path(name)
}

// wrapping puts a site's wrapper before one of Slurm's commands, which it has as $real.
func (w onSlurm) wrapping(command, text string) onSlurm {
	path, err := exec.LookPath(command)
	w.check(err)
	w.script("wrappers/"+command, "real="+path+"\n"+text)
	return w.with("PATH=" + w.path("wrappers") + ":" + os.Getenv("PATH"))
}

// says checks that a call succeeded, and that its standard output holds each of the texts.
func (w onSlurm) says(r result, texts ...string) {
	w.Helper()
	w.expect(r, 0)
	for _, text := range texts {
		if !strings.Contains(r.stdout, text) {
			w.Errorf("standard output lacks %q:\n%s", text, r.stdout)
		}
	}
}

// hasOneMerge checks that the queue holds so many tasks, all pending, and one merge that waits for each.
func (w onSlurm) hasOneMerge(tasks int) {
	w.Helper()
	var merges, arrays []string
	for _, job := range w.queued("%j|%F|%E", "PD,R") {
		if fields := strings.Split(job, "|"); strings.HasSuffix(fields[0], "-merge") {
			merges = append(merges, fields[2])
		} else {
			arrays = append(arrays, fields[1])
		}
	}
	if len(merges) != 1 || len(arrays) != tasks ||
		slices.ContainsFunc(arrays, func(id string) bool { return !strings.Contains(merges[0], "afterany:"+id+"_*") }) {
		w.Fatalf("want %d tasks and a merge for them, got tasks of the arrays %v and merges after %v", tasks, arrays, merges)
	}
}

// leftNothing checks that a refused submit has neither queued a job nor made its folder.
func (w onSlurm) leftNothing() {
	w.Helper()
	if jobs := w.live(); len(jobs) > 0 || w.exists("out") {
		w.Fatalf("a refused submit left the jobs %v, or its folder", jobs)
	}
}

// endsLikeALocalRun lets the jobs run, and compares the tables in "out" with those of a run with these flags.
func (w onSlurm) endsLikeALocalRun(flags ...string) {
	w.Helper()
	w.open()
	w.run(append([]string{"run", "spec.yaml", "--out", "local"}, flags...)...)
	w.awaitEmptyQueue()
	w.sameTables("out", "local")
}
