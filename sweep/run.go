package sweep

import (
	"context"
	"errors"

	"github.com/heatsweep/heatsweep/sweep/internal/cluster"
	"github.com/heatsweep/heatsweep/sweep/internal/folder"
	"github.com/heatsweep/heatsweep/sweep/internal/gauge"
	"github.com/heatsweep/heatsweep/sweep/internal/local"
)

type (
	// Options says how to carry out a sweep: Workers, MemoryBytes, Shard of Shards,
	// Progress and Notify. None of it changes a result, and the zero value is ready.
	Options = local.Options
	// Outcome says how many runs a call Simulated and Reused, whether the tables
	// are Published, and the Warnings about them.
	Outcome = local.Outcome
	// Status is how far a result folder has come, as "heatsweep status --json" prints it.
	Status = folder.Status
	// IncompleteError says, by its Status, that a sweep cannot be published yet.
	IncompleteError = folder.IncompleteError
)

// DefaultWorkers returns the number of CPUs that this process may use, given
// its affinity, its cgroup's limit, GOMAXPROCS and SLURM_CPUS_PER_TASK.
func DefaultWorkers() int { return local.DefaultWorkers() }

// DefaultMemory returns the bytes that this process may use, given the machine, its cgroup's limit and Slurm's.
func DefaultMemory() int64 { return local.DefaultMemory() }

// ParseMemory reads a size as Slurm does: a number and K, M, G or T, which count in 1024s. With none it is M.
func ParseMemory(text string) (bytes int64, err error) { return local.ParseMemory(text) }

// WithProgress returns a context under which running and placing tell what share
// of their expected time is behind them, even within one long run. Calls come
// from one goroutine at a time, which may be another than that of Options.Progress.
func WithProgress(ctx context.Context, report func(share float64)) context.Context {
	return gauge.With(ctx, report)
}

// Run simulates what dir does not hold yet and, unless it runs a shard,
// publishes the tables. If ctx is cancelled or a write fails, what has been
// saved stays, and the same call goes on from there.
func (p *Plan) Run(ctx context.Context, dir string, options Options) (Outcome, error) {
	if err := cluster.RefuseIfQueued(ctx, p.sweep, dir, options.Notify); err != nil {
		return Outcome{}, err
	}
	return local.Run(ctx, p.sweep, dir, options)
}

// Merge joins the parts in dir into the final tables. It needs no spec and no
// input file. It sets damaged parts aside, and returns an [*IncompleteError]
// if any run is missing. Of the options it uses Notify.
func Merge(ctx context.Context, dir string, options Options) (Outcome, error) {
	f, err := folder.Open(dir, options.Notify)
	if err != nil {
		return Outcome{}, err
	}
	if f.Store.Exists() || !f.IsPublished() {
		if err := f.Merge(ctx); err != nil {
			if incomplete, ok := errors.AsType[*IncompleteError](err); ok {
				cluster.Advise(f, &incomplete.Status)
			}
			return Outcome{}, err
		}
	}
	return Outcome{Reused: f.Plan.Simulations, Published: true, Warnings: f.Manifest.Warnings}, nil
}

// Join copies into dir the work that shards of its sweep have saved in other folders, for [Merge].
// It changes nothing in those.
func Join(dir string, others ...string) error {
	f, err := folder.Open(dir, nil)
	if err != nil {
		return err
	}
	return f.Join(others)
}

// Inspect says what dir holds. It changes nothing, and needs no spec or input file.
func Inspect(ctx context.Context, dir string) (Status, error) {
	f, err := folder.Open(dir, nil)
	if err != nil {
		return Status{}, err
	}
	return cluster.Status(ctx, f)
}

// Snapshot writes the runs that the sweep in dir has saved so far into an empty
// folder, and returns their number. That folder reads as a finished one, with
// dir as the PartOf of its manifest. Nothing changes in dir, so the sweep may go on meanwhile.
func Snapshot(ctx context.Context, dir, into string) (runs int64, err error) {
	f, err := folder.Open(dir, nil)
	if err != nil {
		return 0, err
	}
	return f.Snapshot(ctx, into)
}
