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
	where              []string
	partial, perJob    bool
	snapshot           string
}

func exportCommand() *cobra.Command {
	var f exportFlags
	command := &cobra.Command{
		Use:   "export DIR",
		Short: "Print a table as CSV",
		Example: `  heatsweep export results/paper --table summary > summary.csv
  heatsweep export results/mine --table jobs --per-job --where heuristic=min-hr --where seed=1
  heatsweep export results/mine --table jobs --run 3fa9 --format batsim > jobs.csv`,
		Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			switch {
			case f.format != "csv" && f.format != "batsim":
				return usagef("--format %q: want csv or batsim", f.format)
			case f.format == "batsim" && f.table != "jobs":
				return usagef("--format batsim is for --table jobs")
			case f.perJob && (f.table != "jobs" || f.format != "csv"):
				return usagef("--per-job is for --table jobs, as CSV")
			case f.run != "" && f.where != nil:
				return usagef("give either --run or --where")
			case f.snapshot != "":
				return takeSnapshot(command, args[0], f.snapshot)
			}
			return withTables(command, args[0], f.partial, func(dir string) error { return f.export(command, dir) })
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.table, "table", "runs", "`NAME` of the table: runs, summary, periods, placements, jobs, states or timeline")
	flags.StringVar(&f.run, "run", "", "print only the run whose run_id starts with `ID`")
	flags.StringArrayVar(&f.where, "where", nil, "print only the run with `AXIS=VALUE`, where seed is an axis too (repeatable)")
	flags.BoolVar(&f.perJob, "per-job", false, "give each job one row, with its wait_s, in place of one for each of its servers")
	flags.StringVar(&f.format, "format", "csv", "`FORMAT`: csv, or batsim for one run's jobs as evalys reads them")
	flags.BoolVar(&f.partial, "partial", false, "print what an unfinished sweep has so far, with a last column that says so")
	flags.StringVar(&f.snapshot, "snapshot", "", "for the Python package: write an unfinished sweep's tables into an empty `DIR`")
	flags.Lookup("snapshot").Hidden = true
	return command
}

func (f *exportFlags) export(command *cobra.Command, dir string) error {
	isOneRun := f.run != "" || f.where != nil || f.format == "batsim"
	if !isOneRun && !f.perJob {
		return output.Export(command.OutOrStdout(), dir, f.table)
	}
	folder, err := output.Scan(dir)
	if err != nil {
		return err
	}
	if f.where != nil {
		f.run, err = runWhere(dir, f.where)
	}
	var run output.Run
	if isOneRun && err == nil {
		run, err = folder.FindRun(f.run)
	}
	switch {
	case err != nil:
		return err
	case f.format == "batsim":
		return batsim.Write(command.OutOrStdout(), folder, run)
	case f.perJob:
		return folder.ExportPerJob(command.OutOrStdout(), run.ID)
	}
	return folder.ExportRun(command.OutOrStdout(), f.table, run.ID)
}

func takeSnapshot(command *cobra.Command, dir, into string) error {
	manifest, err := output.ReadManifest(dir)
	if err != nil {
		return err
	}
	if entries, err := os.ReadDir(into); err != nil || len(entries) > 0 {
		return usagef("%s is not an empty folder", into)
	}
	done, err := sweep.Snapshot(command.Context(), dir, into)
	if err == nil {
		printWarnings(command, []string{fmt.Sprintf("the sweep is unfinished: this has only %d of its %d runs.", done, manifest.Runs)})
	}
	return err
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
	if err := takeSnapshot(command, dir, snapshot); err != nil {
		return err
	}
	err = use(snapshot)
	if problem, ok := errors.AsType[*output.FolderError](err); ok {
		problem.Path = strings.Replace(problem.Path, snapshot, dir, 1) // the user knows of no snapshot
	}
	return err
}
