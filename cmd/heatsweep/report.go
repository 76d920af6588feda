package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/report"
)

func reportCommand() *cobra.Command {
	var options report.Options
	command := &cobra.Command{
		Use:   "report DIR",
		Short: "Draw the figures and report.html of a finished sweep",
		Long: `Report draws a finished sweep from its tables, without simulating: the main metrics,
the Pareto front, paired differences, the room, and one run over time.

For the folder of "heatsweep paper" it redraws the paper's figures and claims;
given any flag, it writes the general report beside them, as sweep.html.`,
		Example: `  heatsweep report results/mine
  heatsweep report results/mine --x load --series placement --baseline placement=gsp1
  heatsweep report results/mine --where heuristic=min-hr --metric mean_wait_s,pue`,
		Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error { return writeReport(command, args[0], options) },
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&options.X, "x", "", "draw the metrics against this `AXIS`")
	flags.StringSliceVar(&options.Series, "series", nil, "make a series of each value of these `AXES`")
	flags.StringSliceVar(&options.Facets, "facet", nil, "make a panel of each value of these `AXES`")
	flags.StringSliceVar(&options.Metrics, "metric", nil, "draw these `METRICS` instead of the main ones")
	flags.StringArrayVar(&options.Where, "where", nil, "keep only the grid points with `AXIS=VALUE` (repeatable)")
	flags.StringVar(&options.Baseline, "baseline", "", "take paired differences from this `HEURISTIC`, or from AXIS=VALUE")
	flags.StringVar(&options.Run, "run", "", "show over time the run whose run_id starts with `ID`")
	return command
}

func writeReport(command *cobra.Command, dir string, options report.Options) error {
	manifest, err := output.ReadManifest(dir)
	if err != nil {
		return err
	}
	if manifest.Experiment == paperExperiment && !hasOwnFlags(command) {
		return finishPaper(command, dir, nil)
	}
	folder, err := output.Open(dir)
	if err != nil {
		return err
	}
	page, err := report.Sweep(folder, options)
	if errors.As(err, new(*report.OptionError)) {
		return usageError{err}
	} else if err != nil {
		return err
	}
	fmt.Fprintf(command.ErrOrStderr(), "Wrote %s, with figures/ and differences.csv beside it.\n", page)
	return nil
}
