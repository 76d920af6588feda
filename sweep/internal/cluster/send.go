package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep/internal/disk"
	"github.com/heatsweep/heatsweep/sweep/internal/folder"
	"github.com/heatsweep/heatsweep/sweep/internal/slurm"
)

// rename gives the submission a new identifier, and so new names for its jobs.
func (s *submitter) rename() { s.ID = strings.ToLower(rand.Text()[:8]) }

// array returns one of the submission's arrays.
func (s *submitter) array(index int) *slurm.Batch {
	offset := index * s.ArraySize
	return &slurm.Batch{
		Cluster: s.cluster, Name: s.arrayName(index), Dir: s.dir(s.root), Settings: s.settings,
		Command: []string{s.settings.Program, "task", s.root, s.ID},
		Offset:  offset, Tasks: min(s.ArraySize, len(s.Tasks)-offset),
	}
}

// send queues the submission whole, or not at all. A limit above one array's size
// shows only now, so the default number of tasks may be fitted again.
func (s *submitter) send(ctx context.Context, f *folder.Folder) error {
	const mostTries = 3
	for try := 1; ; try++ {
		err := errors.Join(freeze(s.sweep, f, &s.submission), writeRecord(s.root, record{Cluster: s.config.Name}))
		if err != nil {
			return err
		}
		failure := s.queueAll(ctx)
		if failure == nil {
			s.noteLimits(ctx)
			return s.cancelEarlierMerges(ctx)
		}
		limited, room := slurm.FaultOf(failure).IsJobLimit(), 0
		if limited {
			room = s.roomFound(ctx)
		}
		if err := s.takeBack(context.WithoutCancel(ctx)); err != nil {
			return fmt.Errorf("%w\nSome of its jobs may be queued, since %w\nSubmit again to send the rest, or run: %s",
				failure, err, cancelCommand(s.root))
		}
		switch {
		case !limited:
			return fmt.Errorf("%w\nNone of the new jobs is left in the queue; once the cause is fixed, submit again",
				failure)
		case try == mostTries || len(s.Tasks) == 0:
			return &limitError{cause: failure}
		}
		if err := s.shrink(room, failure); err != nil {
			return err
		}
		s.rename()
	}
}

// roomFound returns how many jobs Slurm had room for, after it has refused some.
func (s *submitter) roomFound(ctx context.Context) int {
	accepted := len(s.result.Arrays)
	if accepted == s.arrays() {
		return len(s.Tasks)
	}
	more, refusal := s.array(accepted).Room(ctx)
	if !slurm.FaultOf(refusal).IsJobLimit() {
		more /= 2 // a guess, since trials do not show this limit
	}
	return accepted*s.ArraySize + more
}

// queueAll queues the arrays, and a merge that waits for them and for the earlier ones.
func (s *submitter) queueAll(ctx context.Context) error {
	before := s.earlier.arrays()
	for index := range s.arrays() {
		batch := s.array(index)
		if s.settings.Throttle > 0 {
			batch.After = before // Slurm throttles each array on its own
		}
		id, err := s.queue(ctx, batch)
		if err != nil {
			return err
		}
		s.result.Arrays, before = append(s.result.Arrays, id), []string{id}
	}
	err := s.queueMerge(ctx)
	if slurm.FaultOf(err) == slurm.SubmitLimit && len(s.earlier.merges()) > 0 {
		if err = s.cancelEarlierMerges(ctx); err == nil {
			err = s.queueMerge(ctx)
		}
	}
	return err
}

func (s *submitter) queueMerge(ctx context.Context) (err error) {
	s.result.Merge, err = s.queue(ctx, &slurm.Batch{
		Cluster: s.cluster, Name: s.mergeName(), Dir: s.dir(s.root), Settings: s.settings,
		Command: []string{s.settings.Program, "merge", s.root, "--only-plan", s.sweep.Plan.ID},
		After:   slices.Concat(s.earlier.arrays(), s.result.Arrays),
	})
	return err
}

func (s *submitter) queue(ctx context.Context, batch *slurm.Batch) (id string, err error) {
	if s.dryRun != nil {
		_, err = fmt.Fprintf(s.dryRun, "# sbatch %s\n%s\n", output.ShellCommand(batch.Args()...), batch.Script())
		return "JOB" + fmt.Sprint(len(s.result.Arrays)+1), err
	}
	if err := disk.Write(batch.Path(), []byte(batch.Script())); err != nil {
		return "", err
	}
	id, cluster, err := batch.Submit(ctx)
	if err != nil || cluster == "" || strings.EqualFold(cluster, s.config.Name) {
		return id, err
	}
	// A site's wrapper or filter has chosen another cluster.
	s.cluster, s.config.Name, s.result.Cluster = slurm.Cluster(cluster), cluster, cluster
	return id, writeRecord(s.root, record{Cluster: cluster})
}

func (s *submitter) cancelEarlierMerges(ctx context.Context) error {
	if err := s.earlier.cluster.Cancel(ctx, s.earlier.merges()); err != nil {
		return err
	}
	s.earlier.jobs = slices.DeleteFunc(s.earlier.jobs, func(job queuedJob) bool { return job.task == mergeJob })
	return nil
}

// takeBack cancels the submission's jobs. It finds them by name, since an sbatch that failed may have queued one.
func (s *submitter) takeBack(ctx context.Context) error {
	sent, err := list(ctx, s.cluster, []*submission{&s.submission})
	if err == nil {
		err = sent.cancel(ctx)
	}
	if err != nil {
		return err
	}
	s.result.Arrays, s.result.Merge = nil, ""
	if len(s.earlier.arrays()) == 0 || len(s.earlier.merges()) > 0 {
		return nil
	}
	// The earlier arrays have given up their merge in vain.
	if err := s.queueMerge(ctx); err != nil {
		s.notify(fmt.Sprint("Warning: the tasks that were queued before have no merge: ", err))
		return nil
	}
	merge := queuedJob{Job: slurm.Job{ID: s.result.Merge}, task: mergeJob}
	s.earlier.jobs, s.result.Merge = append(s.earlier.jobs, merge), ""
	return nil
}
