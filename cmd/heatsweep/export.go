package main

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/batsim"
	"github.com/heatsweep/heatsweep/sweep"
)

type exportFlags struct {
	table, run, format string
	partial            bool
}

func exportCommand() *cobra.Command {
	var f exportFlags
	command := &cobra.Command{
		Use:   "export DIR",
		Short: "Print a table as CSV",
		Example: `  heatsweep export results/paper --table summary > summary.csv
  heatsweep export results/mine --table jobs --run 3fa9 --format batsim > jobs.csv`,
		Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			switch {
			case f.format != "csv" && f.format != "batsim":
				return usagef("--format %q: want csv or batsim", f.format)
			case f.format == "batsim" && f.table != "jobs":
				return usagef("--format batsim is for --table jobs")
			}
			return withTables(command, args[0], f.partial, func(dir string) error { return f.export(command, dir) })
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.table, "table", "runs", "`NAME` of the table: runs, summary, periods, placements, jobs, states or timeline")
	flags.StringVar(&f.run, "run", "", "print only the run whose run_id starts with `ID`")
	flags.StringVar(&f.format, "format", "csv", "`FORMAT`: csv, or batsim for one run's jobs as evalys reads them")
	flags.BoolVar(&f.partial, "partial", false, "print what an unfinished sweep has so far, with a last column that says so")
	return command
}

func (f *exportFlags) export(command *cobra.Command, dir string) error {
	if f.run == "" && f.format == "csv" {
		return output.Export(command.OutOrStdout(), dir, f.table)
	}
	folder, err := output.Scan(dir)
	if err != nil {
		return err
	}
	run, err := folder.FindRun(f.run)
	if err != nil {
		return err
	}
	if f.format == "batsim" {
		return batsim.Write(command.OutOrStdout(), folder, run)
	}
	return folder.ExportRun(command.OutOrStdout(), f.table, run.ID)
}

// withTables calls use with a folder that has final tables: dir itself or, for
// --partial of an unfinished sweep, a temporary snapshot of it.
func withTables(command *cobra.Command, dir string, partial bool, use func(dir string) error) (err error) {
	manifest, err := output.ReadManifest(dir)
	if err != nil {
		return err
	}
	if manifest.Complete {
		return use(dir)
	}
	if !partial {
		err = use(dir)
		if unfinished, ok := errors.AsType[*output.FolderError](err); ok {
			unfinished.Remedy += "; --partial takes the runs that are done"
		}
		return err
	}
	snapshot, err := os.MkdirTemp("", "heatsweep-partial-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(snapshot)) }()
	done, err := sweep.Snapshot(command.Context(), dir, snapshot)
	if err != nil {
		return err
	}
	printWarnings(command, []string{fmt.Sprintf("the sweep is unfinished: this has only %d of its %d runs.", done, manifest.Runs)})
	err = use(snapshot)
	if problem, ok := errors.AsType[*output.FolderError](err); ok {
		problem.Path = strings.Replace(problem.Path, snapshot, dir, 1) // the user knows of no snapshot
	}
	return err
}
