package output

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"

	"golang.org/x/sync/errgroup"

	"github.com/heatsweep/heatsweep/output/table"
)

// Run is one row of runs.parquet. NaN stands for null.
type Run struct {
	ID                   string
	Load, Fuzzy          float64
	Heuristic, Placement string
	Seed                 int64
	Axes                 []table.Value // of the other axes
	Metrics              []float64     // in the order of sim.Metrics
}

var errClosed = errors.New("the results are closed")

// ResultsWriter writes runs.parquet, summary.parquet and summary.csv, in
// memory that does not grow with the number of runs.
type ResultsWriter struct {
	runs    *table.Writer
	summary *summaryWriter
	row     []table.Value
	err     error
}

// CreateResults starts the tables in dir. Axes are the sweep's axes other than
// load, heuristic, fuzzy, placement and seed.
func CreateResults(dir string, axes []table.Column) (*ResultsWriter, error) {
	runs, err := table.Create(filepath.Join(dir, runsFile), runColumns(axes))
	if err != nil {
		return nil, err
	}
	summary, err := createSummary(dir, axes)
	if err != nil {
		runs.Abort()
		return nil, err
	}
	return &ResultsWriter{runs: runs, summary: summary}, nil
}

// Append adds a run. The seeds of a grid point must be consecutive. The caller
// may reuse the run's slices.
func (w *ResultsWriter) Append(run Run) error {
	if w.err == nil {
		w.err = w.append(&run)
	}
	return w.err
}

func (w *ResultsWriter) append(run *Run) error {
	if len(run.Metrics) != len(metrics) {
		return fmt.Errorf("run %s has %d metrics, not %d", run.ID, len(run.Metrics), len(metrics))
	}
	w.row = append(w.row[:0], table.Text(run.ID), table.Float(run.Load), table.Text(run.Heuristic),
		table.Float(run.Fuzzy), table.Text(run.Placement), table.Int(run.Seed))
	w.row = append(w.row, run.Axes...)
	for i, value := range run.Metrics {
		if metrics[i].Count && !math.IsNaN(value) {
			w.row = append(w.row, table.Int(int64(value)))
		} else {
			w.row = append(w.row, table.Float(value))
		}
	}
	if err := w.runs.Append(w.row); err != nil {
		return err
	}
	w.summary.add(w.row[1:1+len(pointFields)], run.Axes, run.Metrics)
	return nil
}

// Close puts the three files in place. All are on the disk before the first is
// renamed, and runs.parquet comes last, so that it never stands for a failed write.
func (w *ResultsWriter) Close() error {
	defer w.Abort()
	for _, step := range []func() error{w.finish, w.summary.commit, w.runs.Close} {
		if w.err == nil {
			w.err = step()
		}
	}
	return w.err
}

// finish encodes and syncs the runs and their summary at the same time.
func (w *ResultsWriter) finish() error {
	var both errgroup.Group
	both.Go(w.summary.finish)
	both.Go(w.runs.Finish)
	return both.Wait()
}

// Abort discards the files. After a Close it does nothing, so it can be deferred.
func (w *ResultsWriter) Abort() {
	w.err = cmp.Or(w.err, errClosed)
	w.runs.Abort()
	w.summary.abort()
}
