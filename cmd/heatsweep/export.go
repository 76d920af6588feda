package main

import (
	"github.com/spf13/cobra"

	"github.com/heatsweep/heatsweep/output"
)

func exportCommand() *cobra.Command {
	var name string
	command := &cobra.Command{
		Use:     "export DIR",
		Short:   "Print a table as CSV",
		Example: "  heatsweep export results/paper --table summary > summary.csv",
		Args:    cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			return output.Export(command.OutOrStdout(), args[0], name)
		},
	}
	command.Flags().StringVar(&name, "table", "runs", "`NAME` of the table: runs, summary, placements, jobs or timeline")
	return command
}
