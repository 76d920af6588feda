package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/report"
)

func reportCommand() *cobra.Command {
	var options report.Options
	var partial bool
	command := &cobra.Command{
		Use:   "report DIR",
		Short: "Say which setting saves most, and draw the figures and report.html",
		Long: `Report says which grid point saves most over the baseline, what that costs the
users and how sure it is. Only grid points with equal conditions, such as the
load, compete. It draws the saving, the energy, the Pareto front, the main
metrics, paired differences, the room, and one run over time. It simulates nothing.

For the folder of "heatsweep paper" it redraws the paper's figures and claims;
given any flag, it writes the general report beside them, as sweep.html.`,
		Example: `  heatsweep report results/mine
  heatsweep report results/mine --minimize electricity_cost --limit 'mean_response_s<=+10%'
  heatsweep report results/mine --minimize 'facility_energy_kwh * mean_response_s'
  heatsweep report results/mine --x load --series placement --baseline placement=gsp1
  heatsweep report results/mine --where heuristic=min-hr --metric mean_wait_s,pue`,
		Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			collectOften()
			return writeReport(command, args[0], partial, options)
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&options.Minimize, "minimize", "",
		"rank by this `METRIC`, or a formula of metrics (default facility_energy_kwh)")
	flags.StringVar(&options.Maximize, "maximize", "", "rank by this `METRIC` or formula, highest first")
	flags.StringArrayVar(&options.Limits, "limit", nil,
		"allow only `METRIC<=VALUE`, where +10% is relative to the baseline (repeatable)")
	flags.StringVar(&options.Baseline, "baseline", "",
		"compare with this `HEURISTIC` or scenario, or with AXIS=VALUE,... (default: the first values)")
	flags.StringSliceVar(&options.Given, "given", nil, "rank apart for each value of these `AXES`, as for a condition")
	flags.StringSliceVar(&options.Compare, "compare", nil,
		"let the values of these `AXES` compete, although they are conditions")
	flags.BoolVar(&partial, "partial", false, "report on what an unfinished sweep has so far")
	flags.StringVar(&options.X, "x", "", "draw the metrics against this `AXIS`")
	flags.StringSliceVar(&options.Series, "series", nil, "make a series of each value of these `AXES`")
	flags.StringSliceVar(&options.Facets, "facet", nil, "make a panel of each value of these `AXES`")
	flags.StringSliceVar(&options.Metrics, "metric", nil, "draw these `METRICS` instead of the main ones")
	flags.StringArrayVar(&options.Where, "where", nil, "keep only the grid points with `AXIS=VALUE` (repeatable)")
	flags.StringVar(&options.Run, "run", "", "show over time the run whose run_id starts with `ID`")
	return command
}

func writeReport(command *cobra.Command, dir string, partial bool, options report.Options) error {
	manifest, err := output.ReadManifest(dir)
	if err != nil {
		return err
	}
	if manifest.Experiment == paperExperiment && !hasOwnFlags(command) {
		return finishPaper(command, dir, nil)
	}
	options.Findings, options.Notify = command.OutOrStdout(), notifier(command)
	return withTables(command, dir, partial, func(dir string) error {
		folder, err := output.Scan(dir)
		if err != nil {
			return err
		}
		page, err := report.Sweep(folder, options)
		if errors.As(err, new(*report.OptionError)) {
			return usageError{err}
		} else if err != nil {
			return err
		}
		tell(command, "Wrote %s, with figures/, ranking.csv and differences.csv beside it.", page)
		return nil
	})
}

// hasOwnFlags reports whether a command was given any flag but those that all commands share.
func hasOwnFlags(command *cobra.Command) bool {
	given := command.Flags().NFlag()
	return given > 1 || given == 1 && !command.Flags().Changed("progress")
}
