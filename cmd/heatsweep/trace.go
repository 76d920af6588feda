package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/heatsweep/heatsweep/sweep"
)

func traceCommand() *cobra.Command {
	var specs specFlags
	var specPath string
	var asJSON bool
	command := &cobra.Command{
		Use:   "trace FILE",
		Short: "Show what is understood of a job trace",
		Long: `Trace reads a file as a sweep would: SWF, the output of sacct, a table or a Batsim
workload. It shows the jobs kept, their span, widths and offered load, what it had
to assume, and how many jobs were left out or repaired for each reason.`,
		Example: `  heatsweep trace KTH-SP2.swf.gz
  heatsweep trace jobs.txt --spec sweep.yaml
  heatsweep trace jobs.txt --set workload.columns=JobID,Submit,Elapsed,NCPUS --set workload.to_s=86400`,
		Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			source := specs.source(nil)
			if specPath != "" {
				source = specs.source([]string{specPath})
			}
			source.Overrides = append(source.Overrides, "workload.trace="+literalPath(args[0]))
			plan, err := sweep.Load(source)
			if err != nil { // the user gave a file, and not this key
				return usagef("%s", strings.ReplaceAll(err.Error(), "--set: workload.trace: ", ""))
			}
			summary, err := plan.InspectTrace()
			if err != nil {
				return err
			}
			for _, line := range summary.Assumed {
				tell(command, "%s", line)
			}
			printWarnings(command, summary.Warnings)
			return printAnswer(command, asJSON, summary, printTrace)
		},
	}
	command.Flags().StringVar(&specPath, "spec", "", "take the servers, applications and workload keys from a `SPEC`")
	command.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	specs.register(command)
	return command
}

// literalPath keeps a file's name from being read as a list, a mapping or null.
func literalPath(path string) string {
	if path == "null" || strings.IndexAny(path, "[{") == 0 {
		return "./" + path
	}
	return path
}

func printTrace(out io.Writer, t *sweep.TraceSummary) {
	servers := "your servers"
	if t.OnPaperServers {
		servers = "the paper's servers"
	}
	fmt.Fprintf(out, "Format:\t%s\n", t.Format)
	fmt.Fprintf(out, "Jobs:\t%d kept\n", t.Jobs)
	for _, count := range t.Counts {
		fmt.Fprintf(out, "\t%d %s\n", count.Jobs, count.Text)
	}
	if t.TooWide > 0 {
		fmt.Fprintf(out, "\t%d would not run: wider than all %s together\n", t.TooWide, servers)
	}
	fmt.Fprintf(out, "Span:\t%.0f s (%.1f days) from the first release to the last\n", t.SpanS, t.SpanS/(24*3600))
	fmt.Fprintf(out, "Run times:\t%.7g s to %.7g s, mean %.1f s\n", t.ShortestS, t.LongestS, t.MeanS)
	if len(t.Loads) == 0 {
		fmt.Fprintln(out, "Offered load:\tundefined, as all jobs are released at once")
	}
	label, owner := "Offered load:", servers
	for _, load := range t.Loads {
		fmt.Fprintf(out, "%s\t%.3g on the %d processors of %s\n", label, load.Load, load.Processors, owner)
		label, owner = "", "the file's header"
	}
	fmt.Fprintln(out, "\nprocessors\tjobs\tshare of the work")
	for _, class := range t.Widths {
		widths := fmt.Sprint(class.Least)
		if class.Most > class.Least {
			widths += fmt.Sprintf(" to %d", class.Most)
		}
		fmt.Fprintf(out, "%s\t%d\t%.1f%%\n", widths, class.Jobs, 100*class.WorkShare)
	}
}
