package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/heatsweep/heatsweep/sweep"
)

// runFlags holds what run and paper have in common.
type runFlags struct {
	specFlags
	workers            int
	out, memory, shard string
}

func (f *runFlags) register(command *cobra.Command) {
	command.Flags().IntVar(&f.workers, "workers", 0, "simulations at once (default: the CPUs that this process may use)")
	command.Flags().StringVar(&f.memory, "memory", "",
		"start no more runs at once than fit in `SIZE`, such as 16G (default: what this process may use)")
	command.Flags().StringVar(&f.shard, "shard", "", "run only share `I/N` of the sweep, with I from 0; then use merge")
	f.specFlags.register(command)
}

func (f *runFlags) options(command *cobra.Command) (sweep.Options, error) {
	options := sweep.Options{Workers: f.workers, Notify: notifier(command)}
	if command.Flags().Changed("workers") && f.workers < 1 {
		return options, usagef("--workers %d: want 1 or more", f.workers)
	}
	if f.memory != "" {
		var err error
		if options.MemoryBytes, err = sweep.ParseMemory(f.memory); err != nil {
			return options, usagef("--memory: %w", err)
		}
	}
	if !command.Flags().Changed("shard") {
		return options, nil
	}
	index, count, _ := strings.Cut(f.shard, "/")
	var indexErr, countErr error
	options.Shard, indexErr = strconv.Atoi(index)
	options.Shards, countErr = strconv.Atoi(count)
	if options.Shard == options.Shards && options.Shards > 0 {
		return options, usagef("--shard %q: want I/N, with I from 0 to N-1. If your indices count from 1, "+
			"subtract 1 from each, or let this task run --shard 0/%d", f.shard, options.Shards)
	}
	if indexErr != nil || countErr != nil || options.Shard < 0 || options.Shard >= options.Shards {
		return options, usagef("--shard %q: want I/N, with I from 0 to N-1", f.shard)
	}
	return options, nil
}

// runReceipt is what run --json prints.
type runReceipt struct {
	Path      string   `json:"path"`
	Simulated int64    `json:"simulated"`
	Reused    int64    `json:"reused"`
	Published bool     `json:"published"`
	Warnings  []string `json:"warnings"`
}

func runCommand() *cobra.Command {
	var f runFlags
	var asJSON bool
	command := &cobra.Command{
		Use:   "run [SPEC | -]",
		Short: "Run what the result folder does not hold yet",
		Long: `Run simulates every run of the spec that the result folder does not hold yet, and
writes the tables. Finished work is saved every few seconds: after any
interruption, or after widening the grid, run the same command again.

With - the spec, in YAML or JSON, comes from standard input. With --set alone
there is no need for one. With --resume, or --out alone, it goes on with the
sweep in that folder, whatever has become of the spec.`,
		Example: `  heatsweep run sweep.yaml --out results/mine
  heatsweep run sweep.yaml --out results/mine --set grid.seeds=30
  heatsweep run --resume --out results/mine
  heatsweep run --set grid.load=0.2,0.8 --set grid.heuristic=min-hr,perf-aware
  echo '{"grid": {"load": [0.2, 0.8]}}' | heatsweep run - --json`,
		Args: f.specOrResume,
		RunE: func(command *cobra.Command, args []string) error {
			source, dir, err := f.resolve(command, args, f.out)
			if err != nil {
				return err
			}
			outcome, err := f.sweep(command, source, dir)
			isPaper := false
			if err == nil && f.resume {
				isPaper, err = resumeDecision(command.Context(), &f.specFlags, dir)
			}
			switch {
			case err != nil:
				return err
			case asJSON:
				return printJSON(command.OutOrStdout(), runReceipt{
					dir, outcome.Simulated, outcome.Reused, outcome.Published, append([]string{}, outcome.Warnings...),
				})
			case outcome.Published && isPaper:
				return finishPaper(command, dir, nil)
			case outcome.Published:
				return printResults(command, dir)
			}
			return nil
		},
	}
	command.Flags().StringVar(&f.out, "out", "", outHelp)
	command.Flags().BoolVar(&asJSON, "json", false, "print JSON in place of the table")
	f.register(command)
	f.registerResume(command)
	return command
}

// sweep loads and runs a sweep, or the shard of it that the flags name.
func (f *runFlags) sweep(command *cobra.Command, source sweep.Source, dir string) (sweep.Outcome, error) {
	options, err := f.options(command)
	if err != nil {
		return sweep.Outcome{}, err
	}
	plan, err := load(command, source)
	if err != nil {
		return sweep.Outcome{}, err
	}
	work := func(ctx context.Context, options sweep.Options) (outcome sweep.Outcome, err error) {
		err = f.keep(dir, func() (err error) {
			outcome, err = plan.Run(ctx, dir, options)
			return err
		})
		return outcome, err
	}
	outcome, err := simulate(command, options, "run the same command again to go on", work)
	if err == nil && !outcome.Published {
		tell(command, "Shard %s is done. When all are, run: %s", f.shard, commandLine("merge", dir))
	}
	return outcome, err
}

// simulate carries out work with progress and signals, and says how it ended.
func simulate(
	command *cobra.Command, options sweep.Options, goOn string,
	work func(context.Context, sweep.Options) (sweep.Outcome, error),
) (sweep.Outcome, error) {
	ctx, stop := interruptible(command.Context())
	defer stop()
	meter := newProgress(command.ErrOrStderr())
	options.Progress = meter.count
	start := time.Now()
	outcome, err := work(sweep.WithProgress(ctx, meter.advance), options)
	meter.clear()

	switch {
	case errors.As(err, new(*sweep.InputError)):
		return outcome, err
	case err != nil && ctx.Err() != nil:
		return outcome, fmt.Errorf("stopped (%w) with %d more runs saved; %s",
			context.Cause(ctx), outcome.Simulated, goOn)
	case err != nil && meter.now.Total > 0:
		return outcome, fmt.Errorf("%w\n%d more runs are saved; once the cause is gone, %s", err, outcome.Simulated, goOn)
	case err != nil:
		return outcome, err
	}
	tell(command, "Simulated %d runs and reused %d, in %s.",
		outcome.Simulated, outcome.Reused, formatSeconds(time.Since(start).Seconds()))
	printWarnings(command, outcome.Warnings)
	return outcome, nil
}
