package cluster

import (
	"context"
	"slices"
	"time"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep/internal/folder"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/slurm"
)

// queuedJob is a job of the queue, and what it is for.
type queuedJob struct {
	slurm.Job
	submission *submission
	task       int // or mergeJob
}

const mergeJob = -1

func queuedJobs(ctx context.Context, submissions []*submission) ([]queuedJob, error) {
	var names []string
	byName := map[string]queuedJob{}
	for _, s := range submissions {
		names, byName[s.mergeName()] = append(names, s.mergeName()), queuedJob{submission: s, task: mergeJob}
		for array := range s.arrays() {
			names, byName[s.arrayName(array)] = append(names, s.arrayName(array)), queuedJob{submission: s, task: array * s.ArraySize}
		}
	}
	listed, err := slurm.Queue(ctx, names)
	var jobs []queuedJob
	for _, job := range listed {
		if queued, ours := byName[job.Name]; ours && queued.task+job.Task < len(queued.submission.Tasks) {
			queued.Job, queued.task = job, queued.task+job.Task
			jobs = append(jobs, queued)
		}
	}
	return jobs, err
}

// liveJobs returns the jobs that will still do their work. One that is ending
// may have been killed or be about to be requeued, so it is given time to show which.
func liveJobs(ctx context.Context, dir string) ([]queuedJob, error) {
	const tries, pause = 20, 500 * time.Millisecond
	submissions, err := readSubmissions(dir)
	if err != nil {
		return nil, err
	}
	for try := 1; ; try++ {
		jobs, err := queuedJobs(ctx, submissions)
		if err != nil || try == tries || !slices.ContainsFunc(jobs, queuedJob.Ending) {
			return slices.DeleteFunc(jobs, queuedJob.Ending), err
		}
		time.Sleep(pause)
	}
}

// jobIDs returns the distinct identifiers of the merge jobs, and of the arrays.
func jobIDs(jobs []queuedJob) (merges, arrays []string) {
	for _, job := range jobs {
		if job.task == mergeJob {
			merges = append(merges, job.ID)
		} else {
			arrays = append(arrays, job.ID)
		}
	}
	slices.Sort(arrays)
	return merges, slices.Compact(arrays)
}

// addQueued adds to done what live tasks will do, whichever plan they were submitted for.
func addQueued(f *folder.Folder, done *plan.Set, jobs []queuedJob) error {
	frozen := map[*submission]*folder.Folder{}
	for _, job := range jobs {
		if job.task == mergeJob {
			continue
		}
		if frozen[job.submission] == nil {
			var err error
			if frozen[job.submission], err = job.submission.open(f.Dir, nil); err != nil {
				return err
			}
		}
		theirs := frozen[job.submission]
		if f.WantsDetails() && (theirs.Plan.ID != f.Plan.ID || !slices.Equal(theirs.DetailTables(), f.DetailTables())) {
			continue // it may not write the files that this plan needs
		}
		for g := range theirs.Plan.Groups(job.submission.Tasks[job.task]...) {
			for simulation := g.From; simulation < g.To; simulation++ {
				if ours, planned := f.Plan.Locate(g.Key(simulation)); planned {
					done.Add(ours)
				}
			}
		}
	}
	return nil
}

// Queue says what Slurm holds of a folder. It returns nil for a folder that was never submitted.
func Queue(ctx context.Context, f *folder.Folder) *folder.Queue {
	submissions, err := readSubmissions(f.Dir)
	if err == nil && len(submissions) == 0 {
		return nil
	}
	var jobs []queuedJob
	if err == nil {
		jobs, err = queuedJobs(ctx, submissions)
	}
	merges, arrays := jobIDs(jobs)
	q := &folder.Queue{Tasks: map[string]int{}, Reasons: []string{}, Jobs: append(append([]string{}, arrays...), merges...)}
	if err != nil {
		q.Error = err.Error()
	}
	for _, job := range jobs {
		if job.task == mergeJob {
			q.Merge = job.State
			continue
		}
		if q.Tasks[job.State]++; job.State == "PENDING" && job.Reason != "None" && !slices.Contains(q.Reasons, job.Reason) {
			q.Reasons = append(q.Reasons, job.Reason)
		}
	}
	return q
}

// Cancel takes the jobs of dir out of Slurm's queue, and returns their
// identifiers. Tasks that are running save what they have done.
func Cancel(ctx context.Context, dir string) ([]string, error) {
	if _, err := output.ReadManifest(dir); err != nil {
		return nil, err
	}
	submissions, err := readSubmissions(dir)
	if err != nil {
		return nil, err
	}
	jobs, err := queuedJobs(ctx, submissions)
	if err != nil {
		return nil, err
	}
	merges, arrays := jobIDs(jobs)
	// The merge goes first, or the end of the arrays would start it.
	if err := slurm.Cancel(ctx, merges); err != nil {
		return nil, err
	}
	return append(arrays, merges...), slurm.Cancel(ctx, arrays)
}
