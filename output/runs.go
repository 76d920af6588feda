package output

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output/table"
)

// firstAxis is the column of runs.parquet that follows run_id, the axes of every sweep, and the seed.
const firstAxis = 6

// Runs yields every run in plan order: from the disk if the folder is from
// [Scan], and otherwise from its Points. The run's slices are reused.
func (f *Folder) Runs() iter.Seq2[Run, error] {
	if f.scanned && f.Manifest.Tables[periodsFile] != "" {
		return f.withPeriods(f.storedRuns)
	} else if f.scanned {
		return f.storedRuns
	}
	return func(yield func(Run, error) bool) {
		for _, p := range f.Points {
			for _, run := range p.Runs {
				run.Load, run.Fuzzy, run.Axes = p.Load, p.Fuzzy, p.Axes
				run.Heuristic, run.Placement = p.Heuristic, p.Placement
				if !yield(run, nil) {
					return
				}
			}
		}
	}
}

func (f *Folder) findAxes(columns []table.Column) error {
	firstMetric := columnIndex(columns, metrics[0].Name)
	if firstMetric < firstAxis || !slices.Equal(columns[:firstAxis], runKeyColumns) {
		return errors.New("its columns are not those of runs")
	}
	f.Axes = columns[firstAxis:firstMetric]
	return nil
}

// storedRuns finds metrics by name, so that a folder from before a metric was
// added still opens, with that metric null.
func (f *Folder) storedRuns(yield func(Run, error) bool) {
	var located []int
	start := func(columns []table.Column) error {
		if len(columns) < firstAxis+len(f.Axes) || !slices.Equal(columns[firstAxis:][:len(f.Axes)], f.Axes) {
			return errors.New("it has changed since it was opened")
		}
		located = locate(metricColumns, columns)
		return nil
	}
	values := make([]float64, len(metrics))
	err := f.read(runsFile, start, func(row []table.Value) bool {
		return yield(Run{
			ID: row[0].Text(), Load: row[1].Float(), Heuristic: row[2].Text(), Fuzzy: row[3].Float(),
			Placement: row[4].Text(), Seed: row[5].Int(),
			Axes: row[firstAxis:][:len(f.Axes)], Metrics: pickMetrics(values, row, located),
		}, nil)
	})
	if err != nil {
		yield(Run{}, err)
	}
}

// FindRun returns the one run whose ID starts with prefix. Its errors are of type [*FolderError].
func (f *Folder) FindRun(prefix string) (found Run, err error) {
	refuse := func(problem string) error {
		lister := []string{"heatsweep", "export", f.Dir, "--table", "runs"}
		if f.Manifest.PartOf != "" {
			lister = []string{"heatsweep", "export", f.Manifest.PartOf, "--table", "runs", "--partial"}
		}
		remedy := "give --run a run_id from `" + ShellCommand(lister...) + "`"
		return &FolderError{Path: lister[2], Problem: problem, Remedy: remedy}
	}
	for run, err := range f.Runs() {
		switch {
		case err != nil:
			return Run{}, err
		case !strings.HasPrefix(run.ID, prefix) || run.ID == found.ID:
		case found.ID == "":
			found = run
			found.Axes, found.Metrics = slices.Clone(run.Axes), slices.Clone(run.Metrics)
		case prefix == "":
			return Run{}, refuse("has several runs")
		default:
			return Run{}, refuse(fmt.Sprintf("has several runs whose run_id starts with %q", prefix))
		}
	}
	if found.ID == "" {
		return Run{}, refuse(fmt.Sprintf("has no run whose run_id starts with %q", prefix))
	}
	return found, nil
}
