// Package cluster runs a sweep on Slurm: it freezes the plan, queues its tasks
// and a merge, and follows them.
//
// A folder's live jobs are all on one cluster, and have one merge that waits for
// them. A call of [Submit] that fails takes back what it queued, so that this stays true.
package cluster

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/heatsweep/heatsweep/sweep/internal/folder"
	"github.com/heatsweep/heatsweep/sweep/internal/load"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/slurm"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

// SubmitOptions says how to submit a sweep. Resources come from the spec's section "slurm".
type SubmitOptions struct {
	// DryRun, if set, receives the scripts and the sbatch commands, and nothing is written or queued.
	DryRun io.Writer
	// Prepare, if set, is called once the folder is the plan's, before any job is queued.
	Prepare func() error
	// Notify, if set, receives warnings and is told of what happens to the folder's files.
	Notify func(message string)
}

// Submitted says what a call of [Submit] queued.
type Submitted struct {
	Simulations   int64 // sent now
	AlreadyQueued int64 // left to the tasks of earlier calls
	Tasks         int
	Arrays        []string // Slurm's identifiers
	Merge         string   // empty if no merge job was needed
	Cluster       string   // empty for this machine's own
}

// submitter makes and sends one submission.
type submitter struct {
	submission
	sweep    *load.Sweep
	root     string // the result folder, as an absolute path
	settings spec.Slurm
	dryRun   io.Writer
	notify   func(message string)

	view     *folder.Folder  // the folder as this sweep would have it
	earlier  listing         // the folder's jobs from earlier calls
	covered  *plan.Set       // the simulations that are stored, or that those jobs will do
	estimate *world.Estimate // of the others
	cpus     int             // that each task will have
	cluster  slurm.Cluster
	config   slurm.Config
	result   Submitted
}

// Submit has Slurm run what dir neither holds nor has in the queue, and then merge it.
// After an error, the result names the arrays that it queued and could not take back.
func Submit(ctx context.Context, p *load.Sweep, dir string, options SubmitOptions) (Submitted, error) {
	s, err := newSubmitter(ctx, p, dir, options)
	if err != nil {
		return Submitted{}, err
	}
	// Until Slurm has agreed, the folder is only read.
	published, err := s.takeStock(ctx)
	if err != nil {
		return Submitted{}, err
	}
	if err := s.fit(ctx); err != nil && s.dryRun != nil {
		s.notify(fmt.Sprint("Warning: a real submit would stop here: ", err))
	} else if err != nil {
		return Submitted{}, s.noteFailure(err)
	}
	if ctx.Err() != nil {
		return Submitted{}, context.Cause(ctx)
	}
	if s.dryRun != nil {
		if s.needsJobs(published) {
			err = s.queueAll(ctx)
		}
		return s.result, err
	}
	f, release, err := folder.Claim(p, s.root, options.Notify)
	if err != nil {
		return Submitted{}, err
	}
	defer release()
	if options.Prepare != nil {
		err = options.Prepare()
	}
	if err != nil || !f.Store.Exists() {
		return Submitted{}, err
	}
	if s.needsJobs(f.IsPublished()) {
		err = s.noteFailure(s.send(ctx, f))
	}
	return s.result, err
}

// newSubmitter checks the settings.
func newSubmitter(ctx context.Context, p *load.Sweep, dir string, options SubmitOptions) (s *submitter, err error) {
	s = &submitter{sweep: p, settings: p.Plan.Spec().Settings.Slurm}
	s.dryRun, s.notify = options.DryRun, folder.OrSilent(options.Notify)
	if s.root, err = filepath.Abs(dir); err != nil {
		return nil, err
	}
	if s.settings.Program, err = p.Program(); err == nil && s.settings.Program == "" {
		s.settings.Program, err = os.Executable()
	}
	if err != nil {
		return nil, err
	}
	errs := []error{slurm.CheckPath(s.root), slurm.CheckPath(s.settings.Program)}
	if names := p.Plan.Spec().Functions(); len(names) > 0 {
		errs = append(errs, fmt.Errorf("the tasks would run heatsweep, which lacks this program's objective %q; "+
			"run the program itself in each task, with Options.Shard and Shards, and then merge", names[0]))
	}
	if info, err := os.Stat(s.root); err == nil && !info.IsDir() {
		errs = append(errs, fmt.Errorf("%q is not a folder", dir))
	}
	for _, option := range s.settings.Options {
		errs = append(errs, p.Plan.Spec().AtKey("slurm.options", slurm.CheckOption(ctx, option)))
	}
	errs = append(errs, p.Plan.Spec().AtKey("slurm.options", slurm.CheckStreams(&s.settings)))
	if err := errors.Join(errs...); err != nil {
		return nil, load.BadInput(err)
	}
	for _, path := range []string{s.root, s.settings.Program} {
		if filepath.IsAbs(path) && slurm.NodeLocal(path) {
			s.notify(fmt.Sprintf("Warning: %s is in temporary space, which on most clusters is node-local: "+
				"other nodes would not see it.", path))
		}
	}
	return s, nil
}

// takeStock finds what is stored and what is queued, and reports whether the folder has this sweep's tables.
func (s *submitter) takeStock(ctx context.Context) (published bool, err error) {
	p := s.sweep.Plan
	// The queue comes first: a task that has left it has saved all that it will.
	if s.earlier, err = settledJobs(ctx, s.root); err != nil {
		return false, err
	}
	view := folder.For(s.sweep, s.root, nil)
	s.view = view
	if held, err := folder.Open(s.root, nil); err == nil { // Claim deals with a folder that does not open
		published = held.Manifest.SameSweep(&view.Manifest) && held.IsPublished()
	}
	included := func(theirs *folder.Folder) bool { return includes(p, theirs.Plan) }
	if err := s.earlier.refuseUnless(s.root, included); err != nil {
		return false, err
	}
	if published && !view.Store.Exists() && !view.WantsDetails() {
		return true, nil // its parts were deleted to save space
	}
	inv, err := view.Survey(ctx, nil, p.All())
	if err != nil {
		return false, err
	}
	stored := inv.Done.Len()
	s.covered = inv.Done
	err = s.addQueued()
	s.result.AlreadyQueued, s.result.Simulations = s.covered.Len()-stored, p.Simulations-s.covered.Len()
	return published, err
}

// includes reports whether a plan has every simulation of another.
func includes(wide, narrow *plan.Plan) bool {
	if wide.ID == narrow.ID {
		return true
	}
	for g := range narrow.Groups(narrow.All()) {
		for simulation := g.From; simulation < g.To; simulation++ {
			if _, planned := wide.Locate(g.Key(simulation)); !planned {
				return false
			}
		}
	}
	return true
}

// addQueued counts as covered what live tasks will do, whichever plan they were submitted for.
func (s *submitter) addQueued() error {
	unusable := 0
	for _, job := range s.earlier.jobs {
		if job.task == mergeJob || job.Ending() {
			continue
		}
		theirs, err := job.submission.frozen(s.root)
		if err != nil {
			return err
		}
		if !s.view.CanUse(theirs) {
			unusable++
			continue
		}
		for g := range theirs.Plan.Groups(job.submission.Tasks[job.task]...) {
			for simulation := g.From; simulation < g.To; simulation++ {
				if ours, planned := s.view.Plan.Locate(g.Key(simulation)); planned {
					s.covered.Add(ours)
				}
			}
		}
	}
	if unusable > 0 {
		s.notify(fmt.Sprintf("%d queued tasks are for another build of heatsweep or other output files, "+
			"so their runs do not count.", unusable))
	}
	return nil
}

// needsJobs reports whether there is a task to send, or no merge that will do.
func (s *submitter) needsJobs(published bool) bool {
	if len(s.Tasks) > 0 {
		return true
	}
	if published && len(s.earlier.arrays()) == 0 {
		return false
	}
	merge, found := s.earlier.usableMerge()
	if !found {
		return true
	}
	frozen, err := merge.submission.frozen(s.root)
	return err != nil || !frozen.Manifest.SameSweep(&s.view.Manifest)
}
