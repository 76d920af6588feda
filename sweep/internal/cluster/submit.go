// Package cluster runs a sweep on Slurm: it freezes the plan, queues its tasks
// and a merge, and follows them.
package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep/internal/folder"
	"github.com/heatsweep/heatsweep/sweep/internal/load"
	"github.com/heatsweep/heatsweep/sweep/internal/slurm"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
	"github.com/heatsweep/heatsweep/sweep/internal/store"
)

// Without slurm.tasks, a task is sized to take this long, up to so many tasks.
const (
	taskSeconds      = 300
	mostDefaultTasks = 1000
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
}

// Submit has Slurm run what dir neither holds nor has in the queue, and then
// merge it. If it fails half-way, the result says what was queued.
func Submit(ctx context.Context, p *load.Sweep, dir string, options SubmitOptions) (Submitted, error) {
	s, err := newSubmitter(ctx, p, dir, options)
	if err != nil {
		return Submitted{}, err
	}
	f := &folder.Folder{Dir: s.root, Plan: p.Plan, Store: store.In(s.root)}
	if options.DryRun == nil {
		if f, err = folder.Claim(p, s.root, options.Notify); err == nil && options.Prepare != nil {
			err = options.Prepare()
		}
		if err != nil || !f.Store.Exists() {
			return Submitted{}, err
		}
	}
	// The queue comes first: a task that has left it has saved all that it will.
	live, err := liveJobs(ctx, s.root)
	if err != nil {
		return Submitted{}, fmt.Errorf("cannot tell what is still queued: %w", err)
	}
	if err := s.divide(ctx, f, live); err != nil {
		return Submitted{}, err
	}
	merges, arrays := jobIDs(live)
	if s.result.Tasks == 0 && (len(merges) > 0 || (len(arrays) == 0 && f.IsPublished())) {
		return s.result, nil
	}
	if options.DryRun != nil {
		return s.result, s.send(ctx, arrays)
	}
	if err := freeze(p, f, &s.submission); err != nil {
		return Submitted{}, err
	}
	if err := s.send(ctx, arrays); err != nil {
		return s.result, err
	}
	return s.result, slurm.Cancel(ctx, merges) // they would not wait for the new tasks
}

// submitter makes and sends one submission.
type submitter struct {
	submission
	sweep    *load.Sweep
	root     string // the result folder, as an absolute path
	settings spec.Slurm
	dryRun   io.Writer
	result   Submitted
}

// newSubmitter checks all that can be checked before anything is written.
func newSubmitter(ctx context.Context, p *load.Sweep, dir string, options SubmitOptions) (s *submitter, err error) {
	notify := folder.OrSilent(options.Notify)
	s = &submitter{sweep: p, settings: p.Plan.Spec().Settings.Slurm, dryRun: options.DryRun}
	s.ID = strings.ToLower(rand.Text()[:8])
	if s.root, err = filepath.Abs(dir); err != nil {
		return nil, err
	}
	if s.settings.Program == "" {
		if s.settings.Program, err = os.Executable(); err != nil {
			return nil, err
		}
	} else if strings.Contains(s.settings.Program, "/") {
		if s.settings.Program, err = filepath.Abs(p.Plan.Spec().Path(spec.File{Key: "slurm.program", Name: s.settings.Program})); err != nil {
			return nil, err
		}
	}
	errs := []error{slurm.CheckPath(s.root), slurm.CheckPath(s.settings.Program)}
	for _, option := range s.settings.Options {
		errs = append(errs, p.Plan.Spec().AtKey("slurm.options", slurm.CheckOption(option)))
	}
	if err := errors.Join(errs...); err != nil {
		return nil, load.BadInput(err)
	}
	for _, path := range []string{s.root, s.settings.Program} {
		if filepath.IsAbs(path) && slurm.NodeLocal(path) {
			notify(fmt.Sprintf("Warning: %s is in temporary space, which on most clusters is node-local: other nodes would not see it.", path))
		}
	}
	if err = s.askCluster(ctx); err != nil && s.dryRun != nil {
		notify(fmt.Sprintf("Assuming MaxArraySize = %d: %v", slurm.DefaultMaxArraySize, err))
		s.ArraySize, err = slurm.DefaultMaxArraySize, nil
	}
	return s, err
}

func (s *submitter) askCluster(ctx context.Context) (err error) {
	if s.ArraySize, err = slurm.MaxArraySize(ctx); err != nil {
		return err
	}
	// Slurm would accept such a job, and leave it pending for ever.
	most, err := slurm.MostCPUs(ctx, s.settings.Partition)
	if most > 0 && s.settings.CPUs > most {
		return load.BadInput(s.sweep.Plan.Spec().AtKey("slurm.cpus", fmt.Errorf("no node has %d CPUs; the largest has %d", s.settings.CPUs, most)))
	}
	return err
}

// divide cuts what is neither done nor queued into tasks of about equal cost.
func (s *submitter) divide(ctx context.Context, f *folder.Folder, live []queuedJob) error {
	p, cost := f.Plan, s.sweep.World.Cost
	inv, err := f.Survey(ctx, nil, p.All())
	if err != nil {
		return err
	}
	stored := inv.Done.Len()
	if err := addQueued(f, inv.Done, live); err != nil {
		return err
	}
	s.result.AlreadyQueued, s.result.Simulations = inv.Done.Len()-stored, p.Simulations-inv.Done.Len()
	tasks := s.settings.Tasks
	if tasks == 0 {
		tasks = int(min(math.Ceil(p.PendingCost(inv.Done, cost)/float64(taskSeconds*s.settings.CPUs)), mostDefaultTasks))
	}
	for _, share := range p.Split(max(tasks, 1), inv.Done, cost) {
		if gaps := slices.Collect(inv.Done.Gaps(share)); len(gaps) > 0 {
			s.Tasks = append(s.Tasks, gaps)
		}
	}
	s.result.Tasks = len(s.Tasks)
	return nil
}

// send queues the arrays, and a merge that waits for them and for the earlier ones.
func (s *submitter) send(ctx context.Context, earlier []string) error {
	batch := slurm.Batch{Dir: s.dir(s.root), Settings: s.settings, Command: []string{s.settings.Program, "task", s.root, s.ID}}
	for array := range s.arrays() {
		batch.Name, batch.Offset = s.arrayName(array), array*s.ArraySize
		batch.Tasks = min(s.ArraySize, len(s.Tasks)-batch.Offset)
		if s.settings.Throttle > 0 && array > 0 {
			batch.After = s.result.Arrays[array-1:] // Slurm throttles each array on its own
		}
		id, err := s.sendBatch(ctx, &batch)
		if err != nil {
			return err
		}
		s.result.Arrays = append(s.result.Arrays, id)
	}
	batch.Name, batch.Tasks, batch.After = s.mergeName(), 0, slices.Concat(earlier, s.result.Arrays)
	batch.Command = []string{s.settings.Program, "merge", s.root}
	var err error
	s.result.Merge, err = s.sendBatch(ctx, &batch)
	return err
}

func (s *submitter) sendBatch(ctx context.Context, batch *slurm.Batch) (id string, err error) {
	if s.dryRun != nil {
		_, err = fmt.Fprintf(s.dryRun, "# sbatch %s\n%s\n", output.ShellCommand(batch.Args()...), batch.Script())
		return "JOB" + fmt.Sprint(len(s.result.Arrays)+1), err
	}
	if err := writeText(batch.Path(), batch.Script()); err != nil {
		return "", err
	}
	return slurm.Submit(ctx, batch.Args())
}
