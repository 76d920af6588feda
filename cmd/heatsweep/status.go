package main

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep"
)

func statusCommand() *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use:   "status DIR",
		Short: "Show what is done, missing and queued",
		Args:  cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			status, err := sweep.Inspect(command.Context(), args[0])
			if err != nil {
				return err
			}
			if asJSON {
				return printJSON(command.OutOrStdout(), status)
			}
			printStatus(command.OutOrStdout(), args[0], &status)
			return nil
		},
	}
	command.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return command
}

func printStatus(out io.Writer, dir string, s *sweep.Status) {
	fmt.Fprintf(out, "%d of %d runs done, %d missing.\n", s.Done, s.Runs, s.Missing)
	for _, point := range s.MissingPoints {
		fmt.Fprintln(out, " ", point)
	}
	for _, path := range s.Damaged {
		fmt.Fprintln(out, "Damaged:", path)
	}
	if s.Unplanned > 0 {
		fmt.Fprintf(out, "%d stored runs are outside this sweep, and are kept.\n", s.Unplanned)
	}
	var queue sweep.Queue
	if s.Queue != nil {
		queue = *s.Queue
		fmt.Fprintln(out, "Slurm:", describeQueue(s.Queue))
	}
	switch {
	case s.Published:
		fmt.Fprintln(out, "The tables are complete.")
	case queue.Stuck != "":
		fmt.Fprintln(out, howToUnstick(dir, &queue))
	case queue.Failure != "" && s.Missing > 0:
		fmt.Fprintf(out, "The last submit failed: %s\nIts command was: %s\n", queue.Failure, s.Command)
	case queue.Merge != "": // it will write the tables, or say what is missing
	default:
		fmt.Fprintln(out, howToFinish(dir, s))
	}
}

func howToFinish(dir string, s *sweep.Status) string {
	if s.Missing > 0 {
		return howToGoOn(s)
	}
	return "To write the tables, run: " + output.ShellCommand("heatsweep", "merge", dir)
}

func howToGoOn(s *sweep.Status) string {
	if s.Command == "" {
		return "To go on, run the sweep again."
	}
	return "To go on, run: " + s.Command
}

func howToUnstick(dir string, q *sweep.Queue) string {
	return fmt.Sprintf("Slurm will not start these jobs (%s). Submit them with a --time, --cpus, --memory or --sbatch "+
		"that it allows, after you have run: %s", q.Stuck, output.ShellCommand("heatsweep", "cancel", dir))
}

func onCluster(name string) string {
	if name == "" {
		return ""
	}
	return " on cluster " + name
}

func describeQueue(q *sweep.Queue) string {
	if q.Error != "" {
		return "unknown: " + q.Error
	}
	var parts []string
	for _, state := range slices.Sorted(maps.Keys(q.Tasks)) {
		parts = append(parts, fmt.Sprintf("%d tasks %s", q.Tasks[state], strings.ToLower(state)))
		if state == "PENDING" && len(q.Reasons) > 0 {
			parts[len(parts)-1] += " (" + strings.Join(q.Reasons, ", ") + ")"
		}
	}
	if q.Merge != "" {
		parts = append(parts, "merge "+strings.ToLower(q.Merge))
	}
	if len(parts) == 0 {
		return "nothing in the queue" + onCluster(q.Cluster)
	}
	return strings.Join(parts, ", ") + onCluster(q.Cluster)
}
