package cluster

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"time"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep/internal/folder"
	"github.com/heatsweep/heatsweep/sweep/internal/load"
	"github.com/heatsweep/heatsweep/sweep/internal/slurm"
)

// queuedJob is a job of the queue, and what it is for.
type queuedJob struct {
	slurm.Job
	submission *submission
	task       int // or mergeJob
}

const mergeJob = -1

// listing is what one cluster holds of a folder.
type listing struct {
	cluster slurm.Cluster
	jobs    []queuedJob
}

func list(ctx context.Context, cluster slurm.Cluster, submissions []*submission) (listing, error) {
	byName := map[string]queuedJob{}
	for _, s := range submissions {
		byName[s.mergeName()] = queuedJob{submission: s, task: mergeJob}
		for array := range s.arrays() {
			byName[s.arrayName(array)] = queuedJob{submission: s, task: array * s.ArraySize}
		}
	}
	listed, err := cluster.Queue(ctx, slices.Sorted(maps.Keys(byName)))
	l := listing{cluster: cluster}
	for _, job := range listed {
		if queued, ours := byName[job.Name]; ours && queued.task+job.Task < len(queued.submission.Tasks) {
			queued.Job, queued.task = job, queued.task+job.Task
			l.jobs = append(l.jobs, queued)
		}
	}
	return l, err
}

// findJobs asks the cluster that a folder was submitted to, and reports whether it ever was.
func findJobs(ctx context.Context, dir string) (l listing, submitted bool, err error) {
	submissions, err := readSubmissions(dir)
	if err != nil || len(submissions) == 0 {
		return l, err != nil, err
	}
	r, err := readRecord(dir)
	if err != nil {
		return l, true, err
	}
	l, err = list(ctx, slurm.Named(ctx, r.Cluster), submissions)
	if err == nil && len(l.jobs) == 0 && r.Cluster == "" {
		l = searchClusters(ctx, submissions)
	}
	return l, true, err
}

// searchClusters looks for jobs whose cluster was not recorded, in each that answers soon.
func searchClusters(ctx context.Context, submissions []*submission) listing {
	ctx, cancel := context.WithTimeout(ctx, 30*time.Second)
	defer cancel()
	if own, _ := slurm.Cluster("").Config(ctx); !own.Accounting {
		return listing{}
	}
	names, _ := slurm.ClusterNames(ctx)
	for _, name := range names {
		if l, _ := list(ctx, slurm.Cluster(name), submissions); len(l.jobs) > 0 {
			return l
		}
	}
	return listing{}
}

// settledJobs returns a folder's jobs. One that is ending may have been
// killed or be about to be requeued, so it is given time to show which.
func settledJobs(ctx context.Context, dir string) (listing, error) {
	const tries, pause = 20, 500 * time.Millisecond
	for try := 1; ; try++ {
		l, _, err := findJobs(ctx, dir)
		if err != nil {
			return l, fmt.Errorf("cannot tell what is still queued: %w\nIf its jobs have ended, "+
				"or the folder is a copy from another cluster, move %s away; it holds no results",
				err, output.ShellCommand(filepath.Join(dir, slurmDir)))
		}
		if try == tries || !slices.ContainsFunc(l.jobs, queuedJob.Ending) {
			return l, nil
		}
		time.Sleep(pause)
	}
}

func (l listing) merges() []string { return l.ids(true) }
func (l listing) arrays() []string { return l.ids(false) }

func (l listing) ids(ofMerges bool) (ids []string) {
	for _, job := range l.jobs {
		if (job.task == mergeJob) == ofMerges {
			ids = append(ids, job.ID)
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// usableMerge returns the merge, if there is just one and it waits for every task that has work to do.
func (l listing) usableMerge() (merge queuedJob, found bool) {
	if len(l.merges()) != 1 {
		return merge, false
	}
	merge = l.jobs[slices.IndexFunc(l.jobs, func(job queuedJob) bool { return job.task == mergeJob })]
	overlooked := func(job queuedJob) bool { return job.task != mergeJob && !job.Ending() && !merge.WaitsFor(job.ID) }
	return merge, !merge.Ending() && !slices.ContainsFunc(l.jobs, overlooked)
}

func (l listing) cancel(ctx context.Context) error {
	// The merge goes first, or the end of the arrays would start it.
	if err := l.cluster.Cancel(ctx, l.merges()); err != nil {
		return err
	}
	return l.cluster.Cancel(ctx, l.arrays())
}

// refuseUnless refuses to take a folder from live jobs, unless the sweep of each passes a test.
func (l listing) refuseUnless(dir string, accepts func(*folder.Folder) bool) error {
	seen := map[*submission]bool{}
	for _, job := range l.jobs {
		if job.Ending() || seen[job.submission] {
			continue
		}
		seen[job.submission] = true
		theirs, err := job.submission.frozen(dir)
		if err != nil {
			return err
		}
		if !accepts(theirs) {
			return load.BadInput(fmt.Errorf("%s has jobs of another sweep or build on %s; "+
				"choose another --out, wait for them, or run: %s", dir, describeCluster(l.cluster), cancelCommand(dir)))
		}
	}
	return nil
}

// RefuseIfQueued keeps a local run out of a folder in which another sweep waits for
// Slurm to write its tables. If Slurm cannot be asked, it only warns.
func RefuseIfQueued(ctx context.Context, p *load.Sweep, dir string, notify func(message string)) error {
	held, err := output.ReadManifest(dir)
	if submissions, _ := readSubmissions(dir); err != nil || held.Complete || len(submissions) == 0 {
		return nil //nolint:nilerr // a folder that does not open is for Claim to judge
	}
	ours := folder.For(p, dir, nil)
	if held.SameSweep(&ours.Manifest) {
		return nil
	}
	l, _, err := findJobs(ctx, dir)
	if err != nil && notify != nil {
		notify(fmt.Sprintf("Warning: %s was submitted with another sweep or build, "+
			"and Slurm cannot be asked about it (%v). Any jobs that are left will store their runs, but write no tables.",
			dir, err))
	}
	return l.refuseUnless(dir, func(theirs *folder.Folder) bool { return theirs.Manifest.SameSweep(&ours.Manifest) })
}

func cancelCommand(dir string) string { return output.ShellCommand("heatsweep", "cancel", dir) }

// Cancel takes the jobs of dir out of Slurm's queue, and returns their
// identifiers. Tasks that are running save what they have done.
func Cancel(ctx context.Context, dir string) ([]string, error) {
	if _, err := output.ReadManifest(dir); err != nil {
		return nil, err
	}
	l, _, err := findJobs(ctx, dir)
	if err != nil {
		return nil, err
	}
	return append(l.arrays(), l.merges()...), l.cancel(ctx)
}
