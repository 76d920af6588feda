// Package local runs a sweep in this process, on a bounded pool of workers.
package local

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"runtime"
	"strconv"

	"github.com/heatsweep/heatsweep/sweep/internal/folder"
	"github.com/heatsweep/heatsweep/sweep/internal/gauge"
	"github.com/heatsweep/heatsweep/sweep/internal/load"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

const (
	maxWorkers = 1 << 12
	maxShards  = 1_000_000
)

// Options says how to carry out a sweep. None of it changes a result.
type Options struct {
	// Workers is the number of simulations at once; 0 means [DefaultWorkers].
	Workers int
	// MemoryBytes bounds the expected memory: fewer workers are started if the largest
	// runs need that, and none if one does not fit. 0 means [DefaultMemory].
	MemoryBytes int64
	// If Shards is not 0, only share number Shard of that many is run, counting
	// from 0, and nothing is published. Shares have about equal expected cost.
	Shard, Shards int
	// Progress, if set, is told how many of the missing simulations are done:
	// first 0, then more. Calls come from one goroutine at a time.
	Progress func(done, total int64)
	// Notify, if set, is told of what happens to the folder's files.
	Notify func(message string)
}

// Outcome says what a call did.
type Outcome struct {
	Simulated int64 // simulations that it ran and saved
	Reused    int64 // simulations of its share that the folder already held
	Published bool  // whether the final tables hold the whole sweep
	// Warnings are about the inputs and the published results. The manifest keeps them too.
	Warnings []string
}

// DefaultWorkers returns the number of CPUs that this process may use, given
// its affinity, its cgroup's limit, GOMAXPROCS and SLURM_CPUS_PER_TASK.
func DefaultWorkers() int {
	workers := runtime.GOMAXPROCS(0) // the runtime knows all but Slurm's
	if allotted, err := strconv.Atoi(os.Getenv("SLURM_CPUS_PER_TASK")); err == nil && allotted > 0 {
		return min(workers, allotted)
	}
	return workers
}

func (o *Options) wantedWorkers() int { return cmp.Or(o.Workers, DefaultWorkers()) }

// Validate checks options before anything is written.
func Validate(o Options) error {
	switch {
	case o.Workers < 0 || o.Workers > maxWorkers:
		return load.BadInput(fmt.Errorf("workers: %d is outside 1..%d", o.Workers, maxWorkers))
	case o.Shards < 0 || o.Shards > maxShards || o.Shard < 0 || o.Shard >= max(o.Shards, 1):
		return load.BadInput(fmt.Errorf(
			"shard: in %d/%d, the first number must be from 0 and below the second, which is at most %d",
			o.Shard, o.Shards, maxShards))
	}
	return nil
}

// Run simulates what dir does not hold yet and, unless it runs a shard,
// publishes the tables. If ctx is cancelled or a write fails, what has been
// saved stays, and the same call goes on from there.
func Run(ctx context.Context, p *load.Sweep, dir string, options Options) (Outcome, error) {
	if err := Validate(options); err != nil {
		return Outcome{}, err
	}
	shares := []plan.Range{p.Plan.All()}
	if none := p.Plan.NewSet(); options.Shards > 0 {
		shares = p.Plan.Split(options.Shards, none, p.World.Estimate(none, shares...).Cost)
	}
	share := shares[options.Shard]
	// A folder that exists may hold the large runs already.
	if _, err := os.Stat(dir); err != nil {
		if _, err := options.workersFor(p.World.Memory(p.Plan.NewSet(), share)); err != nil {
			return Outcome{}, err
		}
	}
	f, release, err := folder.Claim(p, dir, options.Notify)
	if err != nil {
		return Outcome{}, err
	}
	defer release()
	if !f.Store.Exists() {
		return Outcome{Reused: p.Plan.Simulations, Published: true, Warnings: f.Manifest.Warnings}, nil
	}
	if options.Shards > 0 {
		if err := f.Store.SaveShares(p.Plan.ID, shares); err != nil {
			return Outcome{}, err
		}
	}
	outcome, err := RunRanges(ctx, f, p.World, []plan.Range{share}, options)
	if err != nil || options.Shards > 0 {
		return outcome, err
	}
	if outcome.Simulated > 0 || f.WantsDetails() || !f.IsPublished() {
		err = f.Merge(ctx)
	}
	outcome.Published, outcome.Warnings = err == nil, f.Manifest.Warnings
	return outcome, err
}

// RunRanges simulates what is missing of some ranges, which ascend.
func RunRanges(
	ctx context.Context, f *folder.Folder, w *world.World, share []plan.Range, options Options,
) (Outcome, error) {
	inv, err := f.Survey(ctx, nil, share...)
	if err != nil {
		return Outcome{}, err
	}
	if err := f.SetAside(inv.Damaged); err != nil {
		return Outcome{}, err
	}
	var missing, reused int64
	for _, r := range share {
		absent := inv.Done.Missing(r)
		missing, reused = missing+absent, reused+r.Len()-absent
	}
	if missing == 0 {
		return Outcome{Reused: reused}, nil
	}
	workers, err := options.workersFor(w.Memory(inv.Done, share...))
	if err != nil {
		return Outcome{}, err
	}
	if wanted := options.wantedWorkers(); int64(workers) < min(int64(wanted), missing) {
		folder.OrSilent(options.Notify)(fmt.Sprintf("Memory allows only %d of the %d workers.", workers, wanted))
	}
	if progress := gauge.From(ctx); progress != nil {
		e := w.Estimate(inv.Done, share...)
		progress.Start(e.RunS + e.PlacingS)
	}
	saver := f.NewSaver(missing, options.Progress)
	if err = f.ExplainOutdated(inv, share); err == nil {
		err = (&pool{world: w, folder: f, inventory: inv, saver: saver}).run(ctx, share, workers)
	}
	return Outcome{Simulated: saver.Saved(), Reused: reused}, err
}
