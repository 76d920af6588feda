package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep/internal/load"
	"github.com/heatsweep/heatsweep/sweep/internal/local"
	"github.com/heatsweep/heatsweep/sweep/internal/slurm"
)

// Without slurm.tasks, a task is sized to take this long, up to so many tasks.
const (
	taskSeconds      = 300
	mostDefaultTasks = 1000
)

// fit chooses the cluster, and cuts the work into tasks that it will accept. Only a
// plain refusal is an error: what cannot be found out is left for sbatch to say.
func (s *submitter) fit(ctx context.Context) error {
	s.rename()
	wrongCluster := s.chooseCluster(ctx)
	var unread error
	s.config, unread = s.cluster.Config(ctx)
	s.ArraySize, s.result.Cluster = max(s.config.ArraySize, 1), string(s.cluster)
	if s.result.Simulations == 0 {
		return nil
	}
	s.estimate = s.sweep.World.Estimate(s.covered, s.sweep.Plan.All())
	s.findCPUs(ctx)
	tasks := s.settings.Tasks
	if tasks == 0 {
		tasks = int(min(math.Ceil(s.estimate.WallS(s.cpus)/taskSeconds), mostDefaultTasks))
	}
	s.divide(max(tasks, 1))
	if err := cmp.Or(wrongCluster, s.checkMemory()); err != nil {
		return err
	}
	if s.settings.Throttle > 0 && len(s.earlier.arrays()) > 0 && !slurm.CanWaitForOurs(&s.settings) {
		return load.BadInput(errors.New(`with --throttle, new tasks wait for those that are queued, which Slurm cannot ` +
			`combine with a --dependency that has "?"; leave out one of the two`))
	}

	// One array stands for all the jobs, the merge among them, as far as an array can.
	room, refusal := s.trial(min(len(s.Tasks)+1, s.ArraySize)).Room(ctx)
	switch fault := slurm.FaultOf(refusal); {
	case fault == slurm.ArrayTooLarge && room == 0:
		return errors.New("this cluster has job arrays turned off; use run --shard in jobs of your own")
	case fault == slurm.ArrayTooLarge:
		s.ArraySize = room
	case fault.IsJobLimit():
		return s.shrink(room, refusal)
	case fault == slurm.NoSuchNode:
		if err := s.checkCPUs(ctx); err != nil {
			return err
		}
	case fault == slurm.Unreachable && unread != nil && s.dryRun != nil:
		s.notify(fmt.Sprintf("Assuming MaxArraySize = %d: %v", s.ArraySize, unread))
	case fault == slurm.Unreachable || fault == slurm.BadRequest:
		return refusal
	}
	// Slurm 22.05 refuses the job that would reach the count.
	if most := s.config.MaxJobCount; most > 0 && len(s.Tasks)+1 >= most {
		return s.shrink(most-1, fmt.Errorf("MaxJobCount is %d", most))
	}
	return nil
}

// trial returns an array of so many tasks, to ask Slurm about.
func (s *submitter) trial(tasks int) *slurm.Batch {
	batch := s.array(0)
	batch.Tasks = tasks
	return batch
}

// findCPUs asks how many CPUs a task will have. On an exclusive partition that is a whole node, which it then uses.
func (s *submitter) findCPUs(ctx context.Context) {
	expected, _ := s.trial(1).Try(ctx) // the next trial meets any refusal again
	s.cpus = max(s.settings.CPUs, expected.CPUs)
	if s.cpus > s.settings.CPUs {
		s.notify(fmt.Sprintf("Slurm gives each task %d CPUs here, not %d, "+
			"and the task uses them as far as its memory allows.", s.cpus, s.settings.CPUs))
	}
}

// checkMemory refuses tasks that could not hold their largest run, and warns if they need more than is usual.
func (s *submitter) checkMemory() error {
	const usualBytesPerCPU = 1e9
	need := s.sweep.World.Memory(s.covered, s.sweep.Plan.All())
	enough := fmt.Sprintf("--memory %.0fM", math.Ceil(1.5*need.With(s.cpus)/(1<<20)))
	switch bytes, err := local.ParseMemory(s.settings.Memory); {
	case err == nil && bytes > 0 && float64(bytes) < need.With(1):
		return s.wrongKey("slurm.memory", "the largest run needs about %.0f MB, more than %s; give %s",
			need.With(1)/1e6, s.settings.Memory, enough)
	case s.settings.Memory == "" && need.With(s.cpus) > usualBytesPerCPU*float64(s.cpus):
		s.notify(fmt.Sprintf("Each task needs about %.0f MB. If the site's default is less, give %s.",
			need.With(s.cpus)/1e6, enough))
	}
	return nil
}

func (s *submitter) wrongKey(key, format string, args ...any) error {
	return load.BadInput(s.sweep.Plan.Spec().AtKey(key, fmt.Errorf(format, args...)))
}

// divide cuts what is neither done nor queued into at most so many tasks of about equal cost.
func (s *submitter) divide(tasks int) {
	s.Tasks = nil
	for _, share := range s.sweep.Plan.Split(tasks, s.covered, s.estimate.Cost) {
		if gaps := slices.Collect(s.covered.Gaps(share)); len(gaps) > 0 {
			s.Tasks = append(s.Tasks, gaps)
		}
	}
	s.result.Tasks = len(s.Tasks)
}

// limitError says that Slurm has no room for a submission's jobs.
type limitError struct {
	tasks, fitting int
	cause          error
}

func (e *limitError) Error() string {
	if e.fitting < 1 {
		return fmt.Sprintf("Slurm has no room for more of your jobs: submit again when some have ended\n%v", e.cause)
	}
	return fmt.Sprintf("Slurm has no room for %d tasks and the merge: lower --tasks to %d, or leave it out\n%v",
		e.tasks, e.fitting, e.cause)
}

// shrink makes do with room for so many jobs, unless the user has chosen the number of tasks.
func (s *submitter) shrink(jobs int, limit error) error {
	fitting := jobs - 1
	if slurm.FaultOf(limit) == slurm.SubmitLimit && len(s.earlier.merges()) > 0 {
		fitting++ // the new merge can take the old one's place
	}
	switch {
	case fitting >= len(s.Tasks):
		return nil
	case fitting < 1 || s.settings.Tasks > 0:
		return &limitError{tasks: len(s.Tasks), fitting: fitting, cause: limit}
	}
	wanted := len(s.Tasks)
	s.divide(fitting)
	s.notify(fmt.Sprintf("Slurm's limits leave room for %d tasks, not %d. "+
		"Each will take about %.0f minutes, which --time must allow.",
		len(s.Tasks), wanted, math.Ceil(s.estimate.WallS(s.cpus)/float64(60*len(s.Tasks)))))
	return nil
}

// checkCPUs is for a trial that found no node. If that is for lack of CPUs, Slurm would accept the
// job and leave it pending for ever. If the nodes are only out of service, it is right to wait.
func (s *submitter) checkCPUs(ctx context.Context) error {
	partitions, asked := s.cluster.Partitions(ctx), slurm.AskedPartitions(&s.settings)
	if len(asked) == 0 && partitions.Default != "" {
		asked = []string{partitions.Default}
	}
	most, where, remedy := 0, "the default partition", "choose another --partition"
	for _, name := range asked {
		most, where = max(most, partitions.MostCPUs[name]), "partition "+strings.Join(asked, ",")
	}
	if most >= s.settings.CPUs || s.settings.CPUs == 1 {
		return nil
	}
	if most > 0 {
		where, remedy = fmt.Sprintf("%s, where the largest has %d", where, most), "use another cluster"
	} else {
		small := s.trial(1)
		small.Settings.CPUs = 1
		if _, err := small.Try(ctx); err != nil {
			return nil //nolint:nilerr // then something other than the CPUs is at fault, which sbatch will name
		}
	}
	for _, name := range slices.Sorted(maps.Keys(partitions.MostCPUs)) {
		if partitions.MostCPUs[name] >= s.settings.CPUs {
			remedy = "give " + output.ShellCommand("--partition", name)
			break
		}
	}
	return s.wrongKey("slurm.cpus", "no node has %d CPUs in %s; lower --cpus, or %s", s.settings.CPUs, where, remedy)
}

// chooseCluster settles on one cluster, since a job cannot wait for those of another.
func (s *submitter) chooseCluster(ctx context.Context) (err error) {
	asked := slurm.AskedClusters(&s.settings)
	if len(s.earlier.jobs) > 0 {
		s.cluster = s.earlier.cluster
		agrees := func(name string) bool { return name == "all" || slurm.Named(ctx, name) == s.cluster }
		if len(asked) == 0 || slices.ContainsFunc(asked, agrees) {
			return nil
		}
		return load.BadInput(fmt.Errorf("the sweep has jobs on %s, so the rest cannot go to %s; "+
			"submit it there, or first run: %s",
			describeCluster(s.cluster), strings.Join(asked, ","), cancelCommand(s.root)))
	}
	if slices.Contains(asked, "all") {
		if asked, err = slurm.ClusterNames(ctx); err != nil {
			return fmt.Errorf("cannot list all clusters, so name one: %w", err)
		}
	}
	if len(asked) == 0 {
		return nil
	}
	s.cluster = slurm.Named(ctx, asked[0])
	if len(asked) == 1 {
		return nil
	}
	// As sbatch does, take the one that would start first.
	earliest := ""
	for _, name := range asked {
		trial := s.trial(1)
		trial.Cluster = slurm.Named(ctx, name)
		if expected, _ := trial.Try(ctx); expected.Start != "" && (earliest == "" || expected.Start < earliest) {
			s.cluster, earliest = trial.Cluster, expected.Start
		}
	}
	return nil
}

func describeCluster(c slurm.Cluster) string {
	if c == "" {
		return "this machine's cluster"
	}
	return "cluster " + string(c)
}
