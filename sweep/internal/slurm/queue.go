package slurm

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Job is a job, or one task of an array, that has not left the queue.
type Job struct {
	Name       string
	ID         string // of the whole array
	Task       int    // 0 outside an array
	State      string
	Reason     string // why it is pending
	partitions string
	dependency string // what is left of it, as in afterany:3_*(unfulfilled)
}

// Ending reports whether the job has stopped, and is only being cleaned up.
func (j Job) Ending() bool { return j.State == "COMPLETING" }

// Pending reports whether the job has yet to start.
func (j Job) Pending() bool { return j.State == "PENDING" }

// WaitsFor reports whether the job cannot start before another has ended.
func (j Job) WaitsFor(id string) bool {
	return strings.Contains(j.dependency, ":"+id+"_*") || strings.Contains(j.dependency, ":"+id+"(")
}

// lastingReason matches the reasons that no other job's end can lift. PartitionConfig
// is not one: a new job also has it in a partition that is down for a while.
var lastingReason = regexp.MustCompile(`^(PartitionTimeLimit|DependencyNeverSatisfied|(QOS|Assoc)Max\w*Per(Job|Node)\w*|QOSMin\w+)$`)

// Stuck reports whether the job will pend until somebody changes it or the site's
// limits. With several partitions, Slurm gives the reason of only one.
func (j Job) Stuck() bool {
	return j.Pending() && lastingReason.MatchString(j.Reason) && !strings.Contains(j.partitions, ",")
}

// Queue returns the jobs with the given names. Unlike identifiers, names are
// known before sbatch answers, and are no error once Slurm has forgotten them.
func (c Cluster) Queue(ctx context.Context, names []string) ([]Job, error) {
	const namesPerCall = 1000
	var jobs []Job
	for chunk := range slices.Chunk(names, namesPerCall) {
		args := []string{"--noheader", "--all", "--array", "--name=" + strings.Join(chunk, ","), "--format=%j|%F|%K|%T|%P|%E|%r"}
		lines, err := newCall(ctx, "squeue", append(c.flags(), args...)...).output()
		if err != nil {
			return nil, err
		}
		listed, err := parseQueue(lines, chunk)
		if err != nil {
			return nil, err
		}
		jobs = append(jobs, listed...)
	}
	return jobs, nil
}

func parseQueue(lines string, names []string) (jobs []Job, err error) {
	for line := range strings.Lines(lines) {
		f := strings.SplitN(strings.TrimSpace(line), "|", 7)
		if len(f) == 7 {
			task, _ := strconv.Atoi(f[2]) // N/A outside an array
			jobs = append(jobs, Job{Name: f[0], ID: f[1], Task: task, State: f[3], partitions: f[4], dependency: f[5], Reason: f[6]})
		} else if slices.ContainsFunc(names, func(name string) bool { return strings.Contains(line, name) }) {
			return nil, fmt.Errorf("squeue printed %q, which is not the format asked for", line)
		} // any other line is a site's banner, or a cluster's name
	}
	return jobs, nil
}

// Cancel takes whole jobs out of the queue. Those that run get SIGTERM.
func (c Cluster) Cancel(ctx context.Context, ids []string) error {
	if len(ids) == 0 {
		return nil
	}
	_, err := newCall(ctx, "scancel", slices.Concat(c.flags(), []string{"--quiet"}, ids)...).output()
	return err
}
