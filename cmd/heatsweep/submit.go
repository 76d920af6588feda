package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/heatsweep/heatsweep/sweep"
)

// slurmFlags lists the flags that stand for the keys of the same names in the section "slurm".
var slurmFlags = []struct{ name, help string }{
	{"partition", "the `NAME` of the partition"},
	{"account", "the `NAME` of the account to charge"},
	{"time", "the `LIMIT` for each task, as sbatch reads it"},
	{"cpus", "`N` CPUs for each task (default 1)"},
	{"memory", "the memory of each task, a `SIZE` such as 2G"},
	{"tasks", "split the work into `N` tasks (default: about 5 minutes each, within Slurm's limits)"},
	{"throttle", "run at most `N` tasks at once"},
}

type submitFlags struct {
	specFlags
	out          string
	sbatch       []string
	paper        bool
	dryRun, wait bool
}

func submitCommand() *cobra.Command {
	var f submitFlags
	command := &cobra.Command{
		Use:   "submit [SPEC | - | --paper]",
		Short: "Run a sweep on Slurm",
		Long: `Submit copies the spec and its input files into the result folder, and queues job
arrays and a job that merges their work. Submitting again sends only what is
neither done nor still queued. The folder and this program must be on a file
system that the nodes share.

With --set alone there is no need for a spec. With --resume, or --out alone, it
goes on with the sweep in that folder, from the folder's own copies.`,
		Example: `  heatsweep submit sweep.yaml --out results/big --partition batch --cpus 16 --time 30 --wait
  heatsweep submit --resume --out results/big --time 60
  heatsweep submit --paper --set grid.seeds=1000`,
		Args: f.checkArgs,
		RunE: f.run,
	}
	flags := command.Flags()
	flags.StringVar(&f.out, "out", "", outHelp)
	f.register(command)
	f.registerResume(command)
	for _, s := range slurmFlags {
		flags.String(s.name, "", s.help)
	}
	flags.StringArrayVar(&f.sbatch, "sbatch", nil, "pass a further `OPTION`, as in --sbatch=--qos=long (repeatable)")
	flags.BoolVar(&f.paper, "paper", false, "submit the paper's experiments, and draw its figures after the merge")
	flags.BoolVar(&f.dryRun, "dry-run", false, "print the scripts, and write and queue nothing")
	flags.BoolVar(&f.wait, "wait", false, "show progress until the jobs have ended")
	return command
}

func (f *submitFlags) checkArgs(command *cobra.Command, args []string) error {
	switch {
	case !f.paper:
		return f.specOrResume(command, args)
	case len(args) > 0 || f.resume:
		return errors.New("give only one of a spec, --paper and --resume")
	}
	return nil
}

// resolve returns the sweep to submit and its folder.
func (f *submitFlags) resolve(command *cobra.Command, args []string) (source sweep.Source, dir string, err error) {
	if _, err := os.Stat(paperExperiment); len(args) == 1 && args[0] == paperExperiment && err != nil {
		f.paper = true
	}
	for _, s := range slurmFlags {
		if flag := command.Flags().Lookup(s.name); flag.Changed {
			f.overrides = append(f.overrides, "slurm."+s.name+"="+flag.Value.String())
		}
	}
	if len(f.sbatch) > 0 {
		list, err := json.Marshal(f.sbatch)
		if err != nil {
			return source, "", err
		}
		f.overrides = append(f.overrides, "slurm.options="+string(list))
	}
	if !f.paper {
		return f.specFlags.resolve(command, args, f.out)
	}
	if source, err = paperSource(&f.specFlags, nil); err != nil {
		return source, "", err
	}
	dir = cmp.Or(f.out, paperDir)
	err = f.record(&source, dir, "submit", "--paper")
	return source, dir, err
}

func (f *submitFlags) run(command *cobra.Command, args []string) error {
	source, dir, err := f.resolve(command, args)
	if err != nil {
		return err
	}
	plan, err := load(command, source)
	if err != nil {
		return err
	}
	options := sweep.SubmitOptions{Notify: notifier(command)}
	if f.paper {
		options.Prepare = func() error { return writeDecision(command.Context(), f.source(nil), dir) }
	} else if f.resume {
		options.Prepare = func() error {
			_, err := resumeDecision(command.Context(), &f.specFlags, dir)
			return err
		}
	}
	if f.dryRun {
		options.DryRun, f.kept = command.OutOrStdout(), nil
	}
	var submitted sweep.Submitted
	err = f.keep(dir, func() (err error) {
		ctx, stop := interruptible(command.Context()) // so that what is half queued is taken back
		defer stop()
		submitted, err = plan.Submit(ctx, dir, options)
		return err
	})
	if err != nil {
		return err
	}
	if f.dryRun {
		tell(command, "Would submit %d runs in %d tasks.", submitted.Simulations, submitted.Tasks)
		return nil
	}
	printSubmitted(command, &submitted)
	if f.wait {
		return waitForSlurm(command, dir)
	}
	if submitted.Merge != "" || submitted.AlreadyQueued > 0 {
		tell(command, "To follow it, run: %s", commandLine("status", dir))
	}
	return nil
}

func printSubmitted(command *cobra.Command, s *sweep.Submitted) {
	out := command.OutOrStdout()
	if s.AlreadyQueued > 0 {
		fmt.Fprintf(out, "%d runs are still queued, and were not sent again.\n", s.AlreadyQueued)
	}
	if s.Tasks > 0 {
		fmt.Fprintf(out, "Submitted %d runs in %d tasks: job %s%s.\n",
			s.Simulations, s.Tasks, strings.Join(s.Arrays, ", "), onCluster(s.Cluster))
	} else {
		fmt.Fprintln(out, "No runs to submit.")
	}
	if s.Merge != "" {
		fmt.Fprintf(out, "The merge is job %s%s.\n", s.Merge, onCluster(s.Cluster))
	}
}

func resubmit(dir string) string {
	return commandLine("submit", "--resume", "--out", dir)
}

func cancelCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "cancel DIR",
		Short: "Take a sweep's jobs out of Slurm's queue, keeping what is done",
		Args:  cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			jobs, err := sweep.Cancel(command.Context(), args[0])
			switch {
			case err != nil:
				return err
			case len(jobs) == 0:
				fmt.Fprintln(command.OutOrStdout(), "Nothing is queued.")
			default:
				fmt.Fprintf(command.OutOrStdout(), "Cancelled job %s. To go on, run: %s\n",
					strings.Join(jobs, ", "), resubmit(args[0]))
			}
			return nil
		},
	}
}

func taskCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "task DIR SUBMISSION INDEX",
		Short:  "Run one task of a submission; the scripts of submit call this",
		Hidden: true,
		Args:   cobra.ExactArgs(3),
		RunE: func(command *cobra.Command, args []string) error {
			index, err := strconv.Atoi(args[2])
			if err != nil {
				return usagef("the task's index must be a whole number")
			}
			collectBefore(sweep.DefaultMemory())
			goOn := "see how to go on with: " + commandLine("status", args[0])
			work := func(ctx context.Context, options sweep.Options) (sweep.Outcome, error) {
				return sweep.RunTask(ctx, args[0], args[1], index, options)
			}
			_, err = simulate(command, sweep.Options{Notify: notifier(command)}, goOn, work)
			return err
		},
	}
}
