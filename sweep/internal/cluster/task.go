package cluster

import (
	"context"
	"fmt"
	"os"
	"runtime"
	"strconv"

	"github.com/heatsweep/heatsweep/sweep/internal/disk"
	"github.com/heatsweep/heatsweep/sweep/internal/folder"
	"github.com/heatsweep/heatsweep/sweep/internal/load"
	"github.com/heatsweep/heatsweep/sweep/internal/local"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

// RunTask runs one task of a submission. It is what the scripts of [Submit] call.
func RunTask(ctx context.Context, dir, submissionID string, task int, options local.Options) (local.Outcome, error) {
	if err := local.Validate(options); err != nil {
		return local.Outcome{}, err
	}
	s, err := readSubmission(dir, submissionID)
	if err != nil {
		return local.Outcome{}, fmt.Errorf("%w (is the folder on a file system that this node shares?)", err)
	}
	f, err := s.open(dir, options.Notify)
	if err != nil {
		return local.Outcome{}, err
	}
	if task < 0 || task >= len(s.Tasks) {
		return local.Outcome{}, load.BadInput(fmt.Errorf("submission %s has no task %d", s.ID, task))
	}
	paths, err := load.FindInputs(dir, &f.Manifest, f.Plan, nil)
	if err != nil {
		return local.Outcome{}, err
	}
	w, err := world.New(f.Plan, func(file spec.File) string { return paths[file] })
	if err != nil {
		return local.Outcome{}, err
	}
	if err := f.CheckBuild(w); err != nil {
		return local.Outcome{}, fmt.Errorf("this sweep must be submitted again: %w", err)
	}
	// The tasks of a narrower grid go on beside those of a wider one.
	release, err := disk.Hold(dir, disk.AnyPlan)
	if err != nil {
		return local.Outcome{}, err
	}
	defer release()
	if options.Workers == 0 {
		options.Workers = taskWorkers(w.Memory(f.Plan.NewSet(), s.Tasks[task]...))
		folder.OrSilent(options.Notify)(fmt.Sprintf("Task %d has %d workers.", task, options.Workers))
	}
	return local.RunRanges(ctx, f, w, s.Tasks[task], options)
}

// taskWorkers also uses the CPUs that Slurm gave beyond those asked for, as on an exclusive partition. The memory
// was not chosen for them, and a run may need more than its estimate, so they count only while half of it stays free.
func taskWorkers(need world.Memory) int {
	given, _ := strconv.Atoi(os.Getenv("SLURM_CPUS_ON_NODE"))
	fitting := need.WorkersWithin(float64(local.DefaultMemory() / 2))
	return max(local.DefaultWorkers(), min(given, runtime.GOMAXPROCS(0), fitting))
}
