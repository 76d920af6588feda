package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/heatsweep/heatsweep/sweep"
)

func planCommand() *cobra.Command {
	var specs specFlags
	command := &cobra.Command{
		Use:   "plan SPEC",
		Short: "Check a spec and show its axes, runs, time and size",
		Args:  cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			plan, err := load(command, specs.source(args))
			if err != nil {
				return err
			}
			outline, workers := plan.Outline(), sweep.DefaultWorkers()
			out := newColumns(command.OutOrStdout())
			fmt.Fprintln(out, "axis\tcount\tvalues")
			for _, axis := range outline.Axes {
				fmt.Fprintf(out, "%s\t%d\t%s\n", axis.Name, axis.Count, axis.Values)
			}
			fmt.Fprintf(out, "\nRoom:\t%s\n", outline.Room)
			fmt.Fprintf(out, "Servers:\t%d, with %d processors\n", outline.Servers, outline.Processors)
			fmt.Fprintf(out, "Runs:\t%d", outline.Runs)
			if outline.Simulations < outline.Runs {
				fmt.Fprintf(out, ", of which %d differ and are simulated", outline.Simulations)
			}
			fmt.Fprintf(out, "\nJobs:\tabout %.0f\n", outline.Jobs)
			fmt.Fprintf(out, "Time:\tabout %s on %d workers\n", formatSeconds(outline.CoreSeconds/float64(min(int64(workers), outline.Simulations))+outline.MergeSeconds), workers)
			fmt.Fprintf(out, "Size:\tabout %s\n", formatBytes(outline.Bytes))
			return out.Flush()
		},
	}
	specs.register(command)
	return command
}
