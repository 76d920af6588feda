package cluster

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/heatsweep/heatsweep/sweep/internal/folder"
)

// Status says what a folder holds and, if it was ever submitted, what Slurm holds of it.
func Status(ctx context.Context, f *folder.Folder) (folder.Status, error) {
	// The queue comes first: a job that has left it has saved all that it will.
	l, submitted, unasked := findJobs(ctx, f.Dir)
	// The merge may have ended since the folder was opened.
	if submitted {
		var err error
		if f, err = folder.Open(f.Dir, nil); err != nil {
			return folder.Status{}, err
		}
	}
	status, err := f.Status(ctx)
	if err != nil || !submitted {
		return status, err
	}
	Advise(f, &status)
	status.Queue = l.summary(f.Dir)
	if unasked != nil {
		status.Queue.Error = unasked.Error()
	}
	if r, _ := readRecord(f.Dir); r.Failure != nil && r.Failure.Command == f.Manifest.Command && !status.Published {
		if r.Failure.FittingTasks > 0 && status.Command != "" {
			status.Command += fmt.Sprint(" --tasks ", r.Failure.FittingTasks)
		} else {
			status.Queue.Failure = r.Failure.Message
		}
	}
	return status, nil
}

func (l listing) summary(root string) *folder.Queue {
	q := &folder.Queue{
		Tasks: map[string]int{}, Reasons: []string{}, Jobs: append(append([]string{}, l.arrays()...), l.merges()...),
		Cluster: string(l.cluster),
	}
	for _, job := range l.jobs {
		if frozen, err := job.submission.frozen(root); err == nil && job.Stuck(time.Since(frozen.Manifest.WrittenAt)) {
			q.Stuck = job.Reason
		}
		if job.task == mergeJob {
			if q.Merge == "" || !job.Ending() {
				q.Merge = job.State
			}
			continue
		}
		q.Tasks[job.State]++
		if job.Pending() && job.Reason != "None" && !slices.Contains(q.Reasons, job.Reason) {
			q.Reasons = append(q.Reasons, job.Reason)
		}
	}
	return q
}
