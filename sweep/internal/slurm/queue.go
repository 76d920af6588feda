package slurm

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Job is a job, or one task of an array, that has not left the queue.
type Job struct {
	Name              string
	ID                string // of the whole array
	Task              int    // 0 outside an array
	State             string
	Reason            string // why it is pending
	TimeLimit, Memory string // as Slurm has settled them
	partitions        string
	dependency        string // what is left of it, as in afterany:3_*(unfulfilled)
}

// Ending reports whether the job has stopped, and is only being cleaned up.
func (j Job) Ending() bool { return j.State == "COMPLETING" }

// Pending reports whether the job has yet to start.
func (j Job) Pending() bool { return j.State == "PENDING" }

// WaitsFor reports whether the job cannot start before another has ended.
func (j Job) WaitsFor(id string) bool {
	return strings.Contains(j.dependency, ":"+id+"_*") || strings.Contains(j.dependency, ":"+id+"(")
}

// passingReason matches the reasons that pass with time, or as other jobs end.
// Slurm has some two hundred reasons, and adds more.
var passingReason = regexp.MustCompile(`^(` + strings.Join([]string{
	`None|Priority|Resources|Dependency|BeginTime|JobArrayTaskLimit|Licenses|Reservation|SchedDefer`,
	`WaitingForScheduling|Prolog|Cleaning|FedJobLock|BurstBuffer(Resources|StageIn)|MpiPortsBusy`,
	`NvidiaImexChannels|MaxPoweredUpNodes|Power(NotAvail|Reserved)`,
	// Out of service for a while.
	`PartitionDown|PartitionInactive|NodeDown|FrontEndDown|ReqNodeNotAvail.*|Nodes required for job are DOWN.*`,
	// Limits on what runs at once, unlike those on one job and on the minutes that an account may use up.
	`(QOS|Association)(Job|Resource)Limit|QOSUsageThreshold|AssocMaxJobsLimit|\w*Max\w*Per(User|Account)(Limit)?`,
	`(QOS|Assoc)Grp((Cpu|Jobs|Mem|Node|SubmitJobs)Limit|GRES|License|BB|Billing|Energy|Unknown|\w*RunMinutes(Limit)?)`,
}, "|") + `)$`)

// Stuck reports whether the job pends for a reason that is not known to pass by itself.
// With several partitions, Slurm gives the reason of only one.
func (j Job) Stuck(age time.Duration) bool {
	// Until the scheduler has looked at it, once a minute by default, a job may have this reason in place of any other.
	if j.Reason == "PartitionConfig" && age < 3*time.Minute {
		return false
	}
	return j.Pending() && !passingReason.MatchString(j.Reason) && !strings.Contains(j.partitions, ",")
}

// Queue returns the jobs with the given names. Unlike identifiers, names are
// known before sbatch answers, and are no error once Slurm has forgotten them.
func (c Cluster) Queue(ctx context.Context, names []string) ([]Job, error) {
	const namesPerCall, format = 1000, "--format=%j|%F|%K|%T|%P|%E|%l|%m|%r"
	var jobs []Job
	for chunk := range slices.Chunk(names, namesPerCall) {
		args := []string{"--noheader", "--all", "--array", "--name=" + strings.Join(chunk, ","), format}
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
		f := strings.SplitN(strings.TrimSpace(line), "|", 9)
		if len(f) == 9 {
			task, _ := strconv.Atoi(f[2]) // N/A outside an array
			jobs = append(jobs, Job{
				Name: f[0], ID: f[1], Task: task, State: f[3], partitions: f[4], dependency: f[5],
				TimeLimit: f[6], Memory: f[7], Reason: f[8],
			})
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
