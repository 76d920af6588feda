package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep"
)

func mergeCommand() *cobra.Command {
	var onlyPlan string
	command := &cobra.Command{
		Use:   "merge DIR [OTHER...]",
		Short: "Join the work of shards into the final tables",
		Long: `Merge writes the final tables from the parts that shards or Slurm tasks have saved.
It refuses an incomplete sweep and lists what is missing. A damaged part is set
aside, so that the next run does its work again.

If the shards ran in separate folders, name them all: the work of the others is
copied into the first, which gets the tables.`,
		Example: `  heatsweep merge results/big
  heatsweep merge results/shard-*`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			if err := checkStillHolds(args[0], onlyPlan); err != nil {
				return err
			}
			if len(args) > 1 {
				if err := sweep.Join(args[0], args[1:]...); err != nil {
					return err
				}
			}
			ctx, stop := interruptible(command.Context())
			outcome, err := sweep.Merge(ctx, args[0], sweep.Options{Notify: notifier(command)})
			stop()
			if incomplete, ok := errors.AsType[*sweep.IncompleteError](err); ok {
				return fmt.Errorf("%w\n%s", err, howToGoOn(&incomplete.Status))
			} else if err != nil {
				return err
			}
			printWarnings(command, outcome.Warnings)
			manifest, err := output.ReadManifest(args[0])
			if err != nil {
				return err
			}
			if manifest.Experiment == paperExperiment {
				return finishPaper(command, args[0], nil)
			}
			return printResults(command, args[0])
		},
	}
	command.Flags().StringVar(&onlyPlan, "only-plan", "",
		"merge only if the folder still holds the plan `ID`; the scripts of submit pass this")
	command.Flags().Lookup("only-plan").Hidden = true
	return command
}
