package main

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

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
		fmt.Fprintf(out, "The last submit failed: %s\nTo try again, run: %s\n", queue.Failure, s.Command)
	case queue.Merge != "": // it will write the tables, or say what is missing
	default:
		fmt.Fprintln(out, howToFinish(dir, s))
	}
}

func howToFinish(dir string, s *sweep.Status) string {
	if s.Missing > 0 {
		return howToGoOn(s)
	}
	return describeStopped(s) + "To write the tables, run: " + commandLine("merge", dir)
}

func howToGoOn(s *sweep.Status) string {
	why := describeShards(s) + describeStopped(s)
	if s.Command == "" {
		return why + "To go on, run the sweep again."
	}
	return why + "To go on, run: " + s.Command
}

// describeStopped returns a whole line for each way in which Slurm has ended jobs.
func describeStopped(s *sweep.Status) (lines string) {
	meanings := map[string]string{
		"TIMEOUT":       "at their time limit: give a longer --time or, where the site allows none, more --tasks",
		"OUT_OF_MEMORY": "for lack of memory: give more --memory",
		"NODE_FAIL":     "when their node failed",
		"PREEMPTED":     "to make room for others",
	}
	for _, state := range slices.Sorted(maps.Keys(s.Stopped)) {
		lines += fmt.Sprintf("Slurm ended %d of the jobs %s.\n", s.Stopped[state], meanings[state])
	}
	return lines
}

// describeShards returns whole lines about the missing shards, if there are any.
func describeShards(s *sweep.Status) string {
	const mostNamed = 20
	var spans []string
	for missing := s.MissingShards; len(missing) > 0; {
		last := 0
		for last+1 < len(missing) && missing[last+1] == missing[last]+1 {
			last++
		}
		span := fmt.Sprint(missing[0])
		if last > 0 {
			span += fmt.Sprint("-", missing[last])
		}
		spans, missing = append(spans, span), missing[last+1:]
	}
	if len(spans) == 0 {
		return ""
	} else if len(spans) > mostNamed {
		spans = append(spans[:mostNamed], "and more")
	}
	text := fmt.Sprintf("Missing shards, of 0-%d: %s.\n", s.Shards-1, strings.Join(spans, ", "))
	if s.Shards > 1 && slices.Equal(s.MissingShards, []int{0}) {
		text += fmt.Sprintf("Only shard 0 is missing. Were the indices counted from 1? "+
			"They count from 0, so run --shard 0/%d.\n", s.Shards)
	}
	return text
}

func howToUnstick(dir string, q *sweep.Queue) string {
	return fmt.Sprintf("Slurm will not start these jobs (%s), unless somebody changes them or the site's rules.\n"+
		"To take them back, run: %s\nThen add a --time, --cpus, --memory, --partition or --sbatch that it allows to: %s",
		q.Stuck, commandLine("cancel", dir), resubmit(dir))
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
