// Package slurm drives Slurm's client commands. It needs no accounting, and
// passes every value as an argument of its own, never through a shell.
package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// DefaultMaxArraySize is what Slurm allows unless a site says otherwise.
const DefaultMaxArraySize = 1001

func run(ctx context.Context, name string, args ...string) (string, error) {
	command := exec.CommandContext(ctx, name, args...)
	// A user's defaults for these commands would hide jobs, or ask questions.
	command.Env = slices.DeleteFunc(os.Environ(), func(entry string) bool {
		return strings.HasPrefix(entry, "SQUEUE_") || strings.HasPrefix(entry, "SINFO_") || strings.HasPrefix(entry, "SCANCEL_")
	})
	var stderr bytes.Buffer
	command.Stderr = &stderr
	stdout, err := command.Output()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return "", fmt.Errorf("%s is not on the PATH; run this on a login node of the cluster", name)
	case err != nil:
		return "", fmt.Errorf("%s failed (%w): %s", name, errors.Join(err, ctx.Err()), strings.TrimSpace(stderr.String()))
	}
	return string(stdout), nil
}

var maxArraySizeLine = regexp.MustCompile(`(?m)^MaxArraySize\s*=\s*(\d+)`)

// MaxArraySize returns the most tasks that an array starting at 0 can have.
func MaxArraySize(ctx context.Context) (int, error) {
	config, err := run(ctx, "scontrol", "show", "config")
	if err != nil {
		return 0, err
	}
	match := maxArraySizeLine.FindStringSubmatch(config)
	if match == nil {
		return DefaultMaxArraySize, nil
	}
	size, err := strconv.Atoi(match[1])
	if err == nil && size < 1 {
		err = errors.New("this cluster has job arrays turned off (MaxArraySize = 0); use run --shard in jobs of your own")
	}
	// A site may cap the number of tasks below the highest index.
	if match := maxArrayTasks.FindStringSubmatch(config); match != nil {
		if tasks, _ := strconv.Atoi(match[1]); tasks > 0 {
			size = min(size, tasks)
		}
	}
	return size, err
}

var maxArrayTasks = regexp.MustCompile(`max_array_tasks=(\d+)`)

// MostCPUs returns the CPUs of the largest node in a partition, or in any if
// it is empty. It returns 0 if it finds no node.
func MostCPUs(ctx context.Context, partition string) (int, error) {
	scope := "--all"
	if partition != "" {
		scope = "--partition=" + partition
	}
	lines, err := run(ctx, "sinfo", "--noheader", "--exact", "--format=%c", scope)
	most := 0
	for field := range strings.FieldsSeq(lines) {
		cpus, _ := strconv.Atoi(strings.TrimSuffix(field, "+"))
		most = max(most, cpus)
	}
	return most, err
}

var jobIDLine = regexp.MustCompile(`(?m)^(\d+)(;.*)?$`)

// Submit queues a script and returns the identifier of its job.
func Submit(ctx context.Context, args []string) (id string, err error) {
	reply, err := run(ctx, "sbatch", args...)
	if err != nil {
		return "", err
	}
	match := jobIDLine.FindStringSubmatch(reply)
	if match == nil {
		return "", fmt.Errorf("sbatch gave no job id, but %q", strings.TrimSpace(reply))
	}
	return match[1], nil
}

// Job is a job, or one task of an array, that has not left the queue.
type Job struct {
	Name   string
	ID     string // of the whole array
	Task   int    // 0 outside an array
	State  string
	Reason string // why it is pending
}

// Ending reports whether the job has stopped, and is only being cleaned up.
func (j Job) Ending() bool { return j.State == "COMPLETING" }

// Queue returns the jobs with the given names. Unlike identifiers, names are
// known before sbatch answers, and are no error once Slurm has forgotten them.
func Queue(ctx context.Context, names []string) ([]Job, error) {
	const namesPerCall = 1000
	var jobs []Job
	for chunk := range slices.Chunk(names, namesPerCall) {
		lines, err := run(ctx, "squeue", "--noheader", "--all", "--array", "--name="+strings.Join(chunk, ","), "--format=%j|%F|%K|%T|%r")
		if err != nil {
			return nil, err
		}
		for line := range strings.Lines(lines) {
			fields := strings.SplitN(strings.TrimSpace(line), "|", 5)
			if len(fields) != 5 {
				return nil, fmt.Errorf("squeue printed %q, which is not the format asked for", line)
			}
			task, _ := strconv.Atoi(fields[2]) // N/A outside an array
			jobs = append(jobs, Job{Name: fields[0], ID: fields[1], Task: task, State: fields[3], Reason: fields[4]})
		}
	}
	return jobs, nil
}

// Cancel takes whole jobs out of the queue. Those that run get SIGTERM.
func Cancel(ctx context.Context, ids []string) error {
	if len(ids) == 0 {
		return nil
	}
	_, err := run(ctx, "scancel", append([]string{"--quiet"}, ids...)...)
	return err
}
