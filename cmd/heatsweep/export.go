package main

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/batsim"
	"github.com/heatsweep/heatsweep/output/table"
	"github.com/heatsweep/heatsweep/sweep"
)

type exportFlags struct {
	table, runID, format string
	where                []string
	partial, perJob      bool
	snapshot             string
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
		RunE: f.run,
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.table, "table", "runs",
		"`NAME` of the table: runs, summary, periods, placements, jobs, states or timeline")
	flags.StringVar(&f.runID, "run", "", "print only the run whose run_id starts with `ID`")
	flags.StringArrayVar(&f.where, "where", nil,
		"print only the run with `AXIS=VALUE`, where seed is an axis too (repeatable)")
	flags.BoolVar(&f.perJob, "per-job", false,
		"give each job one row, with its wait_s, in place of one for each of its servers")
	flags.StringVar(&f.format, "format", "csv", "`FORMAT`: csv, or batsim for one run's jobs as evalys reads them")
	flags.BoolVar(&f.partial, "partial", false,
		"print what an unfinished sweep has so far, with a last column that says so")
	flags.StringVar(&f.snapshot, "snapshot", "",
		"for the Python package: write an unfinished sweep's tables into an empty `DIR`")
	flags.Lookup("snapshot").Hidden = true
	return command
}

func (f *exportFlags) run(command *cobra.Command, args []string) error {
	switch {
	case f.format != "csv" && f.format != "batsim":
		return usagef("--format %q: want csv or batsim", f.format)
	case f.format == "batsim" && f.table != "jobs":
		return usagef("--format batsim is for --table jobs")
	case f.perJob && (f.table != "jobs" || f.format != "csv"):
		return usagef("--per-job is for --table jobs, as CSV")
	case f.runID != "" && f.where != nil:
		return usagef("give either --run or --where")
	case f.snapshot != "":
		return takeSnapshot(command, args[0], f.snapshot)
	}
	out := command.OutOrStdout()
	return withTables(command, args[0], f.partial, func(dir string) error { return f.export(out, dir) })
}

func (f *exportFlags) export(out io.Writer, dir string) error {
	isOneRun := f.runID != "" || f.where != nil || f.format == "batsim"
	if !isOneRun && !f.perJob {
		return output.Export(out, dir, f.table)
	}
	folder, err := output.Scan(dir)
	if err != nil {
		return err
	}
	if f.where != nil {
		f.runID, err = runWhere(dir, f.where)
	}
	var run output.Run
	if isOneRun && err == nil {
		run, err = folder.FindRun(f.runID)
	}
	switch {
	case err != nil:
		return err
	case f.format == "batsim":
		return batsim.Write(out, folder, run)
	case f.perJob:
		return folder.ExportPerJob(out, run.ID)
	}
	return folder.ExportRun(out, f.table, run.ID)
}

// runWhere returns the run_id of the one run that meets every AXIS=VALUE.
func runWhere(dir string, conditions []string) (runID string, err error) {
	runs, err := table.Open(filepath.Join(dir, "runs.parquet"))
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, runs.Close()) }()
	names := columnNames(runs)
	names = names[:max(slices.Index(names, "jobs"), 1)] // run_id and the axes
	wanted := make([]string, len(names))
	for _, condition := range conditions {
		name, value, _ := strings.Cut(condition, "=")
		axis := slices.Index(names, name)
		if axis < 1 || value == "" || wanted[axis] != "" {
			return "", usagef("--where %q: want AXIS=VALUE, once for each of %s",
				condition, strings.Join(names[1:], ", "))
		}
		wanted[axis] = value
	}
	var first []table.Value
	for row, err := range runs.Rows() {
		switch {
		case err != nil:
			return "", err
		case !slices.EqualFunc(row[:len(names)], wanted, isWanted):
		case first == nil:
			first = slices.Clone(row)
		case row[0] != first[0]:
			axis := 1
			for axis < len(names)-1 && row[axis] == first[axis] {
				axis++
			}
			return "", usagef("several runs match; choose one, as with --where %s=%s", names[axis], first[axis])
		}
	}
	if first == nil {
		return "", usagef("no run has %s; --table runs lists them", strings.Join(conditions, " and "))
	}
	return first[0].Text(), nil
}

// isWanted takes any value for "", and compares numbers as numbers.
func isWanted(value table.Value, wanted string) bool {
	number, errValue := strconv.ParseFloat(value.String(), 64)
	wantedNumber, errWanted := strconv.ParseFloat(wanted, 64)
	return wanted == "" || value.String() == wanted || errValue == nil && errWanted == nil && number == wantedNumber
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
		tell(command, warningPrefix+"the sweep is unfinished: this has only %d of its %d runs.", done, manifest.Runs)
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
